"""An edited document equals a fresh one, and reuses what the edit left alone."""

from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.document import Document
from grammar_ls.output.findings.json import finding_json
from grammar_ls.output.sets.json import analysis_json
from tests.support.grammars import bnf_texts, ebnf_texts

FRAGMENTS = [
    *"SABCDabce01|()[]{}*+?;.,:=$#'\"<>-ε \n\r",
    *["\r\n", " | ", " -> ", "\nA -> ", "\nE -> a", "\n  | b", " ; B = ", "/*", "*/", "(* ", " *)", "// x", "\n\n"],
    *["%start B\n", "%token a\n", "%epsilon e\n", "%notation bnf\n", "\n2. ", "eps", '"+"', " + ", "aSb", "A-B", "é"],
    "\n# grammar-ls: ignore[left-recursion]\n",
]
CHANGES = st.lists(st.tuples(st.integers(0, 400), st.sampled_from([0, 0, 1, 2, 9]), st.sampled_from(["", *FRAGMENTS])))
SOUP = st.lists(st.sampled_from(FRAGMENTS), max_size=30).map("".join)


def everything(document):
    grammar = document.grammar
    remedies = [
        (title, directive, [(grammar.span(place), text) for place, text in replacements])
        for finding in document.findings
        for title, directive, replacements in finding.remedies
    ]
    findings = [finding_json(grammar, finding, "") for finding in document.findings]
    return [vars(block) for block in grammar.blocks], analysis_json(document.analysis), findings, remedies


def assert_follows(document, text):
    before = everything(document)
    edited = document.edited(text)
    assert "".join(block.text for block in edited.grammar.blocks) == text
    assert everything(edited) == everything(Document(text))
    assert everything(document) == before
    return edited


@settings(max_examples=2 * settings().max_examples)
@given(bnf_texts() | ebnf_texts().map(lambda text: text.removeprefix("%notation ebnf\n")) | SOUP, CHANGES)
def test_any_keystrokes_equal_a_fresh_read(text, changes):
    document = Document(text)
    for at, removed, inserted in changes:
        at %= len(text) + 1
        text = text[:at] + inserted + text[at + removed :]
        document = assert_follows(document, text)


@settings(max_examples=2 * settings().max_examples)
@given(st.sampled_from([bnf_texts(list("SABCDFGH"), "abcd"), ebnf_texts()]), st.data())
def test_replacing_adding_and_removing_rules_equals_a_fresh_analysis(texts, data):
    lines = data.draw(texts).splitlines(keepends=True)
    spare = data.draw(texts).splitlines(keepends=True) + lines
    document = Document("".join(lines))
    for _ in range(6):
        at = data.draw(st.integers(0, len(lines)))
        lines[at : at + data.draw(st.integers(0, 1))] = data.draw(st.lists(st.sampled_from(spare), max_size=1))
        document = assert_follows(document, "".join(lines))


def lines_of(pattern, names, words):
    alternatives = st.lists(st.lists(st.sampled_from(names + words), max_size=3).map(" ".join), min_size=1, max_size=2)
    return st.builds(pattern.format, st.sampled_from(names), alternatives.map(" | ".join))


@given(
    st.sampled_from(
        [
            ("grammar G;\n", lines_of("{} : {} ;\n", ["a", "b", "c", "d"], ["X", "'x'", "~X", "b?", "(c | X)*"])),
            ("", lines_of("{} -> {}\n", ["term", "terms", "expr"], ["trem", "exprs", "Expr", "'+'", '"+"', "+"])),
        ]
    ),
    st.data(),
)
def test_inferred_start_rules_and_slips_follow_edits(kind, data):
    header, line = kind
    lines = data.draw(st.lists(line, max_size=4))
    document = Document(header + "".join(lines))
    for _ in range(5):
        at = data.draw(st.integers(0, len(lines)))
        lines[at : at + data.draw(st.integers(0, 1))] = data.draw(st.lists(line, max_size=1))
        document = assert_follows(document, header + "".join(lines))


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
    for number in range(1200):
        document = document.edited(f"S -> t{number}\n")
    assert len(document.analysis.cfg.keys) < 600
    assert analysis_json(document.analysis)["rules"][0]["first"] == ["t1199"]
