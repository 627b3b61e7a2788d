"""Findings, published as diagnostics: at once, and again when the worker has explained them."""

import asyncio
import json
from collections.abc import Hashable
from functools import cache
from operator import attrgetter

from lsprotocol import types

from grammar_ls.checks.finding import Finding
from grammar_ls.checks.manual import explanation_uri
from grammar_ls.grammar.model import Block
from grammar_ls.grammar.rulings import SEVERITIES
from grammar_ls.server.files import Json, OpenFile
from grammar_ls.server.protocol import RequestFailed
from grammar_ls.server.server import NAME, Server
from grammar_ls.server.shown import search, wants_search

_UNNECESSARY = ("unreachable-rule",)

_visible = attrgetter("message", "related")

_PAUSE = 0.15
"""Seconds without an edit before the searches start."""


def register(server: Server) -> None:
    publisher = _Publisher(server)
    server.on_version.append(publisher.start)
    server.on_close.append(publisher.clear)


class _Publisher:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._searches: dict[str, asyncio.Task[None]] = {}
        self._forms: dict[str, dict[Hashable, str]] = {}
        """The JSON text of the diagnostics that each file got last."""

    def start(self, file: OpenFile) -> None:
        self._publish(file)
        self._abandon(file.uri)
        if wants_search(file.document):
            self._searches[file.uri] = self._server.spawn(self._explain(file))

    def clear(self, uri: str) -> None:
        self._abandon(uri)
        self._forms.pop(uri, None)
        self._server.explanations.pop(uri, None)
        self._send({"uri": uri}, [])

    def _abandon(self, uri: str) -> None:
        if task := self._searches.pop(uri, None):
            task.cancel()

    async def _explain(self, file: OpenFile) -> None:
        server = self._server
        await asyncio.sleep(_PAUSE)
        found = None  # If the search fails, those of an earlier version must go all the same.
        try:
            found = await server.worker.run_last(file, search)
        except RequestFailed as failure:
            server.protocol.log(f"conflicts are not explained: {failure.message}", types.MessageType.Warning)
        except Exception as error:
            server.protocol.log_exception(error)
        if server.files.is_current(file):
            before = server.shown(file)
            server.take_explanations(file, found)
            if [*map(_visible, server.shown(file))] != [*map(_visible, before)]:
                self._publish(file)

    def _publish(self, file: OpenFile) -> None:
        server, grammar = self._server, file.document.grammar
        numbers, offsets, position = grammar.blocks.numbers, grammar.offsets, file.lines.position
        unit = "utf-32" if grammar.text.isascii() else file.unit

        @cache
        def origin(block: Block) -> Hashable:
            if block not in numbers:
                return object()  # One that points into another file is made anew.
            return position(offsets[numbers[block]], unit)

        known, forms, texts = self._forms.get(file.uri, {}), {}, []
        for finding in server.shown(file):
            # Places count from their blocks, so a form holds while those start where they did.
            key: Hashable = (finding.severity, finding.message, finding.place, origin(finding.place.block))
            if finding.related:
                key = key, finding.related, *[origin(related.place.block) for related in finding.related]
            forms[key] = text = known.get(key) or server.protocol.encode(diagnostic(server, file, finding))
            texts.append(text)
        self._forms[file.uri] = forms
        self._send({"uri": file.uri, "version": file.version}, texts)

    def _send(self, fields: Json, diagnostics: list[str]) -> None:
        params = f'{json.dumps(fields)[:-1]},"diagnostics":[{",".join(diagnostics)}]}}'
        method = types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
        self._server.protocol.write(f'{{"jsonrpc":"2.0","method":"{method}","params":{params}}}')


def diagnostic(server: Server, file: OpenFile, finding: Finding) -> Json:
    data: Json = {
        "range": file.range_json(*file.document.grammar.span(finding.place)),
        "severity": SEVERITIES.index(finding.severity) + 1,
        "code": finding.code,
        "source": NAME,
        "message": finding.message,
    }
    if server.supports("textDocument.publishDiagnostics.codeDescriptionSupport") and (
        href := explanation_uri(finding.code)
    ):
        data["codeDescription"] = {"href": href}
    if finding.code in _UNNECESSARY and server.supports("textDocument.publishDiagnostics.tagSupport"):
        data["tags"] = [types.DiagnosticTag.Unnecessary]
    if finding.related and server.supports("textDocument.publishDiagnostics.relatedInformation"):
        data["relatedInformation"] = [
            {"location": {"uri": text.uri, "range": text.range_json(start, end)}, "message": related.message}
            for related in finding.related
            for text, start, end in [file.locate(related.place)]
        ]
    return data
