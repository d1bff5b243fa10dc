"""Which measure of a design usually cures each check of the shipped sheets.

A hint only saves trials. It holds no limit: how much of a measure is needed comes from the ratios that the sheets find.
The cure of a check that has no hint, or that does not answer to its hint, is found by experiment.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from calcpkg.design.outcomes import Outcome


@dataclass(frozen=True)
class Hint:
    """The check's ratio is taken to be the largest of some terms, each inversely proportional to one of `measures`."""

    measures: tuple[str, ...]
    reserves: tuple[str, ...] = ()  # further terms, which count once a failure shows that the others do not suffice
    condition: str = ""  # a measure that is true where the check applies, until the check turns up elsewhere
    is_step: bool = False  # the ratio says little about how much more is needed
    guess: float = 0.0  # what to try first, after a failure that has no ratio

    @property
    def is_of_ties(self) -> bool:
        """Whether it is about a zone or the crossties, which a wall needs only under some conditions."""
        return bool(self.condition) or any(name.startswith(("end.", "corner.")) for name in self.measures)


CONCRETE = Hint(())  # of a check that the bars seldom change


def _hint(text: str) -> Hint:
    """ "a b + c if d" has the measures a and b, the reserve c and the condition d.

    "step a" sets `is_step`, and "a=1" `guess`."""
    text, _, condition = text.partition(" if ")
    text, _, guess = text.partition("=")
    measures, _, reserves = text.removeprefix("step ").partition(" + ")
    return Hint(
        tuple(measures.split()), tuple(reserves.split()), condition, text.startswith("step "), float(guess or 0)
    )


