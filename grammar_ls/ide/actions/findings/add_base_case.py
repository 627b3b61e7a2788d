"""Give a rule that always needs itself an alternative that ends the recursion."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.ll.conflicts import LEFT_RECURSION
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.printing.style import Style
from grammar_ls.text.edits import Edit


def offers(context: Context) -> Iterator[Offer]:
    if not (context.key and context.rule_findings(["unproductive-rule"])) or context.doubt:
        return
    grammar, cfg = context.grammar, context.analysis.cfg
    base = _base_case(cfg, cfg.numbers[context.key])
    if base is not None:
        last = grammar.rules[context.key][-1]
        at = grammar.offset(last) + last.alternatives[-1].end
        edit = Edit(at, at, f" | {base or Style(grammar).empty}".rstrip())
        title = f"Add the alternative `{base}`" if base else "Add an empty alternative"
        yield Offer(title, partial(Change, (edit,)), context.rule_findings(["unproductive-rule", LEFT_RECURSION]))


def _base_case(cfg: Cfg, rule: int) -> str | None:
    """The item of `list , item` or `item , list`, and nothing for any other list. None for a rule that is no list."""
    productions = cfg.productions[rule]
    if not all(own.count(rule) == 1 and rule in (own[0], own[-1]) and len(own) > 1 for own in productions):
        return None
    items = {own[-1] if own[0] == rule else own[0] for own in productions}
    separated = all(len(own) == 3 and cfg.is_terminal(own[1]) for own in productions)
    item = min(items)
    # In `+ T E'`, the first symbol is the separator of a list that began elsewhere.
    return cfg.spell(item) if separated and len(items) == 1 and any(map(str.isalnum, cfg.spell(item))) else ""


ACTION = Action("add-base-case", "quickfix", Rank.CAUSE, offers)
