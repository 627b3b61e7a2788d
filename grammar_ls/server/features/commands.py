"""The commands of `workspace/executeCommand`. Each answers with a text for the client to show or to save."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from pygls.exceptions import JsonRpcInvalidParams

from grammar_ls.analysis.lr.budget import TooLarge
from grammar_ls.parsers.result import CannotRun
from grammar_ls.server.files import Json, OpenFile, path_of
from grammar_ls.server.protocol import RequestFailed
from grammar_ls.server.server import Server
from grammar_ls.server.worker import commands


class _Command(NamedTuple):
    job: Callable[..., Json]
    """Runs in the worker. It takes the document, and each field as a keyword."""
    fields: dict[str, type]
    required: tuple[str, ...] = ()


_COMMANDS = {
    "grammar-ls.table": _Command(commands.table, {"method": str}),
    "grammar-ls.parse": _Command(commands.parse, {"input": str, "start": str}, ("input",)),
    "grammar-ls.report": _Command(commands.report, {"input": str, "embedded": bool}),
    "grammar-ls.generate": _Command(commands.generate, {"style": str, "start": str, "recover": bool}),
    "grammar-ls.compare": _Command(commands.compare, {"other": str}),
    "grammar-ls.sentences": _Command(commands.sentences, {"count": int, "start": str, "seed": int, "cover": bool}),
    "grammar-ls.convert": _Command(commands.convert, {"to": str}, ("to",)),
}
_TYPES = {str: "a string", bool: "true or false", int: "a whole number"}


def register(server: Server) -> None:
    for name in _COMMANDS:
        server.on_command(name, partial(_execute, name))


async def _execute(name: str, server: Server, file: OpenFile, argument: Json) -> Json:
    command = _COMMANDS[name]
    given = _checked(name, command, argument)
    if not (grammar := file.document.grammar).supported:
        raise RequestFailed(grammar.remarks[0].message)
    if command.job is commands.compare:
        given = _other_grammar(server, file, given.get("other"))
    try:
        return await server.worker.run(file, partial(command.job, **given))
    except commands.BadArgument as error:
        raise JsonRpcInvalidParams(f"{name}: {error}") from error
    except (commands.Failed, CannotRun, TooLarge) as error:
        raise RequestFailed(str(error)) from error


def _checked(name: str, command: _Command, argument: Json) -> Json:
    """The fields beside `uri`. One that is null counts as left out."""
    given = {field: value for field, value in argument.items() if value is not None and field != "uri"}
    for field in [*given, *command.required]:
        if (kind := command.fields.get(field)) is None:
            raise JsonRpcInvalidParams(f"{name} has no field `{field}`, only uri, {', '.join(command.fields)}")
        if type(given.get(field)) is not kind:
            raise JsonRpcInvalidParams(f"{name}: `{field}` must be {_TYPES[kind]}")
    return given


def _other_grammar(server: Server, file: OpenFile, uri: str | None) -> Json:
    """The arguments of `compare`: the grammar at `uri` as the editor has it, or else the saved version of `file`."""
    path = path_of(uri or file.uri)
    if not uri:
        if path is None:
            raise RequestFailed("This buffer has no saved version to compare with.")
        return {"path": path, "text": None, "saved": True}
    opened = server.files.opened_as(path) if path else server.files.get(uri)
    if not (opened or path):
        raise RequestFailed(f"{uri} is neither a file nor open.")
    return {"path": path, "text": opened.lines.text if opened else None, "saved": False}
