"""Opening, changing and closing files."""

from lsprotocol import types

from grammar_ls.server.server import Server


def register(server: Server) -> None:
    server.on_start.append(lambda _: _agree_on_positions(server))
    server.on(types.TEXT_DOCUMENT_DID_OPEN, _open)
    server.on(types.TEXT_DOCUMENT_DID_CHANGE, _change)
    server.on(types.TEXT_DOCUMENT_DID_CLOSE, _close)


def _agree_on_positions(server: Server) -> None:
    server.files.unit = types.PositionEncodingKind(server.workspace.position_encoding).value


def _open(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    server.files.open(item.uri, item.version, item.text)


def _change(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    server.files.change(params.text_document.uri, params.text_document.version, params.content_changes)


def _close(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    server.files.close(params.text_document.uri)
    for listener in server.on_close:
        listener(params.text_document.uri)
