"""`failed-example`."""

import subprocess
import sys

import pytest
from hypothesis import given

from grammar_ls import limits
from grammar_ls.checks import samples as running
from grammar_ls.document import Document
from tests.support.dice import rolled
from tests.support.grammars import bnf_text, ebnf_text
from tests.support.histories import line_changes
from tests.support.profiles import tries
from tests.support.reading import marks

SUMS = "%token num /[0-9]+/\nE -> E + T | T\nT -> num | ( E )\n"


def told(document):
    """Each finding about a sample, with a caret where its mark begins."""
    found = []
    for finding in document.findings:
        if finding.code in ("failed-example", "limit-exceeded"):
            start, end = document.grammar.span(finding.place)
            line = document.text[document.text.rfind("\n", 0, start) + 1 : start]
            found.append((f"{line}‸{document.text[start:end]}", finding.message))
    return found


@pytest.mark.parametrize(
    ("line", "mark", "message"),
    [
        (
            "%accept 1 + 2 34 + 5",
            "%accept 1 + 2 ‸34",
            "`E` rejects this input: found `34`, read as `num`, where only `+` or the end of input can come",
        ),
        ("%accept ( 1 +", "%accept ( 1 ‸+", "`E` rejects this input: the input ends where only `(` or `num` can come"),
        (
            "%accept (1 - 2)  # minus",
            "%accept (1 ‸-",
            "`E` rejects this input: found `-`, which is no token of the grammar, where only `)` or `+` can come",
        ),
        (
            "%accept(T) 1 + 2",
            "%accept(T) 1 ‸+",
            "`T` rejects this input: found `+` where only the end of input can come",
        ),
        ("%accept", "‸%accept", "`E` rejects this input: the input ends where only `(` or `num` can come"),
        ("%reject 1 + 2", "%reject ‸1 + 2", "`E` accepts this input, which it should reject"),
    ],
)
def test_a_failed_example(line, mark, message):
    assert told(Document(f"{SUMS}{line}\n")) == [(mark, message)]


@pytest.mark.parametrize(
    "text",
    [
        SUMS + "%accept (1+2)+3\n%accept(T) (1)\n%reject 1 +\n%reject\n%reject ?\n",
        "E -> E + E | n\n%accept n + n + n + n\n%reject n n\n",
        "S -> A | S S | ε\nA -> S | a\n%accept a a a\n%accept\n%accept ε\n%reject b\n",
        "S -> a S\n%reject a\n",
        "%accept a\n",
    ],
)
def test_samples_that_hold(text):
    assert told(Document(text)) == []


def test_a_name_that_needs_a_pattern():
    def message(line):
        return told(Document(f"F -> id | num | if F\n%accept {line}\n"))[0][1]

    assert message("42").endswith("\nhelp: to read it as `num`, add `%token num /[0-9]+/`")
    assert message("if x").endswith(r"to read it as `id`, add `%token id /\w+/`")
    assert message("?").endswith("can come")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("%greedy id\nCall -> go Args id\nArgs -> id Args | ε\n%accept go id\n", "lost to `%greedy id`"),
        ("S -> a | a b  # grammar-ls: ignore[first-first-conflict]\n%accept a b\n", "lost to an ignored conflict"),
        ("%nonassoc <\nE -> E < E | n\n%accept n < n < n\n", "lost to `%nonassoc`"),
        ("%nonassoc <\nE -> E < E | n\n%reject n < n < n\n", None),
        ("%nonassoc <\nS -> E | n ;\nE -> E < E | n\n%accept n ;\n%reject n < n < n\n", None),
        ('%skip /#.*/\n%lexical name\n%accept ab + c\ns = name { "+" name } ;\nname = "a".."z"+ ;\n', None),
    ],
)
def test_samples_follow_the_decisions_and_the_scanner(text, note):
    assert [note in message for _, message in told(Document(text))] == [True] * bool(note)


def test_other_faults_are_not_echoed():
    assert marks('s = "+" t ;\nt = ( "b" ;\n%accept + b\n', "failed-example") == []
    assert marks("S -> a\n%accept(Term) a\n") == [("undefined-symbol", "Term")]
    assert marks("%token a /x/ b /y(/\nS -> a b\n%accept x y\n") == [("syntax-error", "(")]


def test_a_failed_example_can_be_ignored():
    assert marks("S -> a\n%accept b  # grammar-ls: ignore[failed-example]\n") == []


@pytest.mark.parametrize(
    ("declared", "mark"),
    [("n /(/", "("), ("n /[0-9+/", "["), ("n /[0-9]+", "/[0-9]+"), (r"n /\d+", r"/\d+"), (r"n / /\ [ ] /=", None)],
)
def test_a_bad_pattern_is_reported_without_any_sample(declared, mark):
    assert marks(f"%token {declared}\nS -> n\n") == ([("syntax-error", mark)] if mark else [])


def test_a_pattern_that_would_backtrack_for_ever():
    text = f"%token x /(a+)+b/\nS -> x\n%reject {'a' * 5_000}\n%accept {'a' * 5_000}b\n"
    assert marks(text) == []


def test_the_work_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "SAMPLE_STEPS", 2_000)
    monkeypatch.setattr(limits, "ALL_SAMPLES_STEPS", 5_000)
    samples = "".join(f"%accept {'a ' * size}\n" for size in range(100, 110))
    document = Document(f"%token b /b+/\nS -> S S | a | b\n%accept {'b' * 3_000}\n{samples}")
    assert [message for _, message in told(document)] == [
        "this sample is not checked: matching the `%token` patterns takes more than 2,000 steps",
        *["this sample is not checked: parsing it takes more than 2,000 steps"] * 2,
        "the samples have used their 5,000 steps: 8 samples not checked, from here on",
    ]
    assert told(document.edited(document.text + "# more\n")) == told(document)


def test_a_sample_runs_again_only_if_the_edit_bears_on_it(monkeypatch):
    runs = []
    run = running._run
    monkeypatch.setattr(running, "_run", lambda *given: runs.append(given[2][0].text) or run(*given))
    document = Document("Start -> a Aa | b Bb\nAa -> x\nBb -> y Cc\nCc -> z\n%accept a x\n%accept b y z\n")
    assert (told(document), runs) == ([], ["a", "b"])
    document = document.edited(document.text.replace("-> z", "-> z w"))
    assert (len(told(document)), runs) == (1, ["a", "b", "b"])


def versions_with_samples(dice):
    def sample():
        return f"%{dice.pick(['accept', 'reject'])}{dice.pick(['', '(A)'])} {''.join(dice.picks('abc', 0, 3))}\n"

    make = dice.pick([bnf_text, ebnf_text])
    text = make(dice) + "".join(dice.several(sample, 2, 6))
    spare = [*make(dice).splitlines(keepends=True), "%token a /b+/\n", "%start A\n", "B -> ( '\n"]
    return line_changes(dice, text, spare, 3)


@tries(33)
@given(rolled(versions_with_samples, size=250))
def test_reused_results_equal_fresh_ones(versions):
    document = Document(versions[0])
    for text in versions:
        document = document.edited(text)
        assert told(document) == told(Document(text))


def test_a_file_without_samples_loads_no_parser():
    code = "import sys; from grammar_ls.document import Document; Document('S -> a').findings; print(*sys.modules)"
    assert "grammar_ls.parsers" not in subprocess.check_output([sys.executable, "-c", code], text=True)
