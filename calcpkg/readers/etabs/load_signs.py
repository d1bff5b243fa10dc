"""What the piers' forces show of a load whose name and definition are not known."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from calcpkg.readers.etabs.definitions import Place, place_of
from calcpkg.readers.names import encode, folded, group_codes
from calcpkg.structure.results import UNSIGNED, ResultRows

_SPREAD = 0.01  # of the largest shear: a Max and a Min that are closer than this are one value


@dataclass(frozen=True)
class LoadSigns:
    weight: float  # the piers' axial force in the most loaded story, as a share of the largest of any load
    sway: float  # the largest sum of a story's shears, over that axial force
    shear: float  # the sum of the sizes of all shears, as a share of the largest of any load
    has_range: bool  # its Max and Min differ
    is_envelope: bool  # every Max and Min is that of another load, and not always of the same one


def load_signs(forces: ResultRows | None, angles: Mapping[Place, float]) -> dict[str, LoadSigns]:
    """By the folded name of each load. `forces` are in the piers' own axes, and `angles` are those of axis 2."""
    if forces is None or not {"P", "V_x"} <= forces.values.keys():
        return {}
    cases, names = encode(forces.case)
    keys = [encode(column)[0] for column in (*forces.members.values(), *forces.places.values())]
    stations, first = group_codes(keys, len(cases))
    values = np.column_stack([forces.values.get(name, np.zeros(len(cases))) for name in ("P", "V_x", "V_y", "M_y")])
    low, high = np.full((2, len(names), len(first), 4), np.nan)
    np.fmin.at(low, (cases, stations), np.where((forces.step == UNSIGNED)[:, None], -values, values))
    np.fmax.at(high, (cases, stations), values)
    is_load = np.bincount(cases, forces.case_type != "mode") > 0
    low, high = (np.nan_to_num(one) * is_load[:, None, None] for one in (low, high))
    middle = (low + high) / 2
    turns = np.array(
        [angles.get(place_of(forces.members["story"][row], forces.members["pier"][row]), 0.0) for row in first]
    )
    levels = group_codes([keys[0][first], *(key[first] for key in keys[2:])], len(first))[0]
    by_level = np.zeros((2, levels.max() + 1, len(names)), complex)
    np.add.at(by_level[0], levels, middle[..., 0].T)
    np.add.at(by_level[1], levels, ((middle[..., 1] + 1j * middle[..., 2]) * np.exp(1j * turns)).T)
    weights, sways = by_level[0].real.max(axis=0), np.abs(by_level[1]).max(axis=0)
    shears = np.maximum(-low, high)[..., 1:3].sum(axis=(1, 2))
    ranges = (high - low)[..., 1:3].sum(axis=(1, 2)) > _SPREAD * shears
    return {
        folded(name): LoadSigns(
            weight=float(weights[case] / weights.max()) if weights.max() > 0 else 0.0,
            sway=float(sways[case] / weights[case]) if weights[case] > 0 else np.inf,
            shear=float(shears[case] / shears.max()) if shears.max() > 0 else 0.0,
            has_range=bool(ranges[case]),
            is_envelope=bool(ranges[case]) and _is_envelope(low[:, :50], high[:, :50], case),
        )
        for case, name in enumerate(names)
    }


def _is_envelope(low: np.ndarray, high: np.ndarray, case: int) -> bool:
    """Each array is (loads, stations, forces). Two combinations that differ in the sign of a spectrum are alike."""
    same = np.concatenate([np.isclose(ends, ends[case], rtol=1e-6) for ends in (low, high)], axis=1)
    others = same[~same.all(axis=(1, 2))]
    return len(others) > 1 and bool(others.any(axis=0).all())
