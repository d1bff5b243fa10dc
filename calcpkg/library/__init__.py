"""The functions that a calculation can call, by subject, where they need a standard, files or an engine. Private."""

import importlib
import pkgutil
import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path

from calcpkg.language import linear_algebra, mathematics, vectors
from calcpkg.language.functions import SPECIAL_FORMS, Builtin, builtins_of
from calcpkg.library import codes

_MARKED = re.compile(r'@builtin\((?:"|(?s:.*?)\ndef )(\w+)')


@cache
def _common() -> Mapping[str, Builtin]:
    return builtins_of(mathematics, vectors, linear_algebra, codes)


@cache
def _every() -> Mapping[str, Builtin]:
    modules = pkgutil.walk_packages(__path__, f"{__name__}.")
    library = (importlib.import_module(module.name) for module in modules)
    return builtins_of(mathematics, vectors, linear_algebra, *library)


@cache
def _modules_defining() -> Mapping[str, list[str]]:
    """The modules whose text seems to define each function. Reading them is far quicker than importing them."""
    root, found = Path(__file__).parent, dict[str, list[str]]()
    for file in sorted(root.rglob("[!_]*.py")):
        for name in _MARKED.findall(file.read_text(encoding="utf-8")):
            found.setdefault(name, []).append(".".join((__name__, *file.relative_to(root).with_suffix("").parts)))
    return found


@lru_cache(maxsize=1024)
def _find(name: str) -> Builtin | None:
    if name in _common() or name in SPECIAL_FORMS:
        return _common().get(name)
    likely = builtins_of(*map(importlib.import_module, _modules_defining().get(name, ())))
    return likely.get(name) or _every().get(name)


class _Builtins(Mapping[str, Builtin]):
    """Importing the engines takes time, so a module is imported when one of its functions is asked for."""

    def __getitem__(self, name: str) -> Builtin:
        if (entry := _find(name)) is None:
            raise KeyError(name)
        return entry

    def __iter__(self) -> Iterator[str]:
        return iter(_every())

    def __len__(self) -> int:
        return len(_every())


BUILTINS: Mapping[str, Builtin] = _Builtins()  # every function but the special forms, by its name in calculations
