"""Remove an unreachable rule or a duplicate alternative."""

from collections.abc import Iterator

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.phrases import counted
from grammar_ls.document import Document
from grammar_ls.rewrites.action import Action
from grammar_ls.rewrites.quickfixes.insertion import directive_edit
from grammar_ls.rewrites.removal import remove_alternative, remove_rules
from grammar_ls.text.edits import Edit, apply_edits

_MOST_RULES = 200
"""That one fix removes."""


def remove_duplicate(document: Document, finding: Finding) -> Iterator[Action]:
    if finding.code == "duplicate-alternative" and finding.conflict:
        rule, alternative = document.analysis.cfg.sources(finding.conflict.symbol)[finding.conflict.pair[1]]
        assert alternative
        edits = _in_same_notation(document, remove_alternative(document.grammar, rule, alternative))
        yield Action("Remove the duplicate alternative", "quickfix", edits, preferred=True)


def remove_unreachable(document: Document, finding: Finding) -> Iterator[Action]:
    """The rules that use it go too, or its name would quietly become a terminal in them."""
    if finding.code != "unreachable-rule" or finding.symbol is None:
        return
    grammar, cfg = document.grammar, document.analysis.cfg
    doomed = _with_users(cfg, finding.symbol)
    rules = [rule for symbol in doomed for rule in cfg.definitions(symbol)]
    keys = {cfg.keys[symbol] for symbol in doomed}
    named = grammar.declared("start", "accept", "reject", "use")
    if (
        len(doomed) > _MOST_RULES
        or any(rule.broken or not grammar.owns(rule) for rule in rules)
        or any(entry.symbol and entry.symbol.key in keys and block not in rules for block, entry in named)
    ):
        return
    title, users = f"Remove the rule {finding.rule}", len(doomed) - 1
    if users:
        title += f" and {counted(users, 'unreachable rule')} that {'leads' if users == 1 else 'lead'} to it"
    yield Action(title, "quickfix", _in_same_notation(document, remove_rules(grammar, rules)))


def _with_users(cfg: Cfg, rule: int) -> list[int]:
    found = [rule]
    for symbol in found:
        found += sorted({cfg.owner(user) for user in cfg.users[symbol]}.difference(found))
        if len(found) > _MOST_RULES:
            break
    return found


def _in_same_notation(document: Document, edits: list[Edit]) -> tuple[Edit, ...]:
    """What is removed may be all that shows the notation. Then a directive takes its place."""
    grammar = document.grammar
    if document.reread(apply_edits(document.text, edits)).notation == grammar.notation:
        return tuple(edits)
    directive = directive_edit(grammar, f"%notation {grammar.notation}")
    if any(edit.start < directive.start < edit.end for edit in edits):
        directive = directive._replace(start=0, end=0)
    return directive, *edits
