import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException


async def test_prepare_gives_the_whole_name(editor):
    file = editor.open("<s> ::= '😀' <list ‸tail>\n<list tail> ::= a\n")
    prepared = await file.request(types.TEXT_DOCUMENT_PREPARE_RENAME)
    assert file.at(prepared.range) == prepared.placeholder == "<list tail>"


async def test_prepare_declines_where_there_is_no_name(editor):
    assert await editor.open("S -> a # ‸S\n").request(types.TEXT_DOCUMENT_PREPARE_RENAME) is None
    with pytest.raises(JsonRpcException, match="text of the input"):
        await editor.open("S -> a ‸'b'\n").request(types.TEXT_DOCUMENT_PREPARE_RENAME)


async def test_only_a_client_that_can_prepare_is_told_of_it(editor, plain_editor):
    assert editor.capabilities.rename_provider.prepare_provider
    assert plain_editor.capabilities.rename_provider is True


async def test_rename(editor, plain_editor):
    for client in (editor, plain_editor):
        file = client.open("%start S\r\nS -> '😀' ‸S | ε\r\n")
        client.apply(await file.request(types.TEXT_DOCUMENT_RENAME, new_name="Größe"))
        assert file.text == "%start Größe\r\nGröße -> '😀' Größe | ε\r\n"


async def test_a_refusal_says_why(editor):
    with pytest.raises(JsonRpcException, match="`A` is already a rule, on line 2"):
        await editor.open("‸S -> A\nA -> a\n").request(types.TEXT_DOCUMENT_RENAME, new_name="A")


async def test_open_buffers_come_before_the_disk(editor, tmp_path):
    (tmp_path / "P.g").write_text("parser grammar P;\noptions { tokenVocab = L; }\ns : ID ;\n")
    (tmp_path / "W.g").write_text("tree grammar W;\noptions { tokenVocab = L; }\ns : ID ;\n")
    lexer = editor.open("lexer grammar L;\n‸ID : 'a'+ ;\n", tmp_path / "L.g")
    parser = editor.open("parser grammar P;\noptions { tokenVocab = L; }\n\ns : ID ID ;\n", tmp_path / "P.g")
    edit = await lexer.request(types.TEXT_DOCUMENT_RENAME, new_name="NAME")
    changes = {change.text_document.uri[-3:]: change for change in edit.document_changes}
    assert {name: change.text_document.version for name, change in changes.items()} == {"L.g": 1, "P.g": 1, "W.g": None}
    parser.apply(changes["P.g"].edits)
    assert parser.text.endswith("s : NAME NAME ;\n")


@pytest.mark.parametrize("from_lexer", [False, True])
async def test_an_import_is_renamed_under_the_link_by_which_it_is_open(editor, tmp_path, from_lexer):
    (tmp_path / "L.g4").write_text("lexer grammar L;\nID : 'a'+ ;\n")
    (tmp_path / "Link.g4").symlink_to(tmp_path / "L.g4")
    lexer = editor.open("lexer grammar L;\n// unsaved\n‸ID : 'a'+ ;\n", tmp_path / "Link.g4")
    parser = editor.open("parser grammar P;\noptions { tokenVocab = L; }\ns : ‸ID ;\n", tmp_path / "P.g4")
    editor.apply(await (lexer if from_lexer else parser).request(types.TEXT_DOCUMENT_RENAME, new_name="NAME"))
    assert lexer.text.endswith("// unsaved\nNAME : 'a'+ ;\n")
    assert parser.text.endswith("s : NAME ;\n")


@pytest.mark.parametrize(
    ("text", "name", "taken_by"),
    [
        ("lexer grammar L;\n‸ID : 'a' ;\nmode STR;\nB : 'b' ;\n", "STR", "mode"),
        ("grammar P;\ns : ID t # Plus | t # Other ;\n‸t : ID ID ;\nID : 'a' ;\n", "plus", "label"),
    ],
)
async def test_a_mode_or_a_label_is_no_free_name(editor, text, name, taken_by):
    with pytest.raises(JsonRpcException, match=taken_by):
        await editor.open(text).request(types.TEXT_DOCUMENT_RENAME, new_name=name)
