import pytest
from hypothesis import given
from hypothesis import strategies as st

import grammar_ls
from grammar_ls import limits
from grammar_ls.analysis.sentences.reduced import ReducedGrammar
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.comparison.alphabet import Alphabet
from grammar_ls.comparison.bisimulation import are_bisimilar
from grammar_ls.comparison.compare import CannotCompare, compare
from grammar_ls.comparison.inclusion import Inclusion
from grammar_ls.comparison.normal_form import NormalForm
from grammar_ls.document import Document
from tests.support.exercises import RIGHT, WRONG
from tests.support.grammars import bnf_texts, ebnf_texts
from tests.support.language import sentences
from tests.support.profiles import tries

TEXTS = bnf_texts(terminals="ab").map("%notation bnf\n".__add__) | ebnf_texts(names=["S", "A"], terminals="ab")


@pytest.fixture(autouse=True)
def few_steps(monkeypatch):
    monkeypatch.setattr(limits, "COMPARE_STEPS", 40_000)


def compared(*texts):
    return compare(*(Document(text).analysis for text in texts))


def exercise(text):
    return f"%notation {'bnf' if '->' in text else 'ebnf'}\n" + text.replace(" // ", "\n")


def language(text, length):
    grammar = Document(text).grammar
    return {tuple(key.strip('"') for key in own) for own in sentences(grammar, length)[grammar.start[0]]}


def check_sentence(result, texts):
    sentence = tuple(token.strip('"') for token in result.sentence)
    assert sentence in language(texts[result.side], len(sentence))
    assert sentence not in language(texts[1 - result.side], len(sentence))


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_solution_is_proved(name):
    result = compared(*map(exercise, RIGHT[name]))
    assert (result.side, result.proved) == (None, name != "matched and open statements")


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_solution_gets_a_shortest_sentence(name):
    texts = [*map(exercise, WRONG[name])]
    result = compared(*texts)
    check_sentence(result, texts)
    assert result.same_up_to == len(result.sentence) - 1


@st.composite
def neighbours(draw):
    """A grammar, and the same with one symbol changed. Such pairs are often equal, or nearly so."""
    words = draw(TEXTS).split(" ")
    places = [at for at, word in enumerate(words) if word in ("a", "b", "S", "ε")]
    changed = words.copy()
    if places:
        changed[draw(st.sampled_from(places))] = draw(st.sampled_from(["a", "b", "S", "S S", "a S"]))
    return " ".join(words), " ".join(changed)


@given(neighbours() | st.tuples(TEXTS, TEXTS))
def test_a_proved_inclusion_holds(texts):
    """The proof runs alone here. In `compare`, the search for a sentence would hide a false one."""
    analyses = [Document(text).analysis for text in texts]
    alphabet, budget = Alphabet(*(own.cfg for own in analyses)), Budget(3_000)
    grammars = [
        ReducedGrammar(own.sets, own.cfg.start, letters, len(alphabet.keys))
        for own, letters in zip(analyses, alphabet.letters, strict=True)
    ]
    if not any(own.empty for own in grammars) and are_bisimilar(*grammars, Budget(10**6)):
        assert language(texts[0], 5) == language(texts[1], 5)
    try:
        proved = (
            not any(own.empty for own in grammars)
            and Inclusion(*(NormalForm(g, budget) for g in grammars), budget).holds()
        )
    except OutOfSteps:
        proved = False
    assert not proved or language(texts[0], 5) <= language(texts[1], 5)


@tries(40)
@given(neighbours())
def test_each_answer_agrees_with_enumeration(texts):
    result = compared(*texts)
    same = 5 if result.proved else min(result.same_up_to, 5)
    assert same < 0 or language(texts[0], same) == language(texts[1], same)
    if result.side is not None and len(result.sentence) < 8:
        check_sentence(result, texts)


def test_a_fault_deep_in_a_language_is_found():
    levels = "".join(f"b{n} -> open{n} b{n + 1} close{n} | x | y | b{n} , x\n" for n in range(15))
    result = compared(levels + "b15 -> x | z\n", levels + "b15 -> x\n")
    assert (result.side, len(result.sentence), result.sentence[15]) == (0, 31, "z")


