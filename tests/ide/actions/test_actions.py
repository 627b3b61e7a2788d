"""The menu: what it lists, in which order, and what choosing an entry gives."""

import pickle

import pytest

from grammar_ls.document import Document
from grammar_ls.ide.actions.catalog import all_actions
from grammar_ls.ide.actions.menu import Key, menu, resolve, tried_menu
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.edits import apply_edits
from tests.support.choosing import chosen, marked, preferred, titles


def test_each_action_is_found_under_the_name_of_its_module():
    assert len(all_actions()) > 15
    for name, action in all_actions().items():
        assert action.offers.__module__.endswith(name.replace("-", "_"))


def test_a_rewrite_is_a_quick_fix_on_its_finding_and_a_refactoring_in_all_the_rule():
    def listed(text):
        [entry] = [entry for entry in tried_menu(*marked(text)) if entry.title == "Left-factor `S`"]
        return entry.preferred, [code for code, _ in entry.findings]

    assert listed("S -> a b\n   | ‸a c\n") == (True, ["first-first-conflict"])
    assert listed("‸S -> x\n   | a b\n   | a c\n") == listed("S -> x\n‸   | y\n   | a b | a c\n") == (False, [])


def test_nothing_is_offered_in_a_clean_rule_or_an_empty_file():
    assert titles("S -> ‸a | b\n") == titles("‸") == []


def test_other_rules_can_be_rewritten_beside_a_broken_one():
    assert titles('‸s : "+" ( a | "+" ;\n') == ["Add the missing `)`"]
    assert chosen("Left", '‸s : "+" a | "+" b ;\nt : ( ;\n') == 's : "+" ( a | b ) ;\nt : ( ;\n'


def test_a_key_resolves_from_the_text_alone():
    document, span = marked("‸S -> S a | R0\n" + "".join(f"R{n} -> b R{n + 1}\n" for n in range(200)) + "R200 -> c\n")
    key = pickle.loads(pickle.dumps(menu(document, span)))[0].key
    edits = resolve(Document(document.text), key).edits
    assert apply_edits(document.text, edits).startswith("S -> R0 S'\nS' -> a S' | ε\nR0 ->")


@pytest.mark.parametrize("key", [Key("nothing", 0, 0), Key("inline", 99, 99)])
def test_an_unknown_key_is_refused(key):
    with pytest.raises(Refused):
        resolve(Document("S -> a\n"), key)


def test_make_ll1_for_a_rule_removes_the_left_recursion_in_its_way():
    rules = "L -> L . id | id\nT -> T a | a\n"
    after = "S -> id S'\nS' -> L' = T | ( )\nL' -> . id L' | ε\nT -> T a | a\n"
    assert chosen("Make `S`", f"‸S -> L = T | id ( )\n{rules}") == after
    with pytest.raises(Refused, match="`L` is left-"):
        chosen("Make `S`", f"‸S -> L = T | id ( )\n# grammar-ls: ignore[left-recursion]\n{rules}", menu)


def test_make_ll1_for_a_rule_leaves_the_others():
    text = "S -> S + T | T\n‸T -> a b | a\n"
    assert chosen("Make `T`", text, menu) == "S -> S + T | T\nT -> a T'\nT' -> b | ε\n"
    assert chosen("Make LL(1)", text) == "S -> T S'\nS' -> + T S' | ε\nT -> a T'\nT' -> b | ε\n"


@pytest.mark.parametrize(
    ("text", "useless"),
    [
        ("E -> ‸E + T | E - T | T\nT -> n\n", "Left-factor"),
        ("E -> ‸E + T | T\nT -> n\n", "Inline"),
        ("S -> x E\n‸E -> ( E ) | n\n", "Inline"),
        ("S -> ‸a S a | b S b | ε\n", "Make"),
        ("S -> A | ‸B | C\nA -> ( A ) | x\nB -> ( B ) | x\nC -> c d | c e\n", "Make"),
    ],
)
def test_what_cannot_help_is_not_offered(text, useless):
    assert [title for title in titles(text) if title.startswith(useless)] == []


@pytest.mark.parametrize(
    ("text", "beginnings"),
    [
        ("S -> a b | ‸a c | T\nT -> x y | x z\n", ["Left-factor `S`", "Left-factor every", "Make LL(1)", "Ignore"]),
        ("E -> ‸E + a b | E + a | n\n", ["Remove immediate", "Declare precedence", "Make LL(1)", "Ignore"]),
        ("E -> ‸E - T | T\nT -> T / n | n\n", ["Declare precedence", "Remove immediate", "Settle every", "Ignore"]),
        ("E -> ‸E + E | E * E | n\n", ["Declare precedence", "Write one rule", "Settle every", "Ignore"]),
        ("%token a\nS -> a | a ‸x y\n", ["Declare x", "Declare every", "Create the rule x", "Ignore"]),
    ],
)
def test_a_menu_keeps_its_four_most_useful_entries(text, beginnings):
    assert [title[: len(start)] for title, start in zip(titles(text), beginnings, strict=True)] == beginnings


