from grammar_ls.document import Document


def test_a_rule_becomes_productive_when_the_rule_that_held_it_back_becomes_a_terminal():
    before = Document("S -> a | T\nT -> b U\nU -> U c\n")
    after = before.edited("S -> a | T\nT -> b U\n")
    assert "unproductive-rule" in {finding.code for finding in before.findings}
    assert "unproductive-rule" not in {finding.code for finding in after.findings}
    assert after.analysis.productive[after.analysis.cfg.numbers["T"]]
