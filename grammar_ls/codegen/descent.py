"""The methods of a recursive-descent parser. A group becomes `if`, and a loop `while`."""

from grammar_ls.analysis.cfg import Kind, Production
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.codegen.python import INDENT, WIDTH, Identifiers, bracketed, docstring, filled
from grammar_ls.codegen.symbols import Symbols
from grammar_ls.grammar.model import source

# Python's compiler takes only so many loops inside one another, and so many `elif` in a row.
_DEEPEST = 9
_MOST_BRANCHES = 30


def descent_parser(plan: Plan, symbols: Symbols, start: int, heads: list[int]) -> tuple[list[str], str]:
    """The constants and the code."""
    writer = _Writer(plan, symbols, [head for head in heads if head not in plan.cfg.helpers])
    methods = [method for rule in writer.methods for method in writer.rule(rule)]
    code = filled("descent", methods="\n\n".join(methods), count=str(len(methods)), start=writer.methods[start])
    return writer.constants, code


class _Writer:
    def __init__(self, plan: Plan, symbols: Symbols, rules: list[int]) -> None:
        self.plan, self.sets, self.cfg, self.symbols = plan, plan.sets, plan.cfg, symbols
        self.identifiers = Identifiers()
        self.methods = {rule: self.identifiers.fresh("parse", self.cfg.spell(rule)) for rule in rules}
        self.constants: list[str] = []
        self._named_sets: dict[int, str] = {}
        self._first_of = {self.sets.first[rule]: rule for rule in reversed(rules)}
        self._rule = rules[0]
        self._parts: list[tuple[str, int]] = []

    def rule(self, rule: int) -> list[str]:
        """Its method, and one for each part that is too deep or too wide to stand in that."""
        self._rule, self._parts = rule, []
        name = self.cfg.spell(rule)
        written = [source(own, part) or "ε" for own in self.cfg.definitions(rule) for part in own.alternatives]
        text = [f"{name} → {' | '.join(written)}"]
        if len(text[0]) > WIDTH - 14:
            text = [f"{name} → {written[0]}", *(f"{' ' * min(len(name), 20)} | {other}" for other in written[1:])]
        lines = [f"{INDENT}def {self.methods[rule]}(self) -> Tree:", *docstring(text, 2)]
        node, indent = f"Tree({self.symbols.code(rule)})", INDENT * 2
        body = self._choice(rule, 2)
        lines += [f"{indent}node = {node}", *body, f"{indent}return node"] if body else [f"{indent}return {node}"]
        methods = ["\n".join(lines)]
        for method, head in self._parts:
            wide = len(self.cfg.productions[head]) > _MOST_BRANCHES
            body = self._wide_choice(head) if wide else self._inline(head, 2)
            header = [f"{INDENT}def {method}(self, node: Tree) -> None:", *docstring([f"A part of {name}."], 2)]
            methods.append("\n".join(header + body))
        return methods

    def _sequence(self, production: Production, depth: int) -> list[str]:
        lines = []
        for symbol in production:
            if self.cfg.is_terminal(symbol):
                lines.append(f"{INDENT * depth}node.add(self.match({self.symbols.code(symbol)}))")
            elif symbol in self.methods:
                lines.append(f"{INDENT * depth}node.add(self.{self.methods[symbol]}())")
            else:
                lines += self._part(symbol, depth) if depth > _DEEPEST else self._inline(symbol, depth)
        return lines

    def _block(self, production: Production, depth: int) -> list[str]:
        return self._sequence(production, depth) or [f"{INDENT * depth}pass"]

    def _part(self, head: int, depth: int) -> list[str]:
        method = self.identifiers.fresh("part_of", self.cfg.spell(self._rule))
        self._parts.append((method, head))
        return [f"{INDENT * depth}self.{method}(node)"]

    def _inline(self, head: int, depth: int) -> list[str]:
        kind, body = self.cfg.kind(head), self.cfg.productions[head][0]
        if kind not in (Kind.LOOP, Kind.ONCE):
            return self._choice(head, depth)
        *round_, loop = body
        if not (tokens := self.plan.row(loop).tokens[0]):
            return self._sequence(tuple(round_), depth) if kind is Kind.ONCE else []
        block = self._block(tuple(round_), depth + 1)
        if kind is Kind.LOOP:
            return [self._line("while self.sees({}):", tokens, depth), *block]
        leave = [self._line("if not self.sees({}):", tokens, depth + 1), f"{INDENT * (depth + 2)}break"]
        return [f"{INDENT * depth}while True:", *block, *leave]

    def _branches(self, head: int) -> tuple[list[tuple[int, Production]], Production | None]:
        """The productions that a token selects, and the one that can be empty, which is taken otherwise."""
        productions = self.cfg.productions[head]
        default = next((index for index, own in enumerate(productions) if self.sets.first_of(own)[1]), None)
        rows = enumerate(self.plan.row(head).tokens)
        branches = [(tokens, productions[index]) for index, tokens in rows if tokens and index != default]
        return branches, None if default is None else productions[default]

    def _choice(self, head: int, depth: int) -> list[str]:
        productions, indent = self.cfg.productions[head], INDENT * depth
        if len(productions) == 1:
            return self._sequence(productions[0], depth)
        if all(len(own) == 1 and self.cfg.bits[own[0]] for own in productions):
            return [self._line("node.add(self.match({}))", self.sets.first[head], depth)]
        if len(productions) > _MOST_BRANCHES:
            return self._part(head, depth)
        branches, default = self._branches(head)
        lines: list[str] = []
        for tokens, production in branches:
            lines.append(self._line("elif self.sees({}):" if lines else "if self.sees({}):", tokens, depth))
            lines += self._block(production, depth + 1)
        if not branches:
            return self._otherwise(default, depth)
        rest = self._otherwise(default, depth + 1)
        return [*lines, f"{indent}else:", *rest] if rest else lines

    def _wide_choice(self, head: int) -> list[str]:
        branches, default = self._branches(head)
        lines = []
        for tokens, production in branches:
            lines += [self._line("if self.sees({}):", tokens, 2), *self._sequence(production, 3), f"{INDENT * 3}return"]
        return lines + self._otherwise(default, 2)

    def _otherwise(self, default: Production | None, depth: int) -> list[str]:
        return [f"{INDENT * depth}raise self.error()"] if default is None else self._sequence(default, depth)

    def _line(self, shape: str, tokens: int, depth: int) -> str:
        """A set that is too long for its line gets a name."""
        if tokens not in self._named_sets:
            kinds = self.symbols.codes(tokens)
            line = INDENT * depth + shape.format(", ".join(kinds))
            if len(line) <= WIDTH or len(kinds) == 1:
                return line
            prefix, rule = ("FIRST", self._first_of[tokens]) if tokens in self._first_of else ("PREDICT", self._rule)
            name = self._named_sets[tokens] = self.identifiers.fresh(prefix, self.cfg.spell(rule))
            self.constants.append("\n".join(bracketed(f"{name} = (", kinds, ")")))
        return INDENT * depth + shape.format(f"*{self._named_sets[tokens]}")
