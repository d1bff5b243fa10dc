"""The walls of a building, against the block that checks their foundation."""

from collections.abc import Iterator

from calcpkg.project.consistency.gathering import Project
from calcpkg.project.consistency.outcomes import Unchecked

_TEXT = (
    "The foundation of the piers, and the anchorage of their vertical bars in it: no block uses building/foundation."
)


def no_foundation(project: Project) -> Iterator[Unchecked]:
    """The walls' own sheets run first, so they cannot know whether a later block checks it."""
    if not project.of("building/foundation"):
        yield from (Unchecked(_TEXT, run.source) for run in project.of("building/walls"))


RULES = (no_foundation,)
