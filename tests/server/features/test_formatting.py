from lsprotocol import types

OPTIONS = types.FormattingOptions(tab_size=8, insert_spaces=False)


async def test_the_whole_file(editor):
    file = editor.open("𝔾->𝕒|Rest\r\nRest->b")
    edits = await file.request(types.TEXT_DOCUMENT_FORMATTING, options=OPTIONS)
    assert {file.at(edit.range) for edit in edits} == {""}
    file.apply(edits)
    assert file.text == "𝔾    -> 𝕒 | Rest\r\nRest -> b\r\n"
    assert not await file.request(types.TEXT_DOCUMENT_FORMATTING, options=OPTIONS)


async def test_a_range(editor):
    file = editor.open("A->B\nB->‸b|‸c\nC->c\n")
    file.apply(await file.request(types.TEXT_DOCUMENT_RANGE_FORMATTING, options=OPTIONS))
    assert file.text == "A->B\nB -> b | c\nC->c\n"


async def test_another_tools_file_is_left_alone_with_one_message(editor):
    file = editor.open("grammar G;\na:'b';\n")
    for _ in range(2):
        assert not await file.request(types.TEXT_DOCUMENT_FORMATTING, options=OPTIONS)
    assert sum("written for ANTLR 3" in shown.message for shown in editor.client.messages) == 1


async def test_a_large_file(editor):
    file = editor.open(f"# {'x' * 100_000}\nS->a\n")
    edits = await file.request(types.TEXT_DOCUMENT_FORMATTING, options=OPTIONS)
    assert [(edit.range.start, edit.new_text) for edit in edits] == [(types.Position(1, at), " ") for at in (1, 3)]
