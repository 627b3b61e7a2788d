"""The data of a table-driven parser.

An operator rule becomes plain LL(1) rows: its operand, its operators, and a list of operators for each binding power.
"""

from itertools import count
from typing import NamedTuple

from grammar_ls.analysis.bitsets import union
from grammar_ls.analysis.decisions.anchors import Anchors, Resumption, Separator
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.analysis.decisions.rows import Branch
from grammar_ls.codegen.nesting import Call, Node, Part, calls_in, parts_of
from grammar_ls.codegen.python import INDENT, WIDTH, bracketed, exploded, filled, set_constant
from grammar_ls.codegen.recovery import recovery_classes
from grammar_ls.codegen.symbols import Symbols


class _Row(NamedTuple):
    productions: list[tuple[int, int, list[str]]]
    """The number of each, the tokens that select it, and its symbols."""
    node: str
    """The rule whose node it makes, if any."""
    resumption: Resumption
    default: int | None = None
    """The production that error recovery takes on any other token."""
    sequence: bool = False


def table_parser(plan: Plan, symbols: Symbols, recover: bool) -> tuple[list[str], str]:
    """The constants and the code. The plan must not backtrack."""
    builder = _Builder(plan, symbols)
    rows = builder.rows

    def production(name: str, number: int, body: list[str]) -> list[str]:
        if len(line := f"{INDENT}{number}: ({name}, [{', '.join(body)}]),") <= WIDTH:
            return [line]
        return [f"{INDENT}{number}: (", f"{INDENT * 2}{name},", *bracketed("[", body, "],", 2), f"{INDENT}),"]

    def cells(name: str) -> list[str]:
        entries = [
            f"{kind}: {number}" for number, tokens, _ in rows[name].productions for kind in symbols.codes(tokens)
        ]
        return bracketed(f"{name}: {{", entries, "},", 1)

    numbered = sorted((number, name, body) for name, row in rows.items() for number, _, body in row.productions)
    productions = (production(name, number, body) for number, name, body in numbered)
    constants = [
        f"START = {symbols.code(plan.starts[0])}",
        "# Each production by its number: a rule, and the symbols that replace it.\n"
        + exploded("PRODUCTIONS: dict[int, tuple[str, list[str]]] = {", productions, "}"),
        "# For each rule, the production to take on each kind of token.\n"
        + exploded("TABLE: dict[str, dict[str, int]] = {", map(cells, rows), "}"),
        "# Groups, options and loops. They have a row in the table, but no node in the tree.\n"
        + set_constant("PARTS: set[str]", [name for name, row in rows.items() if not row.node]),
    ]
    if plan.climbing:
        constants[0] += f"\nLEFT = {symbols.fresh('left operand')}"
        nodes = ([f"{INDENT}{name}: {row.node},"] for name, row in rows.items() if row.node not in ("", name))
        constants += [
            "# The pieces of an operator rule make nodes of the rules as they were written.\n"
            + exploded("NODES: dict[str, str] = {", nodes, "}"),
            "# The node of an operator takes the node before it as its LEFT operand.\n"
            + set_constant("OPERATIONS: set[str]", builder.operations),
        ]
    if recover:
        return _recovering(builder, constants)
    firsts = (bracketed(f"{name}: [", symbols.codes(row.resumption.first), "],", 1) for name, row in rows.items())
    constants.append(
        "# These two serve only to say what was expected.\n"
        + exploded("FIRST: dict[str, list[str]] = {", firsts, "}\n")
        + set_constant("NULLABLE: set[str]", [name for name, row in rows.items() if row.resumption.nullable])
    )
    take_left = f"elif top == LEFT:\n{INDENT * 3}parent.add(left)\n{INDENT * 2}" * bool(plan.climbing)
    return constants, filled("table", **_tree_building(plan, 4), take_left=take_left)


def _tree_building(plan: Plan, depth: int) -> dict[str, str]:
    lines = ["if top in OPERATIONS:", f"{INDENT}left = parent.children.pop()", "node = Tree(NODES.get(top, top))"]
    opening = "".join(f"{INDENT * depth}{line}\n" for line in (lines if plan.climbing else ["node = Tree(top)"]))
    return {"open": opening, "left": f"{INDENT}left: Tree | Token = root\n" * bool(plan.climbing)}


def _recovering(builder: "_Builder", constants: list[str]) -> tuple[list[str], str]:
    plan, rows = builder.plan, builder.rows
    defaults = ([f"{INDENT}{name}: {row.default},"] for name, row in rows.items() if row.default)
    constants += [
        "# After an error: the rules that have no choice to make, and the productions\n"
        "# to take where the table has no entry.\n"
        + set_constant("SEQUENCES: set[str]", [name for name, row in rows.items() if row.sequence])
        + "\n"
        + exploded("DEFAULTS: dict[str, int] = {", defaults, "}")
    ]
    known = {name: row.resumption for name, row in rows.items()}
    known |= {"LEFT": _NOTHING} if plan.climbing else {}
    lines = ["if top == LEFT:", f"{INDENT}parent.add(left)", f"{INDENT}continue"] * bool(plan.climbing)
    parts = _tree_building(plan, 3) | {"take_left": "".join(f"{INDENT * 3}{line}\n" for line in lines)}
    sync = _SYNC_OPERAND if plan.climbing else "reader.sync(node, top, after)"
    driver = filled("table_recovery", entry=filled("recovery_entry"), sync=sync, **parts)
    if plan.climbing:
        constants.append("# The lists of operators.\n" + set_constant("TAILS: set[str]", builder.tails))
    return constants, f"{recovery_classes(builder.symbols, known)}\n\n\n{driver}"


