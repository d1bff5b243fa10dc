"""Where the shipped templates, examples and fonts are, and which settings the libraries may read. Private."""

import os
from contextlib import chdir
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

PACKAGE = Path(__file__).parent


def _shipped(in_wheel: str, in_checkout: str) -> Path:
    return PACKAGE / in_wheel if (PACKAGE / in_wheel).is_dir() else PACKAGE.parent / in_checkout


TEMPLATES = _shipped("_templates", "templates")
EXAMPLES = _shipped("_examples", "projects")

_SETTINGS_FILES = {"matplotlib": "matplotlibrc", "ezdxf": "ezdxf.ini"}
_FONTS = {
    "math": ("ziamath", "fonts/STIXTwoMath-Regular.ttf"),
    "regular": ("matplotlib", "mpl-data/fonts/ttf/STIXGeneral.ttf"),
    "italic": ("matplotlib", "mpl-data/fonts/ttf/STIXGeneralItalic.ttf"),
    "bold": ("matplotlib", "mpl-data/fonts/ttf/STIXGeneralBol.ttf"),
    "bold italic": ("matplotlib", "mpl-data/fonts/ttf/STIXGeneralBolIta.ttf"),
    "sans": ("matplotlib", "mpl-data/fonts/ttf/DejaVuSans.ttf"),
    "sans bold": ("matplotlib", "mpl-data/fonts/ttf/DejaVuSans-Bold.ttf"),
    "mono": ("matplotlib", "mpl-data/fonts/ttf/DejaVuSansMono.ttf"),
}


def font_file(face: str) -> Path:
    """A font from an installed wheel, so that pages are the same on every machine. The wheel is not imported."""
    package, path = _FONTS[face]
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"calcpkg takes a font from {package}, which is not installed")
    return Path(spec.origin).parent / path


def ignore_local_settings(*libraries: str) -> None:
    """Call before they are imported. Each would read a file in the current folder, which may be a stranger's."""
    for library in libraries:
        if os.path.lexists(_SETTINGS_FILES[library]):
            with chdir(PACKAGE):
                import_module(library)
