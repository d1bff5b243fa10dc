"""The gravity frame: columns, and their connections with the slabs."""
