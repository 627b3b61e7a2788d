"""Parse one statement in the file's dialect."""

import re
from typing import cast

from grammar_ls import limits
from grammar_ls.grammar.characters import Chars, class_key
from grammar_ls.grammar.model import (
    END_OF_INPUT,
    Alternative,
    Block,
    Group,
    Item,
    Repeat,
    Rule,
    Symbol,
    TokenSet,
)
from grammar_ls.notations.native.clues import POSTFIX, RANGE_SIGNS, is_dashed_range
from grammar_ls.notations.native.dialect import Dialect
from grammar_ls.notations.native.statements import Statement
from grammar_ls.notations.pieces import Unreadable
from grammar_ls.notations.spelling import (
    BAR,
    BRACKETS,
    CLOSERS,
    EMPTY,
    EMPTY_WORDS,
    PRECEDENCE,
    is_name,
    is_quoted,
    key_of,
    quoted,
)
from grammar_ls.text.characters import clean

_DESCRIBES_TOKEN = (
    r"(?i)\b(?:any|char(?:acter)?|letter|digit|code point|unicode|ascii|newline|token|terminal|lexer|lexical|scanner"
    r"|literal|identifier|integer|number|string)s?\b"
)
_SAYS_EMPTY = r"(?i)\b(?:empty|no|nothing|none|null|nil|void|blank|eps\w*|lambda|todo|grammar-ls|ε|λ)\b"
_REPEATS: dict[str, Repeat] = {"(": "", "[": "?", "{": "*"}


def parse(statement: Statement, dialect: Dialect) -> Block:
    name, arrow, problems = statement.name, statement.arrow, statement.problems
    if name is None:
        return Block(
            text=statement.text, comments=statement.comments, problems=problems, declarations=statement.declarations
        )
    tokens = _split(statement, dialect)
    end = (statement.tokens[-1] if statement.tokens else arrow or name).end
    if arrow and not problems:
        if tokens and tokens[-1].text == dialect.terminator:
            tokens = tokens[:-1]
        try:
            alternatives = (_Ebnf(tokens, dialect).rule if dialect.notation == "ebnf" else _Bnf(tokens, dialect).rule)(
                arrow
            )
        except Unreadable as error:
            problems = (error.problem,)
        else:
            if not tokens and dialect.notation == "ebnf":
                alternatives = _described(statement, arrow, end) or alternatives
            if name.key in dialect.ended:
                alternatives = tuple(map(_with_end_of_input, alternatives))
    if problems:
        mentioned = tuple(token for token in tokens if token.key and is_name(token.text) and token.start >= name.end)
        alternatives = (Alternative(mentioned, name.end, end, -1),)
    return Rule(
        text=statement.text,
        comments=statement.comments,
        problems=problems,
        name=name,
        alternatives=alternatives,
        start=name.start,
        end=end,
        broken=bool(problems),
    )


def _split(statement: Statement, dialect: Dialect) -> tuple[Symbol, ...]:
    """Tokens as symbols: a glued word gives several, and a declared empty gets the key of `ε`."""
    ebnf = dialect.notation == "ebnf"
    tokens = statement.tokens if ebnf else statement.bnf_tokens()
    if "last EOF" in statement.clues:
        tokens = tuple(
            token._replace(key=END_OF_INPUT) if token.text in dialect.end_words else token for token in tokens
        )
    if not dialect.splits and not ebnf:
        return tokens
    symbols: list[Symbol] = []
    for token in tokens:
        parts = tuple(token.text) if ebnf and token.text in ("||", "**", "++") else dialect.splits.get(token.text)
        if not parts or token.key in (BAR, END_OF_INPUT) or (symbols and _is_prec(symbols[-1])):
            symbols.append(token._replace(key=EMPTY) if parts == () else token)
            continue
        at = token.start
        for part in parts:
            end = at + len(part)
            # The file may spend more characters on a part than its clean text has.
            while end < token.end and len(clean(statement.text[at : end + 1])) <= len(part):
                end += 1
            symbols.append(Symbol(EMPTY if dialect.splits.get(part) == () else key_of(part), part, at, end))
            at = min(end, token.end)
    return tuple(symbols)


