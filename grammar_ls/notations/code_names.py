"""How actions name the symbols of their grammar: `$expr`, `#expr`, a bare `expr` in Yapps, a token's constant.

The code is never parsed. A name counts only where the tool itself would take it for the symbol.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.grammar.declarations import GrammarName
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Alternative, Block, Extra, Group, Rule, Symbol, mentions, walk
from grammar_ls.grammar.occurrences import Occurrence, blocks_that_may_hold, occurrences_in
from grammar_ls.text.edits import Span

_QUOTED = r"""(?:"(?:[^"\\\r\n]|\\.)*+"|'(?:[^'\\\r\n]|\\.)*+')"""
_NOT_C = re.compile(rf"{_QUOTED}|//[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z)")
_NOT_PYTHON = re.compile(rf"""(?s:\"\"\".*?\"\"\"|'''.*?''')|{_QUOTED}|#[^\r\n]*""")
_RULE_ATTRIBUTES = ("text", "start", "stop", "tree", "st", "ctx", "parser")
_WORD = re.compile(r"[^\W\d]\w*")


class CodeName(NamedTuple):
    block: Block
    start: int
    end: int
    doubt: str = ""
    """What else it may mean, fit to follow "may also be"."""


def code_names(file: Grammar, symbol: Symbol, is_rule: bool) -> Iterator[CodeName]:
    """Where the code of one file names a symbol, in text order."""
    if not file.native and _WORD.match(symbol.text):
        for block in blocks_that_may_hold(file, symbol.key):
            yield from _in_block(file, block, symbol, is_rule)


def code_name_at(grammar: Grammar, offset: int) -> Occurrence | None:
    """The symbol that code names at `offset`."""
    block = grammar.block_at(offset)
    if block is None or grammar.native:
        return None
    at = offset - grammar.offset(block)
    words = (word for word in _WORD.finditer(block.text) if word.start() <= at <= word.end())
    if not (word := next(words, None)):
        return None
    known = {key: key for key in (word[0],) if key in grammar.rules or key in grammar.tokens}
    known |= {found.symbol.text: found.symbol.key for found in occurrences_in(block)}
    if key := known.get(word[0]):
        symbol = Symbol(key, word[0], *word.span())
        if any(name.start == symbol.start for name in _in_block(grammar, block, symbol, key in grammar.rules)):
            return Occurrence(block, symbol)
    return None


def labels(block: Block) -> set[str]:
    """The names that a rule gives to its items."""
    return {name for extra in _extras(block) if extra.kind == "label" for name in _label(block, extra)}


def clashes(file: Grammar, block: Block, symbol: Symbol, word: str) -> bool:
    """Whether `symbol`, if it were called `word`, would be mixed up with a label, variable or attribute of a rule."""
    if file.notation.name == "yapps":
        return _mentions(block, symbol) and any(_python_variables(block, word))
    if file.notation.name in ("antlr3", "antlr4") and isinstance(block, Rule):
        declared = (block.text[start:end] for kind, start, end in block.extras if kind == "argument")
        if any(re.search(rf"\b{re.escape(word)}\s*[,=\]]", text) for text in declared):
            return True
        if word in _RULE_ATTRIBUTES and any(_marked(file, block, symbol.text)):
            return True
    return word in labels(block) or any(_marked(file, block, word))


def _mentions(block: Block, symbol: Symbol) -> bool:
    return isinstance(block, Rule) and any(other.key == symbol.key for other in mentions(block.alternatives))


def _label(block: Block, extra: Extra) -> list[str]:
    text = block.text[extra.start : extra.end]
    # ANTLR 4's `# Name` and Lark's `-> name` label a whole alternative.
    return [] if text.startswith(("#", "->")) else re.findall(r"\w[\w.-]*", text)[:1]


def _extras(block: Block) -> Iterator[Extra]:
    if isinstance(block, Rule):
        alternatives: list[Alternative] = [*block.alternatives]
        alternatives += [
            inner for item in walk(block.alternatives) if type(item) is Group for inner in item.alternatives
        ]
        yield from block.extras
        yield from (extra for alternative in alternatives for extra in alternative.extras)


def _in_block(file: Grammar, block: Block, symbol: Symbol, is_rule: bool) -> list[CodeName]:
    if not block.code and "$" not in block.text:
        return []
    name = symbol.text
    written = {found.symbol.start for found in occurrences_in(block) if found.symbol.key == symbol.key}
    found: list[CodeName] = []
    if file.notation.name == "yapps":
        if _mentions(block, symbol):
            found += _python_variables(block, name)
        found += _matches(block, block.code, rf"""\bparse\(\s*['"](?P<name>{re.escape(name)})['"]""") if is_rule else ()
    elif file.notation.name != "lark":
        found += [] if is_rule else _constants(file, block, name)
        if written and name not in labels(block):
            found += _marked(file, block, name)
        elif written and file.notation.name == "yacc":
            # There a label holds for one alternative only.
            found += (marked._replace(doubt="the label of that name") for marked in _marked(file, block, name))
        if is_rule:
            # A rule's dynamic scope and its sets can be named from anywhere.
            scope = rf"\$(?P<name>{re.escape(name)})(?:\[[^\]]*\])?::"
            sets = rf"\$(?:FIRST|FOLLOW)\s*\(\s*(?P<name>{re.escape(name)})\s*\)"
            found += _matches(block, block.code, sets if file.notation.name == "antlr2" else scope)
    by_start = {entry.start: entry for entry in found if entry.start not in written}
    return [by_start[start] for start in sorted(by_start)]


