"""Diff, explain, lint and sweep. Private."""
