"""Folding ranges. Editors ask after every edit, so only the blocks that it changed are looked at again."""

from itertools import compress

from lsprotocol import types

from grammar_ls.ide.outline import folds
from grammar_ls.server.files import OpenFile
from grammar_ls.server.protocol import Encoded
from grammar_ls.server.server import Server


def register(server: Server) -> None:
    server.on_file(types.TEXT_DOCUMENT_FOLDING_RANGE, _folding)


def _folding(server: Server, file: OpenFile, params: types.FoldingRangeParams) -> Encoded | None:
    grammar = file.document.grammar
    if not grammar.supported:
        return None  # The editor then folds by indentation.
    kinds = server.supports("textDocument.foldingRange.foldingRangeKind.valueSet")
    kind = ["", ',"kind":"comment"' if kinds is None or types.FoldingRangeKind.Comment in kinds else ""]
    each = grammar.blocks.map(folds)
    ranges = [
        f'{{"startLine":{line + first},"endLine":{line + last}{kind[is_comment]}}}'
        for own, line in zip(filter(None, each), map(file.lines.line_of, compress(grammar.offsets, each)), strict=True)
        for first, last, is_comment in own
    ]
    return Encoded(f"[{','.join(ranges[: server.supports('textDocument.foldingRange.rangeLimit') or None])}]")
