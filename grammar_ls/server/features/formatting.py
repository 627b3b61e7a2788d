"""Formatting, of a whole file or of a selection."""

from lsprotocol import types

from grammar_ls.formatter import NotFormatted, OtherNotation, format_edits
from grammar_ls.server.files import Json, OpenFile
from grammar_ls.server.protocol import RequestFailed
from grammar_ls.server.server import NAME, Server
from grammar_ls.text.edits import Span

_AT_ONCE = 100_000
"""Characters that are formatted in the server itself. More would hold up its other answers."""


def register(server: Server) -> None:
    told: set[str] = set()

    async def edits(file: OpenFile, span: Span | None) -> list[Json]:
        try:
            start, end = span or (0, len(file.document.text))
            if end - start > _AT_ONCE:
                found = await server.worker.run(file, format_edits, span)
            else:
                found = format_edits(file.document, span)
        except OtherNotation as reason:
            # An editor that formats on saving would else show this at each save.
            if file.uri not in told:
                told.add(file.uri)
                server.show_message(f"{NAME}: {reason}", types.MessageType.Info)
            return []
        except NotFormatted as reason:
            raise RequestFailed(str(reason)) from reason
        return [{"range": file.range_json(edit.start, edit.end), "newText": edit.text} for edit in found]

    server.on_close.append(told.discard)
    server.on_file(types.TEXT_DOCUMENT_FORMATTING, lambda _, file, params: edits(file, None))
    server.on_file(types.TEXT_DOCUMENT_RANGE_FORMATTING, lambda _, file, p: edits(file, Span(*file.span(p.range))))
