"""Readers of users' files. Private."""
