"""What no rewrite may do to a file, and what makes a result fit to commit."""

import pytest

from grammar_ls.analysis.lr.tool import parser_conflicts
from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.rewrites.fix import fix
from grammar_ls.rewrites.protections import ignore_comments
from grammar_ls.rewrites.settle import settle
from grammar_ls.settings import Settings
from tests.support.rewriting import check_transform


@pytest.mark.parametrize("search", [fix, settle])
@pytest.mark.parametrize("text", ["S -> S E | d\nE -> e\n", "B -> B & B (1)\nB -> t (2)\n"])
def test_a_rule_in_doubt_stays_and_the_doubt_is_named(search, text):
    fixed = search(Document(text))
    assert fixed.document.text in (text, "%left &\n" * (search is settle) + text)
    assert "is in doubt, so settle line" in fixed.notes[0]


@pytest.mark.parametrize(
    "rule",
    [
        "A -> a\n# grammar-ls: ignore[first-first-conflict]\nA -> A z\n",
        "A -> a\n   | A z  # grammar-ls: ignore[first-first-conflict]\n",
    ],
)
def test_an_ignore_comment_stays_with_its_rule(rule):
    grammar = fix(Document(f"S -> A B\n{rule}B -> C | D\nC -> c C d | m\nD -> c D f | n\n")).document.grammar
    assert [key for key in grammar.rules if ignore_comments(grammar, key)] == ["A"]
    assert "A'" in grammar.rules


def test_a_rule_with_an_ignore_comment_is_not_dissolved():
    text = "‸R -> w | C\nC -> w p  # grammar-ls: ignore[undefined-symbol]\n"
    check_transform("Factor the hidden prefix", text, disabled="`ignore` comment")


@pytest.mark.parametrize("part", ['[^"; \\t+-]', "[a-z  0-9]+", "[+-]?", '"a" .. "z"'])
def test_a_class_keeps_its_text(part):
    fixed = fix(Document(f'list ::= list "," {part} "!" | "x"\n'))
    assert fixed.document.analysis.ll1
    assert part in fixed.document.text


def test_a_range_written_with_an_ellipsis_can_be_moved():
    fixed = fix(Document('w = w "-" | "a" | … | "z" .\n'))
    assert fixed.document.analysis.ll1
    assert not fixed.document.parse("q - -").failure


def test_a_rule_that_spells_a_token_is_not_dissolved():
    text = 'stmt = name "=" | label ":" ;\nname = letter { letter } ;\nlabel = letter "1" ;\nletter = "a".."z" ;\n'
    fixed = fix(Document(text))
    assert fixed.document.text == text
    assert "spells a token" in fixed.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        'line = id "=" or ";" | or ";" .\nor = and { "or" and } .\nand = sum { "and" sum } .\n'
        'sum = atom { "+" atom } .\natom = id | num | "(" or ")" .\n',
        "expr -> id = expr | sum\nsum -> atom more\nmore -> + atom more | ε\natom -> id | ( expr )\n",
    ],
)
def test_levels_of_precedence_are_not_dissolved(text):
    fixed = fix(Document(text))
    assert fixed.document.text == text
    assert "`fix --settle`" in fixed.notes[0]


def test_equal_new_rules_are_one():
    assert fix(Document("f -> a x | a y | b x | b y\n")).document.text == "f -> a f_tail | b f_tail\nf_tail -> x | y\n"


def test_a_long_run_is_shared_and_not_pasted():
    fixed = fix(Document("s -> call | id\nt -> call\ncall -> id ( a , b )\n"))
    assert fixed.document.analysis.ll1
    assert fixed.document.text.count("( a , b )") == 1


def test_an_ambiguous_rule_is_not_traded_for_a_worse_one():
    text = "E -> E E | E + E | n | ε\n"
    fixed = fix(Document(text))
    assert fixed.document.text == text or fixed.document.analysis.ll1


def test_the_dangling_else_is_factored_and_left_with_advice():
    fixed = fix(Document("S -> if c S | if c S else S | x\n"))
    assert fixed.document.text == "S -> if c S S' | x\nS' -> else S | ε\n"
    assert "`%greedy else`" in fixed.notes[0]
    assert fixed.summary.startswith("Left-factored `S`. 1 rule still has a conflict or left recursion: `S'`.")


def test_mutual_recursion_beside_ordered_operators_is_inlined():
    text = "grammar T;\ntop : v EOF ;\nv : call | v '*' v | v '+' v | ID ;\ncall : v '(' v ')' ;\nID : [a-z]+ ;\n"
    fixed = fix(Document(text + "// %notation antlr4\n"))
    assert "\nv : v '(' v ')' | v '*' v | v '+' v | ID ;\nID :" in fixed.document.text


@pytest.mark.parametrize(
    "text",
    [
        "%%\ntop : l ',' 'z' { f(); } | 'k' m ;\nl : l ',' 'a' | 'a' ;\nm : m 'b' | 'c' ;\n",
        'start: l "," "z" -> done\n  | "k" m\nl: l "," "a" | "a"\nm: m "b" | "c"\n%ignore " "\n',
    ],
)
def test_a_bottom_up_parser_gets_no_new_conflict(text):
    fixed = fix(Document(text))
    assert parser_conflicts(fixed.document.analysis, Budget(10**6)) == 0
    assert "removed left recursion from `m`" in fixed.steps
    assert "removed left recursion from `l`" in fix(Document(text, None, Settings(strict=True))).steps


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("v : b | ID ;\nb : v '*' v | v '+' v ;\n", "v : v '*' v | v '+' v | ID ;\n"),
        (
            "v : c # Call\n  | l=v '*' r=v # Mul\n  | ID # Id\n  ;\nc : v '(' ')' ;\n",
            "v : v '(' ')' # Call\n  | l=v '*' r=v # Mul\n  | ID # Id\n  ;\n",
        ),
    ],
)
def test_inlining_keeps_the_order_and_the_labels(before, after):
    head = "grammar T;\nID : [a-z]+ ;\ntop : v EOF ;\n"
    assert fix(Document(head + before)).document.text == head + after
