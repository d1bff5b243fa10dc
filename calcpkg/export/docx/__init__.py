"""The report as a Word file. Its parts are written as XML text, in the order of elements that the schema sets."""
