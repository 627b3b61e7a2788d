"""Parsing tables as text, Markdown and JSON, line by line."""

import re
from collections.abc import Iterator

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.lr.budget import TooLarge
from grammar_ls.analysis.lr.table import TITLES, lr_table
from grammar_ls.analysis.lr.tool import as_built
from grammar_ls.analysis.names import is_shown, production_text, symbol_names
from grammar_ls.budget import Progress
from grammar_ls.output.json_lines import object_lines
from grammar_ls.output.tables.grids import SYNC, Grid, ll1_grid, lr_grid
from grammar_ls.text.columns import Row, ruled
from grammar_ls.text.escaping import printable

METHODS = ("ll1", *TITLES)

_MOST_COLUMNS = 40
"""A table with more is mostly empty cells, so its rows are listed instead."""


def table_lines(
    analysis: Analysis, method: str, form: str = "text", progress: Progress | None = None, sync: bool = False
) -> Iterator[str]:
    """`sync` adds the synchronising entries to the LL(1) table. Raises `TooLarge`, before the first line."""
    analysis = as_built(analysis) if method in TITLES else analysis
    names = symbol_names(analysis.cfg)
    grid = (
        lr_grid(lr_table(analysis, method, progress=progress)) if method in TITLES else ll1_grid(analysis, names, sync)
    )
    if (size := sum(map(grid.filled, grid.rows))) > limits.PRINTED_CELLS:
        most = f"at most {limits.PRINTED_CELLS:,} are printed; `grammar-ls classify` gives the verdict"
        raise TooLarge(f"the {grid.title} table has {size:,} filled cells, and {most}")
    if form == "json":
        return object_lines(_lr_fields(analysis, grid, names) if method in TITLES else _ll1_fields(grid, names))
    parts = [_productions(analysis, names, predict=method == "ll1"), _cells(grid, names)] if grid.rows else []
    return _markdown(grid, parts) if form == "markdown" else _text(grid, parts)


def _ll1_fields(grid: Grid, names: dict[int, str]) -> Iterator[tuple[str, object]]:
    for head in grid.rows:
        yield (
            names[head],
            {names[token]: cell if cell == [SYNC] else [*map(int, cell)] for token, cell in grid.cells(head).items()},
        )


def _lr_fields(analysis: Analysis, grid: Grid, names: dict[int, str]) -> Iterator[tuple[str, object]]:
    cfg = analysis.cfg

    def state(number: int) -> object:
        cells, settled = grid.cells(number).items(), sorted(names[symbol] for symbol in grid.settled(number))
        return {
            "action": {names[symbol]: cell for symbol, cell in cells if cfg.bits[symbol]},
            "goto": {names[symbol]: int(cell[0]) for symbol, cell in cells if not cfg.bits[symbol]},
        } | ({"settled": settled} if settled else {})

    yield "start", {names[rule]: number for number, rule in enumerate(cfg.start)}
    yield (
        "productions",
        (
            {"number": number, "rule": names[head], "symbols": [names[s] for s in cfg.productions[head][index]]}
            for (head, index), number in cfg.production_numbers.items()
        ),
    )
    yield "states", map(state, grid.rows)


Rows = Iterator[Row]
"""The first is the header."""


def _productions(analysis: Analysis, names: dict[int, str], predict: bool) -> Rows:
    cfg = analysis.cfg
    yield ["#", "production", *["PREDICT"] * predict]
    for (head, index), number in cfg.production_numbers.items():
        if not is_shown(cfg, head, index):
            continue
        body = cfg.productions[head][index]
        row = [str(number), production_text(names, head, body)]
        if predict:
            row.append(" ".join(names[token] for token in cfg.members(analysis.sets.predict(head, body))))
        yield row


def _cells(grid: Grid, names: dict[int, str]) -> Rows:
    columns = grid.columns
    if len(columns) <= _MOST_COLUMNS:
        yield [grid.corner, *(names[symbol] for symbol in columns)]
        for row in grid.rows:
            texts = grid.texts(row)
            yield [grid.label(row), *(texts.get(symbol, "") for symbol in columns)]
        return
    yield [grid.corner or "rule", "entry", "on"]
    for row in grid.rows:
        by_entry: dict[str, list[str]] = {}
        for symbol, text in grid.texts(row).items():
            by_entry.setdefault(text, []).append(names[symbol])
        yield from ([grid.label(row), text, " ".join(symbols)] for text, symbols in by_entry.items())


def _closing(grid: Grid) -> list[str]:
    return [grid.summary + ", marked !" * bool(grid.conflicts), *grid.notes]


def _text(grid: Grid, parts: list[Rows]) -> Iterator[str]:
    for rows in parts:
        yield from ruled(rows)
        yield ""
    yield from map(printable, _closing(grid))


def _markdown(grid: Grid, parts: list[Rows]) -> Iterator[str]:
    for rows in parts:
        for count, row in enumerate(rows):
            yield f"| {' | '.join(map(_escaped, row))} |"
            if not count:
                yield "| --- " * len(row) + "|"
        yield ""
    yield " ".join(map(_escaped, _closing(grid)))


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", printable(text))
