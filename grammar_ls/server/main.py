"""Starting the server, registering its features, and ending it."""

import asyncio
import logging
import os
import sys
from collections.abc import Callable
from importlib import import_module

from lsprotocol import types
from pygls.io_ import StdoutWriter

from grammar_ls.server.memory import collect_recent, collect_seldom
from grammar_ls.server.server import Server
from grammar_ls.server.transport import listen, take_stdout

_FEATURES = (
    "features.sync",
    "features.diagnostics",
    "configuration",
    "features.formatting",
    "features.navigation",
    "features.rename",
    "features.completion",
    "features.symbols",
    "features.folding",
    "features.hover",
    "features.code_actions",
    "features.semantic_tokens",
    "features.inlay_hints",
    "features.code_lens",
    "refresh",
    "features.commands",
)
"""The modules of this package that have a `register(server)`."""

_POLL_SECONDS = 1.0
"""Seconds between looks at the disk and at the editor's process. Not every client watches files for us."""


def serve() -> int:
    """Serve on standard input and output, and give the exit status."""
    # pygls logs each refused request with a traceback. Real faults reach the client's log another way.
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    server = Server()
    server.protocol.set_writer(StdoutWriter(take_stdout()))
    for name in _FEATURES:
        import_module(f"grammar_ls.server.{name}").register(server)
    collect_seldom()
    asyncio.run(_run(server))
    return 0 if server.protocol.shut_down else 1


async def _run(server: Server) -> None:
    loop, ended = asyncio.get_running_loop(), asyncio.Event()

    def start(_: Server, params: types.InitializeParams) -> None:
        for listener in server.on_start:
            listener(params)
        # An editor outside the server's container has a process id that means nothing here.
        pid = params.process_id
        server.spawn(_watch(server, pid if pid and pid > 0 and _is_alive(pid) else None, ended.set))

    server.on(types.INITIALIZE, start)
    server.on(types.SHUTDOWN, _shut_down)
    server.on(types.EXIT, lambda *_: ended.set())
    listen(
        lambda bodies: loop.call_soon_threadsafe(server.receive, bodies), lambda: loop.call_soon_threadsafe(ended.set)
    )
    await ended.wait()
    await server.worker.stop()


def _shut_down(server: Server, _: None) -> None:
    server.protocol.shut_down = True


async def _watch(server: Server, editor: int | None, end: Callable[[], None]) -> None:
    while editor is None or _is_alive(editor):
        await asyncio.sleep(_POLL_SECONDS)
        collect_recent()
        try:
            server.files.invalidate_changed()
        except Exception as error:
            server.protocol.log_exception(error)
    end()


def _is_alive(pid: int) -> bool:
    if sys.platform == "win32":  # There, `os.kill` would send a real signal.
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
        except OSError as error:
            return isinstance(error, PermissionError)
        try:
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(handle)
    try:
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True
