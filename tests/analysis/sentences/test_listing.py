from itertools import islice

import pytest
from hypothesis import given

from grammar_ls.analysis.sentences.listing import at_random, cover, coverable, shortest_first
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.document import Document
from tests.support.grammars import bnf_texts, ebnf_texts
from tests.support.language import sentences
from tests.support.profiles import tries
from tests.support.reference import Reference, least

TEXTS = bnf_texts().map("%notation bnf\n".__add__) | ebnf_texts()


def keys(analysis, found):
    return [tuple(analysis.cfg.keys[terminal] for terminal in sentence) for sentence in found]


def listed(text, most=20, max_length=None):
    analysis = Document(text).analysis
    found = shortest_first(analysis.sets, analysis.cfg.start[0], most, max_length, Budget(10**6))
    return [" ".join(sentence) for sentence in keys(analysis, found)]


@given(TEXTS)
def test_the_shortest_are_those_of_the_definition(text):
    expected = sorted(sentences(Document(text).grammar, 4)["S"], key=lambda sentence: (len(sentence), sentence))
    assert listed(text, 1000, 4) == [" ".join(sentence) for sentence in expected]
    assert listed(text, 3, 4) == [" ".join(sentence) for sentence in expected[:3]]


@tries(50)
@given(TEXTS)
def test_random_ones_are_different_sentences_and_follow_the_seed(text):
    analysis = Document(text).analysis
    once, again = (list(islice(at_random(analysis.sets, analysis.cfg.start[0], 7, 4, Budget(10**7)), 3)) for _ in "12")
    language = sentences(analysis.grammar, 4)["S"]
    assert once == again
    assert len(set(once)) == len(once)
    assert set(keys(analysis, once)) <= language
    assert bool(once) == bool(language)


def useful(reference):
    """The productions of the reference grammar that some sentence uses."""
    sound = [
        (h, body) for h, body in reference.productions if set(body) & reference.rules.keys() <= reference.productive
    ]
    reached = least(lambda known: {"S", *(symbol for head, body in sound if head in known for symbol in body)})
    return {(head, body) for head, body in sound if head in reached}


def used_by(reference, sentence):
    """The productions in any tree of the sentence."""

    def splits(body, start, spans):
        ways = [(start, ())]
        for symbol in body:
            ends = range(len(sentence) + 1)
            ways = [(j, (*parts, (symbol, i, j))) for i, parts in ways for j in ends[i:] if (symbol, i, j) in spans]
        return ways

    tokens = {(token, at, at + 1) for at, token in enumerate(sentence)}
    starts = [(head, body, at) for head, body in reference.productions for at in range(len(sentence) + 1)]
    spans = least(lambda known: tokens | {(h, i, j) for h, b, i in starts for j, _ in splits(b, i, known)})
    assert ("S", 0, len(sentence)) in spans
    used, nodes = set(), [("S", 0, len(sentence))]
    for head, start, end in nodes:
        for body in reference.rules.get(head, ()):
            for parts in (parts for stop, parts in splits(body, start, spans) if stop == end):
                used.add((head, body))
                nodes += [part for part in dict.fromkeys(parts) if part not in nodes]
    return used


@tries(60)
@given(bnf_texts().map("%notation bnf\n".__add__) | ebnf_texts(names=["S", "A"]))
def test_a_cover_uses_every_useful_production(text):
    analysis = Document(text).analysis
    found, missed = cover(analysis.sets, analysis.cfg.start, 6, Budget(10**6))
    reference = Reference(analysis.grammar)
    used = set().union(*(used_by(reference, sentence) for sentence in keys(analysis, found)))
    assert missed or used == useful(reference)
    assert len(found) <= len(coverable(analysis.sets, analysis.cfg.start))
    assert not cover(analysis.sets, analysis.cfg.start, None, Budget(10**6)).missed


def test_nothing_comes_after_the_end_of_input():
    text = "grammar T;\ns : line* ;\nline : X (SEMI | EOF) ;\nX : 'x' ;\nSEMI : ';' ;\n"
    assert listed(text, 5) == ["", "X", "X SEMI", "X SEMI X", "X SEMI X SEMI"]


def test_a_finite_language_ends():
    assert listed("S -> A A\nA -> a | b | A\n") == ["a a", "a b", "b a", "b b"]


def test_a_long_chain_of_rules_needs_no_deep_recursion():
    text = "".join(f"r{number} -> x r{number + 1}\n" for number in range(1500)) + "r1500 -> y\n"
    assert listed(text) == ["x " * 1500 + "y"]


def test_the_steps_can_run_out():
    analysis = Document("S -> a S | b S | ε").analysis
    with pytest.raises(OutOfSteps):
        list(shortest_first(analysis.sets, analysis.cfg.start[0], 10**9, None, Budget(1000)))
