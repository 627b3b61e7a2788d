import pickle

import pytest

from grammar_ls.document import Document
from grammar_ls.ide.actions.menu import Key, menu, resolve
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.edits import apply_edits
from tests.support.rewriting import check, marked


def test_a_rewrite_is_a_quick_fix_on_its_finding_and_a_refactoring_in_all_the_rule():
    def kinds(text):
        found = [action for action in menu(*marked(text)) if action.title == "Left-factor `S`"]
        return [(action.kind, action.preferred, [finding.code for finding in action.findings]) for action in found]

    refactoring = ("refactor.rewrite", False, [])
    assert kinds("S -> a b\n   | ‸a c\n") == [("refactor.rewrite", True, ["first-first-conflict"])]
    assert kinds("‸S -> x\n   | a b\n   | a c\n") == [refactoring]
    assert kinds("S -> x\n‸   | y\n   | a b | a c\n") == [refactoring]


def test_nothing_is_offered_in_a_clean_or_empty_file():
    assert menu(*marked("‸S -> a | b\n")) == menu(*marked("‸")) == []


def test_a_broken_rule_says_why_it_has_no_rewrites():
    check("Make `s`", '‸s : "+" ( a | "+" ;\n', disabled="`s` cannot be read")


def test_other_rules_can_be_rewritten_beside_a_broken_one():
    document, span = marked('‸s : "+" a | "+" b ;\nt : ( ;\n')
    assert apply_edits(document.text, menu(document, span)[0].change.edits) == 's : "+" ( a | b ) ;\nt : ( ;\n'


def test_a_large_file_gets_keys_that_resolve_from_the_text_alone():
    document, span = marked("‸S -> S a | R0\n" + "".join(f"R{n} -> b R{n + 1}\n" for n in range(2000)) + "R2000 -> c\n")
    actions = menu(document, span)
    assert not any(action.change for action in actions if action.kind != "quickfix")
    action = pickle.loads(pickle.dumps(resolve(Document(document.text), actions[0].key)._replace(document=None)))
    assert apply_edits(document.text, action.edits).startswith("S -> R0 S'\nS' -> a S' | ε\nR0 ->")


@pytest.mark.parametrize("key", [Key("nothing", 0, 0), Key("inline", 99, 99)])
def test_an_unknown_key_is_refused(key):
    with pytest.raises(Refused):
        resolve(Document("S -> a\n"), key)


def test_make_ll1_for_a_rule_removes_the_left_recursion_in_its_way():
    rules = "L -> L . id | id\nT -> T a | a\n"
    after = "S -> id S'\nS' -> L' = T | ( )\nL' -> . id L' | ε\nT -> T a | a\n"
    check("Make `S`", f"‸S -> L = T | id ( )\n{rules}", after)
    check("Make `S`", f"‸S -> L = T | id ( )\n# grammar-ls: ignore[left-recursion]\n{rules}", disabled="`L` is left-")


def test_make_ll1_for_a_rule_leaves_the_others():
    check("Make `T`", "S -> S + T | T\n‸T -> a b | a\n", "S -> S + T | T\nT -> a T'\nT' -> b | ε\n")
    check("Make LL(1)", "S -> S + T | T\n‸T -> a b | a\n", "S -> T S'\nS' -> + T S' | ε\nT -> a T'\nT' -> b | ε\n")
    check("Make `S`", "‸S -> a S a | b S b | ε\n", disabled="is not mended")
