"""Go to definition, references and highlights."""

import os
from collections.abc import Iterable
from pathlib import Path

from lsprotocol import types

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.occurrences import definitions
from grammar_ls.ide.outline import extent
from grammar_ls.ide.references import references, symbol_at
from grammar_ls.notations.imports import load_from_disk
from grammar_ls.notations.sharing import sharing
from grammar_ls.server.files import Json, OpenFile, Text, path_of, uri_of
from grammar_ls.server.server import Server

_READ, _WRITE = types.DocumentHighlightKind.Read.value, types.DocumentHighlightKind.Write.value


class Surroundings:
    """The files around an open one, as the editor has them or else as the disk does."""

    def __init__(self, server: Server, file: OpenFile) -> None:
        self._file, self._files = file, server.files
        self.open = [path for uri in server.files if (path := path_of(uri))]

    def load(self, path: Path) -> str | None:
        held = self._files.opened_as(path)
        return held.lines.text if held else load_from_disk(path, self._file.document.settings.encoding)

    def texts_of(self, grammars: Iterable[Grammar]) -> dict[Text, Grammar]:
        """Each file once, though links may lead to it twice, and under the name by which the editor has it open."""
        found: dict[str | None, tuple[Text, Grammar]] = {}
        for grammar in grammars:
            text: Text = self._file
            if grammar is not self._file.document.grammar and (path := grammar.path):
                text = self._files.opened_as(path) or Text(uri_of(path), None, grammar.lines, self._file.unit)
            found.setdefault(os.path.realpath(grammar.path) if grammar.path else None, (text, grammar))
        return dict(found.values())


def register(server: Server) -> None:
    server.on_file(types.TEXT_DOCUMENT_DEFINITION, _definition)
    server.on_file(types.TEXT_DOCUMENT_REFERENCES, _references)
    server.on_file(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, _highlights)


def _definition(
    server: Server, file: OpenFile, params: types.DefinitionParams
) -> list[types.Location] | list[types.LocationLink] | None:
    grammar = file.document.grammar
    origin = symbol_at(grammar, file.offset(params.position))
    targets = definitions(grammar, origin.symbol.key) if origin else []
    if not origin or not targets:
        return None
    if not server.supports("textDocument.definition.linkSupport"):
        return [file.location(target.place) for target in targets]
    # The range of the origin lets the editor underline all of `<list tail>`, and only the `S` of `aSb`.
    clicked = file.range(*grammar.span(origin.place))
    return [
        types.LocationLink(name.uri, file.location(extent(target)).range, name.range, clicked)
        for target in targets
        for name in [file.location(target.place)]
    ]


def _references(server: Server, file: OpenFile, params: types.ReferenceParams) -> list[Json] | None:
    grammar = file.document.grammar
    found = symbol_at(grammar, file.offset(params.position))
    if found is None:
        return None
    around = Surroundings(server, file)
    key = grammar.terminal_key(found.symbol.key)
    return [
        {"uri": text.uri, "range": text.range_json(start, end)}
        for text, other in around.texts_of(sharing(grammar, key, around.load, around.open).files).items()
        for start, end, defines in references(grammar, found.symbol, other)
        if params.context.include_declaration or not defines
    ]


def _highlights(server: Server, file: OpenFile, params: types.DocumentHighlightParams) -> list[Json] | None:
    grammar = file.document.grammar
    found = symbol_at(grammar, file.offset(params.position))
    if found is None:
        return None
    return [
        {"range": file.range_json(start, end), "kind": _WRITE if defines else _READ}
        for start, end, defines in references(grammar, found.symbol, grammar)
    ]
