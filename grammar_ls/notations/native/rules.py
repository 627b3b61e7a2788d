"""Parse one statement in the file's dialect."""

from typing import cast

from grammar_ls import limits
from grammar_ls.grammar.model import (
    END_OF_INPUT,
    Alternative,
    Block,
    Group,
    Item,
    Problem,
    Repeat,
    Rule,
    Symbol,
    TokenSet,
    literal_key,
)
from grammar_ls.notations.native.clues import POSTFIX, RANGE_SIGNS
from grammar_ls.notations.native.dialect import Dialect
from grammar_ls.notations.native.statements import Statement
from grammar_ls.notations.spelling import BAR, BRACKETS, EMPTY, EMPTY_WORDS, is_name, is_quoted, key_of
from grammar_ls.text.characters import clean

_REPEATS: dict[str, Repeat] = {"(": "", "[": "?", "{": "*"}


class _Broken(Exception):
    def __init__(self, message: str, start: int, end: int, code: str = "syntax-error") -> None:
        self.problem = Problem(message, start, end, code)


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
        except _Broken as error:
            problems = (error.problem,)
        else:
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
    if not dialect.splits and not ebnf:
        return statement.tokens
    symbols = []
    for token in statement.tokens:
        parts = tuple(token.text) if ebnf and token.text in ("||", "**", "++") else dialect.splits.get(token.text)
        if not parts or token.key == BAR:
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


def _with_end_of_input(alternative: Alternative) -> Alternative:
    *items, last = alternative.items or [None]
    if items and isinstance(last, Symbol) and last.text == END_OF_INPUT:
        return alternative._replace(items=(*alternative.items[:-1], last._replace(key=END_OF_INPUT)))
    return alternative


class _Bnf:
    def __init__(self, tokens: tuple[Symbol, ...], dialect: Dialect) -> None:
        self.tokens = tokens
        self.dialect = dialect

    def rule(self, arrow: Symbol) -> tuple[Alternative, ...]:
        alternatives = []
        bar = arrow
        items: list[Symbol] = []
        for token in self.tokens:
            if token.key == BAR:
                alternatives.append(self.alternative(bar, items))
                bar, items = token, []
            else:
                items.append(token)
        return (*alternatives, self.alternative(bar, items))

    def alternative(self, bar: Symbol, items: list[Symbol] | list[Item]) -> Alternative:
        if not items:
            return Alternative((), bar.end, bar.end, bar.start)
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
            message = f'this `{closer.text}` closes nothing; if it is a terminal, write `"{closer.text}"`'
            raise _Broken(message, closer.start, closer.end)
        return alternatives

    def peek(self, ahead: int = 0) -> Symbol | None:
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else None

    def alternatives(self, bar: Symbol, depth: int) -> tuple[tuple[Alternative, ...], int]:
        """Read up to a closing bracket. Also returns how deeply the groups that were read are nested."""
        alternatives = []
        items: list[Item] = []
        height = 0
        while (token := self.peek()) and token.text not in BRACKETS.values():
            self.at += 1
            if token.key == BAR:
                alternatives.append(self.alternative(bar, items))
                bar, items = token, []
            elif token.text != "," or not self.dialect.commas:
                item, own = self.repeated(*self.primary(token, depth), depth)
                items.append(item)
                height = max(height, own)
        return (*alternatives, self.alternative(bar, items)), height

    def primary(self, token: Symbol, depth: int) -> tuple[Item, int]:
        text = token.text
        if text in BRACKETS:
            return self.group(token, depth + 1)
        if text in POSTFIX:
            message = f'`{text}` must follow a symbol or group; if it is a terminal, write `"{text}"`'
            raise _Broken(message, token.start, token.end)
        if text == self.dialect.terminator and not depth and (rest := self.peek()):
            message = f'`{text}` ends the rule, but `{rest.text}` follows; if it is a terminal, write `"{text}"`'
            raise _Broken(message, token.start, rest.end)
        if is_quoted(text) and (sign := self.peek()) and sign.text in RANGE_SIGNS:
            last = self.peek(1) or sign
            self.at += 2
            return _range(token, last), 0
        return token, 0

    def group(self, opener: Symbol, depth: int) -> tuple[Group, int]:
        _check_depth(depth, opener)
        alternatives, height = self.alternatives(opener, depth)
        closer, expected = self.peek(), BRACKETS[opener.text]
        if closer is None or closer.text != expected:
            found = f", but found `{closer.text}`" if closer else " before the end of the rule"
            raise _Broken(f"this `{opener.text}` is not closed: expected `{expected}`{found}", opener.start, opener.end)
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


def _check_depth(depth: int, token: Symbol) -> None:
    if depth > limits.NESTING_DEPTH:
        message = f"groups are nested more than {limits.NESTING_DEPTH} deep here; move the inner part into a rule"
        raise _Broken(message, token.start, token.end, "limit-exceeded")


def _range(first: Symbol, last: Symbol) -> TokenSet:
    if not is_quoted(last.text) or len(first.key) != 3 or len(last.key) != 3 or first.key > last.key:
        raise _Broken('expected a range from one character up to another, such as `"a".."z"`', first.start, last.end)
    codes = range(ord(first.key[1]), ord(last.key[1]) + 1)
    if len(codes) > limits.RANGE_SIZE:
        message = f"this range holds more than {limits.RANGE_SIZE} characters; declare it as one terminal with `%token`"
        raise _Broken(message, first.start, last.end, "limit-exceeded")
    opening, closing = first.text[0], first.text[-1]
    inner = (
        Symbol(literal_key(chr(code)), opening + chr(code) + closing, first.end, last.start) for code in codes[1:-1]
    )
    return TokenSet((first, *inner, last), False, first.start, last.end)
