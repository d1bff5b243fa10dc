"""Scaled drawings. Private."""
