"""The first line of a conflict's message. Of each there are several forms, and the fullest that fits is taken."""

from collections.abc import Iterator

from grammar_ls.analysis.cfg import Cfg, Kind
from grammar_ls.analysis.decisions.patterns import DANGLING_ELSE, OPERATOR_RULE, UNBOUNDED_PREFIX, Pattern
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY, Conflict
from grammar_ls.checks import phrases
from grammar_ls.checks.wording.excerpts import Excerpt

TITLES = {
    FIRST_FIRST: "FIRST/FIRST conflict",
    FIRST_FOLLOW: "FIRST/FOLLOW conflict",
    NULLABLE_AMBIGUITY: "nullable ambiguity",
    DUPLICATE: "duplicate alternative",
}


def conflict_headline(cfg: Cfg, conflict: Conflict, tokens: Excerpt, pattern: Pattern | None) -> str:
    """`tokens` are those on which the conflict's pair of alternatives clashes."""
    title = f"{TITLES[conflict.kind]} in {phrases.name(cfg, cfg.owner(conflict.symbol))}"
    if pattern and pattern.kind == DANGLING_ELSE:
        token, opener = (phrases.token_name(cfg, own) for own in (cfg.members(pattern.tokens)[0], pattern.opener))
        forms = [f"dangling else, a {title}: {token} can belong to an inner or an outer {opener}"]
        return phrases.fitting([*forms, f"dangling else, a {title}"])
    if pattern and pattern.kind == OPERATOR_RULE:
        reasons = iter([f"{tokens.text('and')} can go on with either operand, for lack of precedence"])
    elif pattern and pattern.kind == UNBOUNDED_PREFIX:
        reasons = (f"{pair} share a beginning of unbounded length" for pair in _pairs(cfg, conflict))
    else:
        reasons = _REASONS[conflict.kind](cfg, conflict, tokens)
    count = len(conflict.productions)
    more = f" ({count} alternatives clash)" if count > 2 else ""
    return phrases.fitting((f"{title}: {reason}{more}" for reason in reasons), f"{title} on {tokens.text(most=1)}")


def _pairs(cfg: Cfg, conflict: Conflict) -> Iterator[str]:
    head, pair = conflict.symbol, sorted(conflict.pair)
    for most in (40, 24):
        one, other = (phrases.alternative(cfg, head, index, most) for index in pair)
        if one[0] == "`" or other[0] == "`":
            yield f"{one} and {other}"
    yield phrases.alternatives(pair) + " of a group" * (head in cfg.helpers)


def _parts(cfg: Cfg, head: int) -> Iterator[str]:
    """An option, loop or group."""
    if len(text := cfg.spell(head)) <= 40:
        yield f"the {phrases.noun(cfg, head)} `{text}`"
    yield f"this {phrases.noun(cfg, head)}"


def _repeats(cfg: Cfg, conflict: Conflict) -> bool:
    return cfg.kind(conflict.symbol) in (Kind.OPTION, Kind.LOOP)


def _duplicate(cfg: Cfg, conflict: Conflict, _: Excerpt) -> Iterator[str]:
    original, copy = conflict.pair
    if (text := phrases.alternative(cfg, conflict.symbol, copy, 48))[0] == "`":
        yield f"{text} is written twice"
    yield f"alternative {copy + 1} repeats alternative {original + 1}"


def _nullable(cfg: Cfg, conflict: Conflict, _: Excerpt) -> Iterator[str]:
    if _repeats(cfg, conflict):
        return (f"the body of {part} can be empty" for part in _parts(cfg, conflict.symbol))
    return (f"{pair} can both be empty" for pair in _pairs(cfg, conflict))


def _first_first(cfg: Cfg, conflict: Conflict, tokens: Excerpt) -> Iterator[str]:
    return (f"{pair} can both begin with {tokens.text(most=most)}" for pair in _pairs(cfg, conflict) for most in (3, 1))


def _first_follow(cfg: Cfg, conflict: Conflict, tokens: Excerpt) -> Iterator[str]:
    head = conflict.symbol
    if _repeats(cfg, conflict):
        verb = "repeat" if cfg.kind(head) is Kind.LOOP else "begin"
        claims = (f"can both {verb} {part} and follow it" for part in _parts(cfg, head))
    else:
        whole = "the empty group" if head in cfg.helpers else f"an empty {phrases.name(cfg, head)}"
        starters = [phrases.alternative(cfg, head, conflict.pair[0], most) for most in (40, 0)]
        if starters[0] in tokens.names:
            starters = ["the group" if head in cfg.helpers else phrases.name(cfg, head)]
        claims = (f"can both begin {starter} and follow {whole}" for starter in starters)
    return (f"{tokens.text(most=most)} {claim}" for claim in claims for most in (3, 1))


_REASONS = {
    DUPLICATE: _duplicate,
    NULLABLE_AMBIGUITY: _nullable,
    FIRST_FIRST: _first_first,
    FIRST_FOLLOW: _first_follow,
}
