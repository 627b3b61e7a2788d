"""Suspicious text: what is read as terminals, but was likelier meant as an action, a remark or an operator."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from grammar_ls.grammar.model import Symbol
from grammar_ls.notations.spelling import BAR, BARS, STRONG_ARROWS, is_name

_ARROW = "|".join(STRONG_ARROWS)
_BREAK = re.compile("[\r\n]")
_LABEL = re.compile(r"\w++ *+: *+")
_LINE_END = r"(?=[ \t]*+(?:[\r\n]|\Z))"
_ALTERNATIVE_END = r"(?=[ \t]*+(?:[|\r\n]|[;.]?\s*+\Z|[;.][ \t]*+[\r\n]|#|//))"
_ALTERNATIVE_START = r"(?:(?<=[|>=:→])|(?<=[|>=:→] ))"
_CODE = r"""\$[$\d]|\w\.[a-z]\w*+ *+(?::?=|[(,)])|\w\("[^"\r\n]*+"\);|\bprint\("""
_CHARACTER = r"""(?:'[^']'|"[^"]")"""

Condition = Literal[
    "",
    "in most rules",
    "no choices",
    "no sequences",
    "ebnf",
    "has classes",
    "names nothing",
    "unique words",
    "names a rule",
    "unique brackets",
    "base case",
]
"""What else must hold for the text to count. `doubts/suspicious.py` tests it."""


class Suspicion(NamedTuple):
    """One kind of suspicious text: how to find it, what it could be, and how to write that."""

    sign: str
    """The tokens at which it can begin, parted by spaces."""
    pattern: str
    could_be: str
    remedy: str = ""
    replacement: str | Callable[[str, Symbol], str] = ""
    """What the remedy writes, with `%s` for the text, or a function of the rule's text and the suspicious part."""
    only_if: Condition = ""


def _written_out(text: str, dots: Symbol) -> str:
    """The alternatives that `0 | ... | 9` or `0..9` leaves out."""
    first, last = text[: dots.start].rstrip(" |")[-1], text[dots.start :].lstrip(".… |")[0]
    between = [chr(code) for code in range(ord(first) + 1, min(ord(last), ord(first) + 100))]
    return " | ".join(["", *between, last] if dots.text.endswith(last) else between or [first])


def _each_quoted(text: str, found: Symbol) -> str:
    return "( " + " | ".join(f'"{character}"' for character in found.text[1:-1]) + " )"


