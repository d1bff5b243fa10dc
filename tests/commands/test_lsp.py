"""The language server, through pygls's client and the real standard input and output."""

import asyncio
import sys
from collections import defaultdict

import pytest
from lsprotocol import types
from pygls.lsp.client import LanguageClient

from calcpkg.commands.lsp.cursor import read_cursor
from tests.support import write_project

CHAPTER = """\
The area is {{ beam.A }}.

```calc beam
b = 12 in                # Width
A = b * materials.h      # Gross area
check area: A >= 100 in^2
```

```calc hook use aci318/development_hooked
size = #8
f'_c = materials.f_c
f_y = 60 ksi
c_c = 3 in
s_b = 8 in
l_a = 40 in
```
"""
MATERIALS = 'f_c = "4 ksi"\nh = "20 in"  # Depth\n'


class Editor:
    """Keeps the text of its files apart from the disk."""

    def __init__(self, root):
        self.root, self.texts, self.version = root, {}, 0
        self.client = LanguageClient("test", "1")
        self.published = defaultdict(asyncio.Queue)
        self.loop = asyncio.new_event_loop()

        @self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def receive(params):
            self.published[params.uri].put_nowait(list(params.diagnostics))

    def wait(self, request):
        return self.loop.run_until_complete(asyncio.wait_for(request, 120))

    def uri(self, name):
        return (self.root / name).as_uri()

    def type(self, name, text):
        self.version += 1
        self.published.clear()

        async def send():
            if name in self.texts:
                file = types.VersionedTextDocumentIdentifier(self.version, self.uri(name))
                change = types.TextDocumentContentChangeWholeDocument(text)
                self.client.text_document_did_change(types.DidChangeTextDocumentParams(file, [change]))
            else:
                item = types.TextDocumentItem(self.uri(name), "markdown", self.version, text)
                self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

        self.wait(send())
        self.texts[name] = text

    def problems(self, name="report/main.md"):
        return self.wait(self.published[self.uri(name)].get())

    def at(self, words, name="report/main.md"):
        """The file, and the place of the | in `words`."""
        before, _, after = words.partition("|")
        text = self.texts[name]
        head = text[: text.index(before + after) + len(before)]
        column = len(head.rpartition("\n")[2].encode("utf-16-le")) // 2
        return types.TextDocumentIdentifier(self.uri(name)), types.Position(head.count("\n"), column)

    def hover(self, words):
        found = self.wait(self.client.text_document_hover_async(types.HoverParams(*self.at(words))))
        return found.contents.value if found else None

    def definition(self, words):
        found = self.wait(self.client.text_document_definition_async(types.DefinitionParams(*self.at(words))))
        return "/".join(found.uri.split("/")[-2:]), found.range.start.line + 1

    def completions(self, words):
        items = self.wait(self.client.text_document_completion_async(types.CompletionParams(*self.at(words))))
        return {item.label: item for item in items or ()}

    def hints(self):
        whole = types.Range(types.Position(0, 0), types.Position(999, 0))
        params = types.InlayHintParams(types.TextDocumentIdentifier(self.uri("report/main.md")), whole)
        hints = self.wait(self.client.text_document_inlay_hint_async(params))
        return {hint.position.line + 1: hint.label.replace("\u00a0", " ") for hint in hints}


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    files = {"inputs/materials.toml": MATERIALS}
    editor = Editor(
        write_project(tmp_path_factory.mktemp("a job"), "On the disk.", files, '[codes]\naci = "ACI 318-19"')
    )
    editor.wait(editor.client.start_io(sys.executable, "-m", "calcpkg", "lsp"))
    editor.wait(editor.client.initialize_async(types.InitializeParams(types.ClientCapabilities())))
    yield editor
    editor.wait(editor.client.shutdown_async(None))
    editor.client.exit(None)
    editor.wait(editor.client.stop())
    assert editor.client._server.returncode == 0
    editor.loop.close()


@pytest.fixture
def editor(started):
    started.type("inputs/materials.toml", MATERIALS)
    started.type("report/main.md", CHAPTER)
    assert started.problems() == []
    return started


def test_each_line_has_its_result(editor):
    hints = editor.hints()
    # 12 x 20 = 240, and 100 / 240 = 0.42. A value that is typed has nothing to add.
    assert (hints[5], hints[6]) == ("= 240 in²", "OK, ratio 0.42")
    assert hints[9].startswith("OK, ratio") and 4 not in hints
    assert (editor.root / "report/main.md").read_text() == "On the disk."


def test_an_unsaved_input_fails_a_check_at_its_line(editor):
    editor.type("inputs/materials.toml", MATERIALS.replace("20 in", "5 in"))
    (problem,) = editor.problems()
    assert (problem.range.start.line + 1, problem.code) == (6, "beam.area")
    assert "ratio 1.67" in problem.message  # 100 / (12 x 5)


def test_a_sheet_fails_at_the_line_that_uses_it(editor):
    editor.type("report/main.md", CHAPTER.replace("l_a = 40 in", "l_a = 4 in"))
    assert [(problem.range.start.line + 1, problem.code[:5]) for problem in editor.problems()] == [(9, "hook.")]


