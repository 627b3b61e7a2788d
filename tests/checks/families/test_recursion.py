from grammar_ls.document import Document


def test_a_prefix_operator_is_named_by_its_last_sign_that_is_not_empty():
    messages = [finding.message for finding in Document("S -> a | S | a A S\nA -> ε\n").findings]
    assert any("`a` has no precedence" in message for message in messages)
