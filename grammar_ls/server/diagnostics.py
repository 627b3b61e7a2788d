"""Findings, published as diagnostics."""

from functools import partial

from lsprotocol import types

from grammar_ls import limits
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.phrases import counted
from grammar_ls.server.files import Json, OpenFile
from grammar_ls.server.server import NAME, Server

_SEVERITIES = {"error": 1, "warning": 2, "information": 3, "hint": 4}
_UNNECESSARY = ("unreachable-rule",)


def register(server: Server) -> None:
    server.on_version.append(lambda file: publish(server, file, file.document.findings))
    server.on_close.append(partial(_clear, server))


def publish(server: Server, file: OpenFile, findings: list[Finding]) -> None:
    diagnostics = [diagnostic(server, file, finding) for finding in capped(findings)]
    _send(server, {"uri": file.uri, "version": file.version, "diagnostics": diagnostics})


def _clear(server: Server, uri: str) -> None:
    _send(server, {"uri": uri, "diagnostics": []})


def _send(server: Server, params: Json) -> None:
    message = {"jsonrpc": "2.0", "method": types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, "params": params}
    server.protocol.write(server.protocol.encode(message))


def capped(findings: list[Finding]) -> list[Finding]:
    """As many as may be published, the gravest first in line, and a last one that counts the rest."""
    most = limits.PUBLISHED_DIAGNOSTICS
    if len(findings) <= most:
        return findings
    ranked = sorted(range(len(findings)), key=lambda index: _SEVERITIES[findings[index].severity])
    first_left = findings[ranked[most]]
    message = f"{counted(len(findings) - most, 'more finding')} not shown; `grammar-ls check` lists them all"
    rest = Finding("limit-exceeded", message, first_left.place, severity=first_left.severity)
    return [*(findings[index] for index in sorted(ranked[:most])), rest]


def diagnostic(server: Server, file: OpenFile, finding: Finding) -> Json:
    data: Json = {
        "range": file.range_json(*file.document.grammar.span(finding.place)),
        "severity": _SEVERITIES[finding.severity],
        "code": finding.code,
        "source": NAME,
        "message": finding.message,
    }
    if finding.code in _UNNECESSARY and server.supports("text_document.publish_diagnostics.tag_support"):
        data["tags"] = [types.DiagnosticTag.Unnecessary]
    if finding.related and server.supports("text_document.publish_diagnostics.related_information"):
        data["relatedInformation"] = [
            {"location": {"uri": text.uri, "range": text.range_json(start, end)}, "message": related.message}
            for related in finding.related
            for text, start, end in [file.locate(related.place)]
        ]
    return data
