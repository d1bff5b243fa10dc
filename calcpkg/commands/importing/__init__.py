"""Makes a project from the files of an ETABS job, and brings it up to date with a later export."""
