"""`%token` patterns, against Python's `re`."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.budget import Budget
from grammar_ls.grammar.lexer import Pattern, TokenRule
from grammar_ls.parsers.lexing.dfa import Dfa, Matcher
from grammar_ls.parsers.lexing.nfa import Nfa
from grammar_ls.parsers.lexing.overlaps import Explorer
from grammar_ls.parsers.lexing.patterns import PatternError, read_pattern

atoms = st.sampled_from(["a", "b", "[ab]", "[^a]", ".", r"\d", r"\w", "(?i:A)"])
places = st.sampled_from([r"\b", "$", "(?!a)", "(?<=b)", "(?=b|1)"])
repeats = st.sampled_from(["*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "{,2}?", "{2,}"])
patterns = st.recursive(
    atoms | places | st.builds(str.__add__, atoms, repeats),
    lambda inner: st.one_of(
        st.builds("{}{}".format, inner, inner),
        st.builds("({}|{})".format, inner, inner),
        # `re` has rules of its own for a repeat whose body is empty, so this body never is.
        st.builds("(?:{}{}){}".format, inner, atoms, repeats),
    ),
    max_leaves=6,
)


def automaton(source, steps=10**9):
    return Dfa(Nfa([TokenRule("t", Pattern(source))], {}), Budget(steps))


def ends(dfa, text):
    matcher = Matcher(dfa, text)
    return [matcher.match(dfa.start([0]), start)[1] for start in range(len(text))]


def ends_by_re(source, text):
    return [match.end() if (match := re.compile(source).match(text, at)) else at for at in range(len(text))]


def may_backtrack(source):
    return Explorer(automaton(source), 300).may_backtrack(0)


@given(patterns, st.text("ab1 ", max_size=8), st.sampled_from([1, 8]))
def test_a_pattern_matches_what_re_matches(source, text, times):
    text += "a" * 40 * (times > 1 and not may_backtrack(source))
    assert ends(automaton(source), text) == ends_by_re(source, text)


def test_a_verbose_pattern_has_layout_and_comments():
    source, text = "(?x) a + [ ] # one space\n b (?-x: c)", "aa b c"
    assert ends(automaton(source), text) == ends_by_re(source, text) != [*range(6)]


@pytest.mark.parametrize("source", ["(a+)+b", "(a|a)*b", "(a*)*b", "a*a*a*a*a*b", "(a?){30}a{30}b"])
def test_a_pattern_that_makes_re_hang_takes_linear_steps(source):
    assert ends(automaton(source, 2_000 * 150), "a" * 2_000) == list(range(2_000))
    assert may_backtrack(source)


@pytest.mark.parametrize("source", ["[0-9]+", r"[A-Za-z_]\w*", r'"([^"\\]|\\.)*"', r"-?\d+(\.\d+)?([eE][+-]?\d+)?"])
def test_usual_patterns_are_not_suspected(source):
    assert not may_backtrack(source)


@pytest.mark.parametrize(
    ("source", "marked", "message"),
    [
        ("a(b", "(", "expected `)`"),
        ("ab)", ")", "closes no group"),
        ("+a", "+", "nothing to repeat"),
        (r"(a)\1", r"\1", "back references"),
        ("[z-a]", "[z-a]", "bad character range"),
        ("[[:alpha:]]", "[[:alpha:]", "write a range"),
        ("(a{99}){99}", "{99}", "more than 2,000 parts"),
        ("a{99999999999999999999}", "{99999999999999999999}", "more than 2,000 parts"),
        ("(?=(a+)+b)", "(?=", "no group and no repeat"),
        ("(" * 500 + ")" * 500, "(", "nested too deeply"),
    ],
    ids=lambda value: value[:12],
)
def test_a_bad_pattern_is_marked(source, marked, message):
    with pytest.raises(PatternError, match=re.escape(message)) as caught:
        read_pattern(source)
    assert source[caught.value.start : caught.value.end] == marked
