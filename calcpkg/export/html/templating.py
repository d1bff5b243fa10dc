"""Fills in the templates and gathers the stylesheets: the shipped ones, or those that a project puts in their place."""

import re
import traceback
from collections.abc import Callable, MutableMapping
from functools import lru_cache
from types import CodeType
from typing import Any, Literal

import jinja2

from calcpkg.document.compose.images import check_embedded, image_file
from calcpkg.document.compose.record import LIBRARY
from calcpkg.document.report import BuildRecord
from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.export.html.sandbox import MAX_CHARACTERS, Sandbox, trusting
from calcpkg.export.html.views import DocumentView, InputsView, TableView
from calcpkg.export.html.writer import HtmlWriter, data_url
from calcpkg.project.files.folder import Folder
from calcpkg.resources import TEMPLATES
from calcpkg.wording import Wording, english

Medium = Literal["screen", "print"]

_SHIPPED = TEMPLATES / "report"
_URL = re.compile(r"""/\*.*?(?:\*/|\Z)|@import\b|\burl\(\s*+(?:"([^"]*)"|'([^']*)'|([^()\s]*+))\s*\)""", re.I | re.S)
_LONGEST_VALUE = 200  # characters that a template may put into the report's words
_FONT_TYPES = ("ttf", "otf", "woff", "woff2")
_ACTIVE = re.compile(
    r"<(script|iframe|frame|object|embed|link|base|form)\b"
    r"""|<meta\b(?!(\s+(name|content|charset)=("[^"]*"|'[^']*'|[\w-]+))*\s*/?>)""",  # others can redirect
    re.IGNORECASE,
)


class Templates:
    """Reads every file that takes the place of a shipped one, so that the record is the same in each format."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._own: dict[str, tuple[str, str]] = {}
        self.image_files: dict[str, str] = {}  # by the address that each was given
        names = sorted(file.name for file in _SHIPPED.iterdir() if file.suffix in (".html", ".css"))
        _refuse_unused(folder, "", names)
        if folder.library:
            _refuse_unused(Folder(folder.library), LIBRARY, names)
        for name in names:
            if found := folder.override(f"templates/{name}"):
                self._own[name] = (found[0], self._embedded(*found) if name.endswith(".css") else found[1])
        self._images = self._read_images()

    @property
    def are_shipped(self) -> bool:
        return not self._own

    @property
    def needs_one_layout(self) -> bool:
        """Whether the project's own files count pages or nest the chapters, so the appendices cannot be set apart."""
        return "report.html" in self._own or any(
            re.search(r"counters?\(|:(first|left|right|nth)\b(?!-)", text) for _, text in self._own.values()
        )

    def stylesheet(self, medium: Medium) -> str:
        return "\n".join(self._source(name)[1] for name in ("report.css", "lists.css", f"{medium}.css", "custom.css"))

    def compile(self) -> None:
        """Does ahead of time what `render` would do first."""
        for name in ("report", "blocks", "header", "cover", "contents", "summary", "record") if not self._own else ():
            trusting(_Loader(self._source)).get_template(f"{name}.html")

    def render(self, view: DocumentView, record: BuildRecord, writer: HtmlWriter) -> str:
        """report.html, filled in. `writer` is the one that made the view."""
        loader = _Loader(self._source)
        jinja = Sandbox(loader, _items(view, record), writer.embedded) if self._own else trusting(loader)
        functions: dict[str, Callable[..., str]] = {
            "image": self._image,
            "say": lambda key, **values: _said(writer.document.say, key, values),
            "unlinked": writer.unlinked,
            "whole": writer.whole,
            "fit": writer.fit,
            "rest": writer.rest,
            "page_number": writer.page_number,
        }
        if isinstance(jinja, Sandbox):
            jinja.offered += functions.values()
        jinja.globals.update(vars(view) | functions | {"record": record, "medium": writer.medium})
        try:
            html = jinja.get_template("report.html").render()
        except Exception as error:
            if not self._own:
                raise
            raise self._explained(error) from None
        return self._inert(html)

    def _inert(self, html: str) -> str:
        """The HTML, unless a project's template put something in it that runs or fetches."""
        own = [(file, text) for name, (file, text) in self._own.items() if name.endswith(".html")]
        if own and (active := _ACTIVE.search(html)):
            file = next((file for file, text in own if _ACTIVE.search(text)), own[0][0])
            raise InputError(f"a template cannot have {active[0]}>: the report runs and fetches nothing", Source(file))
        return html

    def _source(self, name: str) -> tuple[str, str]:
        if name in self._own:
            return self._own[name]
        if name not in (file.name for file in _SHIPPED.iterdir()):
            raise InputError(f"the report has no template {name}")
        return f"calcpkg/templates/report/{name}", (_SHIPPED / name).read_text(encoding="utf-8")

    def _read_images(self) -> dict[str, str]:
        images: dict[str, str] = {}
        for file, text in self._own.values():
            for found in re.finditer(
                r"""\bimage\(\s*(["'])((?:(?!\1).)*)\1\s*\)""", text if file.endswith(".html") else ""
            ):
                try:
                    images[found[2]] = images.get(found[2]) or self._url(found[2], file)
                except InputError as error:
                    raise error.at(Source(file, text.count("\n", 0, found.start()) + 1)) from None
        return images

    def _url(self, name: str, user: str) -> str:
        """An image or a font, embedded. A firm's template finds it in the firm's folder first."""
        folder, library = self._folder, self._folder.library
        if library and user.startswith(LIBRARY) and Folder(library).has(name):
            folder = Folder(library)
        suffix = name.rpartition(".")[2].casefold()
        if suffix in _FONT_TYPES:
            url = data_url(folder.read(name), f"font/{suffix}")
        else:
            image = image_file(folder, name)
            self.image_files[url := data_url(image.data, image.media_type)] = name
        if folder is not self._folder:
            self._folder.digests.update({LIBRARY + read: digest for read, digest in folder.digests.items()})
        return url

    def _image(self, name: str) -> str:
        if name not in self._images:
            raise InputError("image() takes the name of a file, in quotes", hint='write image("data/seal.png")')
        return self._images[name]

    def _embedded(self, file: str, css: str) -> str:
        """The stylesheet with the project's images and fonts in it."""

        size = 0

        def embed(found: re.Match[str]) -> str:
            nonlocal size
            address = found[1] or found[2] or found[3] or ""
            try:
                if found[0].startswith("/*") or address.startswith(("data:", "#")):
                    check_embedded(address, file, may_be_svg=True)
                    return found[0]
                if found[0].startswith("@"):
                    raise InputError("a stylesheet cannot use @import", hint="put the rules in templates/custom.css")
                url = self._url(address, file)
                if (size := size + len(url)) > MAX_CHARACTERS:
                    raise InputError(f"with its images and fonts, this grows past {MAX_CHARACTERS:,} characters")
                return f'url("{url}")'
            except InputError as error:
                raise error.at(Source(file, css.count("\n", 0, found.start()) + 1)) from None

        return _URL.sub(embed, css).replace("</", "<\\/")

    def _explained(self, error: Exception) -> InputError:
        """A fault in a project's own template, at its line."""
        texts = dict(self._own.values())
        places = [(frame.filename, frame.lineno or 0) for frame in traceback.extract_tb(error.__traceback__)]
        if isinstance(error, jinja2.TemplateSyntaxError):
            places.append((error.filename or "", error.lineno))
        file, line = next((place for place in reversed(places) if place[0] in texts), (next(iter(texts)), 0))
        source = Source(file, line, text="".join(texts[file].split("\n")[line - 1 : line]))
        if isinstance(error, InputError):
            return error.at(source)
        if isinstance(error, RecursionError):
            return InputError("this template is nested too deep, or calls itself without end", source)
        reason = re.sub(
            r"'[\w.]+\.(?:Build)?(\w+?)(?:View)? object'", r"\1", str(getattr(error, "message", None) or error)
        )
        return InputError(f"this template cannot be filled in: {reason}", source)


