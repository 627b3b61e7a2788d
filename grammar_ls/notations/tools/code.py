"""Search the target-language code of a block for names. The code is never parsed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.grammar.declarations import GrammarName
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Extra, Rule, Symbol, all_alternatives, mentions
from grammar_ls.grammar.occurrences import occurrences_in
from grammar_ls.notations.tools.scanning import QUOTED
from grammar_ls.text.edits import Span

_C_STRING_OR_COMMENT = re.compile(rf"{QUOTED}|//[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z)")


class CodeName(NamedTuple):
    """A place where code names a symbol of the grammar."""

    block: Block
    start: int
    end: int
    doubt: str = ""
    """What else it may mean, fit to follow "may also be"."""


def labels(block: Block) -> set[str]:
    """The names that a rule gives to its items."""
    return {name for extra in all_extras(block) if extra.kind == "label" for name in _label(block, extra)}


def is_mentioned(block: Block, symbol: Symbol) -> bool:
    """Whether it stands in an alternative of the block."""
    return isinstance(block, Rule) and any(other.key == symbol.key for other in mentions(block.alternatives))


def is_written(block: Block, symbol: Symbol) -> bool:
    """Whether it stands anywhere in the block, outside code."""
    return any(found.symbol.key == symbol.key for found in occurrences_in(block))


def _label(block: Block, extra: Extra) -> list[str]:
    text = block.text[extra.start : extra.end]
    # ANTLR 4's `# Name` and Lark's `-> name` label a whole alternative.
    return [] if text.startswith(("#", "->")) else re.findall(r"\w[\w.-]*", text)[:1]


def all_extras(block: Block) -> Iterator[Extra]:
    if isinstance(block, Rule):
        yield from block.extras
        yield from (extra for alternative in all_alternatives(block.alternatives) for extra in alternative.extras)


def matches(block: Block, spans: tuple[Span, ...], pattern: str, doubt: str = "") -> Iterator[CodeName]:
    """The group `name` of each match of `pattern` within `spans`."""
    for span in spans:
        for match in re.compile(pattern).finditer(block.text, *span):
            yield CodeName(block, *match.span("name"), doubt)


def bare_words(block: Block, span: Span, word: str, skipped: re.Pattern[str]) -> Iterator[tuple[str, str, int]]:
    """Each `word` outside strings and comments: some code before it, some after it, and its offset."""
    code = skipped.sub(lambda match: " " * len(match[0]), block.text[span.start : span.end])
    for match in re.finditer(rf"(?<![\w$#@]){re.escape(word)}\b", code):
        before = code[max(match.start() - 200, 0) : match.start()].rstrip()
        yield before, code[match.end() : match.end() + 20].lstrip(), span.start + match.start()


def token_constants(file: Grammar, block: Block, spans: tuple[Span, ...], word: str) -> Iterator[CodeName]:
    """Where `word` may be the constant that a generated parser defines for a token."""
    owners = [re.escape(entry.name) for _, entry in file.declared(GrammarName)]
    own = re.compile(rf"(?:Lexer|Parser|TokenTypes|token|\b(?:{'|'.join(['self', 'this', *owners])}))\s*(?:\.|::|->)$")
    doubt = "" if word.isupper() else "a name of the program's own"
    for span in spans:
        for before, _, at in bare_words(block, span, word, _C_STRING_OR_COMMENT):
            if not before.endswith((".", "::", "->")) or own.search(before):
                yield CodeName(block, at, at + len(word), doubt)
