"""A recursive-descent parser: one method for each rule, and the classes that those methods need."""

from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.codegen.methods import MethodWriter
from grammar_ls.codegen.python import INDENT, exploded, filled, string
from grammar_ls.codegen.recovery import recovery_classes
from grammar_ls.codegen.statements import PlainStatements, RecoveringStatements
from grammar_ls.codegen.symbols import Symbols


def descent_parser(plan: Plan, symbols: Symbols, recover: bool) -> tuple[list[str], str]:
    """The constants and the code."""
    statements = (RecoveringStatements if recover else PlainStatements)(plan, symbols)
    writer = MethodWriter(plan, symbols, statements)
    methods = [method for rule in writer.methods for method in writer.rule(rule)]
    count = len(methods) * (5 if plan.backtracks else 1)
    classes, base = [], ""
    if isinstance(statements, RecoveringStatements):
        classes, base = [recovery_classes(symbols, statements.known)], "Recoverer"
    elif plan.backtracks:
        classes, base = [filled("reader")], "Reader"
    if plan.backtracks:
        classes, base = [*classes, _backtracker(base, recover)], "Backtracker"
    if plan.backtracks and recover:
        sizes = ([f"{INDENT}{string(method)}: {size},"] for method, size in writer.sizes.items())
        comment = "# The number of symbols in each branch that is tried.\n"
        statements.constants.append(comment + exploded("SIZES: dict[str, int] = {", sizes, "}"))
    if plan.climbing:
        methods.insert(0, filled("descent_operators", kind=statements.kind))
    start, end = writer.methods[plan.starts[0]], symbols.code(END)
    ending = [f"parser.sync(tree, {end}, After())", "return tree, parser.errors"]
    parser = filled(
        "descent",
        base=base and f"({base})",
        methods="\n\n".join(methods if base else [filled("descent_tokens"), *methods]),
        entry=f"{filled('recovery_entry')}\n" if recover else "",
        count=str(count),
        start=f"{start}(After().behind({end}))" if recover else f"{start}()",
        ending="\n".join(INDENT + line for line in (ending if recover else [f"parser.match({end})", "return tree"])),
    )
    return statements.constants, "\n\n\n".join([*classes, parser])


def _backtracker(base: str, recover: bool) -> str:
    remember = "self.memo[key] = tree, self.position"
    parts = {
        "after": "after, ",
        "then_after": ", after",
        "after_parameter": "after: After, ",
        "after_line": f"{INDENT * 2}after: After,\n",
        "enter": f"{filled('backtracking_separator')}\n",
        "leave": f"{filled('backtracking_recovery')}\n",
        "unless_trial": " or not self.trials",
    }
    remember = f"if self.trials:\n{INDENT * 5}{remember}" if recover else remember
    parts = parts if recover else dict.fromkeys(parts, "")
    return filled("backtracking", base=base, remember=INDENT * 4 + remember, **parts)
