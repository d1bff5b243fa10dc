"""What the sheet of an ordinary wall asks of zones that may have no hoops."""

from calcpkg.language.functions import builtin
from calcpkg.language.values import Record
from calcpkg.library.sections.values import SectionValue
from calcpkg.library.walls.values import lengths_of


@builtin(private=True)
def zone_bars(section: SectionValue) -> Record:
    """The least `spacing` and the largest diameter `d_b` of the bars in a section's zones."""
    zones = section.wall.zones
    spacing = min(min(zone.s_along, zone.s_across) for zone in zones)
    return Record(lengths_of(section, {"spacing": spacing, "d_b": max(zone.bar.diameter for zone in zones)}))
