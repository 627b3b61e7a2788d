import pytest

from grammar_ls.document import Document
from grammar_ls.rewrites.fix import fix
from grammar_ls.settings import Settings
from tests.support.rewriting import check_transform


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("‸V -> V + V | n\n", "V -> n V'\nV' -> + n V' | ε\n"),
        ("‸S -> S S | ( S ) | ε\n", "S -> ( S ) S | ε\n"),
        ("‸E -> E + E | n | ε\n", "E -> F E'\nE' -> + F E' | ε\nF -> n | ε\n"),
        ("‸E -> E + E | - E | ε\n", "E -> U E'\nE' -> + U E' | ε\nU -> - U | ε\n"),
        ("‸W -> W z | k W | m\n", "W -> k W | W1\nW1 -> m W1'\nW1' -> z W1' | ε\n"),
        (
            "‸E -> E * E | E + E | - E | ( E ) | n\n",
            "E -> T E'\nE' -> + T E' | ε\nT -> U T'\nT' -> * U T' | ε\nU -> - U | ( E ) | n\n",
        ),
        (
            'e : b | n ;\n‸b : e op e ;\nop : "*" | "+" | "-" ;\n',
            'e : product ( ( "+" | "-" ) product )* ;\nproduct : n ( "*" n )* ;\n',
        ),
        ('‸e : e op e | n ;\nop : "+" | "-" ;\n', 'e : n ( op n )* ;\nop : "+" | "-" ;\n'),
        ('‸e : "-" e | e ( "^" e )* | n ;\n', 'e : "-" e | power ;\npower : n ( "^" e )? ;\n'),
        (
            '‸e : e "?" e ":" e | e "=" e | e "(" ")" | n ;\n',
            'e : conditional ( "=" e )? ;\nconditional : postfix ( "?" e ":" conditional )? ;\n'
            'postfix : n ( "(" ")" )* ;\n',
        ),
        (
            '‸r : r r | r "|" r | r "*" | c ;\n',
            'r : concatenation ( "|" concatenation )* ;\nconcatenation : postfix+ ;\npostfix : c "*"* ;\n',
        ),
        (
            "‸<e> ::= <e> TIMES <e> | <e> PLUS <e> | N\n",
            "<e> ::= <product> <e tail>\n<e tail> ::= PLUS <product> <e tail> | ε\n"
            "<product> ::= N <product tail>\n<product tail> ::= TIMES N <product tail> | ε\n",
        ),
    ],
)
def test_levels(before, after):
    check_transform("Write levels", before, after)


@pytest.mark.parametrize("text", ["‸E -> E + T | T\nT -> n\n", "‸E -> - E | n\n"])
def test_not_offered_without_competing_operators(text):
    check_transform("Write levels", text)


def test_it_says_which_levels_it_chose():
    steps = fix(Document("E -> E + E | E @ E | E ^ E | n\n")).steps
    assert steps[0].endswith("from loose to tight: `@`, then `+`, then `^` (to the right)")
    assert steps[1] == "put `@` on one level, as no usual one is known"


def test_strict_follows_the_declared_levels_and_drops_their_lines():
    text = '%right "*"\n%left "+"\ne : e "+" e | e "*" e | n ;\n'
    assert not fix(Document(text)).steps
    fixed = fix(Document(text, None, Settings(strict=True)))
    assert fixed.document.text == 'e : sum ( "*" e )? ;\nsum : n ( "+" n )* ;\n'
