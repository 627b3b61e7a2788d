import pytest
from lsprotocol import types

from tests.support.editor import start_editor


async def folds(file):
    found = await file.request(types.TEXT_DOCUMENT_FOLDING_RANGE)
    return [(fold.start_line, fold.end_line, *([fold.kind] if fold.kind else [])) for fold in found or ()]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S -> a\n\n\nA -> b\n", []),
        ("S -> a\r\n  | b\r\n\r\nA -> ( c\r\n  | 'open\r\n", [(0, 1), (3, 4)]),
        (
            "# one\n# two\n\n# alone\nS -> a # after\n# above\nA -> b\n/* x\n y */\n",
            [(0, 1, "comment"), (7, 8, "comment")],
        ),
        ('s =\n  ( "a"\n  | "b" ) ( "c"\n  | "d" )\n  ;\n', [(0, 4), (1, 2)]),
        ("grammar T;\ntokens {\n A;\n}\ns\n : A {\n f();\n }\n ;\nB\n : 'b' ;\n", [(1, 3), (4, 8), (5, 7), (9, 10)]),
        ("%{\nint n;\n%}\n%%\ns : 'a'\n  ;\n", [(0, 2), (4, 5)]),
        ('{\n"json": 1\n}\n', []),
    ],
)
async def test_folds(editor, text, expected):
    assert await folds(editor.open(text)) == expected


async def test_folds_move_with_an_edit(editor):
    file = editor.open("S -> A\nA -> a\n  | b\n")
    assert await folds(file) == [(1, 2)]
    file.replace("-> A", "-> A\n  | c")
    assert await folds(file) == [(0, 1), (2, 3)]


async def test_the_clients_limit_and_kinds():
    wishes = {"rangeLimit": 1, "foldingRangeKind": {"valueSet": ["region"]}}
    async with start_editor({"textDocument": {"foldingRange": wishes}}) as editor:
        assert await folds(editor.open("# a\n# b\nS -> a\n  | b\n")) == [(0, 1)]
