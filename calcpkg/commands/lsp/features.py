"""The protocol's notifications and requests, each passed to the function that answers it."""

import re
from pathlib import Path

from lsprotocol import types

from calcpkg.commands.lsp.completion import suggestions
from calcpkg.commands.lsp.cursor import code_length, read_cursor
from calcpkg.commands.lsp.hints import line_results
from calcpkg.commands.lsp.names import Question, definition, hover_text
from calcpkg.commands.lsp.projects import path_of
from calcpkg.commands.lsp.server import CalcServer, file_of

_KINDS = {
    "sheet": types.CompletionItemKind.Module,
    "input": types.CompletionItemKind.Field,
    "unit": types.CompletionItemKind.Unit,
    "value": types.CompletionItemKind.Variable,
    "function": types.CompletionItemKind.Function,
}
_STALE = " (updating)"
_DocumentEvent = (
    types.DidOpenTextDocumentParams
    | types.DidChangeTextDocumentParams
    | types.DidSaveTextDocumentParams
    | types.DidCloseTextDocumentParams
)


def new_server(library: Path | None) -> CalcServer:
    """`library` is a firm's folder of sheets."""
    server = CalcServer(library)

    def changed(params: _DocumentEvent) -> None:
        server.file_changed(params.text_document.uri)

    def changed_on_disk(params: types.DidChangeWatchedFilesParams) -> None:
        for change in params.changes:
            server.file_changed(change.uri)

    for event in ("Open", "Change", "Save", "Close"):
        server.feature(f"textDocument/did{event}")(changed)
    server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)(changed_on_disk)
    server.feature(types.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(_definition)
    server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["."]))(_completion)
    server.feature(types.TEXT_DOCUMENT_INLAY_HINT)(_inlay_hints)
    return server


def _question(server: CalcServer, uri: str, position: types.Position) -> Question | None:
    project, path = server.project_of(uri), file_of(uri)
    if project is None or path is None or path.suffix.casefold() != ".md":
        return None
    lines = re.split(r"\r\n|\r|\n", server.workspace.get_text_document(uri).source.removeprefix("\ufeff"))
    place = server.workspace.position_codec.position_from_client_units([f"{line}\n" for line in lines], position)
    file = path.relative_to(project.folder.root).as_posix()
    cursor = read_cursor(lines, place.line, place.character)
    return Question(project.folder, project.analysis, file, "\n".join(lines), cursor)


def _hover(ls: CalcServer, params: types.HoverParams) -> types.Hover | None:
    question = _question(ls, params.text_document.uri, params.position)
    if question is None or not (text := hover_text(question)):
        return None
    stale = f"\n\n{_STALE.strip()}" * (question.analysis.texts is not question.folder.unsaved)
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, text + stale))


def _definition(ls: CalcServer, params: types.DefinitionParams) -> types.Location | None:
    question = _question(ls, params.text_document.uri, params.position)
    source = definition(question) if question else None
    path = path_of(source.file, question.folder) if question and source else None
    return types.Location(ls.uri_of(path), ls.range_of(source)) if source and path else None


def _completion(ls: CalcServer, params: types.CompletionParams) -> list[types.CompletionItem]:
    question = _question(ls, params.text_document.uri, params.position)
    if question is None:
        return []
    length, found = suggestions(question)
    # An editor's own idea of a word would cut f'_c and aci318/wall in two.
    kept = question.cursor.before[: len(question.cursor.before) - length]
    start = types.Position(params.position.line, ls.workspace.position_codec.client_num_units(kept))
    return [
        types.CompletionItem(
            one.text,
            kind=_KINDS[one.kind],
            detail=one.detail or None,
            documentation=one.documentation or None,
            sort_text=f"{number:05}",
            text_edit=types.TextEdit(types.Range(start, params.position), one.text),
        )
        for number, one in enumerate(found)
    ]


def _inlay_hints(ls: CalcServer, params: types.InlayHintParams) -> list[types.InlayHint]:
    question = _question(ls, params.text_document.uri, params.range.start)
    if question is None:
        return []
    lines, units = question.text.split("\n"), ls.workspace.position_codec.client_num_units
    stale = _STALE * (question.analysis.texts is not question.folder.unsaved)
    return [
        types.InlayHint(
            types.Position(row, units(lines[row][: code_length(lines[row])].rstrip())), text + stale, padding_left=True
        )
        for row, text in sorted(line_results(question.analysis, question.file, lines).items())
        if params.range.start.line <= row <= params.range.end.line
    ]
