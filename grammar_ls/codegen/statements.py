"""The single statements of a recursive-descent parser, without error recovery and with it."""

from typing import NamedTuple

from grammar_ls.analysis.decisions.anchors import Anchors, Resumption
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.codegen.python import INDENT, WIDTH, Identifiers, bracketed, call_lines
from grammar_ls.codegen.symbols import Symbols

Pending = tuple[int, bool]
"""A symbol, or with True the further operators of an operator rule."""


class At(NamedTuple):
    """Where a statement stands."""

    depth: int
    node: str = "node"
    """The variable to which it adds."""
    rest: tuple[Pending, ...] = ()
    """What its method is still to parse after it."""

    @property
    def indent(self) -> str:
        return INDENT * self.depth

    def inside(self) -> "At":
        return self._replace(depth=self.depth + 1)

    def before(self, *pending: Pending) -> "At":
        return self._replace(rest=(*pending, *self.rest))


class PlainStatements:
    recovers = False
    parameter = ""
    """That every method takes, after a comma."""

    def __init__(self, plan: Plan, symbols: Symbols) -> None:
        self.plan, self.cfg, self.symbols = plan, plan.cfg, symbols
        self.identifiers = Identifiers()
        self.constants: list[str] = []
        self.rule = plan.starts[0]
        """Whose method is being written."""
        self.kind = "self.kind" if plan.backtracks or self.recovers else "self.token.kind"
        self._named_sets: dict[int, str] = {}
        self._first_of = {plan.sets.first[head]: head for head in reversed(plan.called) if head not in self.cfg.helpers}

    def with_set(self, shape: str, tokens: int, at: At) -> str:
        """A line with a set of kinds at `{}`. A set that is too long for its line gets a name."""
        if tokens not in self._named_sets:
            kinds = self.symbols.codes(tokens)
            line = at.indent + shape.replace("{}", ", ".join(kinds), 1)
            if len(line) <= WIDTH or len(kinds) == 1:
                return line
            prefix, rule = ("FIRST", self._first_of[tokens]) if tokens in self._first_of else ("PREDICT", self.rule)
            self._named_sets[tokens] = self.constant(prefix, rule, kinds)
        return at.indent + shape.replace("{}", f"*{self._named_sets[tokens]}", 1)

    def constant(self, prefix: str, rule: int, members: list[str]) -> str:
        name = self.identifiers.fresh(prefix, self.cfg.spell(rule))
        lines = bracketed(f"{name} = (", members, ")") if members[1:] else [f"{name} = ({members[0]},)"]
        self.constants.append("\n".join(lines))
        return name

    def after(self, at: At) -> list[str]:
        """The argument that tells a method what can come after it."""
        return []

    def match(self, terminal: int, at: At, seen: bool) -> list[str]:
        """`seen` means that the current token is known to be this terminal."""
        return [f"{at.indent}{at.node}.add(self.match({self.symbols.code(terminal)}))"]

    def match_any(self, head: int, at: At) -> list[str]:
        """For a choice between single terminals."""
        return [self.with_set(f"{at.node}.add(self.match({{}}))", self.plan.sets.first[head], at)]

    def take(self, at: At) -> list[str]:
        return [f"{at.indent}{at.node}.add(self.match({self.kind}))"]

    def call(self, method: str, at: At, level: str) -> list[str]:
        arguments = ", ".join([*self.after(at), *filter(None, [level])])
        return call_lines(f"{at.node}.add(", [f"self.{method}({arguments})"], ")", at.depth)

    def sync(self, pending: Pending, at: At) -> list[str]:
        """What comes before a choice."""
        return []

    def no_branch(self, at: At) -> list[str]:
        return [f"{at.indent}raise self.error()"]

    def forbidden(self, at: At) -> list[str]:
        return self.no_branch(at)


class RecoveringStatements(PlainStatements):
    recovers = True
    parameter = ", after: After"

    def __init__(self, plan: Plan, symbols: Symbols) -> None:
        super().__init__(plan, symbols)
        self.anchors = Anchors(plan)
        self.known: dict[str, Resumption] = {}
        """The nonterminals that the code names."""
        self._operators = {head: symbols.fresh(f"{symbols.names[head]}: operators") for head in plan.climbing}
        self._rests: dict[tuple[Pending, ...], str] = {}

    def _name(self, pending: Pending) -> str:
        symbol, operators = pending
        name = self._operators[symbol] if operators else self.symbols.code(symbol)
        if self.cfg.productions[symbol]:
            self.known[name] = self.anchors.of(symbol, operators)
        return name

    def after(self, at: At) -> list[str]:
        names = [*map(self._name, at.rest)]
        if len(at.indent + ", ".join(names)) > _ROOM and at.rest not in self._rests:
            self._rests[at.rest] = self.constant("REST", self.rule, names)
        listed = f"*{self._rests[at.rest]}" if at.rest in self._rests else ", ".join(names)
        return [f"after.behind({listed})" if names else "after"]

    def match(self, terminal: int, at: At, seen: bool) -> list[str]:
        arguments = [at.node, self.symbols.code(terminal)]
        return self.take(at) if seen else call_lines("self.expect(", [*arguments, *self.after(at)], ")", at.depth)

    def match_any(self, head: int, at: At) -> list[str]:
        test = self.with_set("if self.sees({}):", self.plan.sets.first[head], at)
        inside = at.inside()
        return [*self.sync((head, False), at), test, *self.take(inside), f"{at.indent}else:", *self.no_branch(inside)]

    def take(self, at: At) -> list[str]:
        return [f"{at.indent}self.take({at.node})"]

    def sync(self, pending: Pending, at: At) -> list[str]:
        return call_lines("self.sync(", [at.node, self._name(pending), *self.after(at)], ")", at.depth)

    def no_branch(self, at: At) -> list[str]:
        return [f"{at.indent}self.assume({at.node})"]

    def forbidden(self, at: At) -> list[str]:
        return [f"{at.indent}self.report()"]


_ROOM = 56
"""Columns for the indentation and the symbols of an `after.behind(...)`. A longer list gets a name."""
