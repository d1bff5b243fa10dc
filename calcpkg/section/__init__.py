"""Strength of reinforced concrete sections."""
