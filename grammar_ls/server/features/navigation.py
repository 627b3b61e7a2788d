"""Go to definition, references and highlights."""

from pathlib import Path

from lsprotocol import types

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.occurrences import definitions
from grammar_ls.ide.outline import extent
from grammar_ls.ide.references import references, symbol_at
from grammar_ls.notations.imports import load_from_disk
from grammar_ls.notations.sharing import sharing
from grammar_ls.server.files import Json, OpenFile, Text, uri_of
from grammar_ls.server.server import Server

_READ, _WRITE = types.DocumentHighlightKind.Read.value, types.DocumentHighlightKind.Write.value


class Surroundings:
    """The files around an open one, as the editor has them or else as the disk does."""

    def __init__(self, server: Server, file: OpenFile) -> None:
        self._file = file
        others = (server.files.get(uri) for uri in server.files)
        self.open = {other.document.path: other for other in others if other and other.document.path}

    def load(self, path: Path) -> str | None:
        held = self.open.get(path)
        return held.lines.text if held else load_from_disk(path, self._file.document.settings.encoding)

    def text_of(self, grammar: Grammar) -> Text:
        if grammar is self._file.document.grammar or grammar.path is None:
            return self._file
        return self.open.get(grammar.path) or Text(uri_of(grammar.path), None, grammar.lines, self._file.unit)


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
    key = grammar.aliases.get(found.symbol.key, found.symbol.key)
    return [
        {"uri": text.uri, "range": text.range_json(start, end)}
        for other in sharing(grammar, key, around.load, around.open).files
        for text in [around.text_of(other)]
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
