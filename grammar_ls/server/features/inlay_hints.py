"""The PREDICT set after each alternative."""

from lsprotocol import types

from grammar_ls.grammar.model import Rule
from grammar_ls.ide.hints import predict_hints
from grammar_ls.server.files import Json, OpenFile
from grammar_ls.server.server import Server


def register(server: Server) -> None:
    server.on_file(types.TEXT_DOCUMENT_INLAY_HINT, _hints)


def _hints(_: Server, file: OpenFile, params: types.InlayHintParams) -> list[Json]:
    if not file.document.settings.hints:
        return []
    start, end = file.span(params.range)
    rules = [block for block in file.blocks_in(start, end) if isinstance(block, Rule)]
    return [
        {"position": file.position_json(offset), "label": label, "paddingLeft": True}
        for offset, label in predict_hints(file.document.analysis, rules)
        if start <= offset <= end
    ]
