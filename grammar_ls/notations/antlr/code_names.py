"""How ANTLR's actions name symbols: `$expr`, `#expr`, a bare name in a tree constructor, or a token's constant."""

import re
from collections.abc import Iterator

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule, Symbol
from grammar_ls.notations.antlr.notation import ANTLR2
from grammar_ls.notations.tools.code import CodeName, all_extras, is_written, labels, matches, token_constants
from grammar_ls.notations.tools.scanning import QUOTED
from grammar_ls.text.edits import Span

_RULE_ATTRIBUTES = ("text", "start", "stop", "tree", "st", "ctx", "parser")


def code_names(file: Grammar, block: Block, symbol: Symbol, is_rule: bool) -> Iterator[CodeName]:
    name = symbol.text
    if not is_rule:
        yield from token_constants(file, block, block.code, name)
    if is_written(block, symbol) and name not in labels(block):
        yield from _references(file, block, name)
    if is_rule:
        # A rule's dynamic scope and its sets can be named from anywhere.
        scope = rf"\$(?P<name>{re.escape(name)})(?:\[[^\]]*\])?::"
        sets = rf"\$(?:FIRST|FOLLOW)\s*\(\s*(?P<name>{re.escape(name)})\s*\)"
        yield from matches(block, block.code, sets if file.notation is ANTLR2 else scope)


def clashes(file: Grammar, block: Block, symbol: Symbol, word: str) -> bool:
    if file.notation is not ANTLR2 and isinstance(block, Rule):
        declared = (block.text[start:end] for kind, start, end in block.extras if kind == "argument")
        if any(re.search(rf"\b{re.escape(word)}\s*[,=\]]", text) for text in declared):
            return True
        if word in _RULE_ATTRIBUTES and any(_references(file, block, symbol.text)):
            return True
    return word in labels(block) or any(_references(file, block, word))


def _references(file: Grammar, block: Block, word: str) -> Iterator[CodeName]:
    """Names with a sign before them, which ANTLR translates."""
    name = rf"(?P<name>{re.escape(word)})"
    if file.notation is ANTLR2:
        yield from matches(block, block.code, rf"#{name}(?:_in)?\b")
        yield from matches(block, block.code, rf"(?<![\w.]){name}_AST(?:_in)?\b")
        yield from matches(block, _tree_constructors(block), rf"[(,]\s*{name}(?=\s*[,)])")
    else:
        rewrites = tuple(Span(extra.start, extra.end) for extra in all_extras(block) if extra.kind == "rewrite")
        doubt = f"the rule's own attribute `${word}`" if word in _RULE_ATTRIBUTES else ""
        yield from matches(block, block.code, rf"(?<!\\)\${name}\b(?!::)", doubt)
        yield from matches(block, rewrites, rf"(?<![\\'])\${name}\b")


def _tree_constructors(block: Block) -> tuple[Span, ...]:
    """What stands directly inside each `#( )` of ANTLR 2's actions, where a bare name means a tree."""
    spans = []
    for start, end in block.code:
        opened: list[bool] = []
        at = start
        for sign in re.compile(rf"{QUOTED}|#?\(|\)").finditer(block.text, start, end):
            if sign[0][0] in "#()":
                if opened and opened[-1]:
                    spans.append(Span(at, sign.end()))
                if sign[0] == ")":
                    del opened[-1:]
                else:
                    # Inside a constructor, a bracket that follows no function's name opens another.
                    nested = bool(opened) and opened[-1] and block.text[at : sign.start()].rstrip()[-1:] in ("(", ",")
                    opened.append(sign[0] == "#(" or nested)
                at = sign.end() - 1
    return tuple(spans)
