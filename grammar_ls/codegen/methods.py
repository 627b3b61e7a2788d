"""The methods of a recursive-descent parser. A group becomes `if`, a loop `while`, and an operator rule climbs."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from grammar_ls.analysis.cfg import Kind, Production
from grammar_ls.analysis.decisions.anchors import Anchors
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.analysis.decisions.rows import Branch, Row
from grammar_ls.codegen.nesting import Call, Left, Node, Part, calls_in, parts_of
from grammar_ls.codegen.python import INDENT, WIDTH, call_lines, docstring, exploded
from grammar_ls.codegen.statements import At, PlainStatements
from grammar_ls.codegen.symbols import Symbols
from grammar_ls.grammar.model import source
from grammar_ls.graphs import reached

# Python's compiler takes only so many loops inside one another, and so many `elif` in a row.
_DEEPEST = 9
_MOST_BRANCHES = 30

_Arm = tuple[int, Callable[[At], list[str]]]
"""The tokens that select an arm of an `if`, and its statements."""


class MethodWriter:
    def __init__(self, plan: Plan, symbols: Symbols, statements: PlainStatements) -> None:
        self.plan, self.cfg, self.symbols, self.write = plan, plan.cfg, symbols, statements
        self.anchors, fresh = Anchors(plan), statements.identifiers.fresh
        self.methods = {
            rule: fresh("parse", self.cfg.spell(rule)) for rule in plan.called if rule not in self.cfg.helpers
        }
        self._memoised = _called_in_trials(plan) if plan.backtracks else set()
        self._extra: list[tuple[str, str, str, Callable[[At], list[str]]]] = []
        self._branch_methods: dict[Branch, str] = {}
        self.sizes: dict[str, int] = {}
        """The number of symbols of each method that is tried."""

    def rule(self, rule: int) -> list[str]:
        """Its method, and one for each part that is tried, or is too deep or too wide to stand in that."""
        self.write.rule, self._extra, self._branch_methods = rule, [], {}
        name = self.cfg.spell(rule)
        written = [source(own, part) or "ε" for own in self.cfg.definitions(rule) for part in own.alternatives]
        text = [f"{name} → {' | '.join(written)}"]
        if len(text[0]) > WIDTH - 14:
            text = [f"{name} → {written[0]}", *(f"{' ' * min(len(name), 20)} | {other}" for other in written[1:])]
        climbs = rule in self.plan.climbing
        parameters = f"self{self.write.parameter}{', level: int = 0' * climbs}"
        lines = [f"{INDENT}@memoised"] * (rule in self._memoised)
        lines += [
            *call_lines(f"def {self.methods[rule]}(", parameters.split(", "), ") -> Tree:", 1),
            *docstring(text, 2),
        ]
        node, at = f"Tree({self.symbols.code(rule)})", At(2)
        body = self._choice(rule, at.before((rule, True))) + self._climb(rule, at) if climbs else self._choice(rule, at)
        lines += (
            [f"{at.indent}node = {node}", *body, f"{at.indent}return node"] if body else [f"{at.indent}return {node}"]
        )
        methods = ["\n".join(lines)]
        for method, left, about, statements in self._extra:
            header = call_lines(
                f"def {method}(", f"self, node: Tree{self.write.parameter}{left}".split(", "), ") -> None:", 1
            )
            methods.append(
                "\n".join(
                    [
                        *header,
                        *docstring([f"A part of {name}: {about}" if about else f"A part of {name}."], 2),
                        *statements(at),
                    ]
                )
            )
        return methods

    def _method(self, statements: Callable[[At], list[str]], left: bool = False, symbols: Production = ()) -> str:
        method = self.write.identifiers.fresh("part_of", self.cfg.spell(self.write.rule))
        self._extra.append((method, ", left: Tree" * left, " ".join(map(self.cfg.spell, symbols)), statements))
        return method

    def _in_own_method(self, statements: Callable[[At], list[str]], at: At) -> list[str]:
        return call_lines(f"self.{self._method(statements)}(", [at.node, *self.write.after(at)], ")", at.depth)

    def _sequence(self, parts: list[Part], at: At, seen: bool = False, operator: bool = False) -> list[str]:
        """`seen`: the current token has selected it. `operator`: it is shared by operators of several levels."""
        lines = []
        for number, part in enumerate(parts):
            rest = calls_in(parts[number + 1 :]) if self.write.recovers else ()
            here = at.before(*((call.symbol, False) for call in rest))
            if isinstance(part, Node):
                inner = "inner" if at.node == "node" else f"{at.node}most" if at.node == "inner" else f"{at.node}_"
                lines.append(f"{at.indent}{at.node}.add({inner} := Tree({self.symbols.code(part.rule)}))")
                lines += self._sequence(part.parts, here._replace(node=inner), seen, operator)
                seen = seen and not any(calls_in(part.parts))
            elif isinstance(part, Left):
                lines.append(f"{at.indent}{at.node}.add(left)")
            else:
                lines += self._symbol(part, here, seen, operator)
                seen = False
        return lines

    def _symbol(self, call: Call, at: At, seen: bool, operator: bool) -> list[str]:
        symbol, power = call
        if symbol in self.methods:
            return self.write.call(self.methods[symbol], at, "" if not power else "right" if operator else str(power))
        if seen and operator and self.cfg.is_one_token(symbol):
            return self.write.take(at)
        if self.cfg.is_terminal(symbol):
            return self.write.match(symbol, at, seen)
        if at.depth > _DEEPEST:
            return self._in_own_method(lambda at: self._inline(symbol, at), at)
        return self._inline(symbol, at)

    def _inline(self, head: int, at: At) -> list[str]:
        kind, write = self.cfg.kind(head), self.write
        if kind not in (Kind.LOOP, Kind.ONCE):
            return self._choice(head, at)
        loop = self.cfg.productions[head][0][-1]
        row, again = self.plan.row(loop), at.before((loop, False))
        body = parts_of(self.cfg, row.branches[0])[:-1]
        sync, sync_inside = write.sync((loop, False), at), write.sync((loop, False), at.inside())
        if kind is Kind.ONCE and row.tokens[0] and not row.tried:
            leave = [
                write.with_set("if not self.sees({}):", row.tokens[0], at.inside()),
                f"{at.indent}{INDENT * 2}break",
            ]
            return [f"{at.indent}while True:", *self._sequence(body, again.inside()), *sync_inside, *leave]
        lines = self._sequence(body, again) if kind is Kind.ONCE else []
        if not row.tokens[0]:
            return lines
        lines += [*sync, write.with_set("while self.sees({}):", row.tokens[0], at)]
        if not row.tokens[0] & row.tried:
            return [*lines, *(self._sequence(body, again.inside(), True) or [f"{at.indent}{INDENT}pass"]), *sync_inside]
        method = self._method(lambda at: self._sequence(body, at, True), False, row.branches[0].form.symbols[:-1])
        self.sizes[method] = len(body)

        def attempt(at: At) -> list[str]:
            arguments = [at.node, *write.after(at), f"self.{method}"]
            return [*call_lines("if not self.attempt(", arguments, "):", at.depth), f"{at.indent}{INDENT}break"]

        def certain(at: At) -> list[str]:
            return call_lines(f"self.{method}(", [at.node, *write.after(at)], ")", at.depth)

        arms: list[_Arm] = [(row.tokens[0] & row.tried, attempt), (row.tokens[0] & ~row.tried, certain)]
        return [*lines, *self._last_is_else(arms, again.inside()), *sync_inside]

    def _choice(self, head: int, at: At) -> list[str]:
        row = self.plan.row(head)
        if len(row.branches) == 1 and (self.anchors.is_sequence(head) or not self.write.recovers):
            return self._branch(row.branches[0], at, False)
        if self.cfg.is_one_token(head):
            return self.write.match_any(head, at)
        sync = self.write.sync((head, False), at)
        if len(row.branches) > _MOST_BRANCHES:
            return sync + self._in_own_method(lambda at: self._wide_choice(row, at), at)
        lines = self._arms(self._selected(row), at)
        if not lines:
            return sync + self._otherwise(row, at)
        rest = self._otherwise(row, at.inside())
        return [*sync, *lines, f"{at.indent}else:", *rest] if rest else sync + lines

    def _branch(self, branch: Branch, at: At, seen: bool, operator: bool = False) -> list[str]:
        lines = self._sequence(parts_of(self.cfg, branch), at, seen, operator)
        if branch.forbidden:
            lines += [
                self.write.with_set("if self.sees({}):", branch.forbidden, at),
                *self.write.forbidden(at.inside()),
            ]
        return lines

    def _selected(self, row: Row) -> list[_Arm]:
        """The arms that a token selects. The branch that can be empty has none, since it is taken otherwise."""
        arms: list[_Arm] = [(tokens, partial(self._trial, branches)) for branches, tokens in _trials(row).items()]
        for branch, tokens in zip(row.branches, row.tokens, strict=True):
            if branch is not row.default and (own := tokens & ~row.tried):
                arms.append((own, partial(self._certain, branch)))
        return arms

    def _certain(self, branch: Branch, at: At) -> list[str]:
        if branch not in self._branch_methods:
            return self._branch(branch, at, True)
        return call_lines(f"self.{self._branch_methods[branch]}(", [at.node, *self.write.after(at)], ")", at.depth)

    def _branch_method(self, branch: Branch) -> str:
        if branch not in self._branch_methods:
            self._branch_methods[branch] = self._method(
                lambda at: self._branch(branch, at, True), bool(branch.power), branch.form.symbols
            )
            self.sizes[self._branch_methods[branch]] = len(branch.form.symbols)
        return f"self.{self._branch_methods[branch]}"

    def _trial(self, branches: tuple[Branch, ...], at: At) -> list[str]:
        optional = any(not parts_of(self.cfg, branch) for branch in branches) and not any(
            self.plan.sets.first_of(own.form.symbols)[1] for own in branches if parts_of(self.cfg, own)
        )
        methods = [self._branch_method(branch) for branch in branches if parts_of(self.cfg, branch) or not optional]
        opening = "self.attempt(" if optional else "self.longest("
        return call_lines(opening, [at.node, *self.write.after(at), *methods], ")", at.depth) if methods else []

    def _arms(self, arms: list[_Arm], at: At) -> list[str]:
        lines: list[str] = []
        for tokens, statements in arms:
            lines.append(self.write.with_set("elif self.sees({}):" if lines else "if self.sees({}):", tokens, at))
            lines += statements(at.inside()) or [f"{at.indent}{INDENT}pass"]
        return lines

    def _last_is_else(self, arms: list[_Arm], at: At) -> list[str]:
        """For arms of which one is known to be selected."""
        *others, (_, last) = [arm for arm in arms if arm[0]]
        if len(others) > _MOST_BRANCHES:
            lines = []
            for tokens, statements in others:
                lines += [*self._arms([(tokens, statements)], at), f"{at.indent}{INDENT}continue"]
            return lines + last(at)
        return [*self._arms(others, at), f"{at.indent}else:", *last(at.inside())] if others else last(at)

    def _wide_choice(self, row: Row, at: At) -> list[str]:
        lines = []
        for arm in self._selected(row):
            lines += [*self._arms([arm], at), f"{at.indent}{INDENT}return"]
        return lines + self._otherwise(row, at)

    def _otherwise(self, row: Row, at: At) -> list[str]:
        return self._branch(row.default, at, False) if row.default else self.write.no_branch(at)

    def _climb(self, rule: int, at: At) -> list[str]:
        """The loop over the operators. Those that differ only in their token and level share their statements."""
        row, write, again = self.plan.operators(rule), self.write, at.before((rule, True)).inside()
        table, entries = write.identifiers.fresh("OPERATORS", self.cfg.spell(rule)), dict[str, list[str]]()
        shapes: dict[tuple[object, ...], tuple[int, Branch]] = {}
        for branch, tokens in zip(row.branches, row.tokens, strict=True):
            for kind in self.symbols.codes(tokens):
                entries.setdefault(kind, [f"{INDENT}{kind}: ({branch.power}, {_right_power(branch)}),"])
            if own := tokens & ~row.tried:
                known, first = shapes.get(shape := self._shape(branch), (0, branch))
                shapes[shape] = known | own, first
        comment = "# How tightly each operator binds its left and its right operand.\n"
        write.constants.append(comment + exploded(f"{table}: dict[str, tuple[int, int]] = {{", entries.values(), "}"))
        arms: list[_Arm] = [(tokens, partial(self._tried_operators, rule, own)) for own, tokens in _trials(row).items()]
        by_size = sorted(shapes.values(), key=lambda shape: shape[0].bit_count())
        # Without helper rules and trials, every operator begins its node in the same way.
        alike = not arms and all(isinstance(parts_of(self.cfg, branch)[0], Left) for _, branch in by_size)
        arms += [(tokens, partial(self._operator, rule, branch, alike)) for tokens, branch in by_size]
        if not arms:
            return []
        lines = [*write.sync((rule, True), at), f"{at.indent}while self.binds({table}, level):"]
        if any(any(branch.powers) for _, branch in by_size):
            lines.append(f"{again.indent}_, right = {table}[{write.kind}]")
        lines += [f"{again.indent}node = Tree({self.symbols.code(rule)}, [node])"] * alike
        return [*lines, *self._last_is_else(arms, again), *write.sync((rule, True), at.inside())]

    def _shape(self, branch: Branch) -> tuple[object, ...]:
        if _has_several_powers(branch):
            return (branch,)
        sign = branch.form.symbols[1]
        single = self.cfg.is_terminal(sign) or (sign in self.cfg.helpers and self.cfg.is_one_token(sign))
        nodes = tuple(tuple(head for head, _ in own if head not in self.cfg.helpers) for own in branch.form.before)
        # Where helper rules are written out, the production tells where each of their nodes ends.
        inner = tuple(own for own in branch.form.choices[1:] if own[0] not in self.cfg.helpers)
        return single or sign, branch.form.symbols[2:], nodes, inner, tuple(map(bool, branch.powers)), branch.forbidden

    def _operator(self, rule: int, branch: Branch, begun: bool, at: At) -> list[str]:
        lines, name = self._branch(branch, at, True, not _has_several_powers(branch)), self.symbols.code(rule)
        if lines[0].endswith("node.add(left)"):
            return [f"{at.indent}node = Tree({name}, [node])"] * (not begun) + lines[1:]
        return [f"{at.indent}left, node = node, Tree({name})", *lines]

    def _tried_operators(self, rule: int, branches: tuple[Branch, ...], at: At) -> list[str]:
        arguments = ["node", *self.write.after(at), f"[{', '.join(map(self._branch_method, branches))}]", "1", "left"]
        test = call_lines("if not self.choose(", arguments, "):", at.depth)
        return [
            f"{at.indent}left, node = node, Tree({self.symbols.code(rule)})",
            *test,
            f"{at.indent}{INDENT}return left",
        ]


def _right_power(branch: Branch) -> int:
    return next(filter(None, reversed(branch.powers)), 0)


def _has_several_powers(branch: Branch) -> bool:
    """The table of operators holds one power for the operands, so such a branch states its own."""
    return len({*branch.powers} - {0}) > 1


def _trials(row: Row) -> dict[tuple[Branch, ...], int]:
    """The branches that are tried together, with the tokens on which they are."""
    groups: dict[tuple[Branch, ...], int] = {(): row.tried}
    for branch, tokens in zip(row.branches, row.tokens, strict=True):
        for branches, shared in [*groups.items()] if tokens & row.tried else ():
            groups[branches], groups[(*branches, branch)] = shared & ~tokens, shared & tokens
        groups = {branches: shared for branches, shared in groups.items() if shared}
    return {branches: shared for branches, shared in groups.items() if branches}


def _called_in_trials(plan: Plan) -> set[int]:
    def called(branches: Iterable[Branch]) -> Iterator[int]:
        symbols = (symbol for branch in branches for symbol in branch.form.symbols[bool(branch.power) :])
        return filter(plan.cfg.productions.__getitem__, symbols)

    rows = (row for head in plan.called for row in (plan.row(head), plan.operators(head)))
    tried = called(branch for row in rows for branches in _trials(row) for branch in branches)
    return set(reached(tried, lambda head: called([*plan.row(head).branches, *plan.operators(head).branches])))
