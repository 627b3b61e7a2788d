"""A block as the formatter sees it: words that never change, and the gaps between them."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Literal, NamedTuple, Protocol, runtime_checkable

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule, Symbol
from grammar_ls.text.characters import INVISIBLE
from grammar_ls.text.lines import LINE_END

Role = Literal["number", "name", "arrow", "bar", "end", "token", "comment", "verbatim"]

_NOT_SPACING = re.compile(rf"[^\s{INVISIBLE}](?:.*[^\s{INVISIBLE}])?", re.DOTALL)


class ScannedRule(Protocol):
    """The first rule of a text, with every bar, bracket and sign as a token."""

    text: str
    arrow: Symbol | None
    tokens: tuple[Symbol, ...]

    def meaning(self) -> Hashable:
        """All that it gives to the reading of its file, apart from where its tokens stand."""


RuleScanner = Callable[[str], ScannedRule]


@runtime_checkable
class Formattable(Protocol):
    """A notation whose files can be formatted."""

    def rule_scanner(self, grammar: Grammar) -> RuleScanner: ...


class Gap(NamedTuple):
    """The spacing between two words."""

    breaks: int
    spaces: int
    """After the last line break, if there is one."""

    def text(self, old: str, newline: str) -> str:
        """The line ends that `old` has are used again."""
        if not self.breaks:
            return " " * self.spaces
        own = LINE_END.findall(old)
        ends = "".join(own[: self.breaks])
        if len(LINE_END.findall(ends)) != self.breaks:
            ends = (own[0] if own else newline) * self.breaks
        return ends + " " * self.spaces


class Word(NamedTuple):
    role: Role
    text: str
    start: int
    """In its block."""
    before: str
    """The spacing as it is written."""

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def breaks(self) -> int:
        """The line breaks before it. Several empty lines count as one."""
        return breaks_in(self.before)


def breaks_in(spacing: str) -> int:
    return 0 if spacing in ("", " ") else min(len(LINE_END.findall(spacing)), 2)


def rule_words(rule: Rule, statement: ScannedRule, terminator: str) -> list[Word]:
    assert statement.arrow
    bars = {alternative.bar for alternative in rule.alternatives}
    parts: list[tuple[int, int, Role]] = [
        (token.start, token.end, "bar" if token.start in bars else "token") for token in statement.tokens
    ]
    if parts and statement.tokens[-1].text == terminator:
        parts[-1] = *parts[-1][:2], "end"
    parts += [(rule.name.start, rule.name.end, "name"), (statement.arrow.start, statement.arrow.end, "arrow")]
    return list(_words(rule, parts))


def verbatim_words(block: Block) -> list[Word]:
    """One word from the start of a block to the end of its last line of code, and then the comments below."""
    end = len(block.text)
    for comment in reversed(block.comments):
        if _NOT_SPACING.search(block.text, comment.end, end):
            break
        end = comment.start
    code = _NOT_SPACING.search(block.text, 0, end)
    if not code:
        return list(_words(block, []))
    end = code.end()
    for comment in block.comments:
        if comment.start >= end and not breaks_in(block.text[end : comment.start]):
            end = comment.end
    # In a broken line even the spaces at the end stay: the cursor may be behind them.
    if block.problems and (line_end := LINE_END.search(block.text + "\n", end)):
        end = line_end.start()
    return list(_words(block, [(0, end, "verbatim")]))


def _words(block: Block, parts: Iterable[tuple[int, int, Role]]) -> Iterator[Word]:
    text, done = block.text, 0
    comments: list[tuple[int, int, Role]] = [(start, end, "comment") for start, end in block.comments]
    for start, end, role in sorted([*parts, *comments]):
        if start < done:
            continue
        if other := _NOT_SPACING.search(text, done, start):
            # The reader keeps no line numbers, so they are what is left over.
            yield Word("number", other[0], other.start(), text[done : other.start()])
            done = other.end()
        yield Word(role, text[start:end], start, text[done:start])
        done = end
