"""The token lists that ANTLR writes, `T.tokens` and `TTokenTypes.txt`, for when the grammar behind one is absent."""

import re
from pathlib import Path

from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Symbol, literal_key
from grammar_ls.notations.antlr.notation import ANTLR2, ANTLR3
from grammar_ls.notations.tools.scanning import QUOTED, unquote
from grammar_ls.text.series import Series

_ENTRY = re.compile(rf"(?<![^\r\n])[ \t]*(?P<name>\w+)?(?:\({QUOTED}\))?=?(?P<literal>{QUOTED})? *= *(?P<number>\d+)")


def read_token_file(text: str, path: Path) -> Grammar:
    """A name and a literal with one number are one terminal."""
    entries = list(_ENTRY.finditer(text))
    literals = {entry["number"]: literal_key(unquote(entry["literal"])) for entry in entries if entry["literal"]}
    declarations = []
    for entry in entries:
        # `T__12` is what ANTLR calls a literal that the author left unnamed.
        if entry["name"] and not entry["name"].startswith("T__"):
            name, literal = Symbol(entry["name"], entry["name"], *entry.span("name")), literals.get(entry["number"], "")
            declarations.append(Terminal(name.start, entry.end(), name, literal=literal))
    block = Block(text=text, declarations=tuple(declarations))
    return Grammar(text=text, notation=ANTLR2 if path.suffix == ".txt" else ANTLR3, blocks=Series([block]), path=path)
