"""The next step after a conflict or left recursion. A directive is advised only where the notation has it."""

from itertools import takewhile
from typing import TYPE_CHECKING

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.decisions.patterns import DANGLING_ELSE, OPERATOR_RULE, UNBOUNDED_PREFIX, Pattern
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY, Conflict
from grammar_ls.checks import phrases
from grammar_ls.text import prose

if TYPE_CHECKING:
    from grammar_ls.analysis.token_rules import TokenRules

CHARACTER_LEVEL = "rules that spell tokens"
"""The kind of pattern in which rules such as `name = letter { letter }` are taken for syntax."""

_REWRITE = "rewrite the rules so that the choice comes later"
_MOST_RULES = 12
MOST_NAMED = 6
"""Tokens of a directive that a message spells out."""


def has_directive(cfg: Cfg, name: str) -> bool:
    return cfg.grammar.native and name in cfg.grammar.notation.syntax.directives


def spelled_tokens(analysis: Analysis) -> "TokenRules | None":
    """The rules that spell tokens letter by letter and could be marked `%lexical`, if there are any."""
    if not has_directive(analysis.cfg, "lexical"):
        return None
    from grammar_ls.analysis.token_rules import token_rules

    found = token_rules(analysis)
    return found if found.parts and found.tokens else None


def lexical_advice(cfg: Cfg, found: "TokenRules") -> str:
    names = [*map(cfg.spell, found.tokens)]
    line = " ".join([*names[:_MOST_RULES], *["…"] * (len(names) > _MOST_RULES)])
    subject = f"{prose.quoted(names[0])} spells a token" if len(names) == 1 else "some rules spell tokens"
    return f"{subject} letter by letter; write `%lexical {line}` to leave that to the scanner"


def operator_advice(cfg: Cfg) -> str:
    levels = "write one rule for each level"
    if has_directive(cfg, "left"):
        return f"declare precedence with `%left` and `%right` lines, the loosest first, or {levels}"
    return f"{levels} of precedence"


def conflict_advice(cfg: Cfg, conflict: Conflict, pattern: Pattern | None) -> str:
    kind = pattern.kind if pattern else None
    if conflict.kind == DUPLICATE:
        return "remove one of the two"
    if conflict.kind == NULLABLE_AMBIGUITY:
        return "leave only one way to be empty, so that the empty input has one tree"
    if kind == OPERATOR_RULE:
        return operator_advice(cfg)
    if pattern and kind == DANGLING_ELSE:
        return _dangling_else(cfg, conflict, pattern)
    if conflict.kind == FIRST_FOLLOW:
        line = greedy_line(cfg, conflict.tokens)
        part = f"this {phrases.noun(cfg, conflict.symbol)}"
        return f"if {part} should take all that it can, write `{line}`; otherwise {_REWRITE}" if line else _REWRITE
    if prefix := _common_prefix(cfg, conflict):
        return f"left-factor them, so that the choice comes after {prose.quoted(' '.join(map(cfg.spell, prefix)))}"
    if kind == UNBOUNDED_PREFIX and (line := backtrack_line(cfg, conflict.symbol)):
        return f"no lookahead is enough; write `{line}` to try each alternative, or factor the hidden prefix"
    return "factor the hidden prefix: write out the rules that they begin with, then left-factor"


def advice_after_search(cfg: Cfg, conflict: Conflict, pattern: Pattern | None, ambiguous: bool) -> str:
    """Better advice, if there is any, once a conflict is proved to be an ambiguity or to be none."""
    if pattern and pattern.kind != UNBOUNDED_PREFIX:
        return ""
    if conflict.kind == FIRST_FOLLOW and not ambiguous:
        # A trial can fail only where the part needs a second symbol.
        body = cfg.productions[conflict.symbol][conflict.pair[0]]
        line = backtrack_line(cfg, conflict.symbol) if len(body) - body.count(conflict.symbol) > 1 else ""
        return _REWRITE + f", or write `{line}` to try both ways" * bool(line)
    if conflict.kind == FIRST_FOLLOW and (line := greedy_line(cfg, conflict.tokens)):
        return f"write `{line}` to let this {phrases.noun(cfg, conflict.symbol)} take all that it can"
    if conflict.kind == FIRST_FOLLOW or (
        conflict.kind == FIRST_FIRST and ambiguous and not _common_prefix(cfg, conflict)
    ):
        line = backtrack_line(cfg, conflict.symbol)
        return "change the rules so that one reading is left" + f", or write `{line}` to prefer the earlier" * bool(
            line
        )
    return ""


def greedy_line(cfg: Cfg, tokens: int) -> str:
    """Nothing if the notation has no such line, or the tokens are too many to name."""
    if not has_directive(cfg, "greedy") or not 0 < tokens.bit_count() <= MOST_NAMED:
        return ""
    return " ".join(["%greedy", *cfg.spell_set(tokens)])


def backtrack_line(cfg: Cfg, head: int) -> str:
    return f"%backtrack {cfg.spell(cfg.owner(head))}" if has_directive(cfg, "backtrack") else ""


def _dangling_else(cfg: Cfg, conflict: Conflict, pattern: Pattern) -> str:
    token, opener = (phrases.token_name(cfg, own) for own in (cfg.members(pattern.tokens)[0], pattern.opener))
    factor = "left-factor the two alternatives and " * (conflict.kind == FIRST_FIRST)
    line = greedy_line(cfg, pattern.tokens)
    how = f"write `{line}`" if line else "have the parser take the optional part whenever it can"
    return f"to bind {token} to the nearest {opener}, {factor}{how}"


def _common_prefix(cfg: Cfg, conflict: Conflict) -> list[int]:
    one, other = (cfg.productions[conflict.symbol][index] for index in conflict.pair)

    def alike(pair: tuple[int, int]) -> bool:
        return pair[0] == pair[1] or (pair[0] in cfg.helpers and cfg.spell(pair[0]) == cfg.spell(pair[1]))

    return [symbol for symbol, _ in takewhile(alike, zip(one, other, strict=False))]
