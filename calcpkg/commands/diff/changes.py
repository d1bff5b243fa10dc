"""What changed between two sets of results, and what moved because of it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, cast

from calcpkg.commands.check_text import STATUS_WORDS, without_member
from calcpkg.commands.diff.stored import entry_text, is_number
from calcpkg.errors import InputError, Source
from calcpkg.language import syntax
from calcpkg.language.parser import parse_formula
from calcpkg.project.results_json import Entry, ResultsData
from calcpkg.units.formats import format_decimals, format_ratio
from calcpkg.units.registry import parse_unit

SAME_WITHIN = 1e-9  # relative; below this, a difference is round-off or a change of unit


@dataclass(frozen=True)
class Difference:
    name: str
    change: str  # changed, added or removed; for a check also status
    old: str
    new: str
    source: str
    because: tuple[str, ...] = ()  # the changed inputs and formulas behind it


@dataclass(frozen=True)
class Diff:
    inputs: tuple[Difference, ...]
    formulas: tuple[Difference, ...]
    values: tuple[Difference, ...]
    checks: tuple[Difference, ...]  # those whose status changed or that vanished come first

    def __bool__(self) -> bool:
        return bool(self.inputs or self.formulas or self.values or self.checks)


def compare_results(old: ResultsData, new: ResultsData) -> Diff:
    """What differs between two runs, with the changed inputs and formulas behind each value and check."""
    uses = _uses(new)
    inputs, formulas = list(_editions(old, new)), list(_member_formulas(old, new))
    values: list[Difference] = []
    for name, before, after in _pairs(old["values"], new["values"]):
        if before is None or after is None:
            if "[" not in name:  # a member's values are listed only while it is printed in full
                entry = before or after or {}
                given = "formula" not in entry and "via" not in entry and not uses.get(name)
                (inputs if given else values).append(_one_sided(name, before, after, entry_text))
            continue
        rewritten = _rewritten(name, before, after)
        formulas += rewritten
        if not same_value(before, after):
            (values if uses.get(name) or rewritten else inputs).append(_moved(name, before, after))
    checks = []
    for name, before, after in _pairs(old["checks"], new["checks"]):
        if before is None or after is None:
            checks.append(_one_sided(name, before, after, _verdict))
            continue
        formulas += _rewritten(name, before, after) if "formula" in before and "formula" in after else ()
        if before["status"] != after["status"] or not _same(before["ratio"], after["ratio"], 1, 1):
            change = "status" if before["status"] != after["status"] else "changed"
            checks.append(Difference(name, change, *_verdicts(before, after), _place(after)))
    causes = _Causes(uses, new, {one.name for one in (*inputs, *formulas)}, {one.name for one in values})
    checks.sort(key=lambda one: ("status", "removed", "added", "changed").index(one.change))
    check_uses = {name: [*entry.get("uses", ()), *_schedule_uses(name, new)] for name, entry in new["checks"].items()}
    return Diff(
        tuple(inputs),
        tuple(formulas),
        tuple(replace(one, because=causes.of(one.name, uses.get(one.name, ()))) for one in values),
        tuple(replace(one, because=causes.of(one.name, check_uses.get(one.name, ()))) for one in checks),
    )


def _pairs(old: dict[str, Entry], new: dict[str, Entry]) -> Iterator[tuple[str, Entry | None, Entry | None]]:
    return ((name, old.get(name), new.get(name)) for name in new | old)


def _editions(old: ResultsData, new: ResultsData) -> Iterator[Difference]:
    for key in new["codes"] | old["codes"]:
        if (before := old["codes"].get(key, "")) != (after := new["codes"].get(key, "")):
            yield Difference(f"codes.{key}", "changed", str(before), str(after), "project.toml")


def _place(entry: Entry) -> str:
    return entry.get("via") or entry.get("source", "")


def _one_sided(name: str, before: Entry | None, after: Entry | None, text: Callable[[Entry], str]) -> Difference:
    texts = (text(entry) if entry else "" for entry in (before, after))
    return Difference(name, "added" if after else "removed", next(texts), next(texts), _place(after or before or {}))


def _moved(name: str, before: Entry, after: Entry) -> Difference:
    a, b, where = before, after, ""
    if isinstance(a["value"], list) and isinstance(b["value"], list) and len(a["value"]) == len(b["value"]) > 6:
        pairs = [(a | {"value": x}, b | {"value": y}) for x, y in zip(a["value"], b["value"], strict=True)]
        rows = [row for row, pair in enumerate(pairs) if not same_value(*pair)] or [0]
        (a, b), where = pairs[rows[0]], f" in row {rows[0] + 1}" + f", and {len(rows) - 1:,} more" * (len(rows) > 1)
    digits = next((n for n in range(4, 13) if entry_text(a, n) != entry_text(b, n)), 4)
    return Difference(name, "changed", entry_text(a, digits), entry_text(b, digits) + where, _place(after))


def _verdict(check: Entry, decimals: int = 0) -> str:
    ratio = check["ratio"]
    if ratio is None:
        return STATUS_WORDS[check["status"]]
    number = format_decimals(ratio, decimals) if decimals else format_ratio(ratio, check["status"] == "ok")
    return f"{STATUS_WORDS[check['status']]} {number}"


def _verdicts(before: Entry, after: Entry) -> tuple[str, str]:
    decimals = next((n for n in (0, *range(3, 10)) if _verdict(before, n) != _verdict(after, n)), 0)
    return _verdict(before, decimals), _verdict(after, decimals)


def same_value(a: Entry, b: Entry) -> bool:
    first, second = parse_unit(a["unit"]), parse_unit(b["unit"])
    alike = (first.dimension, first.offset) == (second.dimension, second.offset)
    return alike and _same(a["value"], b["value"], first.size, second.size)


def _same(a: Any, b: Any, a_unit: float, b_unit: float) -> bool:
    if is_number(a) and is_number(b):
        return abs(a * a_unit - b * b_unit) <= SAME_WITHIN * abs(a * a_unit) or max(abs(a), abs(b)) < 1e-11
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(_same(x, y, a_unit, b_unit) for x, y in zip(a, b, strict=True))
    if isinstance(a, dict) and isinstance(b, dict) and a.keys() == b.keys():
        if a.keys() == {"value", "unit"}:
            return same_value(cast(Entry, a), cast(Entry, b))
        return all(_same(a[key], b[key], 1, 1) for key in a)
    return type(a) is type(b) and a == b


def _rewritten(name: str, before: Entry, after: Entry) -> list[Difference]:
    old, new = before.get("formula"), after.get("formula")
    if old == new or "[" in name or (old and new and _shape(old) == _shape(new)):
        return []
    return [Difference(name, "changed", old or entry_text(before), new or entry_text(after), after.get("source", ""))]


def _member_formulas(old: ResultsData, new: ResultsData) -> Iterator[Difference]:
    """Which members are printed, and so listed with their formulas, may differ between the two."""

    def listed(data: ResultsData) -> dict[str, dict[str, str]]:
        found: defaultdict[str, dict[str, str]] = defaultdict(dict)
        for prefix, section in (("", data["values"]), ("check ", data["checks"])):
            for name, entry in section.items():
                if "[" in name and "formula" in entry:
                    found[prefix + without_member(name)][entry["formula"]] = entry.get("source", "")
        return found

    before = listed(old)
    for name, formulas in listed(new).items():
        if name in before and not any(a == b or _shape(a) == _shape(b) for a in before[name] for b in formulas):
            formula, source = next(iter(formulas.items()))
            yield Difference(name.removeprefix("check "), "changed", next(iter(before[name])), formula, source)


def _shape(formula: str) -> Any:
    """A formula's tree with its constants in one unit, so that 1 ft and 12 in are alike."""

    def shape(node: syntax.Expr) -> Any:
        if isinstance(node, syntax.Number):
            return f"{node.reading.value.si:.9e}", node.reading.value.dimension
        own = [getattr(node, key, None) for key in ("name", "op", "ops", "value", "text")]
        called = (node.function.name, [key for key, _ in node.named]) if isinstance(node, syntax.Call) else None
        return type(node), own, called, [shape(child) for child in syntax.children(node)]

    try:
        return shape(parse_formula(Source("formula", 1, 1, 1, formula))[0])
    except InputError:
        return formula


