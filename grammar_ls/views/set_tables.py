"""The sets of a grammar as tables for a terminal."""

from collections.abc import Iterator

from rich import box
from rich.table import Table
from rich.text import Text

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Kind
from grammar_ls.grammar.model import source
from grammar_ls.views.escaping import printable


def new_table(*headers: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for header in headers:
        table.add_column(Text(printable(header)), overflow="fold")
    return table


def rule_table(analysis: Analysis) -> Table:
    cfg, sets = analysis.cfg, analysis.sets
    table = new_table("rule", "nullable", "FIRST", "FOLLOW")
    for rule in cfg.rules:
        first = _tokens(analysis, sets.first[rule])
        if sets.nullable[rule]:
            first.append(" ε" if first else "ε")
        nullable = "yes" if sets.nullable[rule] else "no"
        table.add_row(Text(printable(cfg.spell(rule)), "bold"), nullable, first, _tokens(analysis, sets.follow[rule]))
    return table


def predict_table(analysis: Analysis) -> Table:
    """Every production with its number, and under a rule the choices inside it."""
    rows = list(_predict_rows(analysis))
    clashing = any(clash for *_, clash in rows)
    table = new_table("#", "production", "PREDICT", *["clashes on"] * clashing)
    for number, production, predict, clash in rows:
        cells = [Text(printable(production)), _tokens(analysis, predict, clash)]
        table.add_row(number, *cells, *[_tokens(analysis, clash, clash)] * clashing)
    return table


def _predict_rows(analysis: Analysis) -> Iterator[tuple[str, str, int, int]]:
    cfg, sets = analysis.cfg, analysis.sets
    for head in cfg.nonterminals:
        kind, productions, name = cfg.kind(head), cfg.productions[head], cfg.spell(head)
        if kind is Kind.TOKENS or (kind is not Kind.RULE and len(productions) < 2):
            continue
        clashes = sets.clashes(head)
        for index, (rule, alternative) in enumerate(cfg.sources(head)):
            predict = sets.predict(head, productions[index])
            if kind in (Kind.OPTION, Kind.LOOP):
                verb = ("take", "skip") if kind is Kind.OPTION else ("repeat", "leave")
                yield "", f"  {verb[index]} {name}", predict, predict & clashes
            elif alternative:
                body = " ".join(source(rule, item) for item in alternative.items) or "ε"
                number = str(cfg.production_numbers[head, index]) if kind is Kind.RULE else ""
                yield number, f"{name} → {body}" if number else f"  in {name}: {body}", predict, predict & clashes


def _tokens(analysis: Analysis, tokens: int, marked: int = 0) -> Text:
    cfg = analysis.cfg
    words = (Text(printable(cfg.spell(t)), "bold red" if cfg.bits[t] & marked else "") for t in cfg.members(tokens))
    return Text(" ").join(words)
