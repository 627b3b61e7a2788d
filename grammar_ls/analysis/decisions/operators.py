"""Operator rules: left-recursive rules that a parser can run by precedence climbing."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from grammar_ls.analysis.cfg import Choice, Production
from grammar_ls.analysis.decisions.forms import Form, write_out
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.grammar.declarations import OrderedAlternatives
from grammar_ls.grammar.grammar import Level
from grammar_ls.grammar.model import literal_value

OperatorKind = Literal["binary", "ternary", "prefix", "postfix", "call", "index", "juxtaposition"]

Occurrence = tuple[int, int, int]
"""A nonterminal, the index of one of its productions, and a position in that."""

_MOST_CANDIDATES = 8


class Operator(NamedTuple):
    """A form that begins or ends with its rule, on those of its tokens that have one level."""

    kind: OperatorKind
    form: Form
    tokens: int
    """The tokens that can come first in it, after its left operand if it has one."""
    signs: int
    """The terminals that a precedence line must name to give it a level."""
    choice: Choice
    """The alternative that holds its sign, to which `%prec` can be added."""
    level: Level | None
    """How tightly it binds its left operand, or for a prefix operator its only one."""
    right_level: Level | None
    """How tightly it binds its right operand. As in yacc, `%prec` or a later terminal can make this another level."""
    keys: tuple[str, ...]
    """The names on precedence lines from which it has those levels."""
    right: tuple[int, ...]
    """The positions in the form where the rule stands last, or last but for what may be empty."""
    nested: tuple[Occurrence, ...]
    """The same inside the groups that end the form, as in `"return" [ e ]`."""
    middle: tuple[tuple[int, Level], ...] = ()
    """The position of each operand that a binary operator closes, as in `e BETWEEN e AND e`, and that one's level."""


class OperatorRule(NamedTuple):
    rule: int
    parts: frozenset[int]
    """The other rules and the groups that its forms write out."""
    forms: tuple[Form, ...]
    operands: tuple[Form, ...]
    """The forms that neither begin nor end with the rule."""
    operators: tuple[Operator, ...]
    ordered: bool
    """Its levels are the order of its alternatives, as in ANTLR 4."""

    @property
    def missing(self) -> list[Operator]:
        return [operator for operator in self.operators if operator.level is None]

    @property
    def settled(self) -> bool:
        return bool(self.operators) and not self.missing

    @property
    def ambiguous(self) -> bool:
        """Whether its trees depend on levels. They do not in a list, or in one rung of a ladder: `E -> E + T | T`."""
        return any(operator.right or operator.nested for operator in self.operators)


def operator_rule(sets: Sets, cycle: frozenset[int], levels: dict[int, Level]) -> OperatorRule | None:
    """The rule through which all left recursion of `cycle` passes, if there is one."""
    cfg = sets.cfg
    rules = cfg.in_file_order(symbol for symbol in cycle if symbol not in cfg.helpers)
    if any(map(cfg.is_broken, rules)):
        return None
    # The rule that stands for a whole expression is the one that is used most.
    rules.sort(key=lambda rule: (rule not in cfg.start, -len(cfg.users[rule])))
    for rule in rules[:_MOST_CANDIDATES]:
        declarations = (entry for definition in cfg.definitions(rule) for entry in definition.declarations)
        ordered = len(cycle) == 1 and any(isinstance(entry, OrderedAlternatives) for entry in declarations)
        forms = write_out(sets, rule, direct=ordered)
        if forms and any(form.symbols[:1] != (rule,) for form in forms):
            return _Reader(sets, rule, levels, ordered).read(forms)
    return None


