"""All parsers that apply to a grammar agree with each other, and with the definition of a derivation."""

from itertools import product

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from grammar_ls import limits
from grammar_ls.analysis.cfg import END
from grammar_ls.document import Document
from grammar_ls.parsers.result import CannotRun
from grammar_ls.parsers.run import METHODS
from tests.support.derivations import derived
from tests.support.generated import generated_parsers, outcome, shape
from tests.support.grammars import bnf_texts, parsable_texts, with_conflicts_ignored
from tests.support.language import sentences
from tests.support.profiles import tries

LENGTH = 5


def inputs(language, random):
    """Some sentences, each of them with a slip, and whatever is short."""
    some = random.sample(sorted(language), min(len(language), 6))
    slipped = [
        (*words[:at], random.choice("abc"), *words[at + 1 :])
        for words in some
        for at in [random.randint(0, len(words))]
    ]
    return [words for words in {*some, *slipped, (), *product("abc")} if len(words) <= LENGTH]


def count_trees(cfg, start, words):
    """0, 1, or 2 for more, by counting again until nothing changes."""
    counts, size = {}, len(words)

    def ways(body, low, high):
        if not body:
            return int(low == high)
        if body[0] == END:
            return ways(body[1:], low, high) if low == size else 0
        if cfg.is_terminal(body[0]):
            return ways(body[1:], low + 1, high) if low < high and cfg.keys[body[0]] == words[low] else 0
        cuts = (cut for cut in range(low, high + 1) if counts.get((body[0], low, cut)))
        return sum(counts[body[0], low, cut] * ways(body[1:], cut, high) for cut in cuts)

    for width in range(size + 1):
        for low in range(size - width + 1):
            high, before = low + width, None
            while before != (before := [counts.get((head, low, high), 0) for head in cfg.nonterminals]):
                for head in cfg.nonterminals:
                    counts[head, low, high] = min(2, sum(ways(own, low, high) for own in cfg.productions[head]))
    return counts[start, 0, size]


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(limits, "BACKTRACKING_STEPS", 3_000)


@given(parsable_texts(), st.integers(0, 2), st.randoms(use_true_random=True))
def test_all_parsers_agree(text, number, random):
    document = Document(text)
    cfg = document.analysis.cfg
    start = cfg.rules[number % len(cfg.rules)]
    name = cfg.spell(start)
    language = sentences(document.grammar, LENGTH)[name]
    modules, methods = generated_parsers(document, name), list(METHODS)
    # Only where every rule derives a sentence is the place of an error the same for all parsers.
    exact = all(document.analysis.productive[head] for head in cfg.nonterminals) and "$" not in text
    for words in sorted(inputs(language, random)):
        given_text, trees = " ".join(words), count_trees(cfg, start, words)
        assert "$" in text or bool(trees) == (words in language)
        general = document.parse(given_text, "general", name)
        assert general.ambiguous == (trees > 1)
        for method in methods.copy():
            try:
                parse = document.parse(given_text, method, name, trace=len(words) % 2 == 0)
            except CannotRun:
                assert method not in ("auto", "general")
                methods.remove(method)
                continue
            assert parse.accepted == bool(trees), method
            if parse.accepted:
                assert derived(cfg, start, parse.derivation) == words
                assert trees > 1 or parse.derivation == general.derivation
            elif exact:
                assert parse.failure == general.failure, method
        for module in modules:
            found = outcome(module, given_text)
            if trees:
                assert found == shape(general.tree)
            else:
                assert isinstance(found[-1], set)
                at, expected = general.failure
                assert not exact or found == (general.token(at).text, set(cfg.spell_set(expected)))
    assert bool(modules) == ("ll1" in methods) or "$" in text
    assert "ll1" in methods or not (document.analysis.ll1 and start in cfg.start)


@tries(50)
@given(parsable_texts(), st.randoms(use_true_random=True))
def test_ignored_conflicts_are_settled_alike_and_nothing_spins(text, random):
    document = Document(with_conflicts_ignored(text))
    language = sentences(document.grammar, LENGTH)["S"]
    modules = generated_parsers(document, "S")
    for words in inputs(language, random) if modules else ():
        parse = document.parse(" ".join(words), "ll1")
        assert words in language or not parse.accepted
        for module in modules:
            found = outcome(module, " ".join(words))
            assert found == shape(parse.tree) if parse.accepted else isinstance(found[-1], set)


@given(bnf_texts(), st.lists(st.sampled_from("abc"), max_size=3))
@example("S -> a S | A\nA -> b A | c\n", ["a", "b"])
def test_what_could_come_is_what_lets_the_input_go_on(text, words):
    document = Document(text)
    cfg = document.analysis.cfg
    failure = document.parse(" ".join([*words, "?"]), "general").failure

    def reaches(*prefix):
        return document.parse(" ".join([*prefix, "?"]), "general").failure.at == len(prefix)

    before = tuple(words[: failure.at])
    ends = ["$"] if before in sentences(document.grammar, 3)["S"] else []
    assert cfg.spell_set(failure.expected) == [word for word in "abc" if reaches(*before, word)] + ends
    for sentence in sentences(document.grammar, 4)["S"]:
        assert sentence[: failure.at + 1] != (*words, "?")[: failure.at + 1]