SUSPICIONS = {
    "action": Suspicion(
        "{",
        rf"""\{{(?=[^{{}}|"']{{0,200}}?(?:{_CODE}))(?:[^{{}}*]|\*(?!/)){{0,2000}}+\}}""",
        "an action",
        "Turn the actions into comments",
        "/* %s */",
    ),
    "arrow action": Suspicion(
        "=>",
        rf"(?<![|=:→] )(?<!-> )(?<= )=> *+(?=[^\r\n|]{{0,200}}?(?:{_CODE}|\b\w{{3,}}+\(\w))"
        r"[^\r\n|*]{1,200}?" + _ALTERNATIVE_END,
        "an action",
        "Turn the actions into comments",
        "/* %s */",
    ),
    "arrow label": Suspicion(
        "=>",
        rf"(?<![|=:→] )(?<!-> )(?<= )=> *+[^\W\d]\w{{2,}}+{_ALTERNATIVE_END}",
        "the name of an action",
        "Turn the actions into comments",
        "/* %s */",
        "unique words",
    ),
    "pattern": Suspicion(
        "/ \\",
        rf"(?<!\S)/(?=\S{{0,80}}?[\\\[])\S{{2,200}}/{_LINE_END}|\\[dsw][*+]\S{{0,200}}+{_LINE_END}",
        "a pattern, which belongs on a `%token` line",
    ),
    "number": Suspicion(
        "( [ { :",
        rf"(?<!\S)(?:[(\[{{]\d++(?:\.\d++)?[)\]}}]|: *+[01]\.\d++){_LINE_END}",
        "the rule's number or weight",
        "Turn the numbers into comments",
        "// %s",
        "in most rules",
    ),
    "last comma": Suspicion(
        ",", rf",{_LINE_END}", "the end of the rule", "Remove the closing commas", "", "in most rules"
    ),
    "label": Suspicion("", "", "a label before it", "Remove the labels", "", "in most rules"),
    "dashes": Suspicion(
        "--", rf"(?<!\S)-- ++\w++:? ++\w[^\r\n|]*+{_LINE_END}", "a comment", "Begin the comments with //", "// %s"
    ),
    "remark": Suspicion(
        "; % %%",
        rf"(?<!\S)[;%]++(?: ++[A-Za-z][a-z]++,?){{3,40}}+\.?{_LINE_END}",
        "a comment",
        "Begin the comments with //",
        "// %s",
        "names nothing",
    ),
    "next rule": Suspicion(
        ",", rf", *+(?=[A-Z]['\d]? *+(?:{_ARROW}))", "the end of the rule", "Begin a new line", "\n"
    ),
    "next line": Suspicion("", "", "the start of another alternative", "Put | before each line", "| %s", "no choices"),
    "leading bar": Suspicion(
        "", "", "mere layout, with no empty alternative before it", "Remove the first bars", "", "in most rules"
    ),
    "double bar": Suspicion("", "", "one too many, with no empty alternative after it", "Remove the extra bars"),
    "range": Suspicion(
        ".. ... …",
        rf"(?<=[ |>=:]\w)[.…]++\w(?= *+\||{_LINE_END})",
        "short for the characters in between",
        "Write out the alternatives",
        _written_out,
    ),
    "ellipsis": Suspicion(
        ". .. ... …",
        r"(?:(?<=\w\|)|(?<=\w \| ))(?:\.{2,3}|…|\. \. \.)(?= *+\| *+\w\b)",
        "short for the alternatives in between",
        "Write out the alternatives",
        _written_out,
    ),
    "series": Suspicion("… ...", r"(?<=\w[\d₀-₉] \| )[.…]++(?= *+\|)", "short for the alternatives in between"),
    "one of": Suspicion("", "", "a heading for a list of alternatives, which need `|` between them"),
    "and so on": Suspicion(
        "… ...", rf"(?<=[\w>\]] )[.…]++(?= *+\||{_LINE_END})", "a repetition, which EBNF writes `x*` or `x+`"
    ),
    "count": Suspicion(
        "* {",
        r"""(?:(?<=\W\d )|(?<=\W\d\d )|(?<=[ =,]\d))\*(?= *+["'\w(\[{?])|(?<=\S)\{\d++(?:,\d*+)?\}""",
        "a number of repeats, which must be written out",
        only_if="ebnf",
    ),
    "exception": Suspicion(
        "-",
        r"""(?:(?<=[\w\])'">?] )- ++|(?<=\])-(?=\[))"""
        r"""(?:\([^\r\n]{1,80}?\)|\[[^\]\r\n]++\]|(["']).*?\1|[#<]?\w[\w -]*(?<=\w)>?)""",
        "an exception, which must be written as what remains",
        only_if="ebnf",
    ),
    "quoted class": Suspicion(
        "[",
        rf"\[ *+(?:{_CHARACTER} *+(?:-|\.\.) *+{_CHARACTER} *+,? *+)++\]",
        "a class of characters, which is not optional",
        "Make it a group",
        lambda _, found: "(" + " | ".join(re.findall(rf"{_CHARACTER}[-. ]++{_CHARACTER}", found.text)) + ")",
        "ebnf",
    ),
    "letters": Suspicion(
        "[", r"\[[a-z]{2,26}\]", "a class of characters", "Write a choice of characters", _each_quoted, "has classes"
    ),
    "marked-up empty": Suspicion(
        "\\ & (",
        r"\\(?:(?:var)?epsilon|lambda)\b|&(?:epsilon|lambda);|(?<=[|>=:→] )\((?:empty|epsilon|nothing)\)",
        "empty",
        "Write %empty instead",
        "%empty",
    ),
    "gloss": Suspicion(
        "(",
        rf"(?<=[^\s|=:→(\[{{] )\([A-Za-z][a-z]{{2,}}+(?:,? [\w'-]++){{0,12}}+\){_ALTERNATIVE_END}"
        rf"|(?<=\s\s)\([A-Za-z][a-z]{{2,}}+(?:,? [\w'-]++){{0,12}}+\){_LINE_END}",
        "a remark",
        "Turn the remarks into comments",
        "/* %s */",
        "unique words",
    ),
    "empty braces": Suspicion(
        "{", rf"{_ALTERNATIVE_START}\{{ ?\}}{_ALTERNATIVE_END}", "empty", "Write ε instead", "ε", "unique brackets"
    ),
    "empty brackets": Suspicion(
        "( [", rf"{_ALTERNATIVE_START}(?:\(\)|\[\]){_ALTERNATIVE_END}", "empty", "Write ε instead", "ε", "base case"
    ),
    "comma for bar": Suspicion(
        ",", rf",(?=(?:[^\r\n]{{0,200}},)? *+[εϵɛλ]{_LINE_END})", "a `|`", "Write | instead", " |", "no choices"
    ),
    "dots": Suspicion(
        ". · ⋅ •",
        r"(?<=[\w'])\.(?=\w)|(?:(?<=[\w'])|(?<=[\w'] ))[·⋅•](?= ?\w)",
        "a sign that only joins two symbols",
        "Write spaces instead",
        " ",
        "no sequences",
    ),
    "comma list": Suspicion(
        ",", r"(?<=[\w'>]),(?= ?[\w<])", "a sign that only joins two symbols", "Remove the commas", " ", "no sequences"
    ),
    "backquotes": Suspicion(
        "", "", "a rule's name", "Remove the backquotes", lambda _, at: at.text[1:-1], "names a rule"
    ),
    "line break": Suspicion("\\", r"(?<!\S)\\(?=[ \t]*+[\r\n]++[ \t]*+[^\s|])", "a line break", "Remove the \\"),
    "escaped bar": Suspicion("\\", r"\\\|", "the terminal `|`", 'Write "|" instead', '"|"'),
    "other bar": Suspicion("\\", r"\\mid\b", "a `|`", "Write | instead", BAR),
    "slash": Suspicion("/", r"(?<=[\w\s'])/(?= *+[^\s/])", "a `|`", "Write | instead", BAR, "no choices"),
}
_BY_SIGN = {
    sign: [clue for clue in SUSPICIONS if sign in SUSPICIONS[clue].sign.split()]
    for suspicion in SUSPICIONS.values()
    for sign in suspicion.sign.split()
}


