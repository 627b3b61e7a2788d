"""The commands that run a grammar. Clients show the answers as they are."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from pygls.exceptions import JsonRpcInvalidParams

from grammar_ls.analysis.lr.budget import TooLarge
from grammar_ls.document import Document
from grammar_ls.parsers.result import CannotRun
from grammar_ls.server.files import Json, OpenFile
from grammar_ls.server.protocol import RequestFailed
from grammar_ls.server.server import Server

_MOST_LINES = 100_000


class _Refused(Exception):
    """Raised in the worker, with a message for the user."""


# The views are imported in the worker only, so that the server starts without them.


def _table(document: Document, argument: Json) -> Json:
    from grammar_ls.output.tables.tables import METHODS, table_lines

    method = argument.get("method", METHODS[0])
    if method not in METHODS:
        raise _Refused(f"`method` must be one of {', '.join(METHODS)}")
    lines = list(islice(table_lines(document.analysis, method), _MOST_LINES + 1))
    if len(lines) > _MOST_LINES:
        lines[-1] = f"… cut after {_MOST_LINES:,} lines; `grammar-ls table` prints them all"
    if document.grammar.broken:
        lines[:0] = ["Some text could not be read, so the table may lack entries.", ""]
    return {"text": "\n".join(lines)}


def _parse(document: Document, argument: Json) -> Json:
    from grammar_ls.output.parses import parse_text

    parse = document.parse(argument["input"], start=argument.get("start"), trace=True)
    return {"text": parse_text(parse), "accepted": parse.accepted}


def _report(document: Document, argument: Json) -> Json:
    from grammar_ls.report.page import report_html

    name = document.path.name if document.path and document.path.name else "Untitled"
    return {"html": report_html(document, name, argument.get("input"), argument.get("embedded", False))}


class _Command(NamedTuple):
    job: Callable[[Document, Json], Json]
    fields: dict[str, type]
    required: tuple[str, ...] = ()


_COMMANDS = {
    "grammar-ls.table": _Command(_table, {"method": str}),
    "grammar-ls.parse": _Command(_parse, {"input": str, "start": str}, ("input",)),
    "grammar-ls.report": _Command(_report, {"input": str, "embedded": bool}),
}


def register(server: Server) -> None:
    for name in _COMMANDS:
        server.on_command(name, partial(_execute, name))


async def _execute(name: str, server: Server, file: OpenFile, argument: Any) -> Json:
    command = _COMMANDS[name]
    given = _checked(name, command, argument)
    if not (grammar := file.document.grammar).supported:
        raise RequestFailed(grammar.remarks[0].message)
    try:
        return await server.worker.run(file, command.job, given)
    except _Refused as refusal:
        raise JsonRpcInvalidParams(f"{name}: {refusal}") from refusal
    except (CannotRun, TooLarge) as stop:
        raise RequestFailed(str(stop)) from stop


def _checked(name: str, command: _Command, argument: Json) -> Json:
    """The fields beside `uri`. One that is null counts as left out."""
    given = {field: value for field, value in argument.items() if value is not None and field != "uri"}
    for field in [*given, *command.required]:
        if (kind := command.fields.get(field)) is None:
            raise JsonRpcInvalidParams(f"{name} has no field `{field}`, only uri, {', '.join(command.fields)}")
        if not isinstance(given.get(field), kind):
            raise JsonRpcInvalidParams(f"{name}: `{field}` must be {'a string' if kind is str else 'true or false'}")
    return given
