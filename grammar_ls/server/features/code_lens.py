"""The verdict on the first line, and the lens of each sample."""

from lsprotocol import types

from grammar_ls.ide.lenses import trace_lenses, verdict_lens
from grammar_ls.server.files import OpenFile
from grammar_ls.server.server import Server

_SHOW_TRACE = "grammar-ls.showTrace"
"""A command of the client's."""


def register(server: Server) -> None:
    server.on_file(types.TEXT_DOCUMENT_CODE_LENS, _lenses)


def _lenses(server: Server, file: OpenFile, _: types.CodeLensParams) -> list[types.CodeLens]:
    # Editors show a lens with an empty command as plain text.
    lenses = [types.CodeLens(file.range(0, 0), types.Command(verdict_lens(file.document), ""))]
    for lens in trace_lenses(file.document.grammar) if server.client_has(_SHOW_TRACE) else ():
        argument = {"uri": file.uri, "input": lens.input} | ({"start": lens.start} if lens.start else {})
        command = types.Command(lens.title, _SHOW_TRACE, arguments=[argument])
        lenses.append(types.CodeLens(file.range(*lens.span), command))
    return lenses
