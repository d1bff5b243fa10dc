"""Writes the manual's lists of sheets and of functions, and the verification page from the example projects.

python docs/generate.py
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from calcpkg.commands.sheet_catalog import checks_of, input_entries, said_by, sheets_within, used_by, warnings_of
from calcpkg.document.compose.calculations import comparison_numbers
from calcpkg.language.steps import Compared
from calcpkg.library import BUILTINS
from calcpkg.library.reference import call_form, summary_of
from calcpkg.project.files.sheets import Sheet, load_sheet, shipped_sheets
from calcpkg.project.load.project import run_project
from calcpkg.project.results import ProjectResults
from calcpkg.resources import EXAMPLES
from calcpkg.units.formats import NumberStyle

DOCS = Path(__file__).parent
PUBLISHED = DOCS.parent / "tests" / "published"
GENERATED = "<!-- Written by docs/generate.py. Change the sheets, functions or projects, and run it again. -->"

SHEETS_INTRO = """\
# The code library

Each sheet is a Markdown file in the [calculation language](language.md), so the rule that ran can be read, and copied
into a project to be changed. [Using and writing sheets](../guides/writing-sheets.md) says how a block runs one, and
[Seismic loads](../guides/seismic.md) how the ASCE 7 sheets fit together.

| Command | Does |
|---|---|
| `calcpkg sheets` | Lists the sheets. `--project DIR` and `--library DIR` add those of a project and of a firm. |
| `calcpkg sheets asce7/drift` | Shows a sheet's inputs and checks, with a block to paste. |
| `calcpkg sheets asce7/drift --copy DIR` | Copies it into `DIR/sheets/`, for that project. It never overwrites. |

**Check the rules against your own copy of the standard.** They are written from worked examples, public summaries and,
for ACI 318, a later edition. A rule that none of those confirms is listed as *unconfirmed*, here and in every report
that applies it. Each sheet also lists what it does not check; some items of either list apply only to some inputs or
editions.

A kind with `[]` takes a vector or a single value. `aci(a, b)` is `a` under ACI 318 and `b` under ACI 318M.
"""

VERIFICATION_INTRO = """\
# Verification

Every published value that the projects in `projects/` and `tests/published/` reproduce, from their `compare` lines. A
value agrees if it is within half of the last published digit, 0.1%, or a tolerance that the project states. Any other
has its reason beside it: where a publication departs from the standard, the project follows the standard.
"""


FUNCTIONS_INTRO = """\
# Index of functions

