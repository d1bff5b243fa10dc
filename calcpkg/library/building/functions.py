"""The description of a building."""

import numpy as np

from calcpkg.errors import InputError, did_you_mean
from calcpkg.language.batch import uniform
from calcpkg.language.functions import builtin, common_shape
from calcpkg.language.kinds import Texts
from calcpkg.language.values import Record, Value, cells, like, objects
from calcpkg.library.building.values import BuildingValue, plain
from calcpkg.library.context import ProjectContext
from calcpkg.library.sections.functions import section
from calcpkg.units.quantity import Quantity


@builtin()
def read_building(description: Record, *, context: ProjectContext) -> BuildingValue:
    """The building that a table in inputs/ describes."""
    from calcpkg.library.building.reading import read_description

    read = read_description(description)
    building = BuildingValue(read.building, read.forms, context.style.system, read.places)
    context.records.append(building)
    return building


@builtin(batched=True)
def pier_section(
    building: BuildingValue, pier: Texts, story: Texts, base: Value = None, /, *, context: ProjectContext, **keys: Value
) -> Value:
    """A section whose concrete is that of a pier in one story. The other arguments are those of `section`."""
    from calcpkg.library.building.outlines import require_same_outline
    from calcpkg.library.building.piers import SIZES

    shape = common_shape([pier, story])
    places = list(zip(*(np.broadcast_to(cells(names), shape).flat for names in (story, pier)), strict=True))
    if missing := set(places) - building.forms.keys():
        raise _no_such_pier(building, *min(missing))
    forms, base = [building.forms[place] for place in places], uniform(base)
    typed = {*keys, *(base.fields if isinstance(base, Record) else ())}
    if not isinstance(base, str) and not typed & {"solids", "legs"}:
        if any(not form.sizes for form in forms):
            raise InputError(
                "a pier that is made of legs has no short form", hint="give its section's legs, or its solids and bars"
            )
        geometry = {
            "shape": like(None, objects([form.shape for form in forms]).reshape(shape)),
            "rotate": plain(np.reshape([form.rotate for form in forms], shape)),
            **{key: plain(np.reshape([form.sizes.get(key, np.nan) for form in forms], shape), "m") for key in SIZES},
        }
        keys |= {key: value for key, value in geometry.items() if key not in typed}
    made = section(base, context=context, **keys)
    sections, rows = np.broadcast_arrays(cells(made), np.arange(len(places)).reshape(shape))
    pairs = {(one, id(forms[row])): row for one, row in zip(sections.flat, rows.flat, strict=True)}
    for (one, _), row in pairs.items():
        require_same_outline(one.section, forms[row].pier, places[row][0])
    return made


def _no_such_pier(building: BuildingValue, story: str, pier: str) -> InputError:
    stories = [one.name for one in building.building.stories]
    if story not in stories:
        return InputError(f'there is no story "{story}"', hint=did_you_mean(story, stories))
    piers = [name for level, name in building.forms if level == story]
    return InputError(f'story {story} has no pier "{pier}"', hint=did_you_mean(pier, piers))


@builtin()
def story_above(values: Quantity) -> Quantity:
    """For each story of a vector that starts at the lowest, the value of the next one up, and zero at the roof."""
    return values.with_si(np.append(np.atleast_1d(values.si)[1:], 0))


@builtin()
def sum_above(values: Quantity) -> Quantity:
    """For each story of a vector that starts at the lowest, the sum of its own value and of all those above it."""
    return values.with_si(np.atleast_1d(values.si)[::-1].cumsum()[::-1])
