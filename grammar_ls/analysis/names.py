"""A name for every symbol of a table or an automaton, where groups and loops stand beside rules."""

from collections import Counter

from grammar_ls.analysis.cfg import UNKNOWN, Cfg, Kind
from grammar_ls.grammar.model import Group, source
from grammar_ls.text.characters import abridged, subscript

_LONGEST = 80


def symbol_names(cfg: Cfg) -> dict[int, str]:
    """Each symbol as the file spells it. Of several that are spelled alike, the later ones are numbered: `x*₂`."""
    written = [*cfg.terminals, UNKNOWN, *cfg.rules]
    spelled = {symbol: cfg.spell(symbol) for symbol in written}
    spelled |= {symbol: symbol_name(cfg, symbol) for symbol in cfg.nonterminals if symbol in cfg.helpers}
    taken = set(spelled.values())
    uses = Counter[str]()
    names = {}
    for symbol, text in spelled.items():
        name = text
        while uses[text] and name in taken:
            uses[text] += 1
            name = text + subscript(uses[text])
        uses[text] = uses[text] or 1
        taken.add(name)
        names[symbol] = name
    return names


def symbol_name(cfg: Cfg, symbol: int) -> str:
    """As in `symbol_names`, without its number."""
    return abridged(_helper_text(cfg, symbol), _LONGEST) if symbol in cfg.helpers else cfg.spell(symbol)


def production_text(names: dict[int, str], head: int, body: tuple[int, ...]) -> str:
    if body[:1] == (UNKNOWN,):
        body = body[:1]  # The rest only lists what a broken rule mentions.
    return f"{names[head]} → {' '.join(names[symbol] for symbol in body) or 'ε'}"


def is_shown(cfg: Cfg, head: int, index: int) -> bool:
    """A broken rule has a second production, which only lists what it mentions."""
    own = cfg.productions[head]
    return not (index and own[index][:1] == own[index - 1] == (UNKNOWN,))


def _helper_text(cfg: Cfg, helper: int) -> str:
    """One `(a | b)+` is three nonterminals: itself, the rounds after the first, and the choice inside."""
    kind, rule, item = cfg.helpers[helper]
    text = cfg.spell(helper)
    if not isinstance(item, Group):
        return text
    if kind is Kind.GROUP and item.repeat:
        return f"({' | '.join(source(rule, alternative) or 'ε' for alternative in item.alternatives)})"
    if kind is Kind.LOOP and item.repeat == "+":
        return f"{text[:-1]}*" if text.endswith("+") else f"({text})*"
    return text
