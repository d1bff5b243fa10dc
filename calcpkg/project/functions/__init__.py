"""Functions of the language that need files or an engine. Each module here registers its own. Private."""

import importlib
import pkgutil
from functools import cache


@cache
def register_functions() -> None:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
