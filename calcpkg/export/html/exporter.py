"""The report as one HTML file that works offline."""

import base64
import hashlib
import json
import re

from calcpkg.document.report import Document
from calcpkg.export.cache import Cache
from calcpkg.export.exporter import ExportContext, Exporter
from calcpkg.export.html.blocks import document_view
from calcpkg.export.html.fonts import embedded_fonts
from calcpkg.export.html.screen import ScreenWriter
from calcpkg.export.html.templating import Templates
from calcpkg.resources import TEMPLATES

_SCRIPT_WORDS = (
    *(f"checks.{key}" for key in ("check", "demand", "capacity", "ratio", "status", "clause", "ok", "ng")),
    *("calc.combination", "screen.filter", "screen.calculation", "screen.close"),
)
_OPENING = re.compile(r'\s*<!DOCTYPE html>\s*<html( lang="[\w-]*")?>\s*<head>\s*', re.IGNORECASE)


class HtmlExporter(Exporter):
    def __init__(self, context: ExportContext) -> None:
        super().__init__(context)
        self._templates = Templates(context.folder)

    def write(self, document: Document) -> bytes:
        return page_html(ScreenWriter(document, self.context.figures), self._templates, self.context.cache).encode()


def page_html(writer: ScreenWriter, templates: Templates, cache: Cache, script: str = "") -> str:
    """The writer's document. `script` is added to the page, and may connect to the server that the page came from."""
    view = document_view(writer.document, writer)
    body = templates.render(view, writer.document.record, writer)
    tips = {one.name: (one.anchor, one.symbol, one.value, one.description, one.source) for one in view.definitions}
    definitions, members = _json(tips), _json(_members(writer.document))
    scripts = [(TEMPLATES / "report" / "report.js").read_text(encoding="utf-8"), *filter(None, [script])]
    head = (
        '<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_policy(scripts, connects=bool(script))}">\n'
        f"<style>\n{embedded_fonts(body + definitions + members, cache)}{templates.stylesheet('screen')}</style>\n"
        f'<script type="application/json" id="definitions">{definitions}</script>\n'
        f'<script type="application/json" id="members">{members}</script>\n'
        + "".join(f'<script type="module">{text}</script>\n' for text in scripts)
    )
    # The policy must come before all that a template wrote.
    opening = _OPENING.match(body)
    start, rest = (opening[0], body[opening.end() :]) if opening else ("<!DOCTYPE html>\n", body)
    return start + head + rest


def _json(data: object) -> str:
    """`<` is escaped so that no text can end the element."""
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def _members(document: Document) -> dict[str, object]:
    """Each member's checks, for report.js. A member has the numbers of its rows, and a row those of its texts."""
    rows: dict[tuple[str, ...], int] = {}
    texts: dict[str, int] = {}
    members = {
        key: (one.title, one.description, one.anchor, [rows.setdefault(row, len(rows)) for row in one.rows])
        for key, one in document.member_checks().items()
    }
    cells = [[texts.setdefault(text, len(texts)) for text in row] for row in rows]
    words = {key.partition(".")[2]: document.say(key) for key in _SCRIPT_WORDS} | {"decimal": document.decimal}
    return {"members": members, "rows": cells, "texts": list(texts), "words": words}


def _policy(scripts: list[str], *, connects: bool) -> str:
    digests = (base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts)
    allowed = " ".join(f"'sha256-{digest}'" for digest in digests)
    policy = "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; font-src data:"
    return f"{policy}; style-src 'unsafe-inline'; script-src {allowed}" + "; connect-src 'self'" * connects
