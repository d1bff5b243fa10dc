"""A hostile project meets a stated limit. Each runs under the system's caps on memory and processor time."""

import base64
import io
import subprocess
import sys
import zlib

import pikepdf
import pytest

from tests.export.reports import SVG
from tests.readers.files import rewritten, workbook
from tests.support import write_project

MEMORY = 2 * 2**30
SECONDS = 30  # of processor time: six times what the manual states, so that a slow machine does not trip it


def calc(lines):
    return f"```calc\n{lines}\n```"


def chain(first, step, count):
    return calc("\n".join([first, *(step.format(n=n + 1, before=n) for n in range(count))]))


def cover(template):
    return {"templates/cover.html": template}


def repeating(reference):
    """A picture of 10⁸ elements."""
    return SVG.format("".join(f'<g id="p{n + 1}">{reference.format(n) * 10}</g>' for n in range(8)))


def unplaced_cells():
    """A workbook with 100 cells that do not say where they are, in a far row."""
    row = b'<row r="999999">' + b"<c><v>1</v></c>" * 100 + b"</row></sheetData>"
    return rewritten(workbook({"S": "a\n1"}), lambda xml: xml.replace(b"</sheetData>", row))


def packed_pdf(size, times):
    """A page of `times` streams of `size` spaces, compressed twice."""
    packer = zlib.compressobj(wbits=-15)
    piece = packer.compress(b" " * 10**6) + packer.flush(zlib.Z_FULL_FLUSH)
    data = zlib.compress(b"\x78\x9c" + piece * (size // 10**6) + b"\x03\x00")
    pdf = pikepdf.new()
    pdf.add_blank_page().Contents = [pdf.make_stream(data, Filter=[pikepdf.Name.FlateDecode] * 2)] * times
    pdf.save(file := io.BytesIO(), compress_streams=False)
    return file.getvalue()


HIDDEN = base64.b64encode(repeating('<use href="#p{}"/>').encode()).decode()
LONG_TEXT = '{% set a = "aaaaaaaaaa" %}' + "{% set a = a ~ a %}" * 20
LOOP = "{{% for n in range(99999) %}}{}{{% endfor %}}"
FAN = {f"sheets/s{n}.md": calc("\n".join(f"use s{n + 1} as t{k}" for k in range(9))) for n in range(6)}
CASES = {
    "power": (calc("x = 9^9^9^9"), {}, "too large"),
    "unit power": (chain("a0 = 2 m", "a{n} = a{before} * a{before}", 40), {}, "power above"),
    "brackets": (calc(f"x = {'(' * 5000}1{')' * 5000}"), {}, "deep"),
    "long sum": (calc(f"x = {'1+' * 5000}1"), {}, "deep"),
    "long line": (calc(f"x = [{'1, ' * 100_000}]"), {}, "characters"),
    "many lines": ("x\n" * 1_000_000, {}, "lines"),
    "large file": ("x" * 6_000_000, {}, "limit"),
    "doubling functions": (
        chain("f0(x) = x", "f{n}(x) = f{before}(x) + f{before}(x)", 40) + "\n" + calc("y = f40(1)"),
        {},
        "operations",
    ),
    "deep functions": (chain("f0(x) = x", "f{n}(x) = f{before}(x)", 900) + "\n" + calc("y = f900(1)"), {}, "deep"),
    "doubling lists": (chain("a0 = [1, 2]", "a{n} = [a{before}, a{before}]", 60), {}, "nested"),
    "doubling vectors": (chain("a0 = [1, 2]", "a{n} = concat(a{before}, a{before})", 60), {}, "a vector may have"),
    "many vectors": (chain("a0 = range(1, 1000000)", "a{n} = a{before} + 1", 900), {}, "handle more than"),
    "search": (calc("a = range(1, 1000000)\nb = a in a"), {}, "too long"),
    "lookup": (calc("a = range(1, 1000000)\nb = lookup(1, a, a)"), {}, "too long"),
    "fan of sheets": ("```calc a use s0\n```", FAN | {"sheets/s6.md": ""}, "times in all"),
    "loops": ("{% for a in range(1, 999) %}" * 4 + "x" + "{% endfor %}" * 4, {}, "steps"),
    "output": ("{% for a in range(1, 9000) %}" + "x" * 100_000 + "{% endfor %}", {}, "grows past"),
    "tags": ("{% raw %}" * 300_000, {}, "tags"),
    "nested inputs": ("", {"inputs/a.toml": f"a = {'[' * 100_000}"}, "nested"),
    "sparse entries": ("", {"inputs/a.toml": "".join(f"[[t]]\nk{n} = 1\n" for n in range(6000))}, "cells"),
    "long heading": ("{{ a.t.x }}", {"inputs/a.toml": f'[t]\ncolumns = ["a{" " * 50_000}b"]\nrows = [[1]]'}, " x"),
    "unplaced cells": (calc('t = read_table("t.xlsx")'), {"t.xlsx": unplaced_cells()}, "cells"),
    "svg": ("![x](a.svg)", {"a.svg": repeating('<use href=" #p{}"/>')}, "elements"),
    "svg patterns": ("![x](a.svg)", {"a.svg": repeating('<rect fill="url(#p{})"/>')}, "elements"),
    "svg as png": ("![x](a.svg)", {"a.svg": SVG.format(f'<image href="data:image/png;base64,{HIDDEN}"/>')}, "within"),
    "svg in css": (
        "",
        {"templates/custom.css": f"h1 {{ content: url(data:image/svg+xml;base64,{HIDDEN}) }}"},
        "within",
    ),
    "css comments": ("", {"templates/custom.css": "url(" * 100_000 + " @import " + "/* " * 100_000}, "@import"),
    "template test": ("", cover('{{ "%1500000000d" is odd }}'), "take numbers"),
    "template slices": ("", cover(LONG_TEXT + LOOP.format("{% set b = a[::-1] %}")), "steps"),
    "template search": ("", cover(LONG_TEXT + LOOP.format('{{ "ab" in a }}')), "steps"),
    "template tags": ("", cover("{{ 1 }}" * 700_000), "words and signs"),
    "packed pdf": ('```attach\nfile = "a.pdf"\n```', {"a.pdf": packed_pdf(10**9, 1)}, "unpack"),
    "repeated pdf page": ('```attach\nfile = "a.pdf"\n```', {"a.pdf": packed_pdf(10**8, 1000)}, "unpack"),
}


def building(folder, text, files):
    return ["build", write_project(folder / "job", text, files), "--format", "html", "--out", folder / "out"]


def capped():
    import resource  # Windows has none

    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
@pytest.mark.parametrize("case", CASES)
def test_it_is_refused_by_name(tmp_path, case):
    text, files, named = CASES[case]
    command = [sys.executable, "-m", "calcpkg", *building(tmp_path, text, files)]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=capped)
    assert (done.returncode, named in done.stderr) == (2, True), done.stderr[-2000:]
    assert len(done.stderr) < 30_000
