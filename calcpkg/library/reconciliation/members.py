"""The sizes, strengths and ratios of the analysis beside those of the design."""

from collections.abc import Iterator

import numpy as np

from calcpkg.language.values import Record, Table, Value, cells, objects
from calcpkg.library.building.members import StructureValue
from calcpkg.readers.etabs.definitions import Place, place_of
from calcpkg.readers.etabs.job import Job
from calcpkg.readers.names import folded
from calcpkg.units.quantity import Quantity, quantity

_FLEXURE = "pm_max"  # the value of aci318/wall_flexure that ETABS's ratio stands beside


def concrete_strengths(structure: StructureValue) -> dict[Place, float]:
    return {place_of(*place): float(cells(section.field("f_c"))) for place, section in structure.sections.items()}


def pier_sizes(job: Job, structure: StructureValue) -> Table | None:
    """Each pier's area in the analysis, at its smaller end, and in the building."""
    built = {
        place_of(story.name, pier.name): pier.area
        for story in structure.structure.building.stories
        for pier in story.piers
    }
    piers = [one for one in job.pier_stories if place_of(one.story, one.pier) in built]
    modeled = [min(cut.length * cut.thickness for cut in (one.bottom, one.top)) for one in piers]
    designed = [built[place_of(one.story, one.pier)] for one in piers]
    names = {"story": objects([one.story for one in piers]), "pier": objects([one.pier for one in piers])}
    areas = {
        name: quantity(np.array(own), "m^2", keep_unit=False) for name, own in (("A_a", modeled), ("A_d", designed))
    }
    return Table(names | areas) if piers else None


def concretes(job: Job, structure: StructureValue) -> Table | None:
    """Each concrete of the model that has a strength, with the range of those that its piers are designed for."""
    strengths, rows = concrete_strengths(structure), []
    for material in job.materials:
        places = [
            place_of(one.story, one.pier) for one in job.pier_stories if folded(one.material) == folded(material.name)
        ]
        designed = [strengths[place] for place in places if place in strengths]
        if designed and (f_c := material.f_c or material.f_c_by_name):
            rows.append((material.name, material.f_c is not None, f_c, min(designed), max(designed)))
    if not rows:
        return None
    names, stated, *sizes = zip(*rows, strict=True)
    stresses = {
        name: quantity(np.array(own), "Pa", keep_unit=False)
        for name, own in zip(("f_a", "f_min", "f_max"), sizes, strict=True)
    }
    return Table({"material": objects(names), "is_stated": np.array(stated), **stresses})


def pier_ratios(job: Job, design: Record) -> Table | None:
    """For each pier, the story in which ETABS's ratio or ours is largest."""
    ours = dict(_flexure_ratios(design))
    rows = []
    for pier in job.piers:
        own = [
            (one.story, pier.name, max(ratios), ours[place], "; ".join(dict.fromkeys(filter(None, messages))))
            for one in pier.stories
            for place, messages in [(place_of(one.story, one.pier), [end.message for end in one.designs])]
            if place in ours and (ratios := [end.ratio for end in one.designs if end.ratio is not None])
        ]
        rows += [max(own, key=lambda row: max(row[2:4]))] if own else []
    if not rows:
        return None
    stories, piers, theirs, found, messages = zip(*rows, strict=True)
    ratios_of = {"ETABS": quantity(np.array(theirs)), "ratio": quantity(np.array(found))}
    return Table({"story": objects(stories), "pier": objects(piers), **ratios_of, "message": objects(messages)})


def _flexure_ratios(tag: Value) -> Iterator[tuple[Place, float]]:
    """From each schedule of piers within a block, whichever sheet it ran."""
    if not isinstance(tag, Record):
        return
    stories, piers = tag.fields.get("story"), tag.fields.get("pier")
    if isinstance(stories, np.ndarray) and isinstance(piers, np.ndarray) and (ratios := _within(tag)) is not None:
        rows = zip(stories.tolist(), piers.tolist(), np.broadcast_to(ratios.si, len(piers)).tolist(), strict=True)
        yield from ((place_of(story, pier), ratio) for story, pier, ratio in rows if not np.isnan(ratio))
    else:
        for field in tag.fields.values():
            yield from _flexure_ratios(field)


def _within(tag: Record) -> Quantity | None:
    if isinstance(own := tag.fields.get(_FLEXURE), Quantity):
        return own
    found = (_within(field) for field in tag.fields.values() if isinstance(field, Record))
    return next((one for one in found if one is not None), None)
