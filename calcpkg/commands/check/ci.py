"""Checks in the forms that CI services read: JUnit XML, and GitHub's annotations."""

import os
import re
import secrets
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from calcpkg.commands.check.summary import worst_first
from calcpkg.commands.check_text import sides
from calcpkg.errors import InputError, Source, console_line, printable
from calcpkg.language.steps import CheckResult
from calcpkg.project.files.settings import Assumption
from calcpkg.project.prose.tags import plain_text
from calcpkg.project.results import ProjectResults
from calcpkg.units.formats import format_ratio


def _message(check: CheckResult, results: ProjectResults) -> str:
    ratio = "" if check.ratio is None else f"ratio {format_ratio(check.ratio, check.passed)}"
    known = f"known failure: {check.finding}" if check.finding is not None else ""
    parts = check.remark.description, ratio, sides(check, results.settings.style), check.remark.clause, known
    return printable("; ".join(filter(None, parts)) or "the condition does not hold")


def _unconfirmed(assumption: Assumption) -> str:
    return printable(f"Not confirmed: {plain_text(assumption.note)}")


def _file(source: Source, project: Path) -> str:
    """From the top of the checkout, which is how CI names files."""
    project = project.parent if project.is_file() else project
    path = (project / source.file).resolve()
    top = Path(os.environ.get("GITHUB_WORKSPACE") or ".").resolve()
    return (path.relative_to(top) if path.is_relative_to(top) else project / source.file).as_posix()


def junit_xml(results: ProjectResults, project: Path) -> bytes:
    """A known failure is a skipped test. A stale finding, an open assumption or a warning that fails is a failure."""
    title = printable(results.settings.title)
    suite = ElementTree.Element("testsuite", name=title)

    def add(name: str, source: Source, outcome: str, message: str) -> None:
        file, line = printable(_file(source, project)), str(source.line)
        case = ElementTree.SubElement(suite, "testcase", classname=title, name=printable(name), file=file, line=line)
        ElementTree.SubElement(case, outcome, {} if outcome == "system-out" else {"message": message}).text = message

    for check in results.checks.values():
        outcome = {"ok": "system-out", "known": "skipped", "fail": "failure"}[check.status]
        add(check.name, check.via or check.source, outcome, _message(check, results))
    for number, stale in enumerate(results.stale_findings, 1):
        add(f"finding {number}", stale.source or Source("project.toml"), "failure", printable(stale.message))
    for notice in results.notices if results.settings.warnings == "fail" else ():
        add(notice.name, notice.source or Source("project.toml"), "failure", printable(notice.message))
    for one in results.settings.assumptions:
        add(f"assumption {one.key}", one.source or Source("project.toml"), "failure", _unconfirmed(one))
    counts = {"tests": "testcase", "failures": "*/failure", "errors": "*/error", "skipped": "*/skipped"}
    suite.attrib |= {key: str(len(suite.findall(path))) for key, path in counts.items()}
    root = ElementTree.Element("testsuites")
    root.append(suite)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n"


def check_annotations(results: ProjectResults, project: Path) -> Iterator[str]:
    for check in worst_first(check for check in results.checks.values() if not check.passed):
        level = "error" if check.status == "fail" else "warning"
        yield _annotation(level, check.name, _message(check, results), check.via or check.source, project)
    of_warnings = "error" if results.settings.warnings == "fail" else "warning"
    for level, notices in (("error", results.stale_findings), (of_warnings, results.notices)):
        yield from (_annotation(level, "calcpkg", notice.message, notice.source, project) for notice in notices)
    for one in results.settings.assumptions:
        yield _annotation("error", f"Assumption {one.key}", _unconfirmed(one), one.source, project)


def error_annotations(error: InputError, project: Path) -> Iterator[str]:
    for one in error.errors:
        yield _annotation("error", "Bad input", f"{one.message}\n{one.hint}".strip(), one.source, project)


def _annotation(level: str, title: str, message: str, source: Source | None, project: Path) -> str:
    def escaped(text: str, special: str) -> str:
        coded = re.sub(f"[%\r\n{special}]", lambda match: f"%{ord(match[0]):02X}", text)
        return console_line(coded)

    place = {"file": _file(source, project), "line": str(source.line or 1)} if source else {}
    properties = ",".join(f"{key}={escaped(value, ':,')}" for key, value in (place | {"title": title}).items())
    return f"::{level} {properties}::{escaped(message, '')}"


def as_plain_log(text: str) -> str:
    """Text in which the runner looks for no commands, whatever a project put in it."""
    token = secrets.token_hex(16)
    return f"::stop-commands::{token}\n{text}\n::{token}::"
