"""ETABS text models (.e2k and .$et) of versions 9 to 22. They hold the model, and no results."""

from dataclasses import replace

from calcpkg.errors import InputError, Source
from calcpkg.readers.etabs.definitions import Definitions
from calcpkg.readers.etabs.e2k import design, geometry, loads
from calcpkg.readers.etabs.e2k.model import TextModel
from calcpkg.readers.etabs.e2k.records import MAX_MODEL_BYTES, read_records
from calcpkg.readers.etabs.job import Fact

__all__ = ["MAX_MODEL_BYTES", "read_text_model"]

_KEYWORDS = ("PROGRAM", "UNITS", *geometry.KEYWORDS, *loads.KEYWORDS, *design.KEYWORDS)
_POUND, _KILOGRAM = 4.4482216152605, 9.80665
_FORCES = {"LB": _POUND, "KIP": 1e3 * _POUND, "N": 1.0, "KN": 1e3, "KGF": _KILOGRAM, "KG": _KILOGRAM}
_FORCES |= dict.fromkeys(("TONF", "TON"), 1e3 * _KILOGRAM)
_LENGTHS = {"IN": 0.0254, "FT": 0.3048, "MM": 1e-3, "CM": 1e-2, "M": 1.0}


def read_text_model(data: bytes, file: str, encoding: str | None = None) -> Definitions:
    """What the model defines, in N and m. `encoding` is the code page of its names, if they are not Unicode."""
    records = read_records(data, file, _KEYWORDS, encoding)
    if not records["UNITS"]:
        raise InputError("the model has no record UNITS", Source(file, 1), "it is not a whole ETABS text model")
    units = records["UNITS"][0]
    force, length = units.word(0).upper(), units.word(1).upper()
    if force not in _FORCES or length not in _LENGTHS:
        raise units.error("these units are not known", f"they are {', '.join(_FORCES)} with {', '.join(_LENGTHS)}")
    model = TextModel(file, records, _FORCES[force], _LENGTHS[length])
    versions = [
        Fact(version, one.source) for one in model.objects("PROGRAM").values() if (version := one.text("VERSION"))
    ]
    found = Definitions(version=next(iter(versions), None), units="US" if force in ("LB", "KIP") else "SI")
    found = design.with_design(loads.with_loads(geometry.with_geometry(found, model), model), model)
    return replace(found, materials=design.materials(model))
