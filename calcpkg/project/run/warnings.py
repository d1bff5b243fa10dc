"""Runs `warn` lines, and keeps the project's lists of warnings and of what is not checked."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from calcpkg.errors import Notice, did_you_mean
from calcpkg.language import syntax
from calcpkg.language.context import Context
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.references import names_in
from calcpkg.project.files.settings import Settings
from calcpkg.project.prose.tags import fill_prose, plain_text
from calcpkg.project.results import Schedule, SheetRun
from calcpkg.project.run.batch import ReachedLine
from calcpkg.project.run.state import CallFrame

_MEMBERS_NAMED = 5


def run_warn(line: syntax.Warn, frame: CallFrame) -> None:
    """Warns if the condition holds in any row, at the user's line for the first input that the condition reads."""
    state = frame.state
    holds = conform(frame.evaluate(line.expr).value, Kind("boolean", True), "a warning's condition", state.context)
    if state.batch:
        if np.any(holds):
            warned = np.broadcast_to(np.atleast_2d(holds).any(axis=1), state.batch.members)
            state.batch.log.append(
                (state.batch.numbers[warned], ReachedLine(frame.check_scope, line.source, line.name))
            )
    elif np.any(holds):
        remark = frame.remark(line.remark)
        text = plain_text(fill_prose(remark.description, replace(line.source, column=0), frame.scope, state.names))
        places = {
            name: place for name in names_in(line.expr) if (place := frame.given_at.get(name, frame.via)) != frame.via
        }
        first = next(iter(places.values()), frame.via) or line.source
        others = [f"{name} is given at {place}" for name, place in places.items() if str(place) != str(first)]
        message = "; ".join([text + f" ({remark.clause})" * bool(remark.clause), *others])
        state.context.notices.append(Notice(message, first, line.name, frame.check_scope))


def merge_member_warnings(tag: str, notices: Iterable[Notice], warned: Mapping[str, Sequence[str]]) -> list[Notice]:
    """One warning for all the members of the schedule `tag` that have it.

    `notices` are those of the members that were run alone. `warned` names the members of batches, by warning.
    """
    own_scope = re.compile(rf"{re.escape(tag)}\[(.*?)\](?=\.|$)")
    merged: dict[object, tuple[Notice, list[str]]] = {}
    for notice in notices:
        if member := own_scope.match(notice.scope or ""):
            shared = replace(notice, scope=f"{tag}[*]{member.string[member.end() :]}")
            merged.setdefault(shared.name, (shared, [member[1], *warned.get(shared.name, ())]))[1].append(member[1])
        else:
            merged[notice] = notice, []
    return [_with_members(notice, members) if members else notice for notice, members in merged.values()]


def _with_members(notice: Notice, members: Iterable[str]) -> Notice:
    first, *others = dict.fromkeys(members)
    more = f" and {len(others) - _MEMBERS_NAMED:,} more" * (len(others) > _MEMBERS_NAMED)
    likewise = f"; likewise in {', '.join(others[:_MEMBERS_NAMED])}{more}" * bool(others)
    return replace(notice, message=f"{first}: {notice.message}{likewise}")


def list_unchecked(run: SheetRun | Schedule, context: Context) -> None:
    context.unchecked.extend(Notice(plain_text(text), run.source) for text in run.unchecked)


def unused_acceptances(settings: Settings, notices: Iterable[Notice]) -> list[Notice]:
    """An acceptance that outlives its warning would let the next one of that name through unseen."""
    names = {notice.name for notice in notices}

    def unused() -> Iterator[Notice]:
        for name in settings.accepted:
            if name not in names and not name.endswith(":missing_font"):  # only a build of the PDF finds that one
                message = f"there is no warning {name} to accept; {did_you_mean(name, names) or 'remove the entry'}"
                yield Notice(message, settings.sources[f"accepted_warnings.{name}"], "unused_acceptance")

    return list(unused())
