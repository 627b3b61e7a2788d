import os
import sys

from lsprotocol import types

from tests.support.editor import start_editor


async def outline(file):
    symbols = await file.request(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    assert all(file.at(symbol.selection_range) == symbol.name for symbol in symbols)
    return [(types.SymbolKind(symbol.kind).name, file.at(symbol.range)) for symbol in symbols]


async def test_rules_and_declared_terminals(editor):
    file = editor.open('%token id "%d"\n# note\nS -> <a 100%> # why\n  | id\n<a 100%> -> "open\nT\n')
    assert await outline(file) == [
        ("Constant", "id"),
        ("Constant", '"%d"'),
        ("Function", "S -> <a 100%> # why\n  | id"),
        ("Function", '<a 100%> -> "open'),
        ("Function", "T"),
    ]


async def test_lexer_rules(editor):
    file = editor.open("grammar T;\ntokens { A; }\n/** doc */\ns : A B ;\nfragment B : 'b'+ ;\n")
    assert await outline(file) == [("Constant", "A"), ("Function", "s : A B ;"), ("Constant", "fragment B : 'b'+ ;")]


async def test_unchanged_rules_move_with_an_edit(editor):
    file = editor.open('a = "x" ; b = "y" ;\nc = "z" ;\n')
    await outline(file)
    file.replace('"x"', '"😀" b')
    file.replace("a =", "\n\na =")
    assert [text for _, text in await outline(file)] == ['a = "😀" b ;', 'b = "y" ;', 'c = "z" ;']


async def test_a_plain_client_gets_a_flat_list(plain_editor, tmp_path):
    file = plain_editor.open("S -> A\nA -> a\n", tmp_path / "a b.g")
    symbols = await file.request(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    assert [(s.name, s.location.uri, file.at(s.location.range)) for s in symbols] == [
        ("S", file.uri, "S -> A"),
        ("A", file.uri, "A -> a"),
    ]


async def test_workspace_symbols(tmp_path):
    for name, text in {
        "open.g": "term_saved -> a\n",
        "deep/er/disk.g": "grammar D;\ns : T ;\n\nmyTerm : T ;\n",
        "node_modules/x.g": "term_foreign -> a\n",
        "notes.txt": "term_text -> a\n",
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    async with start_editor(root=tmp_path) as editor:

        async def search(query):
            found = await editor.request(types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams(query))
            return [(s.name, s.location.uri.rpartition("/")[2], s.location.range.start.line) for s in found]

        editor.open("the_form -> a\nterm -> b\n", tmp_path / "open.g")
        assert await search("term") == [("term", "open.g", 1), ("myTerm", "disk.g", 3), ("the_form", "open.g", 0)]
        (tmp_path / "deep/er/disk.g").write_text("renamed -> a\n")
        assert await search("ren") == [("renamed", "disk.g", 0)]
        assert len(await search("")) == 3
        if sys.platform == "linux":
            (tmp_path / os.fsdecode(b"caf\xe9.g")).write_text("latin -> a\n")
            assert await search("latin") == [("latin", "caf%E9.g", 0)]
