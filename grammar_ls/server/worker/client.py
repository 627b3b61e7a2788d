"""The server's handle on the worker process. Long jobs run there, since a busy thread would slow every answer."""

import asyncio
import json
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

import grammar_ls
from grammar_ls.document import Document
from grammar_ls.server.files import OpenFile
from grammar_ls.server.protocol import RequestFailed
from grammar_ls.server.worker.jobs import HEADER, MARK, Job, Outcome, framed

P = ParamSpec("P")
T = TypeVar("T")

_CANCEL_SECONDS = 10.0
"""How long a cancelled job may go on before its process is killed. Reading a large file takes a few."""

_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); from grammar_ls.server.worker.jobs import main; main()"
)


class Worker:
    """Runs jobs one at a time. The process starts with the first job, and again after it has died."""

    def __init__(self, open_uris: Iterable[str]) -> None:
        self._open_uris = open_uris
        self._process: asyncio.subprocess.Process | None = None
        self._lock = asyncio.Lock()
        self._exchange: asyncio.Task[Outcome | None] | None = None
        self._background: set[asyncio.Task[Any]] = set()

    async def run(
        self, file: OpenFile, function: Callable[Concatenate[Document, P], T], *args: P.args, **_: P.kwargs
    ) -> T:
        """Give `function(document, *args)`, or raise what it raises. Cancelling this abandons the work.

        The function must be importable, and its arguments and result are pickled. Symbol numbers and blocks mean
        nothing in the other process: pass offsets, keys and text.
        """
        for task in self._background:
            task.cancel()
        result: T = await self._run(file, function, args)
        return result

    async def run_last(self, file: OpenFile, function: Callable[[Document], T]) -> T:
        """Like `run`, at the lowest priority: any other job cancels this one, which then starts over."""
        while True:
            task: asyncio.Task[T] = asyncio.create_task(self._run(file, function, ()))
            self._background.add(task)
            try:
                await asyncio.wait([task])
            finally:
                self._background.remove(task)
                task.cancel()
            if not task.cancelled():
                return task.result()

    async def _run(self, file: OpenFile, function: Callable[..., Any], args: tuple[Any, ...]) -> Any:
        document = file.document
        source = file.uri, document.text, document.path, document.settings, file.loaded
        async with self._lock:
            job = framed(Job(function, args, *source, frozenset(self._open_uris)))
            # A second try tells a process that was killed from a job that kills it.
            outcome = await self._attempt(job) or await self._attempt(job)
        if outcome is None:
            raise RequestFailed("the worker process stopped twice on this request; it may be out of memory")
        return outcome.unwrap()

    async def _attempt(self, job: bytes) -> Outcome | None:
        if self._exchange and not self._exchange.done():
            await asyncio.wait([self._exchange], timeout=_CANCEL_SECONDS)
            if not self._exchange.done():
                await self.stop()
        wanted = asyncio.Event()
        wanted.set()
        # The exchange outlives a cancelled caller, so that the pipes never hold half a message.
        self._exchange = asyncio.create_task(self._send_and_receive(job, wanted))
        try:
            return await asyncio.shield(self._exchange)
        except asyncio.CancelledError:
            wanted.clear()
            if self._process and self._process.stdin and not self._process.stdin.is_closing():
                self._process.stdin.write(HEADER.pack(0))
            raise

    async def _send_and_receive(self, job: bytes, wanted: asyncio.Event) -> Outcome | None:
        process = self._process = self._process or await _start()
        assert process.stdin and process.stdout
        if not wanted.is_set():
            return None
        try:
            process.stdin.write(job)
            await _skip_to_mark(process.stdout)
            (size,) = HEADER.unpack(await process.stdout.readexactly(HEADER.size))
            outcome: Outcome = pickle.loads(await process.stdout.readexactly(size))
        except (asyncio.IncompleteReadError, OSError):
            await self.stop()
            return None
        return outcome

    async def stop(self) -> None:
        process, self._process = self._process, None
        exchange = self._exchange
        if exchange and exchange is not asyncio.current_task():
            exchange.cancel()
        if process:
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()


async def _skip_to_mark(output: asyncio.StreamReader) -> None:
    while True:
        try:
            await output.readuntil(MARK)
        except asyncio.LimitOverrunError as overrun:
            await output.readexactly(overrun.consumed)
        else:
            return


async def _start() -> asyncio.subprocess.Process:
    # `-I` and `-S` keep out the working directory, the environment, and the start-up code of installed packages.
    # The modules are found where the server found them.
    paths = [*(path for path in sys.path if Path(path).is_absolute()), str(Path(grammar_ls.__file__).parent.parent)]
    try:
        return await asyncio.create_subprocess_exec(
            *(sys.executable, "-I", "-S", "-c", _START, json.dumps(paths)),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise RequestFailed(f"the worker process cannot be started: {error}") from error