def test_a_selection_can_be_extracted_however_long_the_menu():
    assert "Extract into a rule" in titles("S -> a b | ‸a c‸ d | T\nT -> x y | x z\n")


def test_like_findings_are_mended_at_once():
    text = "E -> ‸E + T | T\n# products\nT -> T * F | F\nF -> n | ( E )\n"
    assert titles(text)[:2] == [
        "Remove immediate left recursion from `E`",
        "Remove immediate left recursion from every rule",
    ]
    after = chosen("Remove immediate left recursion from every", text)
    assert after == "E -> T E'\nE' -> + T E' | ε\n# products\nT -> F T'\nT' -> * F T' | ε\nF -> n | ( E )\n"
    assert chosen("Declare every", "%token id\nS -> ‸fn id | let id\n").startswith("%token id\n%token fn\n%token let\n")
    assert not any("every rule" in title for title in titles("E -> ‸E + n | n\n"))


def test_each_finding_on_a_line_has_its_own_preferred_fix():
    assert preferred("%token a b c\nS -> a b | ‸a c | zz\n") == "Left-factor `S`"
    assert preferred("%token a b c\nS -> a b | a c | ‸zz\n") == "Declare zz as a terminal"


def test_a_conflict_in_a_rule_in_doubt_is_mended_by_settling_the_doubt():
    entries = tried_menu(*marked("S -> a S | ‸a b | e\n"))
    assert entries[0].preferred
    assert entries[0].title.startswith("Read ")
    assert all("doubt" in entry.disabled for entry in entries if entry.kind != "quickfix")


def test_extract_tells_where_the_new_name_is():
    document, span = marked("S -> a ‸b c‸ d\n")
    change = resolve(document, Key("extract", *span))
    assert apply_edits(document.text, change.edits)[change.rename_at :] == "S' -> b c\n"


def test_covering_samples_are_added_once():
    after = chosen("Add samples", '%token num /[0-9]+/\n‸list = "[" [ item { "," item } ] "]" ;\nitem = num | list ;\n')
    lines = after.split("\n\n")[1].splitlines()
    assert all(line.startswith("%accept [") for line in lines), lines
    assert all(part in " ".join(lines) for part in ("[ ]", ",", "1"))
    assert Document(after).findings == []
    with pytest.raises(Refused, match="has them all"):
        chosen("Add samples", after.replace("%accept", "‸%accept", 1))


def test_a_rule_that_ends_the_input_becomes_a_start_rule_rather_than_go():
    text = 'line = e ";" EOF ;\n‸file = { e } EOF ;\ne = "x" ;\n'
    assert preferred(text) == "Start at file too"
    assert chosen("Start", text).startswith("%start line file\n")


def test_the_preferred_fix_keeps_a_large_unreachable_part():
    def chain(name, length):
        return "".join(f"{name}{n} -> b {name}{n + 1}\n" for n in range(length)) + f"{name}{length} -> c\n"

    text = chain("S", 20) + "‸" + chain("R", 5)
    assert titles(text)[:2] == ["Start at R0 too", "Remove the rule R0 and 5 other unreachable rules"]


def test_no_fix_dissolves_the_rule_that_a_misspelt_name_stands_for():
    text = "Top -> Define | ‸Call\nDefine -> id = Top\nCall -> id ( Defin )\n"
    assert "Define ->" in chosen(preferred(text), text)


@pytest.mark.parametrize(
    ("text", "added"),
    [
        ("‸List -> List , item", " | item"),
        ("‸Sum -> n + Sum | n - Sum", " | n"),
        ("E -> n Tail\n‸Tail -> + n Tail", " | ε"),
    ],
)
def test_a_list_without_an_end_gets_its_base_case(text, added):
    assert chosen(preferred(text), text) == text.replace("‸", "") + added


def test_a_hint_has_no_preferred_fix_and_its_rewrites_are_refactorings():
    entries = tried_menu(*marked("grammar G;\ns : A B | ‸A C ;\nA : 'a' ; B : 'b' ; C : 'c' ;\n"))
    assert [(entry.title, entry.preferred) for entry in entries if entry.findings] == [
        ("Ignore first-first-conflict in s", False)
    ]
    assert "Left-factor `s`" in [entry.title for entry in entries]
