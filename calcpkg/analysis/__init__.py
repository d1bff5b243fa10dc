"""The check model: a linear elastic building in floats and numpy, with no units and no files. Private."""
