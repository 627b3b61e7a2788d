import pickle

import pytest

from grammar_ls.checks.explain.explanations import explain, explanations
from grammar_ls.document import Document
from tests.support import ambiguous

DANGLING = "S -> if c then S Else | x\nElse -> else S | ε\n"
HOPELESS = "H -> a H a | b H b | ε\n"


def explained(text, *budget):
    document = Document(text)
    return [finding for finding in explain(document.analysis, document.findings, *budget) if finding.explanation]


def brief(text):
    """Of each finding: `prefix / lookahead`, the ambiguous sentence and k."""
    return [
        (
            found.example and f"{' '.join(found.example.prefix)} / {found.example.lookahead}".strip(),
            found.ambiguous and " ".join(found.ambiguous),
            found.k,
        )
        for found in (finding.explanation for finding in explained(text))
    ]


@pytest.mark.parametrize("name", ambiguous.GRAMMARS)
def test_small_ambiguous_grammars_are_proved_so(name):
    document = Document(ambiguous.text(name))
    proved = [found.ambiguous for found in explanations(document.analysis, document.findings) if found and found.trees]
    assert proved
    assert all(document.parse(" ".join(sentence), "general").ambiguous for sentence in proved)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (DANGLING, [("if c then if c then x / else", "if c then if c then x else x", None)]),
        ("S -> a b | a c", [("/ a", None, 2)]),
        ("S -> a b c d | a b c e", [("/ a", None, 4)]),
        ("S -> a b c d e | a b c d f", [("/ a", None, None)]),
        ("S -> a | a b", [("/ a", None, 2)]),
        # `a` follows `A` only in the longer context.
        ("S -> A b | x y A a c\nA -> a | ε", [("x y / a", None, 2)]),
        # LL(2) in each context, but FOLLOW mixes the two.
        ("S -> a A a a | b A b a\nA -> b | ε", [("b / b", None, 3)]),
        ("S -> x A\nA -> B | C\nB -> b | ε\nC -> c | ε", [("x / $", "x", None)]),
        ("%start S T\nS -> x y z A\nT -> w A\nA -> a b | a c", [("w / a", None, 2)]),
        ('list = "[" x ( "," x )* ","? "]" ;', [('"[" x / ","', None, 2)]),
        ("s = x a* a* ;", [("x / a", "x a", None)]),
        ("E -> E + E | n", [(None, "n + n + n", None)]),
        ("E -> E + n | n", [(None, None, None)]),
        ("S -> a U | a U b | a b | a c\nU -> u U", [("/ a", None, 2)]),
        ("grammar G;\ns : line t EOF ;\nline : A (EOF | B C) ;\nt : X Y | X Z ;\n", [("A B C / X", None, 2)]),
        ("grammar G;\ns : A? A? EOF ;\n", [("/ A", "A", None)]),
    ],
)
def test_example_ambiguity_and_k(text, expected):
    assert brief(text) == expected


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (DANGLING, "example: `if c then if c then x • else` (the choice is at •)"),
        (DANGLING, "ambiguous: `if c then [if c then x else x]` or `if c then [if c then x] else x`"),
        (DANGLING.replace("c ", "test "), "       or: `if test then [if test then x] else x`"),
        ('s = "(" x ( "," x )* ","? ")" ;', "example: `( x • ,` (the choice is at •)"),
        ("S -> a b | a c", "lookahead: 2 tokens settle it (strong LL(2))"),
        ("S -> x A | x\nA -> ε", "ambiguous: `x [A: ε]` or `x`"),
        ("S -> x A\nA -> B | ε\nB -> ε", "example: `x •` (the choice is at •, where the input ends)"),
        ("S -> A | B\nA -> a\nB -> a", "ambiguous: `[A: a]` or `[B: a]`"),
        ("s = x a* a* ;", "ambiguous: `x [a*: a] [a*: ε]` or `x [a*: ε] [a*: a]`"),
        ('s = [a-c] | "b" ;', "ambiguous: `⟦[a-c]: b⟧` or `b`"),
        ("E -> E [ E ] | - E | n", "ambiguous: `⟦- n⟧ [ n ]` or `- ⟦n [ n ]⟧`"),
        ("%left +\nE -> E + E | E * E | n", "ambiguous: `[n * n] * n` or `n * [n * n]`"),
        ("S -> x\nU -> a b | a c", "note: no input shows this, as no start rule leads to `U`"),
        ("S -> x | A U\nA -> a b | a c\nU -> u U", "note: no input shows this, as `A` is part of no sentence"),
        (
            "S -> A b\nA -> a | ε\nU -> A a",
            "note: no input shows this, as the clash needs an alternative that is part of no sentence",
        ),
        (
            "P -> x Q x | y Q y x\nQ -> y | ε",
            "lookahead: 2 tokens settle it where the parser knows its context (LL(2), but not strong LL(2))",
        ),
    ],
)
def test_lines_of_messages(text, line):
    assert line in explained(text, 3_000)[0].message.splitlines()


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("E -> T + E | T\nT -> ( E ) | n", "(not LL(4)); the grammar is LALR(1), so it is not ambiguous"),
        (HOPELESS, "(not LL(4)); no ambiguity was found here within the search budget"),
        ("S -> a b c d e | a b c d f | X\nX -> x | Y\nY -> x", "(not LL(4)); no ambiguity was found here"),
    ],
)
def test_what_was_not_found_stays_out_of_the_message(text, remark):
    finding = explained(text, 3_000)[0]
    assert finding.explanation.remark.endswith(remark)
    assert [line.partition(":")[0] for line in finding.message.splitlines()[1:]] == ["example", "help"]