def _described(statement: Statement, arrow: Symbol, end: int) -> tuple[Alternative, ...]:
    """A rule that is only a comment, as in `letter = /* any letter */ .`, is the terminal that it describes.

    Any other comment, such as `/* later */`, leaves the rule empty.
    """
    for start, stop in statement.comments[:2]:
        words = statement.text[start:stop]
        inside = arrow.end <= start and (stop <= end or not statement.text[arrow.end : start].strip(" \t"))
        if (
            inside
            and words.startswith(("/*", "(*"))
            and re.search(_DESCRIBES_TOKEN, words)
            and not re.search(_SAYS_EMPTY, words)
        ):
            text = f"? {' '.join(re.sub('[?|]', ' ', words[2:-2]).split())[:150]} ?"
            return (Alternative((Symbol(key_of(text), text, start, stop),), start, stop, arrow.start),)
    return ()


def _with_end_of_input(alternative: Alternative) -> Alternative:
    *items, last = alternative.items or [None]
    if items and isinstance(last, Symbol) and last.text == END_OF_INPUT:
        return alternative._replace(items=(*alternative.items[:-1], last._replace(key=END_OF_INPUT)))
    return alternative


class _Bnf:
    def __init__(self, tokens: tuple[Symbol, ...], dialect: Dialect) -> None:
        self.tokens = tokens
        self.dialect = dialect
        self.has_prec = PRECEDENCE in [token.text for token in tokens]

    def rule(self, arrow: Symbol) -> tuple[Alternative, ...]:
        alternatives = []
        bar = arrow
        items: list[Item] = []
        for token in self.tokens:
            if token.key == BAR:
                alternatives.append(self.alternative(bar, items))
                bar, items = token, []
            else:
                items.append(_as_item(token) if token.key[:1] == "[" else token)
        return (*alternatives, self.alternative(bar, items))

    def alternative(self, bar: Symbol, items: list[Item]) -> Alternative:
        if not items:
            return Alternative((), bar.end, bar.end, bar.start)
        if self.has_prec and (keyword := next(filter(_is_prec, items), None)):
            if items[-2:-1] != [keyword] or not isinstance(name := items[-1], Symbol) or not name.key:
                message = "expected one name or operator after `%prec`, as the end of the alternative"
                raise Unreadable(message, keyword.start, items[-1].end)
            return self.alternative(bar, items[:-2])._replace(start=items[0].start, end=name.end, prec=name)
        first, start, end = items[0], items[0].start, items[-1].end
        if len(items) == 1 and isinstance(first, Symbol):
            word = first.text.casefold()
            if (word if word in EMPTY_WORDS else first.text) in self.dialect.empties:
                return Alternative((), start, end, bar.start)
        return Alternative(
            tuple([item for item in items if type(item) is not Symbol or item.key]), start, end, bar.start
        )