_NOTHING = Resumption(0, True, 0, Separator())
_SYNC_OPERAND = f"""# Tokens that are skipped after an operand go into its node.
{INDENT * 3}last = parent.children[-1] if top in TAILS else node
{INDENT * 3}reader.sync(last if isinstance(last, Tree) else node, top, after)"""


class _Builder:
    def __init__(self, plan: Plan, symbols: Symbols) -> None:
        self.plan, self.cfg, self.symbols, self.anchors = plan, plan.cfg, symbols, Anchors(plan)
        self.rows: dict[str, _Row] = {}
        self.operations: list[str] = []
        self.tails: list[str] = []
        self._numbers = count(len(self.cfg.production_numbers) + 1)
        self._copies: dict[tuple[int, int], str] = {}
        self._pieces = {head: (self._name("operand", head), self._name("operator", head)) for head in plan.climbing}
        for head in plan.called:
            if head in plan.climbing:
                self._operator_rule(head)
            else:
                self._plain(head)

    def _name(self, what: str, head: int, power: int = 0) -> str:
        return self.symbols.fresh(f"{self.symbols.names[head]}: {what}" + f" {power}" * bool(power))

    def _plain(self, head: int) -> None:
        row, name, numbers = self.plan.row(head), self.symbols.code(head), self.cfg.production_numbers
        own = [(numbers[head, i], row.tokens[i], self._body(branch, -1)) for i, branch in enumerate(row.branches)]
        sequence = self.anchors.is_sequence(head)
        default = own[0][0] if sequence else own[row.branches.index(row.default)][0] if row.default else None
        self.rows[name] = _Row(
            own, "" if head in self.cfg.helpers else name, self.anchors.of(head, False), default, sequence
        )

    def _operator_rule(self, head: int) -> None:
        self._copy(head, 0)
        for name, operators in zip(self._pieces[head], (False, True), strict=True):
            row = self.plan.operators(head) if operators else self.plan.row(head)
            pairs = zip(row.branches, row.tokens, strict=True)
            own = [(next(self._numbers), tokens, self._body(branch, head)) for branch, tokens in pairs]
            default = own[row.branches.index(row.default)][0] if row.default else None
            resumption = self.anchors.of(head, operators)
            resumption = resumption._replace(nullable=False) if operators else resumption
            self.rows[name] = _Row(own, self.symbols.code(head), resumption, default, operators)
        self.operations.append(self._pieces[head][1])

    def _copy(self, head: int, power: int) -> str:
        """The rule with only the operators of at least this power."""
        if (head, power) not in self._copies:
            name = self._copies[head, power] = (
                self._name("from level", head, power) if power else self.symbols.code(head)
            )
            (operand, operator), tail = (
                self._pieces[head],
                self._name("operators from level" if power else "operators", head, power),
            )
            binding, follow = self.plan.operators(head).binding(power), self.plan.sets.follow[head]
            first, again, leave = (next(self._numbers) for _ in range(3))
            tokens = self.plan.sets.predict(head, (head,))
            self.rows[name] = _Row([(first, tokens, [operand, tail])], "", self.anchors.of(head, False), first, True)
            own = [(again, binding, [operator, tail]), (leave, follow & ~binding, [])]
            self.rows[tail] = _Row(own, "", self.anchors.of(head, True), leave)
            self.tails.append(tail)
        return self._copies[head, power]

    def _body(self, branch: Branch, head: int) -> list[str]:
        body = self._symbols(parts_of(self.cfg, branch))
        if branch.forbidden:
            name, allowed = (
                self._name("no operator of this level", head),
                self.plan.sets.follow[head] & ~branch.forbidden,
            )
            self.rows[name] = _Row([(next(self._numbers), allowed, [])], "", _NOTHING)
            body.append(name)
        return body

    def _symbols(self, parts: list[Part]) -> list[str]:
        names = []
        for part in parts:
            if isinstance(part, Call):
                names.append(self._copy(*part) if part.power else self.symbols.code(part.symbol))
            elif isinstance(part, Node):
                names.append(self._written_out(part))
            else:
                names.append("LEFT")
        return names

    def _written_out(self, node: Node) -> str:
        """A helper rule with just the production that a branch has chosen for it."""
        name, number, sets = self._name("written out", node.rule), next(self._numbers), self.plan.sets
        first, nullable = sets.first_of(call.symbol for call in calls_in(node.parts))
        anchors = union(self.anchors.of(call.symbol, False).anchors for call in calls_in(node.parts))
        own = [(number, first | sets.follow[node.rule] * nullable, self._symbols(node.parts))]
        resumption = Resumption(first, nullable, anchors, Separator())
        self.rows[name] = _Row(own, self.symbols.code(node.rule), resumption, number, True)
        return name
