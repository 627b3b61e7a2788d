"""Prepare-rename and rename. A refusal reaches the user as the error's message."""

from lsprotocol import types

from grammar_ls.ide.rename.rename import CannotRename, renamable_at, rename
from grammar_ls.server.features.navigation import Surroundings
from grammar_ls.server.files import OpenFile
from grammar_ls.server.protocol import RequestFailed
from grammar_ls.server.server import Server


def register(server: Server) -> None:
    server.on_file(types.TEXT_DOCUMENT_PREPARE_RENAME, _prepare)
    server.on_file(types.TEXT_DOCUMENT_RENAME, _rename)


def _prepare(
    server: Server, file: OpenFile, params: types.PrepareRenameParams
) -> types.PrepareRenamePlaceholder | None:
    grammar = file.document.grammar
    try:
        found = renamable_at(grammar, file.offset(params.position))
    except CannotRename as refusal:
        raise RequestFailed(str(refusal)) from None
    return found and types.PrepareRenamePlaceholder(file.range(*grammar.span(found.place)), found.symbol.text)


def _rename(server: Server, file: OpenFile, params: types.RenameParams) -> types.WorkspaceEdit:
    around = Surroundings(server, file)
    try:
        edits = rename(file.document, file.offset(params.position), params.new_name, around.load, around.open)
    except CannotRename as refusal:
        raise RequestFailed(str(refusal)) from None
    return server.workspace_edit({text: edits[grammar] for text, grammar in around.texts_of(edits).items()})
