"""Lost sentences: valid input that a directive or an `ignore` comment makes the parser reject."""

from functools import cache, partial
from typing import TYPE_CHECKING

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Cfg, Kind
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.ll.conflicts import Conflict, Ignored
from grammar_ls.budget import Budget
from grammar_ls.checks import phrases
from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import HELP, NOTE, Code, Finding, Related
from grammar_ls.checks.ignores import MARK, ignoring_comment, is_ignored
from grammar_ls.grammar.model import Place
from grammar_ls.text import prose

if TYPE_CHECKING:
    from grammar_ls.checks.explain.lost import Loss
    from grammar_ls.parsers.observers import Decision

LOST_SENTENCE = "lost-sentence"
CODES = (Code(LOST_SENTENCE, "warning", "A decision makes the parser reject a sentence of the grammar."),)

STEPS = 60_000
"""Of the search in one file."""
_WORDS = 24


def check(_: Context) -> tuple[()]:
    """These need a search, so they come after the first diagnostics, from `lost_sentences`."""
    return ()


def may_lose(analysis: Analysis) -> bool:
    """A quick test: whether the file decides any conflict in a way that is ours to check."""
    grammar = analysis.grammar
    decides = MARK in grammar.text or (grammar.native and decisions_of(analysis).stated)
    return decides and bool(analysis.conflicts or analysis.sets.cycles)


def is_our_choice(context: Context, conflict: Conflict) -> bool:
    """Where the file's own tool resolves a conflict, a comment only silences a hint, and decides nothing."""
    ruling, _ = context.severities.of_conflict(conflict, "error")
    return not ruling or ruling.severity != "hint"


def lost_sentences(analysis: Analysis, counts: Ignored = lambda _: True, steps: int = STEPS) -> list[Finding]:
    """One finding for each directive or comment that was found to lose a sentence, before settings apply.

    Of the ignored conflicts, only those for which `counts` holds are looked into.
    """
    if not may_lose(analysis):
        return []
    from grammar_ls.checks.explain.lost import find_losses

    ignored = cache(lambda conflict: is_ignored(analysis.cfg, conflict) and counts(conflict))
    losses = find_losses(analysis, ignored, cache(partial(_blame, analysis, ignored)), Budget(steps))
    findings = [_finding(analysis, place, loss) for place, loss in losses.items()]
    return sorted(findings, key=lambda finding: analysis.grammar.span(finding.place))


def _blame(analysis: Analysis, ignored: Ignored, decision: "Decision", token: int) -> Place | None:
    cfg = analysis.cfg
    if decision.settlement:
        places = decisions_of(analysis).places(decision.settlement) if cfg.grammar.native else []
        named = [place for place in places if place.block.text[place.start : place.end] == cfg.spell(token)]
        return next(iter(named or places), None)
    if conflicts := [own for own in analysis.conflicts.get(decision.head, ()) if own.tokens & cfg.bits[token]]:
        place = cfg.place(decision.head, conflicts[0].pair[1])
        return ignoring_comment(cfg.grammar, place, conflicts[0].kind) if all(map(ignored, conflicts)) else None
    hidden = (own for own in decisions_of(analysis).open_hidden if own.rule == decision.head)
    own = next((own for own in hidden if own.tokens & cfg.bits[token]), None)
    return own and ignoring_comment(cfg.grammar, cfg.place(*own.choices[-1]), own.kind)


def _finding(analysis: Analysis, place: Place, loss: "Loss") -> Finding:
    from grammar_ls.checks.explain.trees import marked_text

    cfg, (head, position, taken, settlement) = analysis.cfg, loss.decision
    words, rule = phrases.as_input(cfg, loss.sentence), phrases.name(cfg, cfg.owner(head))
    written = place.block.text[place.start : place.end]
    if settlement is None:
        cause, remedy = "ignoring this conflict", "remove the comment, and mend the conflict"
    elif settlement.kind == "greedy":
        cause = prose.quoted(f"%greedy {written}")
        remedy = f"remove it, and rewrite {rule} so that a later token decides"
    elif settlement.kind == "backtrack":
        cause = prose.quoted(f"%backtrack {written}")
        remedy = f"a trial ends with {rule}, so move what follows it into its alternatives"
    else:
        cause, remedy = f"the precedence of {prose.quoted(written)}", f"give the operators of {rule} other levels"
    sentence = f"`{' '.join(words)}`" if words else "the empty input"
    forms = [f"lost sentence: {cause} makes the parser reject {what}" for what in (sentence, "valid input")]
    message = f"{phrases.fitting(forms)}\nexample: `{marked_text(words[:position], words[position:], _WORDS)}`"
    message += " is a sentence of the grammar (the choice is at •)"
    if loss.needed is not None:
        message += NOTE + _wrong_turn(cfg, head, taken, loss.needed)
    related = (Related("the parser chooses here", cfg.place(head, None if head in cfg.helpers else taken)),)
    name, tokens = cfg.spell(cfg.owner(head)), tuple(map(cfg.spell, loss.sentence))
    return Finding(LOST_SENTENCE, message + HELP + remedy, place, name, tokens, related, (), head, None, "warning")


def _wrong_turn(cfg: Cfg, head: int, taken: int, needed: int) -> str:
    if verbs := {Kind.OPTION: ("takes", "skips"), Kind.LOOP: ("repeats", "leaves")}.get(cfg.kind(head)):
        return f"there the parser {verbs[taken]} {phrases.name(cfg, head)}, but the sentence {verbs[needed]} it"
    one, other = (phrases.alternative(cfg, head, index, 32) for index in (taken, needed))
    return f"there the parser takes {one}, but the sentence takes {other}"
