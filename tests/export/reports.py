"""Builds small reports, and reads them back as a reader would."""

import html
import io
import re
import shutil
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pikepdf
import pytest
from PIL import Image

from tests.support import calcpkg, write_project

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="120" height="40">{}</svg>'


@dataclass(frozen=True)
class Word:
    text: str
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Report:
    out: Path

    @cached_property
    def html(self):
        return (self.out / "report.html").read_text(encoding="utf-8")

    @cached_property
    def text(self):
        """Of the HTML's body."""
        return plain(html.unescape(re.sub(r"<[^>]*>", "", self.html.partition("<main>")[2])))

    @cached_property
    def pdf(self):
        return pikepdf.open(io.BytesIO((self.out / "report.pdf").read_bytes()))

    @cached_property
    def pages(self):
        """The text of each page, with single spaces and no empty lines."""
        pages = self._poppler("-layout", "-nodiag").split("\f")[:-1]
        return ["\n".join(filter(None, map(plain, page.splitlines()))) for page in pages]

    @cached_property
    def words(self):
        """Those of each page, placed in pt from its top left corner."""
        return self._words("-nodiag")

    @cached_property
    def every_word(self):
        """With those of the watermark. Where poppler leaves that out, it may drop a word beside it too."""
        return self._words()

    def _words(self, *flags):
        word = re.compile(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</word>')
        pages = self._poppler("-bbox", *flags).split("<page ")[1:]
        return [[Word(html.unescape(text), *map(float, box)) for *box, text in word.findall(page)] for page in pages]

    def page_of(self, text, after=0):
        """The number of the first page after `after` with that text, whatever its spaces."""
        return next(n for n, page in enumerate(self.pages, 1) if n > after and squeezed(text) in squeezed(page))

    def listed_page(self, entry):
        """The number that the contents give."""
        return int(re.search(rf"^{re.escape(entry)}[ .]* (\d+)$", self.pages[1], re.MULTILINE)[1])

    def bookmarks(self):
        """The depth, title and page of each."""

        def walk(items, depth):
            for item in items:
                yield depth, plain(item.title), self._page_at(item.destination)
                yield from walk(item.children, depth + 1)

        return list(walk(self.pdf.open_outline().root, 1))

    def linked_pages(self, number):
        """Where the links of a page lead."""
        links = [link for link in self.pdf.pages[number - 1].get("/Annots", []) if "/Dest" in link]
        return [self._page_at(link.Dest) for link in links]

    def _page_at(self, destination):
        if isinstance(destination, pikepdf.String):
            destination = pikepdf.NameTree(self.pdf.Root.Names.Dests)[str(destination)]
        return pikepdf.Page(destination[0]).index + 1

    def picture(self, number):
        """A page at one pixel to the point."""
        command = ["pdftoppm", "-r", "72", "-f", str(number), "-l", str(number), self.out / "report.pdf"]
        return Image.open(io.BytesIO(subprocess.run(command, check=True, capture_output=True).stdout))

    def _poppler(self, *flags):
        command = ["pdftotext", "-enc", "UTF-8", *flags, self.out / "report.pdf", "-"]
        return subprocess.run(command, check=True, capture_output=True).stdout.decode()


def plain(text):
    return " ".join(text.split())


def squeezed(text):
    return "".join(text.split())


def build(folder, text="", files=None, toml="", *flags, formats="html,pdf,json"):
    project = write_project(folder / "job", text, files, toml)
    result = calcpkg("build", project, "--out", folder / "out", "--format", formats, *flags)
    assert result.exit_code == 0, result.output
    return Report(folder / "out")


def refusal(folder, text="", files=None, toml="", *flags, formats="html"):
    """The message of a build that must stop as bad input and write nothing."""
    project = write_project(folder / "job", text, files, toml)
    result = calcpkg("build", project, "--out", folder / "out", "--format", formats, *flags)
    assert (result.exit_code, (folder / "out").exists()) == (2, False), result.output
    return result.stderr


def calc(*lines, header=""):
    return "\n".join([f"```calc {header}", *lines, "```\n"])


def image(kind, color):
    file = io.BytesIO()
    Image.new("RGB", (120, 40), color).save(file, kind)
    return file.getvalue()


def area(picture, color):
    """How many pixels have about that color."""
    counts = picture.getcolors(picture.width * picture.height)
    return sum(count for count, found in counts if max(abs(a - b) for a, b in zip(found, color, strict=True)) < 12)
