from collections import defaultdict

from hypothesis import given

from grammar_ls.document import Document
from grammar_ls.output.sets.json import analysis_json
from tests.support.grammars import bnf_texts, ebnf_texts
from tests.support.reference import Reference, least

TEXTS = bnf_texts() | ebnf_texts()
CONFLICTS = ("nullable-ambiguity", "first-first-conflict", "first-follow-conflict")


@given(TEXTS)
def test_the_analysis_is_that_of_the_definitions(text):
    document = Document(text)
    reference = Reference(document.grammar)
    assert document.analysis.ll1 == reference.ll1
    check_sets(document, reference)
    check_rules(document, reference)
    check_conflicts(document, reference)


def check_sets(document, reference):
    for rule in analysis_json(document.analysis)["rules"]:
        name = rule["name"]
        assert rule["nullable"] == (name in reference.nullable)
        assert set(rule["first"]) == reference.first((name,))
        assert set(rule["follow"]) == reference.follow(name)
        predicted = [set(alternative["predict"]) for alternative in rule["alternatives"]]
        assert predicted == [reference.predict(name, body) for body in reference.rules[name]]


def check_rules(document, reference):
    analysis, names = document.analysis, list(document.grammar.rules)
    numbers = analysis.cfg.numbers
    assert {name for name in names if analysis.productive[numbers[name]]} == reference.productive.intersection(names)
    assert {name for name in names if analysis.reachable(numbers[name])} == reference.reachable.intersection(names)

    def marked(code):
        return [finding.rule for finding in document.findings if finding.code == code]

    def used_by(heads):
        return {symbol for head, body in reference.productions if head in heads for symbol in body}

    assert marked("left-recursion") == [name for name in names if (name, name) in reference.begins]
    # Only causes are marked: every other useless rule is led to by a marked one, or needs one.
    unreached, unproductive = set(marked("unreachable-rule")), set(marked("unproductive-rule"))
    assert unreached.isdisjoint(reference.reachable)
    assert least(lambda known: unreached | used_by(known)) | reference.reachable >= set(names)
    assert unproductive.isdisjoint(reference.productive)
    rules, productions = reference.rules.keys(), reference.productions
    mended = least(lambda known: unproductive | {h for h, body in productions if set(body) & rules <= known})
    assert mended >= set(names)


def check_conflicts(document, reference):
    """Unrelated clashes in one rule are separate findings, so each kind of conflict in a rule is summed up."""
    found, expected = defaultdict(set), defaultdict(set)
    for finding in (finding for finding in document.findings if finding.code in CONFLICTS):
        found[finding.rule, finding.code].update(document.analysis.cfg.spell_set(finding.conflict.tokens))
    for head in reference.rules:
        for code, tokens in reference.conflicts(head).items():
            expected[head if isinstance(head, str) else head[0], code].update(tokens)
    assert found == expected


@given(bnf_texts())
def test_each_repeated_alternative_is_reported(text):
    document = Document(text)
    rules = Reference(document.grammar).rules
    copies = [name for name, bodies in rules.items() for n, body in enumerate(bodies) if body in bodies[:n]]
    assert [finding.rule for finding in document.findings if finding.code == "duplicate-alternative"] == copies
