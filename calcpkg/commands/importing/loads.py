"""Writes inputs/export.toml, which names the files and their combinations, and inputs/loads.toml if they have none."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

from calcpkg.commands.importing import toml_text
from calcpkg.commands.importing.basis import BasisDraft
from calcpkg.commands.importing.guesses import Guess, literal, literals
from calcpkg.commands.importing.measures import tidy
from calcpkg.commands.importing.toml_text import Plain
from calcpkg.readers.etabs.job import Job, JobCase, JobCombination
from calcpkg.readers.tables import TableSettings

_SYMBOLS = {"dead": "D", "live": "L", "roof live": "L_r", "snow": "S", "wind": "W", "seismic": "E"}
_HIGH_S_DS = 1.5  # few sites have more


@dataclass(frozen=True)
class LoadsDraft:
    job: Job
    basis: BasisDraft
    settings: TableSettings

    def export_text(self) -> str:
        files = ["# `calcpkg import` keeps this list.", *toml_text.tall_list("files", self.files)]
        options = toml_text.assignments((name, value, "") for name, value in self.options.items())
        rows: list[list[Plain]] = [[one.name, one.kind, one.reason] for one in self.guessed]
        kinds = [
            "# The files do not define these. A kind is seismic, wind, gravity, envelope or service.",
            "[combinations]",
            'columns = ["combination", "kind", "note"]',
            "rows = [",
            *toml_text.aligned_rows(rows),
            "]",
        ]
        return toml_text.document(files, options, kinds if rows else [])

    def loads_text(self) -> str:
        """The inputs of asce7/combinations, and the load cases of each load."""
        earthquake: list[tuple[str, Plain, str]] = [
            ("S_DS", tidy(self._s_ds, 3), "Design spectral acceleration at short periods"),
            ("SDC", "D", "Seismic design category"),
            ("rho", 1.3, "Redundancy factor"),
            ("orthogonal", True, "Whether the directions of the earthquake are combined"),
        ]
        unused: list[tuple[str, Plain, str]] = [
            (name, value, "Has no effect, since there is no earthquake load")
            for name, value in (("S_DS", 0.1), ("SDC", "A"), ("rho", 1))
        ]
        entries = [("loads", list(self.cases), "Loads"), *(earthquake if self.basis.has_earthquake else unused)]
        cases = toml_text.assignments((symbol, own, "") for symbol, own in self.cases.items())
        return toml_text.document(
            toml_text.assignments(entries), ["# + adds cases, and | takes each in turn.", "[cases]", *cases]
        )

    def guesses(self) -> Iterator[Guess]:
        if self.guessed:
            counts = Counter(one.kind for one in self.guessed)
            named = {kind: literals([one.name for one in self.guessed if one.kind == kind], 4) for kind in counts}
            kinds = "; ".join(f"{kind}: {names}" for kind, names in named.items())
            note = f"The files do not define the combinations, so their kinds are guessed ({kinds})."
            note += " Service combinations are not designed for." * ("service" in counts)
            facts = frozenset(f"{one.name}: {one.kind}" for one in self.guessed)
            yield Guess("export.combinations", f"{note} They are listed in inputs/export.toml.", facts)
        if self.cases:
            loads = literal(", ".join(f"{symbol} = {cases}" for symbol, cases in self.cases.items()))
            note = f"The files have no combinations, so those of ASCE 7 are made with {loads}."
            note += f" The cases {literals(self.ignored, None)} are LEFT OUT." * bool(self.ignored)
            yield Guess("loads.cases", note + " Spectrum cases must be scaled already." * self.basis.has_earthquake)
        if self.cases and self.basis.has_earthquake:
            note = f"The combinations take S_DS = {self._s_ds:g}, seismic design category D, a redundancy factor of 1.3"
            yield Guess("loads.S_DS", f"{note}, and both directions of the earthquake together.")

    @property
    def files(self) -> list[str]:
        return sorted(one.name for one in self.job.files)

    @property
    def options(self) -> dict[str, str]:
        return {name: value for name, value in asdict(self.settings).items() if value}

    @property
    def can_design(self) -> bool:
        """Whether there are forces, and a way to combine them."""
        return self._has_combinations or bool(self.cases)

    @cached_property
    def guessed(self) -> list[JobCombination]:
        return [one for one in self.job.combinations if one.basis != "stated" and one.is_usable]

    @cached_property
    def cases(self) -> dict[str, str]:
        """For an export with no combinations, the cases of each load as `combine` takes them."""
        found: dict[str, list[str]] = {}
        for case in () if self._has_combinations else self._loaded_cases:
            if symbol := self._symbol(case):
                found.setdefault(symbol, []).append(case.name)
        joined = {symbol: (" | " if symbol[0] in "EW" else " + ").join(names) for symbol, names in found.items()}
        return joined if "D" in joined else {}

    @property
    def ignored(self) -> list[str]:
        return [case.name for case in self._loaded_cases if case.kind != "mode" and not self._symbol(case)]

    @property
    def _loaded_cases(self) -> Sequence[JobCase]:
        return [case for case in self.job.cases if case.has_forces]

    @cached_property
    def _has_combinations(self) -> bool:
        """A guess that one is not for design is the engineer's to correct."""
        usable = (one for one in self.job.combinations if one.is_usable)
        return any(one.kind != "service" or one.basis != "stated" for one in usable)

    def _symbol(self, case: JobCase) -> str | None:
        """Such as D or E_x. A lateral load has its direction only if every case of its kind has one."""
        symbol = _SYMBOLS.get(case.kind or "")
        if symbol in ("E", "W") and all(one.direction for one in self._loaded_cases if one.kind == case.kind):
            return f"{symbol}_{case.direction}"
        return symbol

    @property
    def _s_ds(self) -> float:
        return max(self.basis.stated("S_DS"), default=_HIGH_S_DS)
