"""The verdict on the first line, and the lens of each sample."""

from lsprotocol import types

from grammar_ls.checks.verdict import headline
from grammar_ls.server.features.commands import trace_lenses
from grammar_ls.server.files import OpenFile
from grammar_ls.server.server import Server


def register(server: Server) -> None:
    server.on_file(types.TEXT_DOCUMENT_CODE_LENS, _lenses)


def _lenses(server: Server, file: OpenFile, _: types.CodeLensParams) -> list[types.CodeLens]:
    # Editors show a lens with an empty command as plain text.
    verdict = types.CodeLens(file.range(0, 0), types.Command(headline(file.document.analysis), ""))
    return [verdict, *trace_lenses(server, file)]
