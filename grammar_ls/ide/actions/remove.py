"""Remove an unreachable rule or a duplicate alternative."""

from collections import Counter
from collections.abc import Iterator

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.phrases import counted
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Sample, Start, Use
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule, mentions
from grammar_ls.ide.actions.action import Action
from grammar_ls.rewrites.printing.insertion import directive_edit
from grammar_ls.rewrites.printing.removal import remove_alternative, remove_rules
from grammar_ls.text.edits import Edit, apply_edits

_MOST_RULES = 200
"""That one fix removes."""


def remove_duplicate(document: Document, finding: Finding) -> Iterator[Action]:
    if finding.code == "duplicate-alternative" and finding.conflict:
        rule, alternative = document.analysis.cfg.sources(finding.conflict.symbol)[finding.conflict.pair[1]]
        assert alternative
        edits = remove_alternative(document.grammar, rule, alternative)
        yield from _checked(document, "Remove the duplicate alternative", edits, preferred=True)


def remove_unreachable(document: Document, finding: Finding) -> Iterator[Action]:
    """The rules that use it go too, or its name would quietly become a terminal in them."""
    if finding.code != "unreachable-rule" or finding.symbol is None:
        return
    grammar, cfg = document.grammar, document.analysis.cfg
    doomed = _with_users(cfg, finding.symbol)
    rules = [rule for symbol in doomed for rule in cfg.definitions(symbol)]
    keys = {cfg.keys[symbol] for symbol in doomed}
    named = grammar.declared(Start, Sample, Use)
    if (
        len(doomed) > _MOST_RULES
        or any(rule.broken or not grammar.owns(rule) for rule in rules)
        or any(entry.symbol and entry.symbol.key in keys and block not in rules for block, entry in named)
    ):
        return
    title, users = f"Remove the rule {finding.rule}", len(doomed) - 1
    if users:
        title += f" and {counted(users, 'unreachable rule')} that {'leads' if users == 1 else 'lead'} to it"
    yield from _checked(document, title, remove_rules(grammar, rules))


def _with_users(cfg: Cfg, rule: int) -> list[int]:
    found = [rule]
    for symbol in found:
        found += sorted({cfg.owner(user) for user in cfg.users[symbol]}.difference(found))
        if len(found) > _MOST_RULES:
            break
    return found


def _checked(document: Document, title: str, edits: list[Edit], preferred: bool = False) -> Iterator[Action]:
    """What is removed may be all that shows how the rest is to be read. A directive can stand in for some of that."""
    grammar = document.grammar
    new = document.reread(apply_edits(document.text, edits))
    if new.notation != grammar.notation:
        directive = directive_edit(grammar, f"%notation {grammar.notation.name}")
        covering = next((edit.start for edit in edits if edit.start < directive.start < edit.end), directive.start)
        edits = [directive._replace(start=covering, end=covering), *edits]
        new = document.reread(apply_edits(document.text, edits))
    if not grammar.native or _rest_reads_alike(grammar, new):
        yield Action(title, "quickfix", tuple(edits), preferred=preferred)


def _rest_reads_alike(old: Grammar, new: Grammar) -> bool:
    """No comment, fault, symbol or rule has come about, as when too few rules are left for a `;` to end them."""
    gone, come = set(old.blocks).difference(new.blocks), set(new.blocks).difference(old.blocks)
    return (
        new.terminator in ("", old.terminator)
        and _comments(come) == _comments(gone)
        and sum(len(block.problems) for block in come) <= sum(len(block.problems) for block in gone)
        and _symbols(come) <= _symbols(gone)
        and _heads(come) <= _heads(gone)
    )


def _comments(blocks: set[Block]) -> list[str]:
    return sorted(block.text[start:end] for block in blocks for start, end in block.comments)


def _heads(blocks: set[Block]) -> Counter[str]:
    return Counter(block.name.key for block in blocks if isinstance(block, Rule))


def _symbols(blocks: set[Block]) -> Counter[str]:
    return Counter(symbol.key for block in blocks if isinstance(block, Rule) for symbol in mentions(block.alternatives))
