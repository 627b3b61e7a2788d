"""What pytest-lsp cannot send or see: broken messages, and processes."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.benchmarks.client import Client, position
from tests.support.system import PATIENCE, wait_until

URI = "untitled:a"
on_linux = pytest.mark.skipif(not Path("/proc/thread-self/children").exists(), reason="finds processes in /proc")


def with_worker(**options):
    client = Client(**options)
    client.open(URI, "Top -> one | one two\n")
    client.diagnostics(URI, 1, lambda found: "example" in found[0]["message"])
    return client


def has_ended(pid):
    try:
        return "State:\tZ" in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return True


@pytest.fixture(scope="module")
def client():
    with with_worker() as client:
        yield client
        assert client.faults == []


@pytest.mark.parametrize(
    ("message", "number", "code"),
    [
        (b"{", None, -32700),
        (b"\xff\xfe\xfd", None, -32700),
        pytest.param(b"[" * 100_000, None, -32700, id="deep"),
        (b"[]", None, -32600),
        ({"id": 0}, 0, -32600),
        ({"id": 0, "method": "initialize", "params": {"capabilities": {}}}, 0, -32600),
        ({"id": 0, "method": "no/such"}, 0, -32601),
        ({"id": 0, "method": "textDocument/hover"}, 0, -32602),
        ({"id": 0, "method": "textDocument/hover", "params": {"textDocument": {"uri": URI}}}, 0, -32602),
        ({"id": 0, "method": "textDocument/codeLens", "params": []}, 0, -32602),
        ({"id": 0, "method": "codeAction/resolve", "params": {"title": "", "data": 7}}, 0, -32602),
        ({"id": 0, "method": "workspace/executeCommand", "params": {"command": "no.such"}}, 0, -32602),
    ],
)
def test_a_wrong_request_gets_its_error(client, message, number, code):
    client.write(message)
    assert client.answer(number)["error"]["code"] == code


def test_the_server_goes_on_after_wrong_notifications(client):
    for method in ("textDocument/didChange", "textDocument/didOpen", "$/cancelRequest", "no/such"):
        client.notify(method, {"textDocument": 1})
    client.notify("$/cancelRequest", {"id": "never sent"})
    client.write({"id": "never asked", "result": None})
    answer = client.request("textDocument/hover", {"textDocument": {"uri": URI}, "position": position(0, 0)})
    assert "FIRST" in answer["result"]["contents"]["value"]


def test_capabilities_that_are_odd_or_unknown_do_not_stop_the_start():
    odd = {
        "hover": {"contentFormat": ["html", "markdown"]},
        "semanticTokens": {"requests": {"full": True}},
        "publishDiagnostics": {"tagSupport": True},
        "completion": [],
    }
    with Client(capabilities={"textDocument": odd, "workspace": None}) as client:
        client.open(URI, "Top -> one\n")
        answer = client.request("textDocument/hover", {"textDocument": {"uri": URI}, "position": position(0, 0)})
        assert answer["result"]["contents"]["kind"] == "markdown"


def test_a_change_with_a_null_range_is_the_whole_text(client):
    uri, change = "untitled:null", {"range": None, "rangeLength": None, "text": "Top -> Top x | x\n"}
    client.open(uri, "")
    client.notify("textDocument/didChange", {"textDocument": {"uri": uri, "version": 2}, "contentChanges": [change]})
    assert [found["code"] for found in client.diagnostics(uri, 2)] == ["left-recursion"]


def test_versions_that_are_already_stale_are_not_read(client):
    uri = "untitled:stale"
    client.open(uri, "")
    client.diagnostics(uri, 1)
    changes = [
        {"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"text": "Top -> x\n"}]}
        for version in (2, 3, 4)
    ]
    client.write(*({"method": "textDocument/didChange", "params": params} for params in changes))
    while client.published[uri]["version"] == 1:
        client.read()
    assert client.published[uri]["version"] == 4


def test_diagnostics_go_before_the_requests_that_came_with_the_edit(client):
    uri = "untitled:eager"
    item = {"uri": uri, "languageId": "grammar", "version": 1, "text": "Top -> x\n"}
    lens = {"method": "textDocument/codeLens", "params": {"textDocument": {"uri": uri}}}
    cancel = {"method": "$/cancelRequest", "params": {"id": "dropped"}}
    opening = {"method": "textDocument/didOpen", "params": {"textDocument": item}}
    client.write(opening, lens | {"id": "kept"}, lens | {"id": "dropped"}, cancel)
    assert client.answer("kept")["result"]
    assert uri in client.published
    assert client.answer("dropped")["error"]["code"] == -32800


@on_linux
def test_a_killed_worker_is_replaced(client):
    [worker] = client.workers()
    os.kill(worker, signal.SIGKILL)
    params = {"command": "grammar-ls.table", "arguments": [{"uri": URI}]}
    assert "Top" in client.request("workspace/executeCommand", params)["result"]["text"]
    assert worker not in client.workers()


@on_linux
def test_an_old_explanation_is_dropped_if_no_worker_can_confirm_it(tmp_path):
    """The worker can start only once."""
    start = "import sys; from grammar_ls.server import main; from grammar_ls.server.worker import client as worker; "
    once = "worker._START = f'import os; os.remove({sys.argv[1]!r}); {worker._START}'; main.serve()"
    ticket = tmp_path / "ticket"
    ticket.touch()
    with with_worker(command=[sys.executable, "-c", start + once, ticket]) as client:
        os.kill(*client.workers(), signal.SIGKILL)
        client.change(URI, 2, (0, 0), (0, 0), "# A note.\n")
        assert "example" in client.diagnostics(URI, 2)[0]["message"]
        assert client.diagnostics(URI, 2, lambda found: "example" not in found[0]["message"])


@on_linux
@pytest.mark.parametrize(("end", "status"), [("shutdown", 0), ("exit", 1), ("closed input", 1), ("killed", -9)])
def test_no_process_is_left(end, status):
    with with_worker() as client:
        [worker] = client.workers()
        if end == "shutdown":
            client.request("shutdown", None)
            assert client.request("textDocument/codeLens", {"textDocument": {"uri": URI}})["error"]["code"] == -32600
        if end == "killed":
            client.process.kill()
        elif end == "closed input":
            client.process.stdin.close()
        else:
            client.notify("exit", None)
        assert client.process.wait(PATIENCE) == status
        wait_until(lambda: has_ended(worker))


def test_the_server_ends_with_an_editor_that_leaves_the_pipe_open():
    editor = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
    with editor, Client(process_id=editor.pid) as client:
        editor.communicate(b"\n")
        assert client.process.wait(PATIENCE) == 1
