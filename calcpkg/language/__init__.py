"""The calculation language: syntax tree, parser and evaluator. Private."""
