"""The PDF, set wholly by Typst. It needs nothing that pip does not install."""