def _said(say: Wording, key: str, values: dict[str, object]) -> str:
    if key not in english():
        raise InputError(f"the report has no words {key}", hint=did_you_mean(str(key), english()))
    return say(key, **{name: str(value)[:_LONGEST_VALUE] for name, value in values.items()})


def _refuse_unused(folder: Folder, prefix: str, names: list[str]) -> None:
    for name in (*folder.names("templates", ".html"), *folder.names("templates", ".css")):
        if (bare := name.removeprefix("templates/")) not in names:
            hint = did_you_mean(bare, names) or f"the templates are {', '.join(names)}"
            raise InputError(f"the report has no template {bare} to replace", Source(prefix + name), hint)
    if misplaced := folder.names("templates/report", ""):
        raise InputError("this file would not be used", Source(prefix + misplaced[0]), "move it up, into templates/")


class _Loader(jinja2.BaseLoader):
    def __init__(self, source: Callable[[str], tuple[str, str]]) -> None:
        self._source = source

    def load(
        self, environment: jinja2.Environment, name: str, globals: MutableMapping[str, Any] | None = None
    ) -> jinja2.Template:
        file, text = self._source(name)
        code = _compile(name, file, text, sandboxed=environment.sandboxed)
        return environment.template_class.from_code(environment, code, globals or {})


@lru_cache(maxsize=100)
def _compile(name: str, file: str, text: str, *, sandboxed: bool) -> CodeType:
    if not sandboxed:
        return trusting(jinja2.BaseLoader()).compile(text, name, file)
    sandbox = Sandbox(jinja2.BaseLoader(), 0, 0)
    return sandbox.compile(sandbox.bounded(text, name, file), name, file)


def _items(document: DocumentView, record: BuildRecord) -> int:
    """How many things the templates have to print."""
    blocks = [block for section in document.sections for block in section.blocks]
    blocks += *document.summary.blocks, *document.changes_blocks, *document.record_blocks
    cells = sum(len(row.cells) + 2 for block in blocks if isinstance(block, TableView) for row in block.rows)
    inputs = sum(len(block.short) + len(block.long) for block in blocks if isinstance(block, InputsView))
    checks = sum(len(group.rows) for group in document.summary.groups)
    listed = len(document.definitions) + len(record.files) + len(record.notes) + len(record.warnings)
    listed += len(record.accepted) + len(record.unchecked)
    return (
        len(blocks) + cells // 2 + inputs + 2 * checks + listed + len(document.changes.rows if document.changes else ())
    )
