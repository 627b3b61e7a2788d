"""Automata as text, DOT and JSON, line by line."""

from collections.abc import Iterator

from grammar_ls.output.json_lines import object_lines
from grammar_ls.output.tables.graphs import Graph
from grammar_ls.output.tables.grids import item_notes
from grammar_ls.output.tables.prefixes import Run
from grammar_ls.text.escaping import dot_text, printable


def automaton_lines(graph: Graph, form: str, run: Run | None = None) -> Iterator[str]:
    if form == "json":
        return object_lines(_fields(graph, run))
    if form == "dot":
        return _dot(graph, run)
    return map(printable, _run_text(graph, run) if run else _text(graph))


def item_lines(graph: Graph, state: int) -> list[str]:
    """Such as `R → L • ,  = $`."""
    return [
        graph.item_text(item) + ("" if tokens is None else f" ,  {' '.join(graph.tokens(tokens))}")
        for item, tokens in graph.contents(state).items()
    ]


def _text(graph: Graph) -> Iterator[str]:
    for state in range(graph.size):
        clashes = " ".join(graph.tokens(graph.clashes(state)))
        yield f"state {state}" + (f"  (conflict on {clashes})" if clashes else "")
        yield from (f"    {line}" for line in item_lines(graph, state))
        yield from (f"  on {graph.symbol_text(symbol)} go to {to}" for symbol, to in graph.moves(state))
        yield ""
    yield graph.summary
    yield from item_notes(graph.items)


def _run_text(graph: Graph, run: Run) -> Iterator[str]:
    for step, states in zip(["start", *(f"on {symbol}" for symbol in run.symbols)], run.path, strict=False):
        yield f"{step}: state{'s' * (len(states) != 1)} {' '.join(map(str, states))}"
        yield from (f"    {line}" for state in states for line in item_lines(graph, state))
    yield ""
    yield run.message


def _fields(graph: Graph, run: Run | None) -> Iterator[tuple[str, object]]:
    def state(number: int) -> object:
        contents = graph.contents(number)
        lookaheads = [graph.tokens(tokens) for tokens in contents.values() if tokens is not None]
        items = [graph.item_text(item, "->") for item in contents]
        return {"items": items, "lookaheads": lookaheads} if lookaheads else {"items": items}

    if run:
        yield "viable", run.viable
        yield "path", run.path
    yield "start", graph.start
    yield "states", map(state, range(graph.size))
    yield (
        "transitions",
        (
            {"from": source, "to": to, "symbol": None if symbol is None else graph.names[symbol]}
            for source in range(graph.size)
            for symbol, to in graph.moves(source)
        ),
    )


def _dot(graph: Graph, run: Run | None) -> Iterator[str]:
    visited = {state for states in run.path for state in states} if run else set()
    yield "digraph automaton {"
    yield "  graph [rankdir=LR, bgcolor=transparent, nodesep=0.2, ranksep=0.35]"
    yield '  node [shape=box, style=rounded, fontname="Courier", fontsize=12, margin="0.12,0.06"]'
    yield '  edge [fontname="Courier", fontsize=12, arrowsize=0.7]'
    if run:
        yield f'  label="{dot_text(run.message)}"'
    for state in graph.start:
        yield f'  start{state} [shape=point, class="start"]'
        yield f"  start{state} -> {state}"
    for state in range(graph.size):
        lines = item_lines(graph, state)
        label = f"{state}\\n" + "".join(f"{dot_text(line)}\\l" for line in lines)
        conflict = ', color=red, class="conflict"' if graph.clashes(state) else ""
        yield f'  {state} [label="{label}"{conflict}{", penwidth=3" if state in visited else ""}]'
        for symbol, to in graph.moves(state):
            dashed = ", style=dashed" if symbol is None else ""
            yield f'  {state} -> {to} [label="{dot_text(graph.symbol_text(symbol))}"{dashed}]'
    yield "}"
