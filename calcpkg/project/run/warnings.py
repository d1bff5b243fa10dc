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
from calcpkg.project.run.batch import Caveats, ReachedLine, Said
from calcpkg.project.run.state import CallFrame

_MEMBERS_NAMED = 5


def run_warn(line: syntax.Warn, frame: CallFrame) -> None:
    """Warns if the condition holds in any row, at the user's line for the first input that the condition reads."""
    state = frame.state
    holds = conform(frame.evaluate(line.expr).value, Kind("boolean", True), "a warning's condition", state.context)
    if not (holds if isinstance(holds, bool) else holds.any()):
        return
    remark, batch, scope = frame.remark(line.remark), state.batch, frame.check_scope
    places = {
        name: place for name in names_in(line.expr) if (place := frame.given_at.get(name, frame.via)) != frame.via
    }
    first = next(iter(places.values()), frame.via) or line.source
    others = [f"{name} is given at {place}" for name, place in places.items() if str(place) != str(first)]

    def notice(text: str, scope: str) -> Notice:
        message = "; ".join([plain_text(text) + f" ({remark.clause})" * bool(remark.clause), *others])
        return Notice(message, first, line.name, scope)

    source = replace(line.source, column=0)
    if not batch:
        state.context.notices.append(notice(fill_prose(remark.description, source, frame.scope, state.names), scope))
        return
    filled = frame.prose_for_members(remark.description, source)
    said = Said(
        ReachedLine(scope, line.source, line.name), lambda n: Caveats([notice(filled(n), batch.own_name(scope, n))])
    )
    batch.log.append((batch.numbers[np.broadcast_to(np.atleast_2d(holds).any(axis=1), batch.members)], said))


def merge_member_warnings(tag: str, notices: Iterable[Notice], warned: Mapping[str, Sequence[str]]) -> list[Notice]:
    """One warning for all the members of the schedule `tag` that have it.

    `notices` are those of a few members. `warned` names all the members, by warning.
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
