"""Lark itself says which files it refuses, which productions it builds, and which inputs it accepts."""

import random
import re
from pathlib import Path

import lark
import pytest

from grammar_ls.document import Document
from grammar_ls.notations.lark.library import LIBRARY
from tests.support.reading import errors, rules

REFUSED = [
    'start: x\nx: "a"\nx: "b"',
    'start: A\nA: "a"\nA: "b"',
    "start: INT\nINT: /1/\n%import common.INT",
    'start: A\n%declare A\nA: "a"',
    'start: "a"\n%override x: "b"',
    'start: x\n%extend x: "b"\nx: "a"',
    'start: A\n%declare A\n%extend A: "a"',
    'start: t{"a"}\nt{x}: x\n%extend t{y}: y y',
    "start: x",
    "start: X",
    'start: "a"\nunused: x',
    'start: "a"\n%ignore X',
    'start: "a"\n%ignore start',
    'start: A\nA: "a" B',
    'start: A\nA: "a" start',
    'start: A\nA: "a" B\nB: "b" A?',
    "start: A\nA:",
    'start: ""',
    'start: A\nA: "a"*',
    "start: /a?/",
    "start: /(/",
    'start: "a"\n%ignore / */',
    'start: "ab".."c"',
    'start: "a" ~ 3..2',
    'start: A\nA: "a" -> b',
    'start: ("a" -> b)',
    'start: "a" -> B',
    'start: _x\n_x: "a" -> b',
    'start: _x\n?_x: "a"',
    'start: A\n!A: "a"',
    'start: "a"\nmyRule: "b"',
    'start: "a"\n__x: "b"',
    'start: [x] [x]\nx: "a"',
    'start: "a" -> one | "a" -> two',
    '!start: ["a"] ["a"]',
    'start: t{"a"}',
    'start: t{"a", "b"}\nt{x}: x',
    'start: t{"a"}\nt: "b"',
    "start: t\nt{x}: x",
    "start: t{y}\nt{x}: x",
    'start: "a"\nt{x}: x y',
    'start: t{"a", "b"}\nt{x, x}: x',
    'start: t{"a"}\nt{x}: x\nx: "b"',
    'start: "a"\n%import common',
    "start: NOPE\n%import common.NOPE",
    "start: X\n%import .absent.X",
]
ACCEPTED = [
    'start: x? x?\nx: "a"',
    'start: ["a"] ["a"]',
    'start: [_x] [_x]\n_x: "a"',
    'start: "a" | "a"',
    'start: start "a"',
    'start: ("a"?)*',
    'start: "a"\nUNUSED: "b"*',
    'start: A\nA: B "a"\nB: "b"*',
    "start: INT\n%import common.INT\n%import common.INT",
    'start: INT\n%import common.INT\n%override INT: "1"',
    'start: DIGIT\nDIGIT: "1"\n%import common.INT',
    "start: A\n%declare A",
    'start: t{t{"a"}}\nt{x}: x | t{x} x',
    'start: u{t}\nu{f}: f{"a"}\nt{x}: x',
    'start.-1: "a"\nunused{x}: x',
]


def accepts(parser, text):
    try:
        parser.parse(text)
    except lark.LarkError:
        return False
    return True


@pytest.mark.parametrize("text", REFUSED + ACCEPTED)
def test_the_verdict_is_larks(text):
    if text in REFUSED:
        with pytest.raises((lark.LarkError, OSError, AssertionError)):
            lark.Lark(text)
    else:
        lark.Lark(text)
    assert len(errors(text, "t.lark")) in ((1, 2) if text in REFUSED else (0,)), errors(text, "t.lark")


def random_body(rng, depth=2):
    def item():
        if not depth or rng.random() < 0.6:
            return rng.choice("ABCx") + rng.choice(["", "", "", "?", "*", "+", " ~ 1..2"])
        return rng.choice(["({})", "[{}]", "({})*", "({})?"]).format(random_body(rng, depth - 1))

    return " | ".join(" ".join(item() for _ in range(rng.randint(1, 2))) for _ in range(rng.randint(1, 2)))


def test_the_productions_are_larks():
    rng, built = random.Random(1), 0
    for _ in range(120):
        text = f'start: x | {random_body(rng, 1)}\nx: {random_body(rng, 1)}\nA: "a"\nB: "b"\nC: "c"\n'
        grammar = Document(text, Path("t.lark")).grammar
        try:
            theirs = lark.Lark(text).rules
        except lark.GrammarError:
            assert grammar.remarks, text
            continue
        ours = rules(grammar.notation.lr_grammar(grammar))
        for name in "start", "x":
            expected = [
                ["" if s.name[0] == "_" else s.name for s in r.expansion] for r in theirs if r.origin.name == name
            ]
            found = [["" if key[0] == "_" else key for key in body.split()] for body in ours[name]]
            assert ({*map(tuple, found)}, grammar.remarks) == ({*map(tuple, expected)}, ()), text
        built += 1
    assert built > 80


