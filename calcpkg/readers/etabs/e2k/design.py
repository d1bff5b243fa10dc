"""A text model's materials, preferences for the design of walls, and bars."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from calcpkg.readers.etabs.definitions import Definitions, Place, material_kind, place_of
from calcpkg.readers.etabs.e2k.model import TextModel
from calcpkg.readers.etabs.e2k.records import ModelObject
from calcpkg.readers.etabs.job import BarSize, Fact, Material, PierBars, WallPreferences
from calcpkg.readers.etabs.material_names import bar_by_name
from calcpkg.readers.names import folded

KEYWORDS = ("MATERIAL", "REBARDEFINITION", "WALLPREFERENCE", "PIERDATA")

_PREFERENCES = {"RHO": "rho", "SDS": "S_DS", "I": "I_e", "CD": "C_d", "OMEGA0": "Omega_0"}


def materials(model: TextModel) -> dict[str, Material]:
    return {key: _material(one, model) for key, one in model.named("MATERIAL").items()}


def _material(one: ModelObject, model: TextModel) -> Material:
    """In ETABS 9, TYPE is the symmetry, and a concrete has the strengths of its bars."""
    weight = model.stress / model.length
    return Material(
        name=one.names[0],
        source=next((record.source for record, _ in one.places("FC")), one.source),
        kind=material_kind(one.text("DESIGNTYPE") or one.text("TYPE") or ""),
        f_c=one.number("FC", model.stress) or None,
        f_y=one.number("FY", model.stress) or None,
        f_yt=one.number("FYS", model.stress) or None,
        modulus=one.number("E", model.stress),
        unit_weight=one.number("WEIGHTPERVOLUME", weight) or one.number("W", weight),
        lightweight_factor=one.number("LIGHTWEIGHTFACTOR") or one.number("FCSFACTOR"),
    )


def with_design(found: Definitions, model: TextModel) -> Definitions:
    stated = model.objects("WALLPREFERENCE", 0).get((), ModelObject((), ()))
    known = materials(model)
    names = [stated.text(key) for key in ("REBARMATERIAL", "REBARSHEARMATERIAL")]
    f_y, f_yt = (
        Fact(steel.f_y, steel.source) if (steel := known.get(folded(name))) and steel.f_y else None for name in names
    )
    values = {
        ours: Fact(record.number(index), record.source)
        for key, ours in _PREFERENCES.items()
        for record, index in stated.places(key)
    }
    return replace(
        found,
        preferences=WallPreferences(_text(stated, "CODE"), f_y, f_yt, _text(stated, "DUCTILITY"), values),
        bar_materials=tuple(filter(None, names)),
        bars=dict(_pier_bars(model)),
    )


def _text(stated: ModelObject, key: str) -> Fact[str] | None:
    return next((Fact(record.word(index), record.source) for record, index in stated.places(key)), None)


def _pier_bars(model: TextModel) -> Iterator[tuple[Place, PierBars]]:
    sizes = model.named("REBARDEFINITION")
    for one in model.objects("PIERDATA", 2).values():
        edge, spacing = one.text("EDGEBAR"), one.size("EDGESPACING", model.length)
        if edge and spacing and folded(one.text("PIERTYPE")) in ("uniform", None):
            yield (
                place_of(one.names[1], one.names[0]),
                PierBars(
                    edge=_bar(edge, sizes, model),
                    end=_bar(one.text("ENDCORNERBAR") or edge, sizes, model),
                    spacing=spacing,
                    clear_cover=one.number("CLEARCOVER", model.length),
                    is_checked=folded(one.text("DESIGNCHECK")) == "check",
                    source=next(one.places("EDGEBAR"))[0].source,
                ),
            )


def _bar(name: str, sizes: Mapping[str, ModelObject], model: TextModel) -> BarSize:
    if size := sizes.get(folded(name)):
        return BarSize(name, size.size("AREA", model.length**2), size.size("DIA", model.length), is_stated=True)
    return bar_by_name(name)
