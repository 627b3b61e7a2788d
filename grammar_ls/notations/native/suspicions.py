"""Suspicious text: what is read as terminals, but was likelier meant as an action, a remark or an operator."""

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


class Suspicion(NamedTuple):
    """One kind of suspicious text: how to find it, what it could be, and how to write that."""

    sign: str
    """The tokens at which it can begin, parted by spaces."""
    pattern: str
    could_be: str
    remedy: str = ""
    replacement: str = ""
    """What the remedy writes for it, with `%s` for its text."""
    needs_majority: bool = False
    """It counts only if most rules hold it."""
    needs_no_choices: bool = False
    """It counts only in a file that would otherwise have no rule with two alternatives."""
    needs_prose: bool = False
    """It counts only if none of its words is a rule or a declared token."""
    needs_ebnf: bool = False
    """It counts only in EBNF."""


SUSPICIONS = {
    "action": Suspicion(
        "{",
        rf"""\{{(?=[^{{}}|"']{{0,200}}?(?:{_CODE}))(?:[^{{}}*]|\*(?!/)){{0,2000}}+\}}""",
        "an action",
        "Turn the actions into comments",
        "/* %s */",
    ),
    "pattern": Suspicion(
        "/ \\",
        rf"(?<!\S)/(?=\S{{0,80}}?[\\\[])\S{{2,200}}/{_LINE_END}|\\[dsw][*+]\S{{0,200}}+{_LINE_END}",
        "a pattern, which belongs on a `%token` line",
    ),
    "number": Suspicion(
        "(",
        rf"(?<!\S)\(\d++\){_LINE_END}",
        "the rule's number",
        "Turn the numbers into comments",
        "// %s",
        needs_majority=True,
    ),
    "last comma": Suspicion(
        ",", rf",{_LINE_END}", "the end of the rule", "Remove the closing commas", "", needs_majority=True
    ),
    "label": Suspicion("", "", "a label before it", "Remove the labels", needs_majority=True),
    "dashes": Suspicion(
        "--", rf"(?<!\S)-- ++\w++ ++\w[^\r\n|]*+{_LINE_END}", "a comment", "Begin the comments with //", "// %s"
    ),
    "remark": Suspicion(
        "; % %%",
        rf"(?<!\S)[;%]++(?: ++[A-Za-z][a-z]++,?){{3,40}}+\.?{_LINE_END}",
        "a comment",
        "Begin the comments with //",
        "// %s",
        needs_prose=True,
    ),
    "next rule": Suspicion(
        ",", rf", *+(?=[A-Z]['\d]? *+(?:{_ARROW}))", "the end of the rule", "Begin a new line", "\n"
    ),
    "next line": Suspicion(
        "", "", "the start of another alternative", "Put | before each line", "| %s", needs_no_choices=True
    ),
    "leading bar": Suspicion(
        "", "", "mere layout, with no empty alternative before it", "Remove the first bars", needs_majority=True
    ),
    "range": Suspicion(
        ".. ... …",
        rf"(?<=[ |>=:]\w)[.…]++\w(?= *+\||{_LINE_END})",
        'part of a range, which EBNF writes `"a".."z"`',
    ),
    "ellipsis": Suspicion(
        "… ...", r"""(?:(?<=\|)|(?<=\| ))[.…]++(?= *+\| *+['"]?\w\b)""", "short for the alternatives in between"
    ),
    "and so on": Suspicion(
        "… ...", rf"(?<=[\w>\]] )[.…]++(?= *+\||{_LINE_END})", "a repetition, which EBNF writes `x*` or `x+`"
    ),
    "count": Suspicion(
        "*",
        r"""(?:(?<=\W\d )|(?<=\W\d\d ))\*(?= ++["'\w(\[{])""",
        "ISO's sign for a number of repeats, which must be written out",
        needs_ebnf=True,
    ),
    "special": Suspicion(
        "?",
        rf"""(?<=[=|,(\[{{] )\?[^?|"\\\r\n]{{2,80}}+\?(?= *+[;,|.)\]}}]|{_LINE_END})""",
        "ISO's special sequence, which is one terminal",
        "Put it in quotes",
        '"%s"',
    ),
    "marked-up empty": Suspicion(
        "\\ & (",
        r"\\(?:(?:var)?epsilon|lambda)\b|&(?:epsilon|lambda);|(?<=[|>=:→] )\((?:empty|epsilon|nothing)\)",
        "empty",
        "Write %empty instead",
        "%empty",
    ),
    "backquotes": Suspicion("`", r"`[^`\s]{1,80}+`", "one terminal, which needs straight quotes"),
    "line break": Suspicion("\\", r"(?<!\S)\\(?=[ \t]*+[\r\n]++[ \t]++[^\s|])", "a line break", "Remove the \\"),
    "escaped bar": Suspicion("\\", r"\\\|", "the terminal `|`", 'Write "|" instead', '"|"'),
    "other bar": Suspicion("∣ ｜ ¦ │ \\", r"\\mid\b|[^\\]", "a `|`", "Write | instead", BAR),
    "slash": Suspicion("/", r"(?<=[\w\s'])/(?= *+[^\s/])", "a `|`", "Write | instead", BAR, needs_no_choices=True),
}
_BY_SIGN = {
    sign: [clue for clue in SUSPICIONS if sign in SUSPICIONS[clue].sign.split()]
    for kind in SUSPICIONS.values()
    for sign in kind.sign.split()
}


def _unbarred_lines(text: str, tokens: tuple[Symbol, ...]) -> list[Symbol]:
    """The tokens that begin a line in a rule whose name stands alone. C's manual lists alternatives that way."""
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


def suspicious_layout(text: str, tokens: tuple[Symbol, ...]) -> Iterator[tuple[str, Symbol]]:
    """The suspicious places that come from a rule's line breaks, each with its key in `SUSPICIONS`."""
    for token in _unbarred_lines(text, tokens):
        yield "next line", token
    if bar := _leading_bar(text, tokens):
        yield "leading bar", bar


def suspicious_text(text: str, tokens: tuple[Symbol, ...]) -> Iterator[tuple[str, Symbol]]:
    """All suspicious text in a rule, each with its key in `SUSPICIONS`."""
    yield from suspicious_layout(text, tokens)
    if len(tokens) > 1 and tokens[1].text in STRONG_ARROWS and (label := _LABEL.fullmatch(text, 0, tokens[0].start)):
        yield "label", Symbol("", label[0], 0, label.end())
    end = 0
    for token in tokens:
        for clue in _BY_SIGN.get(token.text, ()):
            if token.start >= end and (found := re.compile(SUSPICIONS[clue].pattern).match(text, token.start)):
                end = found.end()
                yield clue, Symbol("", found[0], token.start, end)
