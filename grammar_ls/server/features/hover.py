"""Hover. Only a sample's tree comes from the worker; all else is answered at once."""

from collections.abc import Awaitable

from lsprotocol import types

from grammar_ls.grammar.declarations import Sample
from grammar_ls.ide.hover import Hover, hover, sample_at
from grammar_ls.server.files import Json, OpenFile
from grammar_ls.server.server import Server
from grammar_ls.server.worker import work
from grammar_ls.text.edits import Span
from grammar_ls.text.markup import Markup

_FORMATS = ("markdown", "plaintext")


def register(server: Server) -> None:
    server.on_file(types.TEXT_DOCUMENT_HOVER, _hover)


def _hover(server: Server, file: OpenFile, params: types.HoverParams) -> Json | Awaitable[Json | None] | None:
    # The client lists its formats in order of preference.
    known = (kind for kind in server.supports("textDocument.hover.contentFormat") or () if kind in _FORMATS)
    markup = Markup(next(known, None) == "markdown")
    offset, document = file.offset(params.position), file.document
    if sample := sample_at(document.grammar, offset):
        return _sample(server, file, *sample, markup)
    found = hover(document.analysis, server.shown(file), offset, markup)
    return _converted(file, found, markup) if found else None


async def _sample(server: Server, file: OpenFile, sample: Sample, span: Span, markup: Markup) -> Json | None:
    start = sample.symbol.text if sample.symbol else None
    text = await server.worker.run(file, work.describe_sample, sample.text, start, sample.accepts, markup)
    return _converted(file, Hover(text, span), markup) if text else None


def _converted(file: OpenFile, found: Hover, markup: Markup) -> Json:
    kind = "markdown" if markup.markdown else "plaintext"
    return {"contents": {"kind": kind, "value": found.text}, "range": file.range_json(*found.span)}
