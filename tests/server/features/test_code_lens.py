import pytest
from lsprotocol import types


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("Start -> one Rest\nRest -> two | ε\n", "BNF · 2 rules · LL(1)"),
        (
            "# Above\nStart -> one two | one | Start one\n",
            "BNF · 1 rule · not LL(1): 1 left-recursive rule, 1 conflict",
        ),
        ("Start -> one 'two\n", "BNF · 1 rule · no verdict until it can all be read"),
    ],
)
async def test_the_verdict_stands_on_the_first_line(editor, text, title):
    [lens] = await editor.open(text).request(types.TEXT_DOCUMENT_CODE_LENS)
    assert (lens.range.start.line, lens.command.title) == (0, title)
