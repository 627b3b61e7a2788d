import asyncio

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from grammar_ls import limits

HOVER = types.TEXT_DOCUMENT_HOVER
FAR = 2**31 - 1


def at(line, column):
    return types.Range(types.Position(line, column), types.Position(line, column))


async def test_a_position_past_the_end_means_the_end(editor):
    file = editor.open("Top -> one Two\nTwo -> two")
    for position, word in [((0, FAR), "Two"), ((FAR, FAR), "two")]:
        assert file.at((await file.request(HOVER, position=types.Position(*position))).range) == word
    edits = [(at(0, FAR), " | one"), (at(FAR, 0), " | Two x")]
    file.send([types.TextDocumentContentChangePartial(*edit) for edit in edits])
    assert await file.codes() == ["first-first-conflict", "left-recursion"]


async def test_a_range_may_come_end_first(editor):
    file = editor.open("Top -> one | one two\n")
    backwards = types.Range(types.Position(0, 17), types.Position(0, 13))
    file.send([types.TextDocumentContentChangePartial(backwards, "")])
    assert await file.codes() == []


async def test_a_closed_file_gets_null_and_its_edits_are_ignored(editor):
    file = editor.open("‸Top -> one\n")
    file.close()
    file.replace("one", "two")
    assert await file.request(HOVER) is None
    with pytest.raises(JsonRpcException, match="is not open"):
        await editor.execute("grammar-ls.table", {"uri": file.uri})


@pytest.mark.parametrize("arguments", [[], ["untitled:a"], [{}], [{"uri": 1}], [{"uri": "untitled:a"}, 2]])
async def test_a_command_takes_one_object(editor, arguments):
    with pytest.raises(JsonRpcException, match="takes one argument"):
        await editor.execute("grammar-ls.table", *arguments)


async def test_requests_at_once_each_get_their_own_answer(editor):
    files = [editor.open(f"Top -> word{number} | word{number} x\n%accept ‸word{number}\n") for number in range(6)]
    answers = await asyncio.gather(*(file.request(HOVER) for file in files))
    for number, (file, answer) in enumerate(zip(files, answers, strict=True)):
        assert f"word{number}" in answer.contents.value
        await file.diagnostics(lambda found: "example" in found[0].message)


async def test_a_file_past_the_limit_is_refused_until_it_is_back_under(editor):
    file = editor.open("‸Top -> one\n" + "x" * limits.FILE_SIZE)
    assert await file.codes() == ["limit-exceeded"]
    assert await file.request(HOVER) is None
    file.send([types.TextDocumentContentChangePartial(types.Range(at(1, 0).start, at(2, 0).start), "")])
    assert await file.codes() == []


async def test_a_lone_surrogate_is_only_a_character(editor):
    file = editor.open("‸Top -> '\ud83d' | '\ud83d' x\n")
    assert await file.codes() == ["first-first-conflict"]
    assert "FIRST" in (await file.request(HOVER)).contents.value
