"""Grammars as standards, manuals and READMEs print them."""

import random

import pytest

from grammar_ls.document import Document
from grammar_ls.grammar.model import mentions
from tests.support.reading import READING, marks, rules_of

MARKDOWN = """# Toy

The rules:

```ebnf
top -> x rest
```

```python
import os
def main(): ...
```

~~~
rest -> y | ε
~~~

That is all.
"""
ISO = """(* see 1 *) whole number = digit, { digit }
  (* | is no sign here *);
digit = ? any digit ? | other sign ;
other sign = "+" ;
"""
W3C = """[1] Num ::= [+-]? Ch+ [ \\t]* ";"
( #x41 | Ch )  [ vc: Small ]
[2a] Ch ::= [^"; \\t+-] | [#x0009-#x000A] "!"
"""


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        (MARKDOWN, "top: x·rest / rest: y | "),
        (f"%start rest\n{MARKDOWN}", "top: x·rest / rest: y | "),
        (ISO, 'whole number: digit·{ digit } / digit: ? any digit ? | other sign / other sign: "+"'),
        (W3C, 'Num: [+-]?·Ch+·[ \\t]*·";"·( #x41 | Ch ) / Ch: [^"; \\t+-] | [#x0009-#x000A]·"!"'),
        ("K → a K b ∣ ε\n  ∣ c", "K: a·K·b |  | c"),
        ("⟨list⟩ ::= x ⟨list⟩ | y", "⟨list⟩: x·⟨list⟩ | y"),
        ("row ::= Cell {`;´ Cell} [`,´]\nCell ::= `x' | «y»", "row: Cell·{`;´ Cell}·[`,´] / Cell: `x' | «y»"),
        ('Lit = `"` { ch } `"` .\nch = /* any letter */ .', 'Lit: `"`·{ ch }·`"` / ch: ? any letter ?'),
        ('opt = "+" opt | none ;\nnone = /* empty */ ;', 'opt: "+"·opt | none / none: '),
        ("cmd -> go |\nstop | wait", "cmd: go | stop | wait"),
        ("cmd ->\ngo | stop\n", "cmd: go | stop"),
        ('cmd = "go" [ up\ndown ] "!"', 'cmd: "go"·[ up down ]·"!"'),
        ("Text.\n```haskell\ntop ::= x | y\n```\n", "top: x | y"),
        ("1. cmd -> go far\naway\n2. cmd -> stop", "cmd: go·far·away | stop"),
        ("S -> P S*\nS* -> + P S* | epsilon\nP -> * x", "S: P·S* / S*: +·P·S* |  / P: *·x"),
        ("<hex> ::= a | b | c | d | e | f", "<hex>: a | b | c | d | e | f"),
        ("line -> args ; | ;\nargs -> NUM | empty", "line: args·; | ; / args: NUM | "),
        ('s = "let" name ;\nname = "a" { "a" } ;', 's: "let"·name / name: "a"·{ "a" }'),
        ("%notation bnf\nS -> [+-] | ? a b ?", "S: [·+·-·] | ?·a·b·?"),
        ('n = [[0-9]] [arg-list] "+"\narg-list = "x"', 'n: [[0-9]]·[arg-list]·"+" / arg-list: "x"'),
    ],
)
def test_read_as_meant(text, rules):
    assert (rules_of(text), marks(text, *READING)) == (rules, [])


@pytest.mark.parametrize("text", ["cmd -> go |\n\nstop now", "cmd -> go\nstop now", "cmd -> go |\nstop now -> x"])
def test_a_line_in_the_margin_needs_a_sign_that_it_goes_on(text):
    assert marks(text, "syntax-error") == [("syntax-error", "now")]


def test_a_rule_outside_the_fences_is_not_skipped_in_silence():
    assert marks(f"{MARKDOWN}\nlost -> a | b\n") == [("ambiguous-notation", "lost -> a | b")]


@pytest.mark.parametrize(
    ("written", "keys"),
    [
        ("[a-cX-Z_]", ["[X-Z_a-c]"]),
        ("[^'\\]", ["[^'#x5C]"]),
        ("[^\\]\\n]", ["[^#xA#x5D]"]),
        ("[\\d.]", ["[.0-9]"]),
        ("[eE]", ["[Ee]"]),
        ("[01]", ["[01]"]),
        ("#x41", ['"A"']),
        ("[#x41]", ['"A"']),
        ('"a".."c"', ['"a"', '"b"', '"c"']),
        ("'0'-'2'", ['"0"', '"1"', '"2"']),
        ('"A" | … | "C"', ['"A"', '"B"', '"C"']),
        ('"\\u0100".."\\u0300"', ["[#x100-#x300]"]),
    ],
)
def test_the_characters_of_classes_and_ranges(written, keys):
    [rule] = Document(f"%notation ebnf\nc = {written}").grammar.definitions
    assert [symbol.key for symbol in mentions(rule.alternatives)] == keys


@pytest.mark.parametrize(("other", "clash"), [("[x-z0-9]", True), ('"m"', True), ("[^a-z]", False), ("[0-9]", False)])
def test_classes_clash_where_they_overlap(other, clash):
    assert bool(marks(f'c = [a-z] "+" | {other} "-"', "first-first-conflict")) == clash


@pytest.mark.parametrize(
    ("text", "follow"),
    [
        ("file -> items EOF\nitems -> x items | ε", ["$"]),
        ("file -> items <EOF>\nitems -> x items | ε", ["$"]),
        ("file -> items EOF ( n )\nitems -> x items | ε", ["EOF"]),
        ("%token EOF /end/\nfile -> items EOF\nitems -> x items | ε", ["EOF"]),
    ],
)
def test_a_closing_eof_is_the_end_of_input(text, follow):
    analysis = Document(text).analysis
    assert analysis.cfg.spell_set(analysis.sets.follow[analysis.cfg.numbers["items"]]) == follow


@pytest.mark.parametrize("text", [MARKDOWN, ISO, W3C, "S -> P S* EOF\nS* -> + P S* | {}\nP -> [a-z]+ ∣ `x`\n"])
def test_an_edited_file_equals_a_fresh_one(text):
    def view(document):
        findings = [(f.code, f.message, document.grammar.span(f.place)) for f in document.findings]
        return [vars(block) for block in document.grammar.blocks], findings

    signs = [*"[]()?*|'\"`\n ;.-^#=,", "\n```\n", "EOF", "%prec ", "->", "(*", "a b", "", ""]
    rng = random.Random(1)
    for _ in range(12):
        document = Document(text)
        for _ in range(6):
            at = rng.randrange(len(document.text))
            document = document.edited(document.text[:at] + rng.choice(signs) + document.text[at + rng.randrange(3) :])
            assert view(document) == view(Document(document.text))


def test_a_sentence_below_the_rules_is_no_part_of_the_last():
    text = "S → a S | b\n\nwhere S is the start."
    assert (rules_of(text), marks(text)) == ("S: a·S | b", [("ambiguous-notation", "where S is the start.")])
