"""Resolve a FIRST/FOLLOW conflict where it is caused: `S -> A a b` and `A -> a | ε` give `S -> a ( a b | b )`."""

from grammar_ls.analysis.ll.conflicts import Conflict
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import Atom, Subrule, Term
from grammar_ls.rewrites.transforms.hidden_prefix import factor_hidden_prefix

_MOST_RULES = 8
"""Rules that one such rewrite may change."""


def factor_with_followers(draft: Draft, conflict: Conflict, partly: bool = False) -> None:
    """Expand the undecided part in each rule in which one of the clashing tokens can come after it.

    `partly` leaves the FIRST/FIRST conflicts that this brings to light, for a parser that backtracks.
    """
    sites, ending = clashing_sites(draft, conflict)
    cfg = draft.analysis.cfg

    def follow_clash(term: Term) -> int:
        if not isinstance(term, Subrule):
            return conflict.tokens if isinstance(term, Atom) and cfg.numbers.get(term.key) in ending else 0
        tokens = draft.first((term,)) & conflict.tokens if term.repeat or draft.nullable((term,)) else 0
        for last in (last for sequence in term.choice for last in draft.leading(sequence[::-1])):
            tokens |= follow_clash(last)
        return tokens

    for key in sites:
        factor_hidden_prefix(draft, key, follow_clash, partly)
        # The next rule may copy from this one, and needs the sets of its new rules.
        draft.analyse()
        cfg = draft.analysis.cfg


def clashing_sites(draft: Draft, conflict: Conflict) -> tuple[list[str], set[int]]:
    """The rules in which a clashing token comes after the undecided part, and the symbols that can end with that."""
    sets, cfg = draft.analysis.sets, draft.analysis.cfg
    last_symbols, sites = [conflict.symbol], set()
    ending = set(last_symbols)
    for last_symbol in last_symbols:
        for user, production in ((head, own) for head in cfg.users[last_symbol] for own in cfg.productions[head]):
            draft.budget.spend(1)
            for rest in (production[dot + 1 :] for dot, symbol in enumerate(production) if symbol == last_symbol):
                tokens, nullable = sets.first_of(rest)
                if tokens & conflict.tokens:
                    sites.add(cfg.owner(user))
                if nullable and user not in ending:
                    ending.add(user)
                    last_symbols.append(user)
        if len(sites) > _MOST_RULES:
            raise Refused(f"too many rules use {draft.name(cfg.keys[cfg.owner(conflict.symbol)])} to factor them all")
    return sorted(cfg.keys[site] for site in sites), ending
