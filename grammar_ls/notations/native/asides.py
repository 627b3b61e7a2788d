"""Text in a rule that is read as terminals, though its writer seldom means it so: actions, numbers, other bars."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from grammar_ls.grammar.model import Symbol
from grammar_ls.notations.spelling import BAR, STRONG_ARROWS

_ARROW = "|".join(STRONG_ARROWS)
_BREAK = re.compile("[\r\n]")
_LABEL = re.compile(r"\w++ *+: *+")
_LINE_END = r"(?=[ \t]*+(?:[\r\n]|\Z))"
_CODE = r"""\$[$\d]|\w\.[a-z]\w*+ *+(?::?=|[(,)])|\w\("[^"\r\n]*+"\);|\bprint\("""


class Aside(NamedTuple):
    sign: str
    """The tokens at which it can begin, parted by spaces."""
    pattern: str
    could_be: str
    remedy: str = ""
    replacement: str = ""
    """What the remedy writes for it, with `%s` for its text."""
    habit: bool = False
    """It counts only if most rules hold it."""
    choiceless: bool = False
    """It counts only in a file that would otherwise have no rule with two alternatives."""
    prose: bool = False
    """It counts only if none of its words is a rule or a declared token."""
    ebnf: bool = False
    """It counts only in EBNF."""


ASIDES = {
    "action": Aside(
        "{",
        rf"""\{{(?=[^{{}}|"']{{0,200}}?(?:{_CODE}))(?:[^{{}}*]|\*(?!/)){{0,2000}}+\}}""",
        "an action",
        "Turn the actions into comments",
        "/* %s */",
    ),
    "pattern": Aside(
        "/ \\",
        rf"(?<!\S)/(?=\S{{0,80}}?[\\\[])\S{{2,200}}/{_LINE_END}|\\[dsw][*+]\S{{0,200}}+{_LINE_END}",
        "a pattern, which belongs on a `%token` line",
    ),
    "number": Aside(
        "(", rf"(?<!\S)\(\d++\){_LINE_END}", "the rule's number", "Turn the numbers into comments", "// %s", habit=True
    ),
    "last comma": Aside(",", rf",{_LINE_END}", "the end of the rule", "Remove the closing commas", "", habit=True),
    "label": Aside("", "", "a label before it", "Remove the labels", habit=True),
    "dashes": Aside(
        "--", rf"(?<!\S)-- ++\w++ ++\w[^\r\n|]*+{_LINE_END}", "a comment", "Begin the comments with //", "// %s"
    ),
    "remark": Aside(
        "; % %%",
        rf"(?<!\S)[;%]++(?: ++[A-Za-z][a-z]++,?){{3,40}}+\.?{_LINE_END}",
        "a comment",
        "Begin the comments with //",
        "// %s",
        prose=True,
    ),
    "next rule": Aside(",", rf", *+(?=[A-Z]['\d]? *+(?:{_ARROW}))", "the end of the rule", "Begin a new line", "\n"),
    "next line": Aside("", "", "the start of another alternative", "Put | before each line", "| %s", choiceless=True),
    "leading bar": Aside(
        "", "", "mere layout, with no empty alternative before it", "Remove the first bars", habit=True
    ),
    "range": Aside(
        ".. ... …",
        rf"(?<=[ |>=:]\w)[.…]++\w(?= *+\||{_LINE_END})",
        'part of a range, which EBNF writes `"a".."z"`',
    ),
    "ellipsis": Aside(
        "… ...", r"""(?:(?<=\|)|(?<=\| ))[.…]++(?= *+\| *+['"]?\w\b)""", "short for the alternatives in between"
    ),
    "and so on": Aside(
        "… ...", rf"(?<=[\w>\]] )[.…]++(?= *+\||{_LINE_END})", "a repetition, which EBNF writes `x*` or `x+`"
    ),
    "count": Aside(
        "*",
        r"""(?:(?<=\W\d )|(?<=\W\d\d ))\*(?= ++["'\w(\[{])""",
        "ISO's sign for a number of repeats, which must be written out",
        ebnf=True,
    ),
    "special": Aside(
        "?",
        rf"""(?<=[=|,(\[{{] )\?[^?|"\\\r\n]{{2,80}}+\?(?= *+[;,|.)\]}}]|{_LINE_END})""",
        "ISO's special sequence, which is one terminal",
        "Put it in quotes",
        '"%s"',
    ),
    "marked-up empty": Aside(
        "\\ & (",
        r"\\(?:(?:var)?epsilon|lambda)\b|&(?:epsilon|lambda);|(?<=[|>=:→] )\((?:empty|epsilon|nothing)\)",
        "empty",
        "Write %empty instead",
        "%empty",
    ),
    "backquotes": Aside("`", r"`[^`\s]{1,80}+`", "one terminal, which needs straight quotes"),
    "line break": Aside("\\", r"(?<!\S)\\(?=[ \t]*+[\r\n]++[ \t]++[^\s|])", "a line break", "Remove the \\"),
    "escaped bar": Aside("\\", r"\\\|", "the terminal `|`", 'Write "|" instead', '"|"'),
    "other bar": Aside("∣ ｜ ¦ │ \\", r"\\mid\b|[^\\]", "a `|`", "Write | instead", BAR),
    "slash": Aside("/", r"(?<=[\w\s'])/(?= *+[^\s/])", "a `|`", "Write | instead", BAR, choiceless=True),
}
_BY_SIGN = {
    sign: [clue for clue in ASIDES if sign in ASIDES[clue].sign.split()]
    for aside in ASIDES.values()
    for sign in aside.sign.split()
}


def _listed(text: str, tokens: tuple[Symbol, ...]) -> list[Symbol]:
    """Where the later lines of a rule begin, if its first holds only its name: C's manual lists alternatives so."""
    if not tokens or not _BREAK.search(text, 0, tokens[0].start):
        return []
    pairs = (pair for pair in pairwise(tokens) if pair[0].key != BAR)
    return [token for before, token in pairs if token.key != BAR and _BREAK.search(text, before.end, token.start)]


def _leading_bar(text: str, tokens: tuple[Symbol, ...]) -> Symbol | None:
    """A bar that begins the line below the arrow. In the style of ML, every alternative has one before it."""
    if len(tokens) < 2 or tokens[0].text != BAR:
        return None
    head = text[: tokens[0].start].rstrip(" \t")
    return tokens[0] if head.endswith(("\r", "\n")) and head.rstrip()[-1] in ">=:→⇒⟶" else None


def layout_asides(text: str, tokens: tuple[Symbol, ...]) -> Iterator[tuple[str, Symbol]]:
    """Those that a rule with no sign can have."""
    for token in _listed(text, tokens):
        yield "next line", token
    if bar := _leading_bar(text, tokens):
        yield "leading bar", bar


def asides(text: str, tokens: tuple[Symbol, ...]) -> Iterator[tuple[str, Symbol]]:
    """Each aside of a rule with its clue."""
    yield from layout_asides(text, tokens)
    if len(tokens) > 1 and tokens[1].text in STRONG_ARROWS and (label := _LABEL.fullmatch(text, 0, tokens[0].start)):
        yield "label", Symbol("", label[0], 0, label.end())
    end = 0
    for token in tokens:
        for clue in _BY_SIGN.get(token.text, ()):
            if token.start >= end and (found := re.compile(ASIDES[clue].pattern).match(text, token.start)):
                end = found.end()
                yield clue, Symbol("", found[0], token.start, end)