@pytest.mark.parametrize(
    "other",
    [
        'list = "x" { "," "x" } ;',
        "grammar T;\nlist : X (COMMA X)* EOF ;\nX : 'x' ;\nCOMMA : ',' ;\n",
        "%%\nlist : 'x' | list ',' 'x' ;\n",
        'parser P:\n    token END: "$"\n    rule list: "x" ( "," "x" )* END\n',
        "<list> ::= x | x , <list>",
    ],
)
def test_terminals_are_the_same_in_any_notation(other):
    assert compared("L -> x , L | x", other).proved


def test_terminals_with_one_pattern_are_the_same():
    assert compared("%token N /[0-9]/\nS -> N N", "%token D /[0-9]/\nS -> D D").proved


def test_classes_are_compared_by_their_characters():
    assert compared('d ::= "#" [0-2]+', 'd ::= "#" ( "0" | "1" | "2" )+').proved
    assert compared('d ::= "#" [0-3]+', 'd ::= "#" [0-2]+').sentence == ('"#"', '"3"')


@pytest.mark.parametrize(
    "other", ["t -> c | list t b\nlist -> a list | x y list | ε", "s -> c | L s b\nL -> one L | ε\none -> a | x y"]
)
def test_hidden_left_recursion_is_no_obstacle_where_only_names_and_helpers_differ(other):
    assert compared('s = { "a" | "x" "y" } s "b" | "c" ;', other).proved


def test_it_says_what_else_differs():
    sums = "E -> E + E | n\n"
    assert compared(sums, sums).remarks == ()
    assert "their decisions" in compared("%left +\n" + sums, "%right +\n" + sums).remarks[0]
    assert "token patterns" in compared("%token n /[0-9]/\n" + sums, "%token n /[0-7]/\n" + sums).remarks[0]
    assert "`B`" in compared("%start A B\nA -> a\nB -> b", "A -> a").remarks[0]


def test_a_pattern_is_the_same_under_another_name():
    assert compared("%token n /[0-9]/\nS -> n", "%token NUM /[0-9]/\nS -> NUM").remarks == ()


@pytest.mark.parametrize(
    ("second", "remarks"),
    [
        ("E -> T + T\nT -> n", ("the first grammar has no terminal `+`, and the second has no `-`",)),
        ("T -> n | - T\nE -> T - T", ("the second grammar starts at `T`, though it also has a rule `E`",)),
        ("E -> T - T - T\nT -> n", ()),
    ],
)
def test_it_names_a_slip_outside_the_rules(second, remarks):
    assert compared("E -> N - N\nN -> n", second).remarks == remarks


def test_a_rule_that_only_one_marks_as_lexical_is_compared_as_a_rule():
    rules = "S -> N = N\nN -> x | x N\n"
    result = compared(rules, "%lexical N\n" + rules)
    assert result.proved
    assert "letter by letter" in result.remarks[-1]
    assert compared("%lexical N\n" + rules, rules.replace("x N", "x x")).side == 0


def test_a_token_that_cannot_be_scanned_is_still_a_token():
    rules = "%lexical u\nu -> ε | b u\n%start s\n"
    assert compared(rules + "s -> a u", rules + "s -> a u | u").sentence == ("u",)


def test_every_start_rule_counts():
    result = compared("%start A B\nA -> a\nB -> b", "%start B A\nA -> a\nB -> b | b b")
    assert (result.side, result.sentence) == (1, ("b", "b"))


def test_a_broken_grammar_gets_no_verdict():
    with pytest.raises(CannotCompare, match="cannot be read") as caught:
        compared("a = b ;", 'a = ( "b" ;')
    assert caught.value.side == 1


@tries(10)
@given(TEXTS)
def test_a_fixed_grammar_is_never_found_to_differ(text):
    assert compared(text, grammar_ls.fix(text).text).side is None
