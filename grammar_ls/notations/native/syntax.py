"""What must be known of a whole file before it is cut into statements: its arrow, its odd names and its fences."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from grammar_ls.notations.spelling import ARROW, BAR, NAME, NAME_MARKS, STRONG_ARROWS, TERMINATORS
from grammar_ls.text.characters import INVISIBLE, SPACE

FENCE = re.compile("```|~~~")

_NUMBER = rf"(?:[(\[]\d+[a-z]?[)\]]|\d+(?:[.):]|(?=[ \t\xa0]))){SPACE}*+"
_FENCED = (
    r"(?<![^\r\n])[ \t]*+(```|~~~)[`~]*+[ \t]*+([^\r\n`]*+)(?:\r\n?|\n)((?s:.*?))(?:(?<=[\r\n])[ \t]*+\1[`~]*+|\Z)"
)
_GRAMMAR_LANGUAGES = r"(?i)|.*(?:bnf|gramm|syntax).*|g|cfg|te?xt|plain(?:text)?|none"
_MOST_NAMES = 1_000
"""Compound names of one kind. Each makes the reading of every word slower."""
_HEADS = 40
"""Rules that are asked for the arrow."""


class FileSyntax(NamedTuple):
    arrow: str
    compound_names: tuple[str, ...] = ()
    """Names of rules that would otherwise be several tokens: ISO's `whole number`, and `E*` written for `E'`."""
    markdown: bool = False
    """The rules stand in code fences, and the text around those is skipped."""


class Fence(NamedTuple):
    start: int
    inside: int
    end: int
    content: str
    """Empty if the fence is marked as code in another language."""


def syntax_of(text: str) -> FileSyntax:
    fenced = fenced_rules(text)
    rules = fenced or text
    arrow = _arrow(rules, ())
    names = _names_with_spaces(rules) if arrow in ("=", None) and "=" in rules else ()
    arrow = arrow or _arrow(rules, names) or "->"
    return FileSyntax(arrow, names + _marked_names(rules, arrow), bool(fenced))


def any_name(compound_names: tuple[str, ...], plain: str) -> str:
    """A pattern for these names, and for those that `plain` matches."""
    longest_first = sorted(compound_names, key=len, reverse=True)
    own = (f"{SPACE}++".join(map(re.escape, name.split())) + r"(?![\w-])" * (" " in name) for name in longest_first)
    return "|".join([*own, plain])


@lru_cache(maxsize=8)
def head_pattern(compound_names: tuple[str, ...] = ()) -> re.Pattern[str]:
    """A rule's number, name and arrow. Each is optional, so that the end of a match tells how far it looked."""
    return re.compile(
        rf"(?P<number>{_NUMBER})?(?P<name>(?!\d+\b)(?:{any_name(compound_names, NAME)}))?"
        rf"(?(name)(?:[\s{INVISIBLE}]|(?:#|//)[^\r\n]*+|/\*(?s:.*?)\*/)*+)(?P<arrow>{ARROW})?"
    )


class Head(NamedTuple):
    """A line that begins like a rule."""

    arrow: str
    indented: bool
    line: re.Match[str]
    """Group 2 is its text."""

    @property
    def is_evident(self) -> bool:
        """No line of prose or code looks like this."""
        return self.arrow in STRONG_ARROWS or f" {BAR} " in self.line[2]


def heads(text: str, compound_names: tuple[str, ...] = ()) -> Iterator[Head]:
    """Of the first 2,000 lines."""
    lines = re.finditer(rf"[{INVISIBLE}]*+([^\S\r\n]*+)(?:\(\*[^\r\n]*?\*\) *+)?([^\r\n]++)", text)
    for line in islice(lines, 2000):
        head = head_pattern(compound_names).match(text, line.start(2), line.end() + 200)
        if head and head["name"] and head["arrow"]:
            yield Head(head["arrow"], bool(line[1]), line)


def _arrow(text: str, compound_names: tuple[str, ...]) -> str | None:
    """The arrow that most of the first rules use."""
    votes: Counter[str] = Counter()
    found = [*islice(heads(text, compound_names), _HEADS)]
    first_strong = next((number for number, head in enumerate(found) if head.arrow in STRONG_ARROWS), 0)
    for number, (arrow, indented, line) in enumerate(found):
        # Above the rules, `Terminals: a b` and `N = {S, A}` are a title.
        if number >= first_strong or BAR in line[2] or line[2].rstrip().endswith(tuple(TERMINATORS)):
            votes[arrow] += (1 if indented else 8) * (3 if arrow in STRONG_ARROWS else 2)
    return votes.most_common(1)[0][0] if votes else None


def _names_with_spaces(text: str) -> tuple[str, ...]:
    """Those that head a rule of ISO's form, which begins a line or follows another, and ends with `;` or `.`."""
    before = r"(?:\n|(?:[;.]|\*\))\s*?\n[ \t]++|\*\)[ \t]*+)"
    body = r"""(?>"[^"\n]*+"|'[^'\n]*+'|\(\*(?s:.{0,2000}?)\*\)|[^=]){0,4000}?[;.][ \t]*+(?:\n|\(\*)"""
    lines = ";\n" + text.lstrip("\ufeff").replace("\r", "\n").replace("\xa0", " ") + "\n"
    name = r"[^\W\d][\w-]*+(?:[ \t]++\w[\w-]*+){1,8}+"
    # This search is many times faster than the next, since its pattern begins with one character.
    if not re.search(rf"\n[ \t]*+(?:\(\*.*?\*\) *+)?{name}\s*+=", lines):
        return ()
    found = re.findall(rf"{before}({name})\s*+=(?![=>])(?=({body})|)", lines)
    # While a rule is typed it has no end, but other rules may use it.
    names = (own for own, ended in found[:_MOST_NAMES] if ended or (";" in text and f", {own}" in lines))
    return tuple(sorted({" ".join(name.split()) for name in names}))


def without_spaces_in_names(text: str) -> str:
    """ISO EBNF with `_` for the spaces in its names, so that it can be recognised like any other grammar."""
    return re.sub(r"(?<=\w) (?=\w)", "_", text) if "=" in text and _names_with_spaces(text) else text


def _marked_names(text: str, arrow: str) -> tuple[str, ...]:
    if arrow not in STRONG_ARROWS or not any(mark in text for mark in NAME_MARKS):
        return ()
    lines = "\n" + text.replace("\r", "\n")
    names = set(re.findall(rf"\n[ \t]*+([^\W\d]\w*+[{NAME_MARKS}])[ \t]*+{re.escape(arrow)}", lines)[:_MOST_NAMES])
    # In `T->FT*` nothing tells the mark from an operator, so that file gets an error instead.
    glued = names and re.search(rf"\w(?:{'|'.join(map(re.escape, names))})", text)
    return () if glued else tuple(sorted(names))


def fences(text: str, start: int = 0) -> Iterator[Fence]:
    for found in re.compile(_FENCED).finditer(text, start):
        # People also mark rules as some other language, for its colours.
        first = next(heads(found[3].lstrip()[:200].partition("\n")[0]), None)
        is_grammar = re.fullmatch(_GRAMMAR_LANGUAGES, found[2].strip()) or (first and first.arrow in STRONG_ARROWS)
        content = found[3] if is_grammar else ""
        yield Fence(found.start(), found.start(3), found.end(), content)


def fenced_rules(text: str) -> str:
    """What the code fences of a Markdown file hold, if most of its rules stand there."""
    if not ("`" in text and "```" in text) and not ("~" in text and "~~~" in text):
        return ""
    inside, outside, done = [], [], 0
    for fence in fences(text):
        inside.append(fence.content)
        outside.append(text[done : fence.start])
        done = fence.end
    fenced = "".join(inside)
    count = sum(1 for _ in heads(fenced)) or len(_names_with_spaces(fenced))
    others = sum(head.is_evident or head.line[2].endswith(";") for head in heads("".join([*outside, text[done:]])))
    return fenced if count and count >= others else ""
