"""A compiler for structural calculation packages.

The public interface is the names below and those of `calcpkg.section`. Every other module is private.
"""

from calcpkg._api import Check, Results, Value, load
from calcpkg._version import __version__
from calcpkg.errors import InputError

__all__ = ["Check", "InputError", "Results", "Value", "__version__", "load"]
