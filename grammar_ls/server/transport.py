"""Messages on standard input and output."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from threading import Thread
from typing import BinaryIO

_LENGTH = re.compile(rb"content-length: *(\d{1,10})", re.IGNORECASE)
_EXIT_SECONDS = 2.0
"""How long a busy server gets to exit cleanly once its input has ended."""


def take_stdout() -> BinaryIO:
    """Standard output, for the protocol alone. A stray `print` goes to standard error from now on."""
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return output


def listen(deliver: Callable[[list[bytes]], object], end: Callable[[], object]) -> None:
    """Read on a thread. Messages that arrive together are delivered together, which shows what is already stale."""

    def read() -> None:
        pending = bytearray()
        try:
            # Not `sys.stdin.buffer`, whose lock a waiting thread would hold against the interpreter's exit.
            while chunk := os.read(sys.stdin.fileno(), 1 << 20):
                pending += chunk
                if bodies := list(take_messages(pending)):
                    deliver(bodies)
            end()
        except (OSError, RuntimeError):  # The pipe broke, or the event loop has closed.
            pass
        time.sleep(_EXIT_SECONDS)
        os._exit(1)

    Thread(target=read, daemon=True).start()


def take_messages(pending: bytearray) -> Iterator[bytes]:
    """Remove each complete message from `pending`, and give its body. A header with no length is passed over."""
    while (header := pending.find(b"\r\n\r\n")) >= 0:
        length = _LENGTH.search(bytes(pending[:header]))
        start = header + 4
        end = start + (int(length[1]) if length else 0)
        if len(pending) < end:
            return
        body = bytes(pending[start:end])
        del pending[:end]
        if length:
            yield body
