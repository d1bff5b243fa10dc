"""`calcpkg lsp`: a language server for chapters, sheets and input files."""
