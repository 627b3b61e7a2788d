"""The data of a table-driven parser."""

from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.codegen.python import INDENT, WIDTH, bracketed, exploded, filled
from grammar_ls.codegen.symbols import Symbols


def table_parser(plan: Plan, symbols: Symbols, start: int, heads: list[int]) -> tuple[list[str], str]:
    """The constants and the code."""
    cfg, sets, code = plan.cfg, plan.sets, symbols.code
    numbers = cfg.production_numbers

    def production(head: int, index: int) -> list[str]:
        number, body = numbers[head, index], [*map(code, cfg.productions[head][index])]
        if len(line := f"{INDENT}{number}: ({code(head)}, [{', '.join(body)}]),") <= WIDTH:
            return [line]
        return [f"{INDENT}{number}: (", f"{INDENT * 2}{code(head)},", *bracketed("[", body, "],", 2), f"{INDENT}),"]

    def row(head: int) -> list[str]:
        own = enumerate(plan.row(head).tokens)
        entries = [f"{kind}: {numbers[head, index]}" for index, tokens in own for kind in symbols.codes(tokens)]
        return bracketed(f"{code(head)}: {{", entries, "},", 1)

    def first(head: int) -> list[str]:
        return bracketed(f"{code(head)}: [", symbols.codes(sets.first[head]), "],", 1)

    def set_of(name: str, members: list[int]) -> str:
        lines = bracketed(f"{name}: set[str] = {{", [*map(code, members)], "}")
        return "\n".join(lines) if members else f"{name}: set[str] = set()"

    choices = sorted(((head, i) for head in heads for i in range(len(cfg.productions[head]))), key=numbers.__getitem__)
    constants = [
        f"START = {code(start)}",
        "# Each production by its number: a rule, and the symbols that replace it.\n"
        + exploded("PRODUCTIONS: dict[int, tuple[str, list[str]]] = {", (production(*c) for c in choices), "}"),
        "# For each rule, the production to take on each kind of token.\n"
        + exploded("TABLE: dict[str, dict[str, int]] = {", map(row, heads), "}"),
        "# Groups, options and loops. They have a row in the table, but no node in the tree.\n"
        + set_of("PARTS", [head for head in heads if head in cfg.helpers]),
        "# These two serve only to say what was expected.\n"
        + exploded("FIRST: dict[str, list[str]] = {", map(first, heads), "}\n")
        + set_of("NULLABLE", [head for head in heads if sets.nullable[head]]),
    ]
    return constants, filled("table")
