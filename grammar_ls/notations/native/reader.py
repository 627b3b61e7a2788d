"""Read a file in a native notation, reusing what the version before had."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.grammar.declarations import Lexical
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block
from grammar_ls.notations.native.dialect import Dialect, DialectEvidence
from grammar_ls.notations.native.doubts import doubts
from grammar_ls.notations.native.rules import parse
from grammar_ls.notations.native.statements import Statement, StatementReader
from grammar_ls.notations.native.syntax import FileSyntax, syntax_of
from grammar_ls.notations.pieces import Pieces, cut
from grammar_ls.notations.registry import notation_named
from grammar_ls.notations.size import TooLarge

_LAYOUT = attrgetter("notation", "terminator", "commas")


class _Memo(NamedTuple):
    syntax: FileSyntax
    pieces: Pieces[Statement]
    dialect: Dialect
    parse: Callable[[Statement], Block]


def read_native(text: str, memo: object, path: Path | None) -> tuple[Grammar, object]:
    syntax = syntax_of(text)
    old = memo if isinstance(memo, _Memo) and memo.syntax == syntax else None
    pieces = cut(text, StatementReader(syntax), old.pieces if old else None)
    evidence = DialectEvidence(pieces.contents, syntax.arrow)
    if evidence.notation == "compact" and len(text) > limits.FILE_WORDS:
        raise TooLarge(limits.FILE_WORDS, "characters in the compact notation")
    dialect = evidence.dialect
    parser = (
        old.parse if old and old.dialect == dialect else _parser(dialect, _still_valid(old, dialect) if old else {})
    )
    blocks = evidence.statements.map(parser)
    grammar = Grammar(
        text=text,
        notation=notation_named(dialect.notation),
        blocks=blocks,
        remarks=doubts(evidence, blocks),
        arrow=syntax.arrow,
        terminator=dialect.terminator,
        commas=dialect.commas,
        default_start=tuple(islice(evidence.names, 1)),
        path=path,
    )
    if evidence.declared(Lexical):
        from grammar_ls.notations.native.lexer import lexical_errors

        grammar = replace(grammar, remarks=(*grammar.remarks, *lexical_errors(grammar)))
    return grammar, _Memo(syntax, pieces, dialect, parser)


def _parser(dialect: Dialect, known: dict[Statement, Block]) -> Callable[[Statement], Block]:
    return lambda statement: known.pop(statement, None) or parse(statement, dialect)


def _still_valid(old: _Memo, new: Dialect) -> dict[Statement, Block]:
    """The blocks that a new dialect reads as before: none in another notation, else those with no changed word."""
    was = old.dialect
    if _LAYOUT(was) != _LAYOUT(new):
        return {}
    words = {word for word, _ in was.splits.items() ^ new.splits.items()}
    words |= {word for word, parts in new.splits.items() if words.intersection(parts)}
    words = {word.casefold() for word in words} | (was.empties ^ new.empties)
    statements = old.pieces.contents
    if (was.ended, was.end_words) != (new.ended, new.end_words):
        words |= {"$", "eof", "<eof>"}
    return {
        statement: block
        for statement, block in zip(statements, statements.map(old.parse), strict=True)
        if not any(token.text.casefold() in words for token in (*statement.tokens, *statement.bnf_tokens()))
    }
