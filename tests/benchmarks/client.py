"""A bare client for measuring the server. It decodes a message only after noting when it came."""

import itertools
import json
import os
import subprocess
import sys
import time
from pathlib import Path

from tests.support.editor import capable

SERVER = [sys.executable, "-m", "grammar_ls", "serve"]


class Client:
    def __init__(self, command=SERVER, capabilities=None, process_id=None):
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.ids = itertools.count(1)
        self.answers, self.published, self.faults = {}, {}, []
        self.arrived = 0.0
        """When the last message came."""
        capabilities = capable() if capabilities is None else capabilities
        params = {"processId": process_id or os.getpid(), "capabilities": capabilities}
        self.capabilities = self.request("initialize", params)["result"]["capabilities"]
        self.notify("initialized", {})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.__exit__(None, None, None)

    def write(self, *messages):
        """Each is JSON data, or bytes to send as they are."""
        bodies = [m if isinstance(m, bytes) else json.dumps({"jsonrpc": "2.0", **m}).encode() for m in messages]
        self.process.stdin.write(b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies))
        self.process.stdin.flush()

    def notify(self, method, params):
        self.write({"method": method, "params": params})

    def send(self, method, params):
        self.write({"id": (number := next(self.ids)), "method": method, "params": params})
        return number

    def request(self, method, params):
        return self.answer(self.send(method, params))

    def answer(self, number):
        while number not in self.answers:
            self.read()
        return self.answers.pop(number)

    def read(self):
        header = self.process.stdout.readline()
        if not header:
            raise EOFError("the server has ended")
        while self.process.stdout.readline().strip():
            pass
        body = self.process.stdout.read(int(header.partition(b":")[2]))
        self.arrived = time.perf_counter()
        message = json.loads(body)
        method, params = message.get("method"), message.get("params")
        if method is None:
            self.answers[message["id"]] = message
        elif "id" in message:
            self.write({"id": message["id"], "result": [None] if method == "workspace/configuration" else None})
        elif method == "textDocument/publishDiagnostics":
            self.published[params["uri"]] = params
        elif method == "window/logMessage" and params["type"] == 1:
            self.faults.append(params["message"])

    def open(self, uri, text):
        item = {"uri": uri, "languageId": "grammar", "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})

    def change(self, uri, version, start, end, text):
        """`start` and `end` are a line and a column each."""
        change = {"range": {"start": position(*start), "end": position(*end)}, "text": text}
        document = {"uri": uri, "version": version}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def diagnostics(self, uri, version, wanted=lambda diagnostics: True):
        while not (
            (last := self.published.get(uri)) and last.get("version") == version and wanted(last["diagnostics"])
        ):
            self.read()
        return last["diagnostics"]

    def workers(self):
        """The ids of the server's child processes. Linux only."""
        tasks = Path(f"/proc/{self.process.pid}/task").iterdir()
        return [int(child) for task in tasks for child in (task / "children").read_text().split()]


def position(line, column):
    return {"line": line, "character": column}


def megabytes(pid, field="VmRSS"):
    """The resident memory of a process now, or with `VmHWM` at its peak. Linux only."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) / 1024
