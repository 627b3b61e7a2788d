import pytest

from grammar_ls.document import Document
from tests.support.reading import marks, text_at


def described(text):
    """Each finding's first line, then each related location with the text that it marks."""
    document = Document(text)
    return [
        line
        for finding in document.explained()
        for line in (
            finding.headline,
            *(f"{text_at(document, at)}: {note}" for note, at in finding.related),
        )
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("L -> L x | a b | a c", [("left-recursion", "L"), ("first-first-conflict", "a c")]),
        ("L -> L sep x | ε", [("left-recursion", "L")]),
        ("P -> Q | m\nQ -> P | n", [("left-recursion", "Q"), ("left-recursion", "P")]),
        ('r = ( "+" r | r "-" ) | "x"', [("left-recursion", '"+" r')]),
        ('r = ( "+" | "-" ) "t"? r | "x"', []),
        ("S -> A | B\nA -> a | ε\nB -> b | ε", [("nullable-ambiguity", "B")]),
        ('r = "(" [ "x"? ] ")"', [("nullable-ambiguity", '[ "x"? ]')]),
        ('r = "+"+ "+"', [("first-follow-conflict", '"+"+')]),
        ('r = ( "+" a | "+" b )*', [("first-first-conflict", '"+" b')]),
        ("S -> a b | c | a b", [("duplicate-alternative", "a b")]),
        ("S -> a | ε |", [("duplicate-alternative", "|")]),
        ('r = ( "+" x )* | ("+"  x)*', [("duplicate-alternative", '("+"  x)*')]),
        ("S -> a S", [("unproductive-rule", "S")]),
        ("S -> a\nLost -> S b", [("unreachable-rule", "Lost")]),
        ("%start S Lost\nS -> a\nLost -> b", []),
    ],
)
def test_codes_and_ranges(text, expected):
    assert marks(text) == expected


def test_the_dangling_else():
    assert described("S -> if c then S Else | x\nElse -> else S | ε") == [
        "dangling else, a FIRST/FOLLOW conflict in `Else`: `else` can belong to an inner or an outer `if`",
        "ε: this alternative can be empty",
        "Else: here `else` can follow `S`, which can end with `Else`",
    ]


def test_a_token_that_comes_from_another_rule():
    assert described("S -> w | Call\nCall -> w p") == [
        "FIRST/FIRST conflict in `S`: `w` and `Call` can both begin with `w`",
        "w: this alternative can also begin with `w`",
        "w: `Call` can begin with this `w`",
    ]


def test_related_locations_follow_the_chain_as_far_as_a_few_go():
    assert described("S -> A | w\nA -> C x\nC -> w")[2:] == [
        "C: `A` can begin with this `C`",
        "w: `A` can begin with this `w`",
    ]
    assert described("S -> A w\nA -> x B\nB -> w | ε")[2:] == [
        "B: what follows `A` can follow this `B`",
        "w: here `w` can follow `A`, which can end with `B`",
    ]
    long = described("S -> A0 | w\n" + "".join(f"A{n} -> A{n + 1}\n" for n in range(9)) + "A9 -> w")
    assert (len(long), long[-1]) == (6, "w: `A0` can begin with this `w`")


def test_leaving_a_loop():
    assert described('make = kind "<" ;\nkind = "t" ( "<" ">" )* ;') == [
        'FIRST/FOLLOW conflict in `kind`: `"<"` can both repeat the loop `( "<" ">" )*` and follow it',
        '"<": here `"<"` can follow `kind`, which can end with the loop `( "<" ">" )*`',
    ]


def test_many_tokens_give_one_finding():
    [finding] = Document("S -> T x | T y\nT -> a | b | c | d | e f | g | h").explained()
    assert "with `a`, `b`, `c` or 4 more\n" in finding.message
    assert len(finding.tokens) == 7


def test_hidden_left_recursion_names_the_path_and_the_empty_prefix():
    assert described("Item -> Wrap x | y\nWrap -> Gap Item\nGap -> ε")[2:] == [
        "indirect left recursion: `Wrap` → `Item` → `Wrap`, as `Gap` can be empty",
        "Wrap: `Item` can begin with `Wrap`",
    ]


def test_a_long_cycle_is_shortened():
    findings = Document("".join(f"r{n} -> r{(n + 1) % 300} x | y\n" for n in range(300))).findings
    assert len(findings) == 300
    assert "`r0` → `r1` → `r2` → `r3` → `r4` → … → `r0`" in findings[0].message
