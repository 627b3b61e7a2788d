import pytest

from grammar_ls.analysis.token_rules import conflicting_token_rules, token_rules
from grammar_ls.document import Document

LETTERS = 'letter = "a".."z" ;\ndigit = "0" | "1" | "2" ;\n'


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ('s = "let" id num ;\nid = letter { letter | digit } ;\nnum = digit { digit } ;\n' + LETTERS, ["id", "num"]),
        ('s = "go" real ;\nreal = int "." int ;\nint = digit { digit } ;\n' + LETTERS, ["real"]),
        ('s = "go" ( real | int ) ;\nreal = int "." int ;\nint = digit { digit } ;\n' + LETTERS, ["int", "real"]),
        ('s = "do" names ;\nnames = id { "," id } ;\nid = letter { letter } ;\n' + LETTERS, ["id"]),
        ('s = var "to" fname ;\nvar = id ;\nfname = id ;\nid = letter { letter } ;\n' + LETTERS, ["id"]),
        ('s = num "-" "go" ;\nnum = [ "-" ] int ;\nint = digit { digit } ;\n' + LETTERS, ["int"]),
        ("S -> go N\nN -> N D | D\nD -> 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9\n", ["N"]),
        ("S -> go L\nL -> L + digit | digit\n", []),
        ("S -> x A\nA -> a A | b A | ε\n", []),
    ],
)
def test_rules_that_spell_tokens_are_found(text, names):
    analysis = Document(text).analysis
    assert sorted(analysis.cfg.keys[rule] for rule in token_rules(analysis).tokens) == names


def test_they_are_marked_only_where_they_cause_a_conflict():
    rules = "id = letter { letter } ;\n" + LETTERS
    assert not conflicting_token_rules(Document('s = id ";" ;\n' + rules).analysis)
    assert conflicting_token_rules(Document("s = id id ;\n" + rules).analysis) == ["id"]