# Each pattern is matched against the end of a rule's name, in this order. Z stands for the zone that the rule names.
_ANY = {
    r"materials?\.\w+|min_cover|supported|permitted|rotation|small_shear|short_span|aggregate": "",
    r"one_hinge_x": "hinge_x",
    r"one_hinge_y": "hinge_y",
}
_CAGE = {
    r"confinement\.area_1": "Zconfinement_across",
    r"confinement\.area_2": "Zconfinement_along",
    r"confinement\.spacing": "Zhoop_closeness Zhoop_closeness_in_bars + Zmesh_closeness",
    r"clear_spacing": "step Zmore_spacing",
    r"spacing": "Zhoop_closeness Zhoop_closeness_in_bars if Zis_heavy",
    r"held_spacing": "Zheld_closeness + Zsupport if Zis_heavy",
    r"support": "step Zsupport if Zis_heavy",
    r"hoop_leg": "Zleg_shortness",
    r"tie_size|size": "step Zhoop_in_bars",
    r"bar_gap": "step Zclearance",
    r"bend": "step less_hoop",
    r"development\.ties|bond_ties": "step Zlegs_across Zlegs_along",
}
_WALL = {
    r"flexure\.strength|minimum_moment|uneven_moments": "strength",
    r"sliding\.strength|across\.strength": "steel",
    r"shear\.(mean_)?strength|horizontal|horizontal_ratio|net_tension": "horizontal_ratio",
    r"segment_limit|wall_limit|upper_limit|width|deep_width|drift_capacity|thickness|min_thickness|thin": "",
    r"stability|pinned_ends|cracking|cover|kind|tension|light_axial_load|low_story|opening_height": "",
    r"vertical|vertical_ratio": "web_ratio + web_over_horizontal",
    r"squat|squat_segment": "web_over_horizontal=1",
    r"end_steel": "end_region",
    r"vertical_spacing": "bar_closeness",
    r"horizontal_spacing|pier\.spacing": "horizontal_closeness",
    r"curtains": "step curtains",
    r"fit": "step thinness",
    r"bar_gap|lap_gap": "step web_clearance",
    r"anchorage\.length": "anchorage",
    r"flange": "step confined",
    r"compression_ties|web_tie_spacing": "tie_closeness tie_closeness_in_bars if web_is_heavy",
    r"web_ties": "tie_closeness if web_is_heavy",
    r"flange_ties": "tie_closeness tie_closeness_in_bars + web_closeness if web_needs_ties",
    r"confined_across": "wall_confinement",
    r"confined_along": "confined_horizontal_ratio",
    r"confined_held": "confined_bar_closeness",
    r"confined_spacing": "confined_tie_closeness confined_horizontal_closeness "
    "+ confined_closeness_in_bars confined_bar_closeness",
}
_COLUMN = {
    r"flexure|axial|statics": "strength",
    r"stability|cracking|kind|column_cover": "",
    r"ratio": "ratio",
    r"shear|strength|least_legs|biaxial_shear": "legs_along legs_across",
    r"bond": "less_bar",
    **{pattern: text.partition(" if ")[0].replace("Z", "") for pattern, text in _CAGE.items()},
}
_BEAM = {
    r"kind|width|deep_shear|gravity_shear": "",
    r"anchor\.(spacing|cover|grade|normalweight|bar_size)": "step not_headed",
    r"wall_length": "embedment_shortness",
    r"wall_thickness": "narrowness",
    r"bar_spacing|anchor\.clear_spacing": "step clearance",
    r"hoops\.area_1": "stirrups",
    r"hoops\.area_2": "legs_across",
    r"hoops\.spacing|hoop_spacing|tie_spacing": "hoop_closeness hoop_closeness_in_bars",
    r"tie_size": "step hoop_in_bars",
    r"skin\.spacing": "side_closeness",
    r"longitudinal_gap|side_gap": "step side_clearance",
    r"hoop_gap|clear_spacing": "step more_spacing",
}
_DIAGONAL = {
    r"shear": "strength",
    r"below_roof": "headroom",
    r"leg_spacing": "leg_closeness",
    r"crossing": "step crossing_room",
}
_FRAME = {
    r"flexure|statics|tension|axial|deep_tie": "strength",
    r"least_steel": "main_ratio",
    r"most_steel|strain": "main_lightness",
    r"shear\.strength": "stirrups",
    r"shear|middle_shear": "stirrups_over_main + stirrups",
    r"least_hoops|least_legs": "stirrups",
    r"deep_vertical": "stirrups + hoop_closeness",
    r"deep_horizontal": "side_steel side_closeness",
    r"middle_spacing|shear\.spacing|column_spacing": "hoop_closeness",
    r"leg_spacing": "held_closeness",
    r"alternate_bars|free_bars": "step support",
    r"crack_control": "step more_count",
    r"column_legs": "leg_closeness",
}
_FAMILIES = {"wall": _WALL, "column": _COLUMN, "diagonal": _DIAGONAL | _BEAM, "frame": _FRAME | _BEAM}


def hint_for(family: str, outcome: Outcome, measures: Mapping[str, float]) -> Hint | None:
    """`measures` are those of the design that had this outcome."""
    if family == "wall" and outcome.rule == "length":
        zone = _zone_of(outcome, measures)
        return Hint((f"{zone}_reach",), condition=f"{zone}_needs_ties")
    return _hint_by_name(family, outcome.rule)


@cache
def _hint_by_name(family: str, rule: str) -> Hint | None:
    zone = {"ends": "end.", "corners": "corner."}.get(rule.partition(".")[0]) if family == "wall" else None
    table = _ANY | ({"cover": ""} | _CAGE if zone else _FAMILIES[family])
    text = next((text for pattern, text in table.items() if re.search(rf"(?<![^.])(?:{pattern})$", rule)), None)
    return None if text is None else _hint(text.replace("Z", zone or ""))


def _zone_of(outcome: Outcome, measures: Mapping[str, float]) -> str:
    """The zone that a check of a boundary element's length measured, or else one that is lacking."""
    zones = [zone for zone in ("end", "corner") if measures[f"{zone}_possible"]] or ["end"]
    if outcome.check and outcome.check.capacity is not None:
        length = float(outcome.check.capacity.si)
        return min(zones, key=lambda zone: abs(measures[f"{zone}.length"] - length))
    return min(zones, key=lambda zone: (measures[f"{zone}.length"] > 0, not measures[f"{zone}_needs_ties"]))
