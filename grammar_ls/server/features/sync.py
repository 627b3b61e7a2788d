"""Opening, changing and closing files and workspace folders."""

from lsprotocol import types

from grammar_ls.server.line_ends import keeps_cr
from grammar_ls.server.server import Server


def register(server: Server) -> None:
    server.on_start.append(lambda params: _start(server, params))
    server.on(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS, _change_folders)
    server.on(types.TEXT_DOCUMENT_DID_OPEN, _open)
    server.on(types.TEXT_DOCUMENT_DID_CHANGE, _change)
    server.on(types.TEXT_DOCUMENT_DID_CLOSE, _close)


def _start(server: Server, params: types.InitializeParams) -> None:
    server.files.unit = types.PositionEncodingKind(server.workspace.position_encoding).value
    server.files.keeps_cr = keeps_cr(server.protocol.client_name)
    server.folder_uris = [folder.uri for folder in params.workspace_folders or ()] or [server.workspace.root_uri or ""]


def _change_folders(server: Server, params: types.DidChangeWorkspaceFoldersParams) -> None:
    removed = {folder.uri for folder in params.event.removed}
    kept = [uri for uri in server.folder_uris if uri not in removed]
    server.folder_uris = [*dict.fromkeys([*kept, *(folder.uri for folder in params.event.added)])]


def _open(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    text = server.files.open(item.uri, item.version, item.text)
    if obstacle := server.edit_obstacle(text):
        server.show_message(obstacle)


def _change(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    server.files.change(params.text_document.uri, params.text_document.version, params.content_changes)


def _close(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    server.files.close(params.text_document.uri)
    for listener in server.on_close:
        listener(params.text_document.uri)
