"""Loads a project folder and runs it to results. Private."""
