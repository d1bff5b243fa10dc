"""A section's report without a project: writes a small one to a temporary folder, and builds it like any other."""

import json
import re
import tempfile
from pathlib import Path

from calcpkg.commands.section.study import SectionRequest, SectionStudy
from calcpkg.errors import Notice, printable
from calcpkg.export.build import build_report
from calcpkg.export.engines import FALLBACK
from calcpkg.export.outputs import write_files
from calcpkg.project.history.provenance import provenance_of
from calcpkg.project.load.project import run_project
from calcpkg.project.results_json import results_json
from calcpkg.readers.tables import MAX_TABLE_BYTES
from calcpkg.readers.text import read_bytes

_CHAPTER = """\
# Strength of the section

```calc
hide given_section = section(options.file{overrides})
{loads}
```

```calc strength use aci318/section_strength
section = given_section
axis = "{axis}"
{demands}
```
"""
_LOADS = "section_loads(options.loads, units=options.units{settings})"
_DEMANDS = "P_u = loads.P\nM_ux = loads.Mx\nM_uy = loads.My\ncase = loads.name"


def write_report(request: SectionRequest, study: SectionStudy, target: Path) -> tuple[Path, list[Notice]]:
    """`target` is a .pdf or .html file, or a folder for report.pdf. Gives the file, and any notice of its engine."""
    target = target if target.suffix.casefold() in (".pdf", ".html") else target / "report.pdf"
    kind = target.suffix.casefold()[1:]
    with tempfile.TemporaryDirectory(prefix="calcpkg-") as temporary:
        folder = Path(temporary) / "section"
        for name, content in _project_files(request, study).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        results = run_project(folder)
        out = Path(temporary) / "out"
        built = build_report(
            results, out, [kind], results_json=results_json(results), provenance=lambda: provenance_of(results)
        )
        write_files(target.parent, {target.name: (out / f"report.{kind}").read_bytes()})
    return target, [Notice("Pango is missing, so Typst made the PDF")] * (FALLBACK in built.notices)


def _project_files(request: SectionRequest, study: SectionStudy) -> dict[str, bytes]:
    """What a user typed goes into TOML strings, never into the chapter. The keys of --set are known to be ours."""
    files: dict[str, bytes] = {}

    def copied(path: Path) -> str:
        name = "data/" + "loads-" * bool(files) + re.sub(r"[^\w.-]", "_", path.name)
        files[name] = read_bytes(path, str(path), MAX_TABLE_BYTES)
        return name

    options, loads = {"file": copied(request.file)}, "given_section.loads" if study.loads else ""
    if request.loads_file:
        settings = request.table_settings
        stated = {
            key: value for key, value in (("decimal", settings.decimal), ("encoding", settings.encoding)) if value
        }
        options |= {"loads": copied(request.loads_file), "units": settings.units, **stated}
        loads = _LOADS.format(settings="".join(f", {key}=options.{key}" for key in stated))
    overrides = {key.replace("'", ""): value for key, value in request.overrides.items()}
    metric = study.section.metric
    project = {
        "title": study.name,
        "subtitle": "Strength under axial load and bending",
        "units": "SI" if metric else "US",
        "paper": "A4" if metric else "Letter",
        "codes.aci": study.section.code,
    }
    chapter = _CHAPTER.format(
        overrides="".join(f", {key}=options.{key}" for key in overrides),
        loads=f"hide loads = {loads}" if loads else "",
        axis=study.axis,
        demands=_DEMANDS if loads else "",
    )
    texts = {"project.toml": _toml(project), "inputs/options.toml": _toml(options | overrides), "report/1.md": chapter}
    return files | {name: text.encode(errors="replace") for name, text in texts.items()}


def _toml(values: dict[str, str]) -> str:
    return "".join(f"{key} = {json.dumps(printable(value), ensure_ascii=False)}\n" for key, value in values.items())