def test_an_error_is_marked_and_the_other_lines_keep_their_results(editor):
    editor.type("report/main.md", CHAPTER.replace("check area", 'x = len(["𝜙"]) + depth\ncheck area'))
    (problem,) = editor.problems()
    # 𝜙 is two units of UTF-16, so `depth` starts at 18 and not 17.
    assert (problem.range.start, problem.range.end) == (types.Position(5, 18), types.Position(5, 23))
    assert editor.hints()[5] == "= 240 in²"


def test_a_problem_in_a_file_that_is_not_open_comes_and_goes(editor):
    (editor.root / "inputs/site.toml").write_text("a = 1\nb = \n")
    editor.type("report/main.md", CHAPTER)
    assert [problem.range.start.line + 1 for problem in editor.problems("inputs/site.toml")] == [2]
    (editor.root / "inputs/site.toml").write_text("a = 1\n")
    editor.type("report/main.md", CHAPTER)
    assert editor.problems("inputs/site.toml") == []


def test_requests_do_not_wait_for_a_run_and_say_that_they_are_behind(editor):
    doubling = "".join(f"f{n + 1}(x) = f{n}(x) + f{n}(x)\n" for n in range(13))
    slow = f"```calc\nf0(x) = x\n{doubling}y = f13(1)\n```\n"
    editor.type("report/main.md", CHAPTER.replace("b * materials.h ", "b * b ") + slow)
    assert "updating" in editor.hover("area: |A")
    hints = editor.hints()
    assert 5 not in hints and hints[6] == "OK, ratio 0.42 (updating)"
    assert editor.problems() == []
    assert editor.hints()[5] == "= 144 in²"


def test_hover(editor):
    assert "240" in editor.hover("beam.|A }}") and "Gross area" in editor.hover("area: |A")
    assert "Depth" in editor.hover("materials.|h")
    assert "Side cover" in editor.hover("c|_c = 3")
    assert "hooked bar" in editor.hover("aci318/dev|")
    assert editor.hover("The a|rea") is None and editor.hover("# Wi|dth") is None


def test_definition(editor):
    assert editor.definition("A = |b") == ("report/main.md", 4)
    assert editor.definition("beam.|A }}") == ("report/main.md", 5)
    assert editor.definition("materials.|h") == ("inputs/materials.toml", 2)
    assert editor.definition("mat|erials.h")[0] == "inputs/materials.toml"
    assert editor.definition("aci318/dev|") == ("aci318/development_hooked.md", 1)
    file, line = editor.definition("c|_c = 3")
    assert file == "aci318/development_hooked.md" and line > 1


def test_completion_in_text_that_does_not_parse(editor):
    typed = "B = materials.\nC = (3 k\nD = 2 * sq\nE = A -> kip-f\ncheck area"
    editor.type(
        "report/main.md", CHAPTER.replace("check area", typed).replace("s_b = 8 in", "s_") + "```calc w use aci3"
    )
    assert editor.completions("B = materials.|").keys() == {"f_c", "h"}
    assert {"kip", "ksi"} <= editor.completions("(3 k|").keys() and "sqrt" not in editor.completions("(3 k|")
    assert {"sqrt", "b", "A", "materials"} <= editor.completions("2 * sq|").keys()
    assert editor.completions("kip-f|")["ft"].text_edit.range.start.character == len("E = A -> kip-")
    inputs = editor.completions("\ns_|\n")
    assert next(iter(inputs)) == "s_b" and "epoxy" in inputs and not {"f_y", "alone"} & inputs.keys()
    assert editor.completions("w use aci3|")["aci318/wall"].text_edit.range.start.character == len("```calc w use ")
    assert editor.completions("The ar|ea") == {}


def test_a_single_file_is_a_project(editor):
    (editor.root.parent / "beam.md").touch()
    editor.type("../beam.md", "+++\nunits = 'SI'\n+++\n```calc\ncheck span: 3 m <= 2 m\n```\n")
    found = editor.problems("../beam.md")
    assert [(problem.range.start.line + 1, problem.code) for problem in found] == [(5, "span")]


def test_other_markdown_is_left_alone(editor):
    editor.type("../notes.md", "Plain notes")
    place = editor.at("Pl|ain", "../notes.md")
    assert editor.wait(editor.client.text_document_hover_async(types.HoverParams(*place))) is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("```calc\nuse a/b as t:\n    x| = 1\n```", ("x", "a/b")),
        ("```calc\nuse a/b as t:\n    x = y|\n```", ("y", "")),
        ("```calc\nuse a/b as t:\n    x = 1\nz| = 2\n```", ("z", "")),
        ("```calc\nx = #9.d_b + 3\" + f'_|c  # y\n```", ("f'_c", "")),
        ("````text\n```calc\nx| = 1\n```\n````", ("", "")),
        ("```plot #fig:a\ny = α|\n", ("alpha", "")),
    ],
)
def test_the_name_under_the_cursor(text, expected):
    head = text.partition("|")[0].split("\n")
    cursor = read_cursor(text.replace("|", "").split("\n"), len(head) - 1, len(head[-1]))
    assert (cursor.name, cursor.input_of) == expected
