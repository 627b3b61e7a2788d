"""Make an unreachable rule a second start rule, as in a language with several kinds of input."""

from collections.abc import Iterator
from functools import partial

from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.grammar.declarations import Start
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.ide.actions.findings.remove_unreachable import with_dependents
from grammar_ls.rewrites.printing.insertion import directive_edit
from grammar_ls.text.edits import Edit

_END_NAMES = ("EOF", "EOI", "ENDMARKER", "END_OF_FILE", "eof")
_FEW_RULES = 5
"""More unreachable rules than this are hardly left over, so the preferred fix must not remove them."""


def offers(context: Context) -> Iterator[Offer]:
    cfg = context.analysis.cfg
    for finding in context.findings_of("unreachable-rule") if context.grammar.native else ():
        rule = finding.symbol
        assert rule is not None
        if _ends_the_input(cfg, rule) or len(with_dependents(context.analysis, rule)) > _FEW_RULES:
            title = f"Start at {finding.rule} too"
            yield Offer(title, partial(_added, cfg, rule), (finding,), cfg.keys[rule], "Start at every such rule")


def _ends_the_input(cfg: Cfg, rule: int) -> bool:
    """Whether each alternative ends with the end of input, or with a terminal that is named like `ENDMARKER`."""
    lasts = [own[-1] if own else rule for own in cfg.productions[rule]]
    return all(last == END or (cfg.is_terminal(last) and cfg.keys[last] in _END_NAMES) for last in lasts)


def _added(cfg: Cfg, rule: int) -> Change:
    grammar = cfg.grammar
    if named := [grammar.offset(block) + entry.symbol.end for block, entry in grammar.declared(Start)]:
        return Change((Edit(named[-1], named[-1], f" {cfg.spell(rule)}"),))
    return Change((directive_edit(grammar, " ".join(["%start", *map(cfg.spell, (*cfg.start, rule))])),))


ACTION = Action("add-start", "quickfix", Rank.DECLARATION, offers)
