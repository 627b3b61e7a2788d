"""The worker process: it runs one job at a time, on its own copies of the open documents."""

import _thread
import gc
import os
import pickle
import signal
import struct
import sys
import traceback
from collections.abc import Callable, Mapping
from itertools import count
from pathlib import Path
from queue import SimpleQueue
from threading import Thread, Timer
from typing import Any, BinaryIO, NamedTuple

from grammar_ls.document import Document
from grammar_ls.server.memory import collect_seldom
from grammar_ls.server.transport import take_stdout
from grammar_ls.settings import Settings

MARK = b"\0grammar-ls\0"
"""Starts each answer. The server skips what comes before it, such as the output of a script that wraps Python."""

HEADER = struct.Struct("!Q")
"""The length of the pickle that follows. With a length of 0, the server cancels the job that it sent last."""


class Job(NamedTuple):
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    uri: str
    text: str
    path: Path | None
    settings: Settings
    loaded: Mapping[Path, str | None]
    still_open: frozenset[str]


class Outcome(NamedTuple):
    result: Any = None
    error: tuple[type[Exception], tuple[Any, ...], dict[str, Any]] | None = None
    """Its class, arguments and attributes. Pickle would call the class, which need not take its own `args`."""

    def unwrap(self) -> Any:
        if self.error is None:
            return self.result
        kind, args, attributes = self.error
        error = kind.__new__(kind, *args)
        vars(error).update(attributes)
        raise error


class _Cancelled(BaseException):
    """Interrupts a job. It is not an `Exception`, so that no job can catch it by accident."""


def framed(message: Job | Outcome) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return HEADER.pack(len(data)) + data


class _Runner:
    def __init__(self) -> None:
        self.jobs: SimpleQueue[bytes] = SimpleQueue()
        self.documents: dict[str, tuple[Job, Document]] = {}
        self.cancelled = False
        self.interruptible = False

    def listen(self, source: BinaryIO) -> None:
        try:
            while len(header := source.read(HEADER.size)) == HEADER.size:
                (size,) = HEADER.unpack(header)
                self.cancelled = size == 0
                if self.cancelled:
                    _thread.interrupt_main()
                else:
                    self.jobs.put(source.read(size))
        finally:
            # The pipe closes however the server ends, so this process never outlives it.
            os._exit(0)

    def interrupt(self, *_: object) -> None:
        if self.cancelled and self.interruptible:
            self.interruptible = False
            raise _Cancelled

    def interrupt_again(self, lost: "sys.UnraisableHookArgs") -> None:
        """Python ignores an exception in a finalizer or a weak reference's callback, so the job would go on."""
        if lost.exc_type is _Cancelled:
            self.interruptible = True
            Timer(0.01, _thread.interrupt_main).start()
        else:
            sys.__unraisablehook__(lost)

    def answer(self, data: bytes) -> bytes:
        try:
            job: Job = pickle.loads(data)
            # Reading is never cancelled: the next version builds on it.
            document = self.document(job)
            try:
                self.interruptible = True
                self.interrupt()
                result = job.function(document, *job.arguments)
            finally:
                self.interruptible = False
            return framed(Outcome(result))
        except MemoryError:
            os._exit(1)  # A new process gives the memory back, and the server says what happened.
        except _Cancelled:
            return framed(Outcome())
        except Exception as error:
            error.add_note(f"In the worker:\n{traceback.format_exc()}")
            try:
                return framed(Outcome(error=(type(error), error.args, vars(error))))
            except Exception:
                return framed(Outcome(error=(RuntimeError, ("".join(traceback.format_exception(error)),), {})))

    def document(self, job: Job) -> Document:
        self.documents = {uri: entry for uri, entry in self.documents.items() if uri in job.still_open}
        before, document = self.documents.pop(job.uri, (None, None))
        same = before and (before.text, before.settings, before.loaded) == (job.text, job.settings, job.loaded)
        if document is None or not same:
            document = Document(job.text, job.path, job.settings, job.loaded.get, document)
        self.documents[job.uri] = job, document
        return document


def main() -> None:
    output = take_stdout()
    collect_seldom()
    if sys.platform != "win32":
        os.nice(5)  # Typing comes first, on a machine with one core too.
    runner = _Runner()
    signal.signal(signal.SIGINT, runner.interrupt)
    sys.unraisablehook = runner.interrupt_again
    Thread(target=runner.listen, args=[sys.stdin.buffer], daemon=True).start()
    try:
        for done in count(1):
            output.write(MARK + runner.answer(runner.jobs.get()))
            output.flush()
            # A long job's cycles outlive the young generation.
            gc.collect(0 if done % 8 else 2)
    finally:
        os._exit(1)
