"""What the readers of all tools share: alternatives and groups, recovery from half-typed text, and the blocks."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, cast
from unicodedata import normalize

from grammar_ls import limits
from grammar_ls.grammar.declarations import Declaration
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import (
    Alternative,
    Block,
    Extra,
    Group,
    Item,
    Problem,
    Repeat,
    Rule,
    Spanned,
    Symbol,
    literal_key,
)
from grammar_ls.grammar.notation import Notation
from grammar_ls.notations.pieces import Piece, Pieces, Unreadable, cut
from grammar_ls.notations.tools.refusals import Refusal
from grammar_ls.notations.tools.scanning import NAME, Cursor, Token, unquote

_ANY = re.compile(r"[\s\S]")
_NOTATION = re.compile(r"%notation[ \t]+\w+")


@dataclass
class Sequence:
    """An alternative while it is read."""

    items: list[Item] = field(default_factory=list)
    extras: list[Extra] = field(default_factory=list)
    resolved: bool = False

    def extra(self, kind: str, token: Token | None) -> bool:
        """Keep `token`, if there is one."""
        if token:
            self.extras.append(Extra(kind, token.start, token.end))
        return token is not None


class _Memo(NamedTuple):
    notation: Notation
    pieces: Pieces[Block]


class Reader(Cursor, ABC):
    """A tool's reader fills in `statement`, `element` and `at_statement`, and raises `Unreadable` where it is stuck."""

    notation: ClassVar[Notation]
    terminator: ClassVar[str] = ";"
    postfix_operator: ClassVar[re.Pattern[str]] = re.compile(r"[?*+]")

    state: Any
    """What one piece tells the next, such as the section of the file. It is hashable, and None at first."""
    declarations: list[Declaration]
    """What the piece declares. They are kept even if it turns out to be broken."""
    extras: list[Extra]
    """The extras of the rule as a whole."""
    name: Symbol | None
    """Set this as soon as the piece is known to be a rule, so that the name stays defined if the rest is broken."""
    body: tuple[Alternative, ...]
    """The alternatives of that rule."""
    head_end: int
    """Where recovery starts, if later than the end of `name`."""

    @abstractmethod
    def statement(self) -> None:
        """Take one rule, directive or stretch of code. Something other than spacing and comments is next."""

    @abstractmethod
    def element(self, sequence: Sequence) -> bool:
        """Take one item or extra into `sequence`, or return False where an alternative ends."""

    @abstractmethod
    def at_statement(self) -> bool:
        """Whether a new rule or directive evidently begins here. It may take tokens: they are given back."""

    def skip(self) -> Symbol | None:
        """Take one token of a broken rule, and return the symbol if it is one."""
        if token := self.take(NAME):
            return self.symbol(token)
        if token := self.string():
            return self.literal(token)
        if not self.code():
            self.take(_ANY)
        return None

    def after_rule(self) -> None:
        """Take what belongs to a rule, broken or not, after its terminator."""
        return

    def finish(self, grammar: Grammar) -> Grammar:
        """Add what only the whole file tells, with `dataclasses.replace`."""
        return grammar

    def symbol(self, token: Token) -> Symbol:
        return Symbol(normalize("NFC", token.text), *token)

    def literal(self, token: Token) -> Symbol:
        return Symbol(literal_key(normalize("NFC", unquote(token.text))), *token)

    def declare(self, kind: Callable[..., Declaration], symbol: Symbol, **fields: object) -> None:
        """Declare `symbol`, with the text from it to the last token as the span."""
        self.declarations.append(kind(symbol.start, max(symbol.end, self.end), symbol, **fields))

    def refuse(self, part: Spanned, message: str, kind: type[Refusal] = Refusal) -> None:
        """Note that the tool refuses `part`, and read on."""
        if (fault := kind(part.start, part.end, message)) not in self.declarations[-10:]:
            self.declarations.append(fault)

    def sees_statement(self) -> bool:
        with self.looking_ahead():
            return self.at_statement()
        return False

    def alternatives(self, bar: int) -> tuple[Alternative, ...]:
        """Take alternatives. `bar` is where the arrow or bracket before the first one starts."""
        found = [self.alternative(bar)]
        while token := self.take("|"):
            found.append(self.alternative(token.start))
        return tuple(found)

    def alternative(self, bar: int) -> Alternative:
        """Its span takes in its extras."""
        sequence, before, start = Sequence(), self.end, self.start
        while self.element(sequence):
            pass
        start = start if self.end > before else before
        return Alternative(tuple(sequence.items), start, self.end, bar, tuple(sequence.extras), sequence.resolved)

    @contextmanager
    def nested(self, opening: Token) -> Iterator[None]:
        """Read inside one more bracket."""
        if self._depth >= limits.NESTING_DEPTH:
            message = f"groups are nested more than {limits.NESTING_DEPTH} deep"
            raise Unreadable(message, opening.start, opening.end, "limit-exceeded")
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    def group(self, opening: Token, closing: str, repeat: Repeat = "") -> Group:
        """Take the rest of a group whose `opening` has been taken."""
        with self.nested(opening):
            alternatives = self.alternatives(opening.start)
        if not self.take(closing):
            if self.at_end or (self.terminator and self.peek(self.terminator)) or self.sees_statement():
                raise Unreadable(f"expected `{closing}` to close this `{opening.text}`", opening.start, opening.end)
            raise self.expected(f"a symbol, `|` or `{closing}`")
        return Group(alternatives, repeat, opening.text, opening.start, self.end)

    def postfix(self, item: Item) -> Item:
        """`item`, under the `?`, `*` or `+` that follows, if any."""
        token = self.take(self.postfix_operator)
        return self.repeated(item, cast(Repeat, token.text[0])) if token else item

    def repeated(self, item: Item, repeat: Repeat) -> Group:
        """`item` under an operator that ends with the last token."""
        if isinstance(item, Group) and not item.repeat:
            return item._replace(repeat=repeat, end=self.end)
        return Group((Alternative((item,), item.start, item.end, -1),), repeat, "", item.start, self.end)

    def end_rule(self) -> None:
        """Take the terminator."""
        if not self.take(self.terminator):
            if self.at_end or self.sees_statement():
                raise self.missing(f"expected `{self.terminator}` to end this rule")
            raise self.expected(f"a symbol, `|` or `{self.terminator}`")
        self.after_rule()

    @classmethod
    def read(cls, text: str, memo: object, path: Path | None) -> tuple[Grammar, object]:
        """Read `text`, reusing the blocks of the reading that gave `memo`."""
        reader = cls(text)
        previous = memo.pieces if isinstance(memo, _Memo) and memo.notation == cls.notation else None
        # The same text can read differently beside new neighbours: a message may name what follows.
        pieces = cut(text, lambda _, at, state: reader._piece(at, state), previous, lambda a, b: vars(a) == vars(b))
        grammar = Grammar(
            text=text, notation=cls.notation, blocks=pieces.contents, terminator=cls.terminator, path=path
        )
        return reader.finish(grammar), _Memo(cls.notation, pieces)

    def _piece(self, offset: int, state: Hashable) -> Piece[Block]:
        self.begin(offset)
        self.state, self.declarations, self.extras, self.name, self.body, self._depth = state, [], [], None, (), 0
        self.head_end, start, problem = 0, 0, None
        try:
            start = self.start
            if self.at_end:
                self.end = start
            elif not self.take(_NOTATION):
                self.statement()
                if not self.end:
                    raise self.expected("a rule")
        except Unreadable as error:
            problem = error.problem
            self._recover(start)
        end = self.end
        self.finish_line()
        return Piece(self._block(start, end, problem), self.end, max(self.reach, self.end), self.state)

    def _recover(self, start: int) -> None:
        """Go over the piece again, token by token, up to its terminator or the next statement."""
        self.end = max(self.head_end, self.name.end if self.name else 0)
        symbols: list[Item] = []
        while True:
            before = self.end
            try:
                if self.at_end or (self.end > start and self.first_on_line and self.sees_statement()):
                    break
                if self.terminator and self.take(self.terminator):
                    self.after_rule()
                    if self.at_end or (self.name and self.first_on_line) or self.sees_statement():
                        break
                elif symbol := self.skip():
                    symbols.append(symbol)
            except Unreadable as error:
                self.end = max(error.problem.end, before + 1)
        first, last = (symbols[0].start, symbols[-1].end) if symbols else (self.end, self.end)
        self.body = (Alternative(tuple(symbols), first, last, -1),)
        self.extras = []
        self.declarations = [entry for entry in self.declarations if entry.end <= self.end]

    def _block(self, start: int, end: int, problem: Problem | None) -> Block:
        if problem and problem.end > end:
            problem = problem._replace(start=min(problem.start, end - 1), end=end)
        common: dict[str, Any] = {
            "text": self.slice(0, self.end),
            "comments": tuple(sorted(span for span in self.comments.values() if span.end <= self.end)),
            "code": tuple(sorted(span for span in self.code_spans.values() if span.end <= self.end)),
            "problems": (problem,) if problem else (),
            "declarations": tuple(self.declarations),
        }
        if not self.name:
            return Block(**common)
        extras, broken = tuple(self.extras), bool(problem)
        return Rule(
            name=self.name, alternatives=self.body, start=start, end=end, broken=broken, extras=extras, **common
        )
