"""The functions that a calculation can call, by subject, where they need a standard, files or an engine. Private."""

import importlib
import pkgutil
from collections.abc import Iterator, Mapping
from functools import cache

from calcpkg.language import linear_algebra, mathematics, vectors
from calcpkg.language.functions import SPECIAL_FORMS, Builtin, builtins_of
from calcpkg.library import codes


@cache
def _common() -> Mapping[str, Builtin]:
    return builtins_of(mathematics, vectors, linear_algebra, codes)


@cache
def _every() -> Mapping[str, Builtin]:
    modules = pkgutil.walk_packages(__path__, f"{__name__}.")
    library = (importlib.import_module(module.name) for module in modules)
    return builtins_of(mathematics, vectors, linear_algebra, *library)


class _Builtins(Mapping[str, Builtin]):
    """Importing the engines takes time, so that waits until a name is not among the common functions."""

    def __getitem__(self, name: str) -> Builtin:
        return (_common() if name in _common() or name in SPECIAL_FORMS else _every())[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_every())

    def __len__(self) -> int:
        return len(_every())


BUILTINS: Mapping[str, Builtin] = _Builtins()  # every function but the special forms, by its name in calculations