@pytest.mark.parametrize(
    ("statement", "primary"),
    [
        ("| if ( e0 ) stmt else stmt", ""),
        ("| id o8 id semi", ""),
        ("| return e0", ""),
        ("", "| fun id to e0"),
        ("", "| ( id ) e10"),
        ("", "| id o4 id p4 ( args )"),
    ],
)
def test_an_ambiguity_among_ten_levels_of_left_recursion(statement, primary):
    levels = "".join(f"e{n} -> e{n} o{n} e{n + 1} | e{n} p{n} e{n + 1} | e{n + 1}\n" for n in range(10))
    text = (
        "%notation bnf\nlist -> list stmt | stmt\n"
        f"stmt -> e0 semi | id = e0 semi | if ( e0 ) stmt {statement}\n{levels}"
        "e10 -> - e10 | call\ncall -> call ( args ) | call dot id | primary\nargs -> args , e0 | e0\n"
        f"primary -> id | num | ( e0 ) {primary}\n"
    )
    sentence = next(finding.explanation.ambiguous for finding in explained(text) if finding.explanation.ambiguous)
    assert Document(text).parse(" ".join(sentence), "general").ambiguous


def test_the_remark_says_that_the_budget_ran_out():
    [finding] = explained("S -> a b | a c", 0)
    assert finding.explanation.example
    assert finding.explanation.remark.count("within the search budget") == 2


def test_a_hopeless_conflict_starves_no_other():
    hopeless, *others = explained("T -> H z S z K\n" + HOPELESS + DANGLING + "K -> k a | k b\n", 3_000)
    assert "budget" in hopeless.explanation.remark
    assert [(bool(f.explanation.ambiguous), f.explanation.k) for f in others] == [(True, None), (False, 2)]


def test_nothing_is_ruled_out_where_text_could_not_be_read():
    [finding] = explained("%notation ebnf\ns = a b | a c | a t ;\nt = ( b ;\n")
    assert (finding.explanation.k, finding.explanation.clauses) == (None, ["example: `• a` (the choice is at •)"])


def test_each_rule_of_an_ambiguous_cycle_carries_the_proof():
    assert brief("A -> B\nB -> A + A | n") == [(None, "n + n + n", None)] * 2


def test_of_a_long_sentence_the_message_shows_the_ambiguous_part():
    [finding] = explained(f"S -> {'t ' * 30} E\nE -> E + E | n")
    assert "\nambiguous: `[n + n] + n` or `n + [n + n]`\n" in finding.message
    assert len(finding.explanation.ambiguous) == 35


def test_an_explanation_is_plain_data_that_can_be_attached_again():
    [finding] = explained(DANGLING)
    copy = pickle.loads(pickle.dumps(finding.explanation))
    assert Document(DANGLING).findings[0].explained(copy).message == finding.message
    assert copy.rests_on == {("S", "if", "c", "then", "S", "Else"), ("S", "x"), ("Else", "else", "S"), ("Else",)}


def test_a_conflict_below_thousands_of_rules_is_explained():
    text = "".join(f"r{n} -> t r{n + 1}\n" for n in range(3_000)) + "r3000 -> a b | a c | a b\n"
    found = [finding.explanation for finding in explained(text)]
    assert [(len(one.example.prefix), len(one.ambiguous or ()), one.k) for one in found] == [
        (3_000, 0, 2),
        (3_000, 3_002, None),
    ]


@pytest.mark.parametrize(("last", "told"), [("x", "the shortest example has more than 50,000 tokens"), ("ε", "`• a`")])
def test_sentences_that_double_with_each_rule(last, told):
    text = "s -> r0 z\nz -> a b | a c\n" + "".join(f"r{n} -> r{n + 1} r{n + 1}\n" for n in range(40))
    [finding] = explained(f"%notation bnf\n{text}r40 -> {last}\n")
    assert told in finding.message + finding.explanation.remark
    assert finding.explanation.k == 2


def test_a_left_recursive_rule_carries_the_proof_that_a_conflict_found():
    assert brief("S -> A S b | c\nA -> ε | d\n") == [(None, "d c b b", None), ("/ d", "d c b b", None)]
    assert brief("S -> if E S | if E S else S | x\nE -> E + n | n\n")[1] == (None, None, None)


def test_a_search_that_ends_at_once_still_gets_the_lalr_verdict():
    finding = explained("S -> A a | B b\nA -> x A | x\nB -> x B | x\n")[0]
    assert finding.explanation.remark.endswith("the grammar is LALR(1), so it is not ambiguous")
