"""Files that earlier versions read without complaint, and that resemble something else."""

import pytest

from tests.support.reading import marks, rules_of

ENDED = 'top = a b c d ;\na = "+" ;\nb = "-" ;\nc = "*" ;\n'


@pytest.mark.parametrize(
    ("text", "last_rule"),
    [
        (ENDED + 'd = "x" |\n', 'd: "x" | '),
        (ENDED + "d =\n", "d: "),
        (ENDED + "d = /* later */ ;\n", "d: "),
        (ENDED + "d = /* no tokens */ ;\n", "d: "),
        ("#x1 comes first\ntop -> x1 rest\n#x2 comes next\nrest -> x2\n", "rest: x2"),
        ("page -> tag | text\ntag -> {% name %}\n", "tag: {·%·name·%·}"),
        ("page -> env\nenv -> text |\n  \\begin{x} env\n", "env: text | \\·begin·{·x·}·env"),
        ('top : "+" SKIP ;\nSKIP : { " " | "b" } ;\n', 'SKIP: { " " | "b" }'),
        ("top = twice w\ntwice = 2*x\n", "twice: 2·*·x"),
        ("top = times w\ntimes = x *NUM\n", "times: x·*·NUM"),
        ("top = t w .\nt = %d1 x .\n", "t: %·d1·x"),
        ("top = t w .\nt = { x ~ y } .\n", "t: {·x·~·y·}"),
    ],
)
def test_it_opens_whole(text, last_rule):
    assert marks(text, "syntax-error") == marks(text, "unsupported-file") == []
    assert rules_of(text).split(" / ")[-1] == last_rule


def test_the_brackets_of_iso_are_in_doubt_and_not_taken_for_abnf():
    text = 'list = "a" / "b", (/ "c" /)\n'
    assert marks(text, "unsupported-file") == []
    assert marks(text, "ambiguous-notation")
