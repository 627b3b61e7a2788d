"""The outline of a file, and the search for a name in the workspace."""

import json
from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from lsprotocol import types

from grammar_ls import limits
from grammar_ls.document import Document
from grammar_ls.grammar.model import Block
from grammar_ls.ide.matching import best_matches
from grammar_ls.ide.outline import entries
from grammar_ls.server.files import Json, OpenFile, uri_of
from grammar_ls.server.protocol import Encoded
from grammar_ls.server.server import Server
from grammar_ls.server.worker.workspace import search_folders
from grammar_ls.text.lines import LineIndex, Unit, width

_KINDS = {True: types.SymbolKind.Function.value, False: types.SymbolKind.Constant.value}
"""Of a rule and of a terminal. Every client knows these."""


class _Template(NamedTuple):
    """The JSON of a block's symbols, with a `%d` for each line. Editors ask after every edit."""

    text: str
    lines: tuple[int, ...]


def register(server: Server) -> None:
    server.on_file(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, _document_symbols)
    server.on(types.WORKSPACE_SYMBOL, _workspace_symbols)


def _document_symbols(server: Server, file: OpenFile, params: types.DocumentSymbolParams) -> Encoded:
    grammar, lines = file.document.grammar, file.lines
    nested = server.supports("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport")
    make = _template_maker(file.unit, None if nested else file.uri)
    templates = list(grammar.blocks.map(make))
    firsts = [bisect_right(lines.starts, offset) - 1 for offset in grammar.offsets[:-1]]
    for number, line in enumerate(firsts):
        if lines.starts[line] != (offset := grammar.offsets[number]) and templates[number].text:
            templates[number] = make(grammar.blocks[number], indent=lines.position(offset, file.unit)[1])
    text = ",".join([template.text for template in templates if template.text])
    numbers = [first + line for first, template in zip(firsts, templates, strict=True) for line in template.lines]
    return Encoded(f"[{text}]" % tuple(numbers))


@lru_cache(maxsize=64)
def _template_maker(unit: Unit, uri: str | None) -> Callable[..., _Template]:
    """The same function each time, so that a block keeps its template from one version to the next."""
    return partial(_template, unit=unit, uri=uri)


def _template(block: Block, unit: Unit, uri: str | None, indent: int = 0) -> _Template:
    """Flat symbols if `uri` is given."""
    index, lines, parts = LineIndex(block.text), [], []

    def position(offset: int) -> str:
        line, column = index.position(offset, unit)
        lines.append(line)
        return f'{{"line":%d,"character":{column if line else column + indent}}}'

    def span(start: int, end: int) -> str:
        return f'{{"start":{position(start)},"end":{position(end)}}}'

    for entry in entries(block):
        head = f'"name":{_string(entry.name)},"kind":{_KINDS[entry.is_rule]}'
        if uri:
            parts.append(f'{{{head},"location":{{"uri":{_string(uri)},"range":{span(*entry.extent)}}}}}')
        else:
            parts.append(f'{{{head},"range":{span(*entry.extent)},"selectionRange":{span(*entry.selection)}}}')
    return _Template(",".join(parts), tuple(lines))


def _string(text: str) -> str:
    return json.dumps(text).replace("%", "%%")


async def _workspace_symbols(server: Server, params: types.WorkspaceSymbolParams) -> list[Json]:
    files = [file for uri in server.files if (file := server.files.get(uri))]
    most, unit = limits.WORKSPACE_SYMBOLS, server.files.unit
    named = (
        (entry.name, (file, offset, entry))
        for file in files
        for offset, own in zip(file.document.grammar.offsets, file.document.grammar.blocks.map(entries), strict=False)
        for entry in own
    )
    found = []
    for name, (file, offset, entry) in best_matches(params.query, named, most):
        where = file.range_json(offset + entry.selection.start, offset + entry.selection.end)
        found.append((name, _symbol(name, entry.is_rule, file.uri, where)))
    if folders := server.folders():
        opened = {file.document.path for file in files}
        encoding = server.settings_for(uri_of(folders[0]), folders[0] / "any.g").encoding
        nothing = OpenFile("", None, LineIndex(""), unit, Document(""), {}, {})
        hits, complete = await server.worker.run(nothing, search_folders, folders, opened, params.query, unit, encoding)
        if not complete:
            server.protocol.log("the workspace is too large to search in full for symbols", types.MessageType.Warning)
        for name, is_rule, path, line, column in hits:
            end = {"line": line, "character": column + width(name, unit)}
            where = {"start": {"line": line, "character": column}, "end": end}
            found.append((name, _symbol(name, is_rule, uri_of(path), where)))
    return [symbol for _, symbol in best_matches(params.query, found, most)]


def _symbol(name: str, is_rule: bool, uri: str, where: Json) -> Json:
    return {"name": name, "kind": _KINDS[is_rule], "location": {"uri": uri, "range": where}}
