"""What `calcpkg import` prints."""

import shutil
import textwrap
from collections.abc import Iterator
from pathlib import Path

from calcpkg.commands.importing.building import checked_cut
from calcpkg.commands.importing.run import Imported
from calcpkg.commands.importing.story_order import Place, StoryOrder
from calcpkg.errors import console_line
from calcpkg.project.prose.tags import plain_text
from calcpkg.readers.names import listed

_HOW_TO_EXPORT = "In ETABS, choose Display > Show Tables, select the combinations, and export the tables to Excel."


def report_lines(imported: Imported, target: Path) -> list[str]:
    paragraphs = (
        _contents(imported),
        _changes(imported),
        _files(imported, target),
        _lacks(imported),
        _assumptions(imported),
        _next(imported, target),
    )
    text = "\n\n".join(filter(None, ("\n".join(map(console_line, lines)) for lines in paragraphs)))
    return text.split("\n")


def _contents(imported: Imported) -> Iterator[str]:
    job = imported.job
    counts = [
        _count(len(job.stories), "story", "stories"),
        _count(len(job.piers), "pier"),
        _count(len({one.spandrel for one in job.spandrels}), "spandrel"),
        _count(len(job.combinations), "combination"),
    ]
    yield from _wrapped(
        f"Read {', '.join(counts)} from {listed((one.name.removeprefix('data/') for one in job.files), None)}."
    )
    for name in sorted({*(imported.last.data if imported.last else ())} - {one.name for one in job.files}):
        yield f"{name} is not read any more, and can be deleted."


def _changes(imported: Imported) -> Iterator[str]:
    if not (last := imported.last):
        return
    new_order, old_order = imported.draft.order, StoryOrder(last.stories)
    lines = [
        f"Stories that {verb}: {listed(names, None)}."
        for verb, names in (("came", _lacking(new_order, old_order)), ("went", _lacking(old_order, new_order)))
        if names
    ]
    for kind, new in imported.draft.members.items():
        old = {(story, name): entry for name, own in last.members.get(kind, {}).items() for story, entry in own.items()}
        changed: dict[str, list[Place]] = {}
        for place in (place for place in new if place in old and new[place] != old[place]):
            keys = [key for key in old[place] | new[place] if old[place].get(key) != new[place].get(key)]
            changed.setdefault(
                ", ".join(_change(key, old[place].get(key), new[place].get(key)) for key in keys), []
            ).append(place)
        if came := [place for place in new if place not in old]:
            lines.append(f"{kind.title()}s that came: {new_order.members(came, None)}.")
        if went := [place for place in old if place not in new]:
            lines.append(f"{kind.title()}s that went: {old_order.members(went, None)}.")
        lines += [
            f"{kind.title()}s that changed: {new_order.members(places, None)} ({how})."
            for how, places in changed.items()
        ]
    for line in lines or ["No member came, went or changed."]:
        yield from _wrapped(line)


def _lacking(order: StoryOrder, other: StoryOrder) -> list[str]:
    return [name for name in order.names if name not in other.names]


def _change(key: str, old: object, new: object) -> str:
    return (
        f"{key} from {old} to {new}"
        if isinstance(old, str | int | float) and isinstance(new, str | int | float)
        else key
    )


def _files(imported: Imported, target: Path) -> Iterator[str]:
    yield from (f"Wrote {target / name}" for name in imported.written)
    yield from (f"Removed {target / name}" for name in imported.removed)


def _lacks(imported: Imported) -> Iterator[str]:
    job, order = imported.job, imported.draft.order
    if unknown := [(one.story, one.pier) for one in job.pier_stories if not checked_cut(one).legs]:
        yield from _wrapped(
            f"The legs of {order.members(unknown)} are not known, so they fail. Import the model's .e2k file too "
            "(File > Export > ETABS .e2k Text File), or give their `lines` in inputs/building.toml."
        )
    if not imported.draft.can_design:
        tables = "Pier Forces" + " and Spandrel Forces" * bool(job.spandrels)
        yield from _wrapped(
            f"There are no factored forces, so nothing is designed. Export {tables}, and import again. {_HOW_TO_EXPORT}"
        )
        return
    for kind, idle in (
        ("Pier", [(one.story, one.pier) for one in job.pier_stories if not one.has_forces]),
        ("Spandrel", [(one.story, one.spandrel) for one in job.spandrels if not one.has_forces]),
    ):
        if idle:
            yield from _wrapped(
                f"{order.members(idle)}: there are no forces. Export {kind} Forces for them, and import again."
            )


def _assumptions(imported: Imported) -> Iterator[str]:
    if not imported.assumptions:
        return
    yield f"{_count(len(imported.assumptions), 'assumption')} to confirm:"
    for one in imported.assumptions:
        yield from _wrapped(f"{one.key}: {plain_text(one.note)}", "  ")
    yield from _wrapped(
        "Correct the input where one is wrong, then delete its entry in project.toml. "
        "Until all are gone, the report is a draft and `calcpkg check` fails."
    )


def _next(imported: Imported, target: Path) -> Iterator[str]:
    folder = f'"{target}"' if " " in str(target) else str(target)
    if imported.draft.can_design:
        yield f"Next: calcpkg design {folder}"
    yield f"{'Then' if imported.draft.can_design else 'Next'}: calcpkg build {folder}"


def _count(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def _wrapped(text: str, indent: str = "") -> list[str]:
    """Only for a terminal: in a log, a sentence stays on the one line that a search finds."""
    width = shutil.get_terminal_size((10**6, 0)).columns - 1
    return textwrap.wrap(
        text,
        width,
        initial_indent=indent,
        subsequent_indent=f"{indent}  ",
        break_long_words=False,
        break_on_hyphens=False,
    )
