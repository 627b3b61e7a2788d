import asyncio
import sys

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.support.editor import start_editor
from tests.support.system import on_posix


async def test_a_cancelled_request_is_answered_and_the_worker_goes_on(editor):
    file = editor.open("Sum -> Sum Sum | n\n")
    argument = {"uri": file.uri, "input": "n " * 2_000}
    params = types.ExecuteCommandParams("grammar-ls.parse", [argument])
    slow = asyncio.wrap_future(
        editor.client.protocol.send_request(types.WORKSPACE_EXECUTE_COMMAND, params, None, "slow")
    )
    await file.request(types.TEXT_DOCUMENT_CODE_LENS)
    editor.client.cancel_request(types.CancelParams("slow"))
    with pytest.raises(JsonRpcException) as refusal:
        await slow
    assert refusal.value.code == types.LSPErrorCodes.RequestCancelled.value
    assert (await editor.execute("grammar-ls.parse", argument | {"input": "n"}))["accepted"]


async def test_an_error_in_the_worker_keeps_its_class(editor):
    # The one tree of `x` has 2⁴⁰ leaves.
    file = editor.open("S -> A0 x\n" + "".join(f"A{n} -> A{n + 1} A{n + 1}\n" for n in range(40)) + "A40 -> ε\n")
    with pytest.raises(JsonRpcException, match="gave up after") as refusal:
        await editor.execute("grammar-ls.parse", {"uri": file.uri, "input": "x"})
    assert refusal.value.code == types.LSPErrorCodes.RequestFailed.value


@on_posix
async def test_the_worker_is_isolated_and_survives_stray_output(tmp_path):
    wrapper = tmp_path / "python"
    wrapper.write_text(f'#!/bin/sh\necho $1 $2 >"$0.flags"\nseq 30000\nexec "{sys.executable}" "$@"\n')
    wrapper.chmod(0o755)
    code = f"import sys; sys.executable = {str(wrapper)!r}; from grammar_ls.cli import main; main(['serve'])"
    async with start_editor(command=[sys.executable, "-c", code]) as editor:
        file = editor.open("S -> a")
        assert (await editor.execute("grammar-ls.parse", {"uri": file.uri, "input": "a"}))["accepted"]
    assert (tmp_path / "python.flags").read_text() == "-I -S\n"
