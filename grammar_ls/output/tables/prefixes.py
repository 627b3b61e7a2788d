"""Run a stack through an automaton, from the bottom, to see whether it is a viable prefix."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grammar_ls.analysis.cfg import END
from grammar_ls.analysis.lr.items import GOAL
from grammar_ls.grammar.model import literal_value
from grammar_ls.graphs import reached
from grammar_ls.output.tables.graphs import Graph
from grammar_ls.text.prose import listed, quoted


class Run(NamedTuple):
    """How far an automaton gets on a stack of symbols."""

    symbols: list[str]
    path: list[list[int]]
    """The states at the start, and after each symbol that had a move."""
    expected: list[str]
    """The symbols that have a move from the last of these."""
    known: bool
    """False if the run stopped at a word that is no symbol of the grammar."""

    @property
    def viable(self) -> bool:
        return len(self.path) > len(self.symbols)

    @property
    def message(self) -> str:
        stack = quoted(" ".join(self.symbols), 100) if self.symbols else "the empty stack"
        if self.viable:
            return f"{stack} is a viable prefix"
        at = len(self.path) - 1
        found = quoted(self.symbols[at])
        if not self.known:
            return f"{stack} is not a viable prefix: {found} is no symbol of this grammar"
        where = f"follow {quoted(' '.join(self.symbols[:at]))} on the stack" if at else "come first"
        only = f"only {listed([*map(quoted, self.expected)], 'or', 8)}" if self.expected else "nothing"
        return f"{stack} is not a viable prefix: {found} cannot {where}; {only} can"


def run_prefix(graph: Graph, text: str) -> Run:
    words = list(_symbols(graph, text))
    path, known = [_closed(graph, graph.start)], True
    for _, symbol in words:
        known = symbol is not None
        reached = [to for state in path[-1] for on, to in graph.moves(state) if known and on == symbol]
        if not reached:
            break
        path.append(_closed(graph, reached))
    expected = dict.fromkeys(graph.names[on] for state in path[-1] for on, _ in graph.moves(state) if on is not None)
    return Run([word for word, _ in words], path, [*expected], known)


def _closed(graph: Graph, states: Iterable[int]) -> list[int]:
    """The ε-closure."""
    return sorted(reached(states, lambda state: (to for on, to in graph.moves(state) if on is None)))


def _symbols(graph: Graph, text: str) -> Iterator[tuple[str, int | None]]:
    """Longest match, so that spaces and the quotes of a literal can be left out where nothing is lost."""
    cfg = graph.items.cfg
    spellings = {value: symbol for symbol in cfg.terminals if (value := literal_value(cfg.keys[symbol]))}
    # Where no rule writes the end of input, a bare `$` is left to mean the terminal `"$"`.
    unstacked = (GOAL, END) if "$" in spellings and not cfg.users[END] else (GOAL,)
    spellings |= {name: symbol for symbol, name in graph.names.items() if symbol not in unstacked and name}
    # `intx` is one unknown word, except in a notation where every letter is a symbol.
    boundary = "" if cfg.grammar.notation.syntax.glued else r"(?:(?<!\w)|(?!\w))"
    known = "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))
    for word in re.findall(rf"(?=\S)(?:(?:{known}){boundary}|\S+)", text):
        if word in spellings or word != "ε":
            yield word, spellings.get(word)
