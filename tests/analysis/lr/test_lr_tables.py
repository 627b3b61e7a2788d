"""The automata against Knuth's construction as a textbook writes it, on sets of items with one token each."""

import pytest
from hypothesis import given

from grammar_ls import limits
from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.lr.budget import TooLarge
from grammar_ls.analysis.lr.items import COMPLETE
from grammar_ls.analysis.lr.lookaheads import closure_lookaheads
from grammar_ls.analysis.lr.table import TITLES, Accept, Shift, lr_table
from grammar_ls.document import Document
from grammar_ls.output.tables.tables import table_lines
from tests.support.grammars import bnf_texts, ebnf_texts
from tests.support.profiles import tries


def knuth(items):
    def rest(item):
        return items.after[item : items.after.index(COMPLETE, item)]

    def first_of(symbols):
        if not symbols:
            return {None}
        own = first.get(symbols[0], {symbols[0]})
        return own - {None} | first_of(symbols[1:]) if None in own else own

    first, before = {head: set() for head in items.initial}, None
    while first != before:
        before = first
        first = {head: set().union(*(first_of(rest(i)) for i in initial)) for head, initial in items.initial.items()}

    def closure(kernel):
        found = list(kernel)
        for item, token in found:
            for start in items.initial.get(items.after[item], ()):
                fresh = {(start, token if t is None else t) for t in first_of(rest(item + 1))}
                found += fresh.difference(found)
        return frozenset(found)

    states = [closure({(goal, END)}) for goal in items.goals]
    for state in states:
        for symbol in {items.after[item] for item, _ in state} - {COMPLETE}:
            if (target := closure({(i + 1, t) for i, t in state if items.after[i] == symbol})) not in states:
                states.append(target)
    return states


def item_sets(table):
    closures = (closure_lookaheads(table.items, state.kernel, state.lookaheads) for state in table.states)
    return [frozenset((i, t) for i, tokens in own.items() for t in table.cfg.members(tokens)) for own in closures]


@tries(80)
@given(bnf_texts() | ebnf_texts(names=["S", "A"], terminals="ab"))
def test_lr1_states_are_knuths_and_lalr_states_are_their_merges(text):
    analysis = Document(text).analysis
    lr1, lalr = lr_table(analysis, "lr1"), lr_table(analysis, "lalr")
    expected, merged = knuth(lr1.items), {}
    for state in expected:
        merged.setdefault(frozenset(item for item, _ in state), set()).update(state)
    for table, states in ((lr1, expected), (lalr, merged.values())):
        assert sorted(map(sorted, item_sets(table))) == sorted(map(sorted, states))
        for state, pairs in zip(table.states, item_sets(table), strict=True):
            reductions = zip(state.complete, state.reduce_on, strict=True)
            complete = {(item, token) for item, token in pairs if table.items.after[item] == COMPLETE}
            assert {(item, t) for item, tokens in reductions for t in table.cfg.members(tokens)} == complete


@tries(25)
@given(ebnf_texts(), ebnf_texts(terminals="cba"))
def test_tables_do_not_depend_on_the_edits_that_led_to_the_text(before, text):
    fresh, edited = Document(text).analysis, Document(before).edited(text).analysis
    for method in ("ll1", *TITLES):
        assert [*table_lines(edited, method)] == [*table_lines(fresh, method)]


def test_each_start_rule_has_its_own_first_state():
    analysis = Document("%start A B\nA -> x\nB -> x y\n").analysis
    table, number = lr_table(analysis, "lr0"), analysis.cfg.numbers
    assert table.starts == {number["A"]: 0, number["B"]: 1}
    assert not list(table.conflicts())
    assert table.actions(table.goto(1, number["B"]), END) == (Accept(),)


def test_another_start_rule_is_followed_by_the_end():
    analysis = Document("S -> A b\nA -> a\n").analysis
    table = lr_table(analysis, "slr", analysis.cfg.numbers["A"])
    assert analysis.cfg.spell_set(table.expected(2)) == ["b", "$"]


def test_a_written_end_of_input_is_shifted():
    analysis = Document("S -> E $\nE -> E a | a\n").analysis
    table = lr_table(analysis, "lalr")
    assert table.actions(table.goto(0, analysis.cfg.numbers["E"]), END) == (Shift(4),)
    assert not list(table.conflicts())


@pytest.mark.parametrize(
    ("limit", "message"), [("LR_STATES", "limit of 4 states"), ("LR_STEPS", "limit of 4 steps, with 5 states")]
)
def test_a_construction_stops_at_its_limits(monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 4)
    with pytest.raises(TooLarge, match=message):
        lr_table(Document("S -> a b c d e f\n").analysis, "lr1")


def test_a_long_construction_tells_of_its_progress():
    told = []
    text = "".join(f"R{n} -> R{n + 1} x | ( R0 )\n" for n in range(150)) + "R150 -> y\n"
    text += "".join(f"R0 -> k{n} R0\n" for n in range(150))
    lr_table(Document(text).analysis, "lalr", progress=told.append)
    assert {text.split(":")[0] for text in told} == {"building LR(0)", "building LALR(1)"}
