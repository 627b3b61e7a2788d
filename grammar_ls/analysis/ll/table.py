"""The LL(1) table: which production a nonterminal becomes on each token."""

from grammar_ls.analysis.sets.sets import Sets


def ll1_row(sets: Sets, head: int) -> dict[int, tuple[int, ...]]:
    """The indices of the productions in each filled cell, by terminal. More than one is a conflict."""
    row: dict[int, list[int]] = {}
    for index, production in enumerate(sets.cfg.productions[head]):
        for terminal in sets.cfg.members(sets.predict(head, production)):
            row.setdefault(terminal, []).append(index)
    return {terminal: tuple(indices) for terminal, indices in row.items()}