Every function that a calculation can call. An argument in brackets may be left out, and one with `=` is given by name.
"""

# By the start of a function's module: the heading, and the page that explains those functions.
SUBJECTS = {
    "language.mathematics": ("Mathematics", "language.md"),
    "language.vectors": ("Vectors", "language.md"),
    "language.solvers": ("Roots, integrals and extremes", "language.md"),
    "language.linear_algebra": ("Matrices", "language.md"),
    "library.codes": ("Editions", "../guides/writing-sheets.md"),
    "library.tables": ("Tables", "../guides/data-files.md"),
    "library.data_files": ("Data files", "../guides/data-files.md"),
    "library.etabs_jobs": ("ETABS jobs", "../guides/etabs-files.md"),
    "library.forces": ("Member forces", "../guides/data-files.md"),
    "library.continuous_beam": ("Continuous beams", "../guides/continuous-beams.md"),
    "library.sketches": ("Sketches", "../guides/figures.md"),
    "library.load_combinations": ("Load combinations", "../guides/seismic.md"),
    "library.sections": ("Sections", "../guides/sections.md"),
    "library.walls": ("Walls", "../guides/walls.md"),
    "library.building": ("Buildings and the check model", "../guides/buildings.md"),
}
# The evaluator handles these itself, so they have no entry among the builtins.
SPECIAL_FORMS = {
    "language.mathematics": [("given", "`given(x)`", "Whether `x` has a value other than `none`.")],
    "language.vectors": [("map", "`map(f, vector)`", "A function of the project, called for each element.")],
    "language.solvers": [
        ("root", "`root(f, a, b)`", "The place between `a` and `b` where a function of the project is zero."),
        ("integral", "`integral(f, a, b)`", "The integral of a function of the project from `a` to `b`."),
        ("minimize", "`minimize(f, a, b)`", "The place between `a` and `b` where a function is least."),
        ("maximize", "`maximize(f, a, b)`", "The place between `a` and `b` where a function is greatest."),
    ],
}


def functions_page() -> str:
    rows = {subject: list(SPECIAL_FORMS.get(subject, ())) for subject in SUBJECTS}
    for entry in BUILTINS.values():
        if not entry.private:
            module = entry.function.__module__.removeprefix("calcpkg.")
            (subject,) = (start for start in SUBJECTS if module.startswith(start))
            rows[subject].append((entry.name, _code(call_form(entry)), summary_of(entry)))
    parts = [FUNCTIONS_INTRO]
    for subject, (heading, page) in SUBJECTS.items():
        title = (DOCS / "reference" / page).read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
        table = _table(("Call", "Gives"), (row[1:] for row in sorted(rows[subject])))
        parts += [f"## {heading}", f"See [{title}]({page}).", table]
    return _page(*parts)


def sheets_page() -> str:
    sheets = [load_sheet(name) for name in shipped_sheets()]
    index = [(_link(sheet.name), sheet.title, _unconfirmed(sheet)) for sheet in sheets]
    overview = _table(("Sheet", "Subject", "Unconfirmed rules"), index)
    return _page(SHEETS_INTRO, overview, *(part for sheet in sheets for part in _sheet(sheet)))


def _sheet(sheet: Sheet) -> Iterator[str]:
    yield f"## {sheet.name}"
    yield f"**{sheet.title}.** {sheet.summary}"
    if sheet.editions:
        yield f"It serves {', '.join(edition.name for edition in sheet.editions)}."
    inputs = (
        (_code(entry.name), entry.description, _code(entry.kind), _default(entry.default), _code(entry.valid))
        for entry in input_entries(sheet)
    )
    yield _table(("Input", "Meaning", "Kind", "Default", "Range"), inputs)
    if checks := checks_of(sheet):
        rows = ((_code(name), remark.description, _clause(remark.clause)) for name, remark in checks.items())
        yield _table(("Check", "Of", "Clause"), rows)
    if warnings := warnings_of(sheet):
        rows = ((_code(name), remark.description, _clause(remark.clause)) for name, remark in warnings.items())
        yield _table(("Warning", "Says", "Clause"), rows)
    if sheet.outputs:
        yield f"Its outputs are {', '.join(map(_code, sheet.outputs))}."
    if used := used_by(sheet):
        yield "It uses " + ", ".join(f"{_link(name)} as `{tag}`" for tag, name in used) + "."
    for heading, word in (("Not checked:", "unchecked"), ("**Unconfirmed:**", "unconfirmed")):
        if texts := said_by(sheet, word):
            yield "\n".join([heading, "", *(f"- {text}" for text in texts)])
    if resting := [_link(one.name) for one in sheets_within(sheet) if said_by(one, "unconfirmed")]:
        yield f"It rests on the **unconfirmed** rules of {', '.join(resting)}."


def _unconfirmed(sheet: Sheet) -> str:
    """How many, with those of the sheets that it uses."""
    return str(len({text for one in (sheet, *sheets_within(sheet)) for text in said_by(one, "unconfirmed")}) or "")


def _link(name: str) -> str:
    return f"[{name}](#{name.replace('/', '')})"


def _default(text: str) -> str:
    return {"": "required", "none": "optional"}.get(text) or _code(text)


def _clause(text: str) -> str:
    """ACI 25.4.2.3 | 2014: 25.4.2.2 becomes ACI 25.4.2.3 (2014: 25.4.2.2)."""
    first, *others = (part.strip() for part in text.split("|"))
    return f"{first} ({'; '.join(others)})" if others else first


def verification_page() -> str:
    """Runs only the projects that compare something."""
    files = (file for root in (EXAMPLES, PUBLISHED) for file in sorted(root.glob("*/project.toml")))
    folders = [file.parent for file in files if _compares(file.parent)]
    projects = {folder.name: run_project(folder) for folder in folders}
    sources = [(f"`{name}`", _source(results), *_counts(results.comparisons)) for name, results in projects.items()]
    rows = [
        (f"`{name}`", *_compared(one, results.settings.style))
        for name, results in projects.items()
        for one in results.comparisons
    ]
    return _page(
        VERIFICATION_INTRO,
        _table(("Project", "Source", "Values", "Agree", "Differ"), sources),
        _table(("Project", "Value", "Place in the source", "Published", "Computed", "Difference", "Remark"), rows),
    )


def _compares(folder: Path) -> bool:
    texts = (path.read_text(encoding="utf-8") for path in folder.rglob("*.md"))
    return any(re.search(r"^\s*compare ", text, re.MULTILINE) for text in texts)


def _source(results: ProjectResults) -> str:
    """A project lists the publication that it follows first among its references."""
    return next(iter(results.settings.references.values()), results.settings.credit)


def _counts(comparisons: Sequence[Compared]) -> tuple[str, ...]:
    agreeing = sum(one.agrees for one in comparisons)
    return str(len(comparisons)), str(agreeing), str(len(comparisons) - agreeing)


def _compared(one: Compared, style: NumberStyle) -> tuple[str, ...]:
    label = one.remark.description + (f", {one.row_label}" if one.row_label else "")
    remark = "" if one.agrees else one.reason or "Not explained"
    return label, one.remark.clause, *comparison_numbers(one, style), remark


def _code(text: str) -> str:
    return f"`{text}`" if text else ""


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(" ".join(cell.split()).replace("|", "\\|") for cell in cells) + " |"

    return "\n".join([line(headings), "|" + "---|" * len(headings), *map(line, rows)])


def _page(*parts: str) -> str:
    return "\n\n".join(part.strip() for part in (GENERATED, *parts)) + "\n"


PAGES: dict[str, Callable[[], str]] = {
    "reference/sheets.md": sheets_page,
    "reference/functions.md": functions_page,
    "theory/verification.md": verification_page,
}

if __name__ == "__main__":
    for file, page in PAGES.items():
        (DOCS / file).write_text(page(), encoding="utf-8", newline="\n")
