"""Text from a project stays text, and a file is found under any of its names."""

import os
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from grammar_ls.server.files import path_of, uri_of
from grammar_ls.server.line_ends import offset_keeping_cr
from grammar_ls.text.lines import LineIndex
from tests.support.editor import start_editor

posix = pytest.mark.skipif(os.name == "nt", reason="needs links, a shell script or a name that is not Unicode")
LEXER = "lexer grammar L;\nA : 'a' ;\n"
PARSER = "parser grammar P;\noptions { tokenVocab = L; }\ns : ‸A ;\n"


class Uri(str):
    def as_uri(self):
        return str(self)


async def test_a_message_holds_no_link(editor, tmp_path):
    (tmp_path / "grammar-ls.toml").write_text('"[x](command:y)" = true')
    file = editor.open("S -> a", tmp_path / "a.g")
    await file.diagnostics()
    assert "[x] (command:y)" in editor.client.messages[0].message
    with pytest.raises(JsonRpcException, match=r"\[x\] \(command:y\)"):
        await editor.execute("grammar-ls.parse", {"uri": file.uri, "input": "a", "start": "[x](command:y)"})


async def test_a_localhost_uri_keeps_its_imports(editor, tmp_path):
    (tmp_path / "L.g4").write_text(LEXER)
    file = editor.open(PARSER, Uri((tmp_path / "P.g4").as_uri().replace("file://", "file://localhost")))
    assert "L.g4" in str(await file.request(types.TEXT_DOCUMENT_DEFINITION))


@posix
async def test_an_import_that_is_open_through_a_link(editor, tmp_path):
    (tmp_path / "real").mkdir()
    (tmp_path / "link").symlink_to("real")
    (tmp_path / "real" / "L.g4").write_text(LEXER)
    parser = editor.open(PARSER, tmp_path / "real" / "P.g4")
    assert await parser.codes() == []
    lexer = editor.open(LEXER, tmp_path / "link" / "L.g4")
    assert lexer.uri in str(await parser.request(types.TEXT_DOCUMENT_DEFINITION))
    lexer.replace("A :", "B :")
    assert await parser.diagnostics(bool)


@posix
def test_a_name_that_is_not_utf8(tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.g")
    assert uri_of(path).endswith("caf%E9.g")
    assert path_of(uri_of(path)) == path


@posix
async def test_the_worker_is_isolated_and_survives_stray_output(tmp_path):
    wrapper = tmp_path / "python"
    wrapper.write_text(f'#!/bin/sh\necho $1 $2 >"$0.flags"\nseq 30000\nexec "{sys.executable}" "$@"\n')
    wrapper.chmod(0o755)
    code = f"import sys; sys.executable = {str(wrapper)!r}; from grammar_ls.cli import main; main(['serve'])"
    async with start_editor(command=[sys.executable, "-c", code]) as editor:
        file = editor.open("S -> a")
        assert (await editor.execute("grammar-ls.parse", {"uri": file.uri, "input": "a"}))["accepted"]
    assert (tmp_path / "python.flags").read_text() == "-I -S\n"


@given(st.text("a\r\né𝔾"), st.data())
def test_positions_of_an_editor_that_keeps_cr(text, data):
    text += "\n"
    offset = data.draw(st.integers(0, len(text)))
    *above, last = text[:offset].split("\n")
    position = types.Position(len(above), len(last.encode()))
    assert offset_keeping_cr(LineIndex(text), position, "utf-8") == offset
