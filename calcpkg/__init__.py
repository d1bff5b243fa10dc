"""A compiler for structural calculation packages."""

from calcpkg._version import __version__

__all__ = ["__version__"]