def _schedule_uses(name: str, data: ResultsData) -> list[str]:
    """A schedule's results may rest on all that it read, and on any formula of its sheet."""
    tags = (tag for tag in data["schedules"] if name.startswith((f"{tag}.", f"{tag}[")))
    return [used for tag in tags for used in (*data["schedules"][tag].get("uses", ()), f"{tag}[*]")]


def _uses(data: ResultsData) -> dict[str, list[str]]:
    return {name: [*entry.get("uses", ()), *_schedule_uses(name, data)] for name, entry in data["values"].items()}


class _Causes:
    """Follows a moved value back to the inputs and formulas that changed."""

    def __init__(self, uses: dict[str, list[str]], data: ResultsData, changed: set[str], moved: set[str]) -> None:
        self._changed = changed
        self._behind: defaultdict[str, set[str]] = defaultdict(set)  # also by each prefix: a table by its columns
        for name in changed:
            if "[*]" in name:
                self._behind[f"{name.partition('[')[0]}[*]"].add(name)
        for name, entry in data["values"].items():  # in the order they ran, so each finds its own inputs done
            # An object's summary, or a table's digest, can stay the same while its content moves.
            if name in changed or name in moved or isinstance(entry["value"], str):
                causes = set(self.of(name, uses[name]))
                parts = name.split(".")
                for end in range(len(parts)):
                    self._behind[".".join(parts[: end + 1])] |= causes

    def of(self, name: str, uses: Iterable[str]) -> tuple[str, ...]:
        found = {cause for used in uses for cause in self._behind.get(used, ())}
        return tuple(sorted(found | ({name} & self._changed)))
