"""Find the rule at which a parse starts."""

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.notations.spelling import key_of
from grammar_ls.parsers.result import CannotRun


def start_rule(cfg: Cfg, name: str | None) -> int:
    """The rule of this name, or the first start rule."""
    rules = cfg.grammar.rules
    if not rules:
        raise CannotRun("the grammar has no rules")
    if name is None:
        return cfg.start[0]
    for key in (name, key_of(name), key_of(f"<{name}>")) if name.strip() else ():
        if key in rules:
            return cfg.numbers[key]
    from difflib import get_close_matches

    near = get_close_matches(name.lower(), spelled := {cfg.spell(rule).lower(): rule for rule in cfg.rules}, 1)
    hint = f"; did you mean `{cfg.spell(spelled[near[0]])}`?" if near else ""
    raise CannotRun(f"there is no rule `{name}` to start at{hint}")