def _unbarred_lines(text: str, tokens: tuple[Symbol, ...]) -> list[Symbol]:
    """The tokens that begin a line in a rule whose name stands alone. C's manual lists alternatives that way."""
    if not tokens or not _BREAK.search(text, 0, tokens[0].start):
        return []
    pairs = (pair for pair in pairwise(tokens) if pair[0].key != BAR)
    return [token for before, token in pairs if token.key != BAR and _BREAK.search(text, before.end, token.start)]


def _leading_bar(text: str, tokens: tuple[Symbol, ...]) -> Symbol | None:
    """A bar that begins the line below the arrow. In the style of ML, every alternative has one before it."""
    if len(tokens) < 2 or tokens[0].text not in BARS:
        return None
    head = text[: tokens[0].start].rstrip(" \t")
    return tokens[0] if head.endswith(("\r", "\n")) and head.rstrip()[-1] in ">=:→⇒⟶" else None


def operator_comments(text: str, name: Symbol, tokens: tuple[Symbol, ...]) -> Iterator[Symbol]:
    """The comment signs that stand as an operator would: `E // E` or `| # E`, in the rule `E`."""
    for before, token in pairwise((Symbol(BAR, BAR, 0, 0), *tokens)):
        found = re.compile(r" (#|//) ([\w<][\w'>-]*+)(?= \| |[ \t]*+(?:[\r\n]|\Z))").match(text, token.end)
        if found and (found[2] == name.text if token.key == BAR else before.key == BAR and token.key == name.key):
            yield Symbol("", found[1], *found.span(1))


def suspicious_layout(text: str, tokens: tuple[Symbol, ...]) -> Iterator[tuple[str, Symbol]]:
    """The suspicious places that need no sign, each with its key in `SUSPICIONS`."""
    for token in _unbarred_lines(text, tokens):
        yield "next line", token
    if len(tokens) > 3 and (tokens[0].text, tokens[1].text) == ("one", "of"):
        yield "one of", Symbol("", text[tokens[0].start : tokens[1].end], tokens[0].start, tokens[1].end)
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        ends_line = (
            token.text == BAR == after.text
            and before.key != BAR
            and _BREAK.match(text[token.end : after.start].strip(" \t"))
        )
        if ends_line and not _BREAK.search(text, before.end, token.start):
            yield "double bar", token
    if bar := _leading_bar(text, tokens):
        yield "leading bar", bar


def suspicious_text(text: str, tokens: tuple[Symbol, ...]) -> Iterator[tuple[str, Symbol]]:
    """All suspicious text in a rule, each with its key in `SUSPICIONS`."""
    yield from suspicious_layout(text, tokens)
    if len(tokens) > 1 and tokens[1].text in STRONG_ARROWS and (label := _LABEL.fullmatch(text, 0, tokens[0].start)):
        yield "label", Symbol("", label[0], 0, label.end())
    end = 0
    for token in tokens:
        if token.text[0] == "`" == token.text[-1] and len(token.text) > 2 and is_name(token.text[1:-1]):
            yield "backquotes", token
        for clue in _BY_SIGN.get(token.text, ()):
            if token.start >= end and (found := re.compile(SUSPICIONS[clue].pattern).match(text, token.start)):
                end = found.end()
                yield clue, Symbol("", found[0], token.start, end)
