import pytest

from grammar_ls.document import Document
from tests.support.reading import marks


def found(text, code):
    return [finding for finding in Document(text).findings if finding.code == code]


@pytest.mark.parametrize(
    ("text", "causes"),
    [
        ("top -> line\nline -> show sum\nsum -> sum + sum", ["sum"]),
        ("top -> x Ping\nPing -> p Pong\nPong -> q Ping", ["Ping"]),
        ("stmt -> do sum\nsum -> sum + sum | sum ( stmt )", ["sum"]),
        ("top -> A B\nA -> a A\nB -> A C\nC -> c B", ["A", "B"]),
        ('top = list "." ;\nlist = ( "x" list )+ ;', ["list"]),
        ("list -> item list\nlast one", []),
    ],
)
def test_only_the_cause_is_unproductive(text, causes):
    assert [finding.rule for finding in found(text, "unproductive-rule")] == causes


def test_yacc_makes_an_unproductive_rule_an_error_only_if_the_start_rule_needs_it():
    text = "%%\ntop : 'a' loop {};\nloop : 'x' loop ;\n"
    severities = [found(text.format(other), "unproductive-rule")[0].severity for other in ("", "| 'b'")]
    assert severities == ["error", "warning"]


def test_nothing_can_come_after_the_end_of_input():
    text = "file -> item file | EOF\nitem -> x | begin file end\n"
    [finding] = found(text, "unproductive-rule")
    assert marks(text, "unproductive-rule") == [("unproductive-rule", "begin file end")]
    assert finding.severity == "warning"
    assert "`end` cannot come after `file`" in finding.message


def test_a_nullable_rule_may_follow_the_end_of_input():
    assert not found("top -> file rest\nfile -> x EOF\nrest -> y | ε", "unproductive-rule")


def test_rules_that_only_an_unused_rule_uses_are_part_of_its_finding():
    [finding] = found("top -> a b c\nb -> x\nc -> y\nlost -> inner\ninner -> z", "unreachable-rule")
    assert (finding.rule, len(finding.related), finding.remedies) == ("lost", 1, ())
    assert "`inner`" in finding.message


def test_a_start_rule_that_stands_last():
    text = 'digit = "0" | "1" .\nnum = digit { digit } .\npair = num "," num .\n'
    [finding] = Document(text).findings
    assert "`%start pair`" in finding.message
    assert not Document(f"{finding.remedies[0].directive}\n{text}").findings


def test_a_last_rule_that_leads_to_a_recursive_first_one():
    [finding] = found("F -> id | ( E )\nE -> F + E | F\nProgram -> E end", "unreachable-rule")
    assert finding.remedies[0].directive == "%start Program"
