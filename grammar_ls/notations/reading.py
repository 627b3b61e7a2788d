"""Read a text in whichever notation it is written."""

from pathlib import Path
from typing import NamedTuple

from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Block, Place
from grammar_ls.notations.detection import NATIVE, UNSUPPORTED, detect
from grammar_ls.notations.registry import notation_named
from grammar_ls.notations.size import TooLarge, count_words
from grammar_ls.text.series import Series


class Reading(NamedTuple):
    grammar: Grammar
    memo: object = None
    """What the notation's reader keeps to read the next version faster."""
    words: int | None = None


def read(text: str, previous: Reading | None = None, path: Path | None = None) -> Reading:
    """Read `text`. The result is the same with or without `previous`, but shares its untouched blocks."""
    try:
        words = count_words(text, previous.grammar.text, previous.words) if previous else count_words(text)
        return _read(text, previous, path)._replace(words=words)
    except TooLarge as error:
        return refuse(text, "limit-exceeded", str(error), path)


def _read(text: str, previous: Reading | None, path: Path | None) -> Reading:
    notation, looks_like = detect(text, path)
    if notation == UNSUPPORTED:
        message = (
            f"this file looks like {looks_like}, and is not analysed\nhelp: `%notation NAME` makes it read as a grammar"
        )
        return refuse(text, "unsupported-file", message, path)
    memo = previous.memo if previous and _reader_of(previous.grammar) == notation else None
    return Reading(*notation_named("bnf" if notation == NATIVE else notation).read(text, memo, path))


def _reader_of(grammar: Grammar) -> str:
    return NATIVE if grammar.native else grammar.notation.name


def refuse(text: str, code: str, message: str, path: Path | None) -> Reading:
    """A reading with no rules, and one remark on the first line."""
    from grammar_ls.notations.native.notation import UNSUPPORTED as notation

    block = Block(text=text)
    first_line = text[:80].replace("\r", "\n").partition("\n")[0]
    remark = Remark(code, message, Place(block, 0, len(first_line)))
    return Reading(Grammar(text=text, notation=notation, blocks=Series([block]), remarks=(remark,), path=path))