class _Ebnf(_Bnf):
    at = 0

    def rule(self, arrow: Symbol) -> tuple[Alternative, ...]:
        alternatives, _ = self.alternatives(arrow, 0)
        if closer := self.peek():
            message = f'this `{closer.text}` closes nothing\nhelp: if it is a terminal, write `"{closer.text}"`'
            raise Unreadable(message, closer.start, closer.end)
        return alternatives

    def peek(self, ahead: int = 0) -> Symbol | None:
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else None

    def alternatives(self, bar: Symbol, depth: int) -> tuple[tuple[Alternative, ...], int]:
        """Read up to a closing bracket. Also returns how deeply the groups that were read are nested."""
        alternatives = []
        items: list[Item] = []
        height = 0
        while (token := self.peek()) and token.text not in CLOSERS:
            self.at += 1
            if token.key == BAR:
                alternatives.append(self.alternative(bar, items))
                bar, items = token, []
            elif items and _is_prec(items[-1]):
                items.append(token)
            elif token.text != "," or not self.dialect.commas:
                item, own = (token, 0) if _is_prec(token) else self.repeated(*self.primary(token, depth), depth)
                items.append(item)
                height = max(height, own)
        return (*alternatives, self.alternative(bar, items)), height

    def primary(self, token: Symbol, depth: int) -> tuple[Item, int]:
        text = token.text
        if text in BRACKETS:
            return self.group(token, depth + 1)
        if text in POSTFIX:
            message = f'`{text}` must follow a symbol or group\nhelp: if it is a terminal, write `"{text}"`'
            raise Unreadable(message, token.start, token.end)
        if text == self.dialect.terminator and not depth and (rest := self.peek()):
            message = f'`{text}` ends the rule, but `{rest.text}` follows\nhelp: if it is a terminal, write `"{text}"`'
            raise Unreadable(message, token.start, rest.end)
        return self.range(token) if is_quoted(text) else _as_item(token), 0

    def range(self, first: Symbol) -> Item:
        """`"a".."z"`, `"a"-"z"` or `"a" | … | "z"`, or else just the literal that was read."""
        ahead = self.tokens[self.at : self.at + 5]
        if not any(token.text in RANGE_SIGNS or token.text == "-" for token in ahead[:2]):
            return _as_item(first)
        shape = "".join(map(_shape, ahead))
        begins = self.at == 1 or self.tokens[self.at - 2].key == BAR or self.tokens[self.at - 2].text in BRACKETS
        if listed := begins and re.match(r"(?:\|\.\|?|\.\|)c(?![.cx-])", shape):
            length = listed.end()
        elif shape.startswith(".") or (shape.startswith("-c") and is_dashed_range(first, ahead[1])):
            length = min(2, len(ahead))
        else:
            return _as_item(first)
        self.at += length
        return _range(first, ahead[length - 1])

    def group(self, opener: Symbol, depth: int) -> tuple[Group, int]:
        _check_depth(depth, opener)
        alternatives, height = self.alternatives(opener, depth)
        closer, expected = self.peek(), BRACKETS[opener.text]
        if closer is None or closer.text != expected:
            found = f", but found `{closer.text}`" if closer else " before the end of the rule"
            raise Unreadable(
                f"this `{opener.text}` is not closed: expected `{expected}`{found}", opener.start, opener.end
            )
        self.at += 1
        return Group(alternatives, _REPEATS[opener.text], opener.text, opener.start, closer.end), height + 1

    def repeated(self, item: Item, height: int, depth: int) -> tuple[Item, int]:
        while (token := self.peek()) and token.text in POSTFIX:
            self.at += 1
            repeat = cast(Repeat, token.text)
            if isinstance(item, Group) and not item.repeat:
                item = item._replace(repeat=repeat, end=token.end)
                continue
            height += 1
            _check_depth(depth + height, token)
            items = () if isinstance(item, Symbol) and item.key == EMPTY else (item,)
            item = Group((Alternative(items, item.start, item.end, -1),), repeat, "", item.start, token.end)
        return item, height


def _is_prec(item: Item) -> bool:
    return isinstance(item, Symbol) and item.text == PRECEDENCE


def _as_item(token: Symbol) -> Item:
    """A class stands for a choice of characters."""
    return TokenSet((token,), False, token.start, token.end) if token.key[:1] == "[" else token


def _shape(token: Symbol) -> str:
    """One character for a token of a range: `c` for a literal, `.` for an ellipsis, `x` for what has no part in it."""
    if token.key == BAR or token.text in ("-", *CLOSERS):
        return BAR if token.key == BAR else token.text
    return "." if token.text in RANGE_SIGNS else "c" if is_quoted(token.text) else "x"


def _check_depth(depth: int, token: Symbol) -> None:
    if depth > limits.NESTING_DEPTH:
        message = f"groups are nested more than {limits.NESTING_DEPTH} deep here\nhelp: move the inner part into a rule"
        raise Unreadable(message, token.start, token.end, "limit-exceeded")


def _range(first: Symbol, last: Symbol) -> Item:
    if not is_quoted(last.text) or len(first.key) != 3 or len(last.key) != 3 or first.key > last.key:
        raise Unreadable('expected a range from one character up to another, such as `"a".."z"`', first.start, last.end)
    codes = range(ord(first.key[1]), ord(last.key[1]) + 1)
    if len(codes) > limits.RANGE_SIZE:
        key = class_key(Chars(((codes[0], codes[-1]),)))
        return _as_item(Symbol(key, key, first.start, last.end))
    texts = (quoted(chr(code), first.text[0]) for code in codes[1:-1])
    inner = (Symbol(key_of(text), text, first.end, last.start) for text in texts)
    return TokenSet((first, *inner, last), False, first.start, last.end)
