"""Chooses the reinforcement of a structure. The sheets judge every choice; docs/theory/design.md has the method."""