def _matches(block: Block, spans: tuple[Span, ...], pattern: str, doubt: str = "") -> Iterator[CodeName]:
    for span in spans:
        for match in re.compile(pattern).finditer(block.text, *span):
            yield CodeName(block, *match.span("name"), doubt)


def _marked(file: Grammar, block: Block, word: str) -> Iterator[CodeName]:
    """Names with a sign before them, which the tool translates."""
    name = rf"(?P<name>{re.escape(word)})"
    if file.notation.name == "yacc":
        sign = r"(?:\$(?:<[^<>]*>)?|@|(?<!\w)#)"
        yield from _matches(block, block.code, rf"{sign}\[\s*{name}\s*\]")
        yield from _matches(block, block.code, rf"{sign}{name}\b")
    elif file.notation.name == "antlr2":
        yield from _matches(block, block.code, rf"#{name}(?:_in)?\b")
        yield from _matches(block, block.code, rf"(?<![\w.]){name}_AST(?:_in)?\b")
        yield from _matches(block, _tree_constructors(block), rf"[(,]\s*{name}(?=\s*[,)])")
    elif file.notation.name.startswith("antlr"):
        rewrites = tuple(Span(extra.start, extra.end) for extra in _extras(block) if extra.kind == "rewrite")
        doubt = f"the rule's own attribute `${word}`" if word in _RULE_ATTRIBUTES else ""
        yield from _matches(block, block.code, rf"(?<!\\)\${name}\b(?!::)", doubt)
        yield from _matches(block, rewrites, rf"(?<![\\'])\${name}\b")


def _tree_constructors(block: Block) -> tuple[Span, ...]:
    """What stands directly inside each `#( )` of ANTLR 2's actions, where a bare name means a tree."""
    spans = []
    for start, end in block.code:
        opened: list[bool] = []
        at = start
        for sign in re.compile(rf"{_QUOTED}|#?\(|\)").finditer(block.text, start, end):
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


def _bare(block: Block, span: Span, word: str, skipped: re.Pattern[str]) -> Iterator[tuple[str, str, int]]:
    """Each `word` outside strings and comments: some code before it, some after it, and its offset."""
    code = skipped.sub(lambda match: " " * len(match[0]), block.text[span.start : span.end])
    for match in re.finditer(rf"(?<![\w$#@]){re.escape(word)}\b", code):
        before = code[max(match.start() - 200, 0) : match.start()].rstrip()
        yield before, code[match.end() : match.end() + 20].lstrip(), span.start + match.start()


def _python_variables(block: Block, word: str) -> Iterator[CodeName]:
    """Yapps keeps the value of each symbol in a variable of its name."""
    for span in block.code:
        for before, after, at in _bare(block, span, word, _NOT_PYTHON):
            in_call = before.count("(") > before.count(")") or (before.startswith("<<") and after[:1] == "=")
            keyword = in_call and before[-1:] in "(,<" and re.match(r"=(?!=)", after)
            if not keyword and not before.endswith("."):
                yield CodeName(block, at, at + len(word))
        for string in re.compile(rf"(?i:\br?fr?)?{_QUOTED}").finditer(block.text, *span):
            if string[0][0] not in "'\"":
                field = rf"\{{[^{{}}]*?(?<![\w.])(?P<name>{re.escape(word)})\b"
                yield from _matches(block, (Span(*string.span()),), field, "plain text of that string")


def _constants(file: Grammar, block: Block, word: str) -> Iterator[CodeName]:
    """A generated parser defines a constant for each token."""
    owners = [re.escape(entry.name) for _, entry in file.declared(GrammarName)]
    own = re.compile(rf"(?:Lexer|Parser|TokenTypes|token|\b(?:{'|'.join(['self', 'this', *owners])}))\s*(?:\.|::|->)$")
    doubt = "" if word.isupper() else "a name of the program's own"
    for span in block.code:
        if block.text.startswith("%lex", span.start):
            # Jison's lexer gives a token's name as a string.
            yield from _matches(block, (span,), rf"""\breturn\s*\(?\s*['"](?P<name>{re.escape(word)})['"]""")
            continue
        for before, _, at in _bare(block, span, word, _NOT_C):
            if not before.endswith((".", "::", "->")) or own.search(before):
                yield CodeName(block, at, at + len(word), doubt)
