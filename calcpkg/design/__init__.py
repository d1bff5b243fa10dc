"""Chooses the reinforcement of a structure. The sheets judge every choice; docs/guides/design.md has the method."""
