"""Formatting, of a whole file or of a selection."""

from lsprotocol import types

from grammar_ls.rewrites.formatter import NotFormatted, OtherNotation, format_edits
from grammar_ls.server.files import Json, OpenFile
from grammar_ls.server.protocol import RequestFailed
from grammar_ls.server.server import NAME, Server
from grammar_ls.text.edits import Span


def register(server: Server) -> None:
    told: set[str] = set()

    def edits(file: OpenFile, span: Span | None) -> list[Json]:
        try:
            found = format_edits(file.document, span)
        except OtherNotation as reason:
            # An editor that formats on saving would else show this at each save.
            if file.uri not in told:
                told.add(file.uri)
                server.window_show_message(types.ShowMessageParams(types.MessageType.Info, f"{NAME}: {reason}"))
            return []
        except NotFormatted as reason:
            raise RequestFailed(str(reason)) from reason
        return [{"range": file.range_json(edit.start, edit.end), "newText": edit.text} for edit in found]

    server.on_close.append(told.discard)
    server.on_file(types.TEXT_DOCUMENT_FORMATTING, lambda _, file, params: edits(file, None))
    server.on_file(types.TEXT_DOCUMENT_RANGE_FORMATTING, lambda _, file, p: edits(file, Span(*file.span(p.range))))
