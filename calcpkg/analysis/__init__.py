"""The check model of a building, on floats and numpy. Private."""
