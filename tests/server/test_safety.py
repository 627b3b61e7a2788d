"""Text from a project stays text, and a file is found under any of its names."""

import os

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from grammar_ls.server.files import path_of, uri_of
from tests.support.system import on_posix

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


@on_posix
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


@on_posix
def test_a_name_that_is_not_utf8(tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.g")
    assert uri_of(path).endswith("caf%E9.g")
    assert path_of(uri_of(path)) == path
