import pytest
from lsprotocol import types

from grammar_ls import limits


async def offered(editor, text, path=None, **fields):
    answer = await editor.open(text, path).request(types.TEXT_DOCUMENT_COMPLETION, **fields)
    return [item.label for item in answer.items]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("S -> A ‸\nA -> a | 'b'\n", ["ε", "S", "A", "a", "'b'"]),
        ("S -> a | ‸\nA -> λ\n", ["λ", "S", "A", "a"]),
        ("%epsilon nil\nS -> ‸\n", ["nil", "S"]),
        ("expr -> te‸\nterm -> tea | item\n", ["term", "tea", "item"]),
        ("%token num id\ns -> n‸\n", ["num"]),
        ("s -> ep‸\n", ["ε"]),
        ('s = ( te‸\nterm = "x" ;\n', ["term"]),
        ("%gr‸\nS -> a\n", ["%greedy"]),
        ("%left + \n%left ‸\nE -> E + E | E * E | n\n", ["*", "n"]),
        ("%left U\nE -> - E %prec ‸\n", ["U"]),
        ("%greedy el‸\nS -> if S else S | x\n", ["else"]),
        ("%backtrack ‸\nS -> A\nA -> a\n", ["S", "A"]),
        ('%lexical w\ns = w ;\nw = l‸ ;\nletter = "a" ;\n', ["letter"]),
        ("S -> a | %‸\n", ["%empty", "%prec"]),
        ("%notation ‸\nS -> a\n", ["bnf", "compact", "ebnf"]),
        ("%start ‸\nS -> A\nA -> a\n", ["S", "A"]),
        ("%accept(‸)\nS -> A\nA -> a\n", ["S", "A"]),
        ("%accept ‸\nS -> id '+' S\n", ["id", "+"]),
        ("%token a ‸\nS -> a b '+'\n", ["b"]),
        ("grammar T;\ns : ‸ ;\nID : 'a'+ ;\n", ["EOF", "s", "ID"]),
        ("%token N\n%%\ns : N | ‸ ;\n", ["%empty", "s", "N"]),
        ("%token N\n%le‸\n%%\ns : N ;\n", ["%left"]),
        ("start: W ‸\nW: /a/\n", ["start", "W"]),
        ("parser P:\n  token N: '1'\n  rule s: N {{ 1 }} ‸\n", ["s", "N"]),
        ("%start p, s;\n%token A, B;\ns : A ‸ ;\n", ["s", "A", "B"]),
    ],
)
async def test_what_is_offered(editor, text, labels):
    assert await offered(editor, text) == labels


@pytest.mark.parametrize(
    "text",
    [
        "S -> a # see ‸\n",
        "S -> a /* ‸ */ b\n",
        "S -> a /* ‸\n",
        "%token n /[‸]/\nS -> n m\n",
        "grammar T;\ns : A { f(‸); } ;\n",
        "grammar T;\ns : A { f(‸ ;\nt : B ;\n",
        "grammar T;\n@members {\n  ‸\n}\ns : A ;\n",
        "grammar T;\ns : t[‸] ;\nt[int n] : A ;\n",
        "grammar T;\ns : A ;\nA : 'a' { ‸ } ;\n",
        "%%\ns : 'a' ;\n%%\nint ‸",
        "parser P:\n  rule s: 'a' {{ return ‸ }}\n",
        '{"json": ‸1}',
    ],
)
async def test_nothing_in_comments_and_code(editor, text):
    assert await offered(editor, text) == []


@pytest.mark.parametrize(
    ("text", "label", "line"),
    [
        ("<s> ::= a <list t‸\n<list tail> ::= b\n", "<list tail>", "<s> ::= a <list tail>"),
        ("<s> ::= <li‸> a\n<list tail> ::= b\n", "<list tail>", "<s> ::= <list tail> a"),
        ("<s> ::= a <‸ <s>\n<list tail> ::= b\n", "<list tail>", "<s> ::= a <list tail> <s>"),
        ("<s> ::= tai‸\n<list tail> ::= b\n", "<list tail>", "<s> ::= <list tail>"),
        ("E -> T E'‸\nE'' -> a\n", "E''", "E -> T E''"),
        ("s -> '😀' (expr-l‸)\nexpr-list -> a\n", "expr-list", "s -> '😀' (expr-list)"),
        ('s = "wh‸" ;\nt = "while" ;\n', '"while"', 's = "while" ;'),
        ('s = "wh‸\nt = "while" ;\n', '"while"', 's = "while"'),
        ("S -> aSb | aE‸\nE -> a\nE' -> b\n", "E'", "S -> aSb | aE'"),
        ("S -> aSb | ba‸\nA -> a\n", "A", "S -> aSb | baA"),
        ("%st‸\nS -> a\n", "%start", "%start"),
        ("grammar T; s : x=te‸ ;\nterm : A ;\n", "term", "grammar T; s : x=term ;"),
    ],
)
async def test_what_is_replaced(plain_editor, text, label, line):
    file = plain_editor.open(text)
    answer = await file.request(types.TEXT_DOCUMENT_COMPLETION)
    file.apply([item.text_edit for item in answer.items if item.label == label])
    assert file.text.split("\n")[0] == line


async def test_a_rule_shows_its_alternatives_and_can_replace_the_rest_of_the_word(editor):
    file = editor.open("s -> te‸xt\nterm -> a   b |\n")
    [item] = (await file.request(types.TEXT_DOCUMENT_COMPLETION)).items
    assert (item.detail, file.at(item.text_edit.insert), file.at(item.text_edit.replace)) == ("a b | ε", "te", "text")


async def test_a_sign_that_is_a_terminal_opens_no_list(editor):
    context = types.CompletionContext(types.CompletionTriggerKind.TriggerCharacter, "<")
    assert await offered(editor, "S -> a <‸\n", context=context) == []


async def test_imported_names(editor, tmp_path):
    (tmp_path / "B.g").write_text("parser grammar B;\nbase : X ;\n")
    assert await offered(editor, "grammar A;\nimport B;\ns : ba‸ ;\n", tmp_path / "A.g") == ["base"]


async def test_a_long_list_is_cut_and_narrows_with_typing(editor):
    rules = "".join(f"rule{number} -> a\n" for number in range(200))
    answer = await editor.open("s -> ‸\n" + rules).request(types.TEXT_DOCUMENT_COMPLETION)
    assert answer.is_incomplete and len(answer.items) == limits.COMPLETIONS
    assert await offered(editor, "s -> r199‸\n" + rules) == ["rule199"]
