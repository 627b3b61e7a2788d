"""An edited document equals a fresh one, and reuses what the edit left alone."""

from functools import partial

from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.document import Document
from grammar_ls.output.findings.json import finding_json
from grammar_ls.output.sets.json import analysis_json
from tests.support.dice import rolled
from tests.support.grammars import bnf_text, bnf_texts, ebnf_text
from tests.support.histories import keystrokes, line_changes
from tests.support.profiles import tries

FRAGMENTS = [
    *"SABCDabce01|()[]{}*+?;.,:=$#'\"<>-ε \n\r",
    *["\r\n", " | ", " -> ", "\nA -> ", "\nE -> a", "\n  | b", " ; B = ", "/*", "*/", "(* ", " *)", "// x", "\n\n"],
    *["%start B\n", "%token a\n", "%epsilon e\n", "%notation bnf\n", "\n2. ", "eps", '"+"', " + ", "aSb", "A-B", "é"],
    "\n# grammar-ls: ignore[left-recursion]\n",
]


def everything(document):
    grammar = document.grammar
    remedies = [
        (title, directive, [(grammar.span(place), text) for place, text in replacements])
        for finding in document.findings
        for title, directive, replacements in finding.remedies
    ]
    findings = [finding_json(grammar, finding, "") for finding in document.findings]
    return [vars(block) for block in grammar.blocks], analysis_json(document.analysis), findings, remedies


def assert_follows(versions):
    document = Document(versions[0])
    state = everything(document)
    for text in versions[1:]:
        edited = document.edited(text)
        assert "".join(block.text for block in edited.grammar.blocks) == text
        new_state = everything(edited)
        assert new_state == everything(Document(text))
        assert everything(document) == state
        document, state = edited, new_state


def soup(dice):
    return "".join(dice.picks(FRAGMENTS, 0, 30))


def typed_versions(dice):
    text = dice.pick([bnf_text, ebnf_text, soup])(dice).removeprefix("%notation ebnf\n")
    return keystrokes(dice, text, ["", *FRAGMENTS], [0, 0, 1, 2, 9], 15)


@tries(200)
@given(rolled(typed_versions, size=200))
def test_any_keystrokes_equal_a_fresh_read(versions):
    assert_follows(versions)


def versions_by_rules(dice):
    make = dice.pick([partial(bnf_text, names=list("SABCDFGH"), terminals="abcd"), ebnf_text])
    text = make(dice)
    return line_changes(dice, text, (make(dice) + text).splitlines(keepends=True), 6)


@tries(200)
@given(rolled(versions_by_rules, size=250))
def test_replacing_adding_and_removing_rules_equals_a_fresh_analysis(versions):
    assert_follows(versions)


def versions_with_guesses(dice):
    """ANTLR grammars, which name no start rule, or native ones with names that resemble each other."""
    header, form, names, words = dice.pick(
        [
            ("grammar G;\n", "{} : {} ;\n", ["a", "b", "c", "d"], ["X", "'x'", "~X", "b?", "(c | X)*"]),
            ("", "{} -> {}\n", ["term", "terms", "expr"], ["trem", "exprs", "Expr", "'+'", '"+"', "+"]),
        ]
    )

    def line():
        alternatives = dice.several(lambda: " ".join(dice.picks(names + words, 0, 3)), 1, 2)
        return form.format(dice.pick(names), " | ".join(alternatives))

    return [
        header + text for text in line_changes(dice, "".join(dice.several(line, 0, 4)), dice.several(line, 5, 5), 5)
    ]


@given(rolled(versions_with_guesses))
def test_inferred_start_rules_and_misspellings_follow_edits(versions):
    assert_follows(versions)


@given(bnf_texts(), st.integers(0, 9), st.sampled_from([" a", " | b B", " # note", ' "open', " |"]))
def test_untouched_rules_are_the_same_objects(text, number, typed):
    before = Document(text)
    lines = text.splitlines()
    number %= len(lines)
    lines[number] += typed
    after = before.edited("\n".join(lines) + "\n")
    same = [old is new for old, new in zip(before.grammar.definitions, after.grammar.definitions, strict=True)]
    assert same == [index != number for index in range(len(lines))]


def test_rules_on_one_line_are_reused():
    before = Document('a = b "+" ; b = c ; c = "x" ;')
    after = before.edited('a = b "+" ; b = c c ; c = "x" ;')
    pairs = zip(before.grammar.definitions, after.grammar.definitions, strict=True)
    assert [old is new for old, new in pairs] == [True, False, True]


def test_comments_and_spacing_recompute_no_sets():
    before = Document('list = item ( "," item )* ;\nitem = "x" | "x" "y" ;\n')
    after = before.edited('# lists\nlist =  item ( ","  item )* ; // more\n\nitem = "x" /* c */ | "x" "y" ;\n')
    assert after.analysis.sets.first is before.analysis.sets.first
    assert after.analysis.sets.follow is before.analysis.sets.follow


def test_findings_far_from_an_edit_are_reused():
    before = Document("S -> A B\nA -> a | a b\nB -> c\n")
    [finding] = before.findings
    assert before.edited("S -> A B\nA -> a | a b\nB -> c d\n").findings[0].message is finding.message


def test_names_that_were_only_typed_on_the_way_are_forgotten():
    document = Document("S -> a\n")
    for number in range(0, 1200, 5):
        document = document.edited("S -> " + " ".join(f"t{number + back}" for back in (4, 3, 2, 1, 0)))
    assert len(document.analysis.cfg.keys) < 600
    assert analysis_json(document.analysis)["rules"][0]["first"] == ["t1199"]