@pytest.mark.parametrize(
    ("text", "inputs"),
    [
        ('start: ("c" W W? | "r" N)+\nW: /[a-z]+/\nN: /\\d+/\n%ignore " "', ["c red r 10", "c red r", "c red 10"]),
        ('start: x\nx: "a"\n%override x: "b"\n%extend x: "c"', ["a", "b", "c"]),
        ('start: A\nA: "a"\n%extend A: "b"', ["a", "b", "c"]),
        ('start: A "a"\nA: "a"\n%override A: "b"', ["aa", "ba"]),
        ('start: "[" sep{N, ","} "]"\nsep{x, s}: x (s x)*\n%extend sep{x, s}: s\nN: /\\d/', ["[1,2]", "[,]", "[1,]"]),
        ('start: "a" ~ 2..3 B\nB: "b" ~ 2', ["abb", "aabb", "aaabb", "aaaabb", "aabbb"]),
        ('start: "if"i NAME "=" NAME\nNAME: /[a-z]+/i\n%ignore " "', ["IF a = if", "if If = B", "a = b"]),
        ('start: (KEY "=" VALUE ";")+\nKEY: /\\w+/\nVALUE: /[^;]+/', ["a=b c;d=e;", "a b=c;"]),
        ('start: A "c" | B\nA.2: "a" "b"?\nB: /a[bd]/ "!"', ["abc", "ac", "ad"]),
        ('start: "a" "\\n" "\\d" "\\x41"', ["a\n\\dA", "a\ndA", "a \n\\dA"]),
        ('start: A+\nA: ("a".."c" | "xy") "!"?\n%ignore /#.*/\n%ignore "-"+', ["a!xy--b#z", "d", "a -"]),
    ],
)
def test_inputs_are_accepted_as_by_lark(text, inputs):
    document, parser = Document(text, Path("t.lark")), lark.Lark(text)
    assert [document.parse(own).accepted for own in inputs] == [accepts(parser, own) for own in inputs]


def test_the_library_matches_what_larks_does():
    rng = random.Random(1)
    signs = [*"019.eE+-aZ_\"\\ \t\n\r\f\xa0#xbj'", "/*", "*/", "//", "--"]
    samples = ["".join(rng.choices(signs, k=rng.randint(1, 5))) for _ in range(1500)]
    samples += ['"' + own + '"' for own in samples] + ["1" + own for own in samples] + ["/*" + own for own in samples]
    for (module,), terminals in LIBRARY.items():
        public = [name for name in terminals if not name.startswith("_STRING")]
        parser = lark.Lark(f"start: {' '.join(public)}\n%import {module} ({', '.join(public)})")
        for name in public:
            ours, theirs = re.compile(terminals[name]), re.compile(parser.get_terminal(name).pattern.to_regexp())
            ends = [[(found := own.match(sample)) and found.end() for sample in samples] for own in (ours, theirs)]
            assert ends[0] == ends[1], name


def test_imports_bring_what_they_use(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/num.lark").write_text("N: D+\n%import common.DIGIT -> D\n")
    (tmp_path / "lib/sum.lark").write_text(
        'sum: many{atom}\natom: N | "(" sum ")"\nmany{x}: x ("+" x)*\nother: "?"\n%import .num.N\n%ignore "_"\n'
    )
    text = 'start: total atom many{"b"}?\natom: "!"\n%import .lib.sum.sum -> total\n%import .lib.sum.many\n'
    text += '%extend total: "nil"\n%ignore " "\n'
    (tmp_path / "t.lark").write_text(text)
    document, parser = Document(text, tmp_path / "t.lark"), lark.Lark.open(str(tmp_path / "t.lark"))
    inputs = ["1 + (22 + nil)!", "1! b+b", "nil!", "!!", "1_!", "1+!"]
    assert [document.parse(own).accepted for own in inputs] == [accepts(parser, own) for own in inputs]
    assert [finding for finding in document.findings if finding.severity != "hint"] == []
    assert document.depends_on(tmp_path / "lib/num.lark")


def test_what_would_never_end_is_reported(tmp_path):
    text = "start: x\n%import .t.x\n"
    (tmp_path / "t.lark").write_text(text)
    assert errors(text, tmp_path / "t.lark") == ["`t.lark` imports itself"]
    findings = Document('start: t{"a"}\nt{x}: x | t{t{x}}\n', Path("t.lark")).findings
    assert "limit-exceeded" in [finding.code for finding in findings]
