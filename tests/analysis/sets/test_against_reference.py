from hypothesis import given

from grammar_ls.document import Document
from grammar_ls.output.sets.json import analysis_json
from tests.support.grammars import bnf_texts, ebnf_texts
from tests.support.reference import Reference

TEXTS = bnf_texts() | ebnf_texts()
CONFLICTS = ("nullable-ambiguity", "first-first-conflict", "first-follow-conflict")


@given(TEXTS)
def test_sets(text):
    document = Document(text)
    reference = Reference(document.grammar)
    for rule in analysis_json(document.analysis)["rules"]:
        name = rule["name"]
        assert rule["nullable"] == (name in reference.nullable)
        assert set(rule["first"]) == reference.first((name,))
        assert set(rule["follow"]) == reference.follow(name)
        predicted = [set(alternative["predict"]) for alternative in rule["alternatives"]]
        assert predicted == [reference.predict(name, body) for body in reference.rules[name]]


@given(TEXTS)
def test_verdict(text):
    document = Document(text)
    assert document.analysis.ll1 == Reference(document.grammar).ll1


@given(TEXTS)
def test_findings_on_rules(text):
    document = Document(text)
    reference, names = Reference(document.grammar), list(document.grammar.rules)

    def marked(code):
        return [finding.rule for finding in document.findings if finding.code == code]

    assert marked("left-recursion") == [name for name in names if (name, name) in reference.begins]
    assert marked("unproductive-rule") == [name for name in names if name not in reference.productive]
    assert marked("unreachable-rule") == [name for name in names if name not in reference.reachable]


@given(TEXTS)
def test_conflicts(text):
    document = Document(text)
    reference = Reference(document.grammar)
    found = [(f.rule, f.code, sorted(f.tokens)) for f in document.findings if f.code in CONFLICTS]
    expected = [
        (head if isinstance(head, str) else head[0], code, sorted(tokens))
        for head in reference.rules
        for code, tokens in reference.conflicts(head).items()
    ]
    assert sorted(found) == sorted(expected)


@given(bnf_texts())
def test_duplicates(text):
    document = Document(text)
    rules = Reference(document.grammar).rules
    copies = [name for name, bodies in rules.items() for n, body in enumerate(bodies) if body in bodies[:n]]
    assert [finding.rule for finding in document.findings if finding.code == "duplicate-alternative"] == copies
