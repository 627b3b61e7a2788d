"""Shortening a long set of tokens."""

from grammar_ls.analysis.cfg import END, Cfg


def shown_tokens(cfg: Cfg, tokens: int, clashing: int, most: int) -> tuple[list[int], int]:
    """The tokens to show and how many are left out. Those that clash, and the end of input, are left out last."""
    members = cfg.members(tokens)
    if len(members) <= most + 1:
        return members, 0
    kept = set([*cfg.members(tokens & clashing), *cfg.members(tokens & cfg.bits[END])][:most])
    for token in members:
        if len(kept) == most:
            break
        kept.add(token)
    return [token for token in members if token in kept], len(members) - most
