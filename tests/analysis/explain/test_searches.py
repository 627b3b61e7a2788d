"""The searches for examples, ambiguities and k, against enumeration."""

from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.explain.ambiguity import find_ambiguity, symbol_weights
from grammar_ls.analysis.explain.contexts import Contexts
from grammar_ls.analysis.explain.proofs import sentence_of
from grammar_ls.analysis.explain.searches import Task, take_turns
from grammar_ls.analysis.explain.tails import Tails
from grammar_ls.analysis.explain.witness import NoWitness, find_witness
from grammar_ls.analysis.ll.choices import Competing, competing_productions
from grammar_ls.analysis.ll.full_ll import least_full_k
from grammar_ls.analysis.ll.strong_ll import least_k
from grammar_ls.analysis.sentences.shortest import NO_SENTENCE, shortest_of
from grammar_ls.budget import Budget
from grammar_ls.document import Document
from tests.support.derivations import Enumeration
from tests.support.grammars import bnf_texts, ebnf_texts

LENGTH = 4
two_starts = bnf_texts(terminals="ab").map(lambda text: f"%start S Z\n{text}Z -> a S b | S S c\n")
texts = bnf_texts() | two_starts | ebnf_texts(names=["S", "A"], terminals="ab")


def run(search, steps=1_000_000):
    take_turns([task := Task(search)], Budget(steps))
    return task


def prepared(text):
    analysis = Document(text).analysis
    conflicts = [conflict for own in analysis.conflicts.values() for conflict in own]
    return Contexts(analysis.sets), Enumeration(analysis.cfg), conflicts


def is_reached(contexts, conflict):
    return run(find_witness(contexts, conflict)).answer is not NoWitness.NO_INPUT


@given(texts)
def test_each_shortest_sentence_is_derivable_and_shortest(text):
    analysis = Document(text).analysis
    contexts, reference = Contexts(analysis.sets), Enumeration(analysis.cfg)
    counts = reference.counts(LENGTH)
    for rule in analysis.cfg.nonterminals:
        alone = shortest_of(analysis.sets, rule)
        assert alone.lengths[rule] == contexts.shortest.lengths[rule]
        assert (alone.lengths[rule] != NO_SENTENCE) == analysis.productive[rule]
        if rule in contexts.depths:
            found = tuple(filter(analysis.cfg.is_terminal, alone.walk([rule], empty=False)))
            assert len(found) == min(map(len, counts[rule]), default=len(found)) == alone.lengths[rule]
            assert found in counts[rule] or len(found) > LENGTH


@given(texts)
def test_each_example_can_occur_and_is_shortest(text):
    contexts, reference, conflicts = prepared(text)
    situations = reference.situations(LENGTH) if conflicts else ()
    for conflict in conflicts:
        found = run(find_witness(contexts, conflict)).answer
        examples = reference.examples(situations, *competing_productions(conflict))
        examples = {(read, token) for read, token in examples if contexts.cfg.bits[token] & conflict.tokens}
        if found is NoWitness.NO_INPUT or len(found.prefix) > LENGTH:
            assert not examples
        else:
            assert (tuple(found.prefix), found.lookahead) in examples
            assert len(found.prefix) == min(len(read) for read, _ in examples)


@given(texts, st.integers(2, 4))
def test_each_k_is_right_and_least(text, most):
    contexts, reference, conflicts = prepared(text)
    most = most if len(contexts.depths) < 8 else 2
    for choice in [competing_productions(conflict) for conflict in conflicts if is_reached(contexts, conflict)]:
        task = run(least_k(contexts, choice, most))
        assert (task.ended, task.answer) == (True, reference.least_k(*choice, most))


def least_k_by_stacks(reference, head, sides, most):
    """By FIRST_k of every stack that can lie below `head`."""
    for k in range(1, most + 1):
        agenda = [(rule, frozenset({(END,) * k})) for rule in reference.start]
        for top, below in agenda:
            for body in [body for (own, _), body in reference.productions.items() if own == top]:
                new = {(s, frozenset(reference.first(k, body[dot + 1 :], below))) for dot, s in enumerate(body)}
                agenda += [entry for entry in new if entry[0] in reference.heads and entry not in agenda]
        predicts = ([reference.predict(k, head, side, below) for side in sides] for top, below in agenda if top == head)
        if not any(a & b for own in predicts for a, b in combinations(own, 2)):
            return k
    return None


@given(texts | st.sampled_from(["P -> x Q x | y Q y x\nQ -> y | ε\n", "S -> a A a a | b A b a\nA -> b | ε\n"]))
def test_each_full_k_is_right_and_least(text):
    contexts, reference, conflicts = prepared(text)
    most = 3 if len(contexts.depths) < 5 else 2
    for choice in [competing_productions(conflict) for conflict in conflicts if is_reached(contexts, conflict)]:
        task = run(least_full_k(contexts, choice, most))
        assert (task.ended, task.answer) == (True, least_k_by_stacks(reference, *choice, most))


@given(texts)
def test_each_ambiguity_has_two_derivations_and_no_short_one_is_missed(text):
    contexts, reference, conflicts = prepared(text)
    tails = Tails(contexts, [conflict.symbol for conflict in conflicts])
    counts = reference.counts(LENGTH - 1)
    for head in contexts.depths:
        own = [body for (symbol, _), body in reference.productions.items() if symbol == head]
        derived = [sentence for body in own for sentence in reference.trees(counts, body, LENGTH - 1)]
        exists = len(set(derived)) < len(derived)
        choice = Competing(head, tuple((index,) for index in range(len(contexts.productions[head]))))
        proof = run(find_ambiguity(tails, symbol_weights(tails), [choice]), 500_000 if exists else 500).answer
        assert proof or not exists
        if proof:
            one, other = proof.derivations
            assert one[0][0] == other[0][0]
            assert next(a[0] for a, b in zip(one, other, strict=False) if a != b) == head
            assert reference.sentence(one) == reference.sentence(other) == proof.sentence


def test_only_a_complete_derivation_has_a_sentence():
    cfg = Document("grammar G;\ns : A s | B | EOF s ;\n").analysis.cfg
    s, a, b = map(cfg.numbers.get, "sAB")
    assert sentence_of(cfg, [(s, 0), (s, 1)]) == [a, b]
    assert sentence_of(cfg, [(s, 0)]) is None
    assert sentence_of(cfg, [(s, 1), (s, 1)]) is None
    assert sentence_of(cfg, [(s, 2), (s, 1)]) is None


def test_an_endless_search_starves_no_other():
    def counting(steps):
        yield from [1] * steps
        return steps

    tasks = [Task(counting(10**6)), Task(counting(300)), Task(counting(50))]
    take_turns(tasks, budget := Budget(1_000))
    assert budget.left == 0
    assert [task.answer for task in tasks] == [None, 300, 50]
