"""How Python code in a Yapps file names symbols: by a variable, or by the string that it passes to `parse`."""

import re
from collections.abc import Iterator

from grammar_ls.grammar.model import Block, Symbol
from grammar_ls.notations.tools.code import CodeName, bare_words, is_mentioned, matches
from grammar_ls.notations.tools.scanning import QUOTED
from grammar_ls.text.edits import Span

_STRING_OR_COMMENT = re.compile(rf"""(?s:\"\"\".*?\"\"\"|'''.*?''')|{QUOTED}|#[^\r\n]*""")


def code_names(block: Block, symbol: Symbol, is_rule: bool) -> Iterator[CodeName]:
    if is_mentioned(block, symbol):
        yield from _python_variables(block, symbol.text)
    if is_rule:
        yield from matches(block, block.code, rf"""\bparse\(\s*['"](?P<name>{re.escape(symbol.text)})['"]""")


def clashes(block: Block, symbol: Symbol, word: str) -> bool:
    return is_mentioned(block, symbol) and any(_python_variables(block, word))


def _python_variables(block: Block, word: str) -> Iterator[CodeName]:
    """Yapps keeps the value of each symbol in a variable of its name."""
    for span in block.code:
        for before, after, at in bare_words(block, span, word, _STRING_OR_COMMENT):
            in_call = before.count("(") > before.count(")") or (before.startswith("<<") and after[:1] == "=")
            keyword = in_call and before[-1:] in "(,<" and re.match(r"=(?!=)", after)
            if not keyword and not before.endswith("."):
                yield CodeName(block, at, at + len(word))
        for string in re.compile(rf"(?i:\br?fr?)?{QUOTED}").finditer(block.text, *span):
            if string[0][0] not in "'\"":
                field = rf"\{{[^{{}}]*?(?<![\w.])(?P<name>{re.escape(word)})\b"
                yield from matches(block, (Span(*string.span()),), field, "plain text of that string")