class _Reader:
    def __init__(self, sets: Sets, rule: int, levels: dict[int, Level], ordered: bool) -> None:
        self.sets, self.cfg, self.rule, self.levels, self.ordered = sets, sets.cfg, rule, levels, ordered

    def read(self, forms: list[Form]) -> OperatorRule:
        operands: list[Form] = []
        operators: list[Operator] = []
        for form in forms:
            left = int(form.symbols[:1] == (self.rule,))
            ends = [(dot, list(self._nested(form.symbols[dot]))) for dot in self._last(form.symbols, left)]
            ends = [(dot, inside) for dot, inside in ends if form.symbols[dot] == self.rule or inside]
            if left or ends:
                operators += self._operators(form, left, ends)
            else:
                operands.append(form)
        if self.cfg.grammar.native and any(self.rule in own.form.symbols[1:-2] for own in operators):
            operators = [own._replace(middle=tuple(self._middle(own.form.symbols, operators))) for own in operators]
        parts = frozenset(head for form in forms for head, _ in form.choices) - {self.rule}
        return OperatorRule(self.rule, parts, tuple(forms), tuple(operands), tuple(operators), self.ordered)

    def _middle(self, symbols: Production, operators: list[Operator]) -> Iterator[tuple[int, Level]]:
        """An operand before `AND e` would always read that as its own operator, so it has to bind more tightly."""
        for dot in range(1, len(symbols) - 2):
            closer = symbols[dot + 1]
            for other in operators if symbols[dot] == symbols[dot + 2] == self.rule else ():
                binary = other.kind == "binary" and len(other.form.symbols) == 3
                if binary and other.level and other.tokens & self.cfg.bits[closer]:
                    sign = other.form.symbols[1]
                    if sign == closer or (closer,) in self.cfg.productions[sign]:
                        yield dot, other.level
                        break

    def _last(self, symbols: Production, first: int = 0) -> range:
        """The positions after which the sequence can end."""
        count = 1 if self.ordered else len(self.sets.right_corners(symbols))
        return range(max(first, len(symbols) - count), len(symbols))

    def _nested(self, symbol: int) -> Iterator[Occurrence]:
        if symbol in self.cfg.helpers and not self.ordered:
            for index, production in enumerate(self.cfg.productions[symbol]):
                for dot in self._last(production):
                    if production[dot] == self.rule:
                        yield symbol, index, dot
                    elif production[dot] != symbol:
                        yield from self._nested(production[dot])

    def _operators(self, form: Form, left: int, ends: list[tuple[int, list[Occurrence]]]) -> Iterator[Operator]:
        cfg, symbols = self.cfg, form.symbols
        tokens, _ = self.sets.first_of(symbols[left:])
        between = symbols[left : ends[0][0] if ends else None]
        right = tuple(dot for dot, _ in ends if symbols[dot] == self.rule)
        nested = tuple(occurrence for _, inside in ends for occurrence in inside)
        written = [choice for own in form.before[: left + 1] for choice in own if choice[0] not in cfg.helpers]
        choice = next((own for own in written[::-1] if len(cfg.productions[own[0]][own[1]]) > 1), written[0])
        signs = tokens if left else next(filter(None, map(self.sets.first.__getitem__, between[::-1])), tokens)
        kind = self._kind(left, between, bool(ends))
        operator = Operator(kind, form, tokens, signs, choice, None, None, (), right, nested)
        if not tokens:
            return
        if self.ordered:
            alternative = cfg.sources(self.rule)[choice[1]][1]
            leans_right = not left or (alternative and alternative.associativity == "right")
            level = Level(len(cfg.productions[self.rule]) - choice[1], "right" if leans_right else "left")
            yield operator._replace(level=level, right_level=level)
        else:
            yield from self._by_level(operator, between)

    def _by_level(self, operator: Operator, between: Production) -> Iterator[Operator]:
        cfg, precedence = self.cfg, self.cfg.grammar.precedence
        prefix, named = operator.kind == "prefix", self._prec(operator.form)
        # yacc gives a production the level of its `%prec`, or else that of its last terminal.
        closing = (named,) if named else self._closing(between, prefix)
        own = min((precedence[key] for key in closing), default=None)
        groups: dict[Level | None, list[int]] = {}
        for terminal in cfg.members(operator.tokens):
            level = own if prefix and own else self.levels.get(terminal) or (own if named else None)
            groups.setdefault(level, []).append(terminal)
        for level, terminals in groups.items():
            tokens = sum(cfg.bits[terminal] for terminal in terminals)
            keys = [] if prefix and own else [cfg.keys[terminal] for terminal in terminals if terminal in self.levels]
            yield operator._replace(
                tokens=tokens,
                signs=tokens if operator.signs == operator.tokens else operator.signs,
                level=level,
                right_level=level and (own or level),
                keys=tuple(dict.fromkeys([*keys, *closing])),
            )

    def _prec(self, form: Form) -> str | None:
        """The name after the innermost `%prec` of the form, if it has a level."""
        for head, index in reversed(form.choices):
            alternative = self.cfg.sources(head)[index][1]
            key = alternative.prec.key if alternative and alternative.prec else ""
            if (key := self.cfg.grammar.terminal_key(key)) in self.cfg.grammar.precedence:
                return key
        return None

    def _closing(self, between: Production, prefix: bool) -> tuple[str, ...]:
        """The sign just before the right operand, as the `:` of `e ? e : e`, if it has a level."""
        if len(between) < 2 or not (prefix or self.cfg.is_terminal(between[-1])):
            return ()
        signs = self.cfg.members(self.sets.first[between[-1]])
        return tuple(self.cfg.keys[sign] for sign in signs) if all(sign in self.levels for sign in signs) else ()

    def _kind(self, left: int, between: Production, right: bool) -> OperatorKind:
        if not left:
            return "prefix"
        if right:
            return "juxtaposition" if not between else "ternary" if self.rule in between else "binary"
        key = self.cfg.keys[between[0]] if len(between) > 1 else ""
        sign = literal_value(key) or key
        return "call" if sign == "(" else "index" if sign == "[" else "postfix"
