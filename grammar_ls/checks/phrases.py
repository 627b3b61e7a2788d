"""How messages name the parts of a grammar, and how they are kept short."""

from collections.abc import Iterable, Sequence

from grammar_ls.analysis.cfg import END, Cfg, Kind
from grammar_ls.grammar.model import literal_value, source
from grammar_ls.text.prose import listed, quoted

_NOUNS = {Kind.GROUP: "group", Kind.OPTION: "option", Kind.LOOP: "loop", Kind.ONCE: "loop", Kind.TOKENS: "set"}

USUAL_WIDTH = 110
"""Characters of a message's first line, up to which it quotes in full."""
MOST_WIDTH = 140


def fitting(forms: Iterable[str], fallback: str = "") -> str:
    """The first form of a line that has the usual width. Else the shortest, or `fallback` if that is too wide too."""
    tried = []
    for form in forms:
        if len(form) <= USUAL_WIDTH:
            return form
        tried.append(form)
    shortest = min(tried, key=len)
    return shortest if len(shortest) <= MOST_WIDTH else fallback or shortest


def with_short_first_line(message: str) -> str:
    """Names from the file can make any sentence too long. It is then broken at its last pause that fits."""
    if len(message) <= MOST_WIDTH or 0 <= message.find("\n") <= MOST_WIDTH:
        return message
    for pause in ("; ", ": ", ", ", " "):
        outside = (at for at in range(MOST_WIDTH - 1, 20, -1) if message.startswith(pause, at))
        if at := next((at for at in outside if message.count("`", 0, at) % 2 == 0), 0):
            return f"{message[: at + len(pause)].rstrip('; ')}\n{message[at + len(pause) :]}"
    return f"{message[:MOST_WIDTH]}\n{message[MOST_WIDTH:]}"


def token_name(cfg: Cfg, token: int) -> str:
    return "the end of input" if token == END else quoted(cfg.spell(token))


def as_input(cfg: Cfg, tokens: Iterable[int]) -> list[str]:
    """The words of an example. A literal loses its quotes, as in a program, unless it could not be seen without."""

    def word(token: int) -> str:
        spelled, value = cfg.spell(token), literal_value(cfg.keys[token])
        return value if value and value.isprintable() and not set(value) & set(" `•$") else spelled

    return [*map(word, tokens)]


def token_list(cfg: Cfg, tokens: int, conjunction: str = "or") -> str:
    members = cfg.members(tokens)
    # Only the first few are shown, and the rest are counted.
    return listed([token_name(cfg, token) for token in members[:5]] + [""] * (len(members) - 5), conjunction)


def noun(cfg: Cfg, nonterminal: int) -> str:
    return _NOUNS.get(cfg.kind(nonterminal), "rule")


def name(cfg: Cfg, symbol: int) -> str:
    """`Else`, or "the loop `x*`"."""
    spelled = quoted(cfg.spell(symbol))
    return f"the {noun(cfg, symbol)} {spelled}" if symbol in cfg.helpers else spelled


def alternative(cfg: Cfg, head: int, index: int, most: int) -> str:
    """A production in quotes, or by its number if it has more than `most` characters."""
    rule, written = cfg.sources(head)[index]
    if written is None:
        text = " ".join(map(cfg.spell, cfg.productions[head][index]))
    else:
        text = " ".join(source(rule, item) for item in written.items[:most])
    return f"`{text or 'ε'}`" if most and len(text) <= most else f"alternative {index + 1}"


def alternatives(indices: Sequence[int]) -> str:
    return f"alternative{'s' * (len(indices) > 1)} {listed([str(index + 1) for index in indices])}"
