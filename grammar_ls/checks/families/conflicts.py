"""LL(1) conflicts: choices that neither one token of lookahead nor a directive decides.

A real grammar has hundreds, and one key can change the sets of most. So a finding is worded again only when something
that it shows has changed. Its whole set of tokens and its chains are left to the explanation.
"""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Kind
from grammar_ls.analysis.decisions.decisions import HiddenConflict, decisions_of
from grammar_ls.analysis.decisions.patterns import Pattern, conflict_pattern
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY, Conflict
from grammar_ls.checks import phrases
from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import HELP, NOTE, Code, Finding, Related
from grammar_ls.checks.severity import with_ruling
from grammar_ls.checks.wording import advice
from grammar_ls.checks.wording.excerpts import Excerpt, Excerpts
from grammar_ls.checks.wording.headlines import TITLES, conflict_headline
from grammar_ls.grammar.grammar import Remedy
from grammar_ls.grammar.model import Rule

CODES = (
    Code(NULLABLE_AMBIGUITY, "error", "There is more than one way to match nothing."),
    Code(FIRST_FIRST, "error", "Two alternatives can begin with the same token."),
    Code(FIRST_FOLLOW, "error", "A token can both begin a part that may be empty and follow it."),
    Code(DUPLICATE, "warning", "An alternative is written twice."),
)
_USUAL = {code.name: code.severity for code in CODES}
_REMARKS = {
    DUPLICATE: "this alternative is the same",
    NULLABLE_AMBIGUITY: "this alternative can be empty too",
    FIRST_FOLLOW: "this alternative can be empty",
}


_PATTERN_WORK = 20_000
"""Choices in conflict times all nonterminals. Past this, patterns are named only by the explanations."""


class _Entry(NamedTuple):
    """The findings of one nonterminal, with what they were made from."""

    conflicts: tuple[Conflict, ...]
    findings: list[Finding]
    excerpts: list[Excerpt]
    key: str
    definitions: tuple[Rule, ...]
    """Those of the rule with this key, which the nonterminal is or is part of."""
    consulted: set[int] | None
    """The symbols that the search for their patterns read. None if any edit may change them."""


def check(context: Context) -> list[Finding]:
    analysis, grammar, decisions = context.analysis, context.grammar, decisions_of(context.analysis)
    if not (analysis.conflicts or analysis.sets.cycles):
        return []
    reporter, rules = _Reporter(context), grammar.rules
    basis = context.strict, grammar.notation, grammar.options, grammar.imports, reporter.basis()
    old_basis, old = context.previous.get(__name__, (None, {}))
    touched = analysis.touched or set()
    old = old if reporter.excerpts.kept and basis == old_basis else {}
    entries: dict[int, _Entry] = {}
    findings: list[Finding] = []
    for head, conflicts in (analysis.conflicts if context.strict else decisions.open_conflicts).items():
        entry = old.get(head)
        if not (entry and entry.definitions == rules.get(entry.key) and _holds(entry, conflicts, touched)):
            entry = reporter.entry(head, conflicts)
        elif entry.conflicts is not conflicts:
            entry = reporter.updated(entry, conflicts) or reporter.entry(head, conflicts)
        entries[head] = entry
        findings += entry.findings
    context.memo[__name__] = basis, entries
    # Where the left recursion itself is reported, the conflicts behind it are only its echoes.
    return findings if context.strict else [*findings, *map(reporter.hidden, decisions.open_hidden)]


def _holds(entry: _Entry, conflicts: tuple[Conflict, ...], touched: set[int]) -> bool:
    """Whether the rulings and patterns of an entry are still right."""
    if entry.consulted:
        return entry.conflicts == conflicts and entry.consulted.isdisjoint(touched)
    return entry.consulted is not None


def with_pattern(analysis: Analysis, finding: Finding) -> Finding:
    """A finding with the pattern of its conflict, which in a grammar with very many conflicts it lacks at first."""
    conflict, (body, has_help, _) = finding.conflict, finding.message.partition(HELP)
    if not (conflict and has_help and _is_crowded(analysis)) or finding.pattern:
        return finding
    if not (pattern := conflict_pattern(decisions_of(analysis), conflict)):
        return finding
    headline = conflict_headline(analysis.cfg, conflict, Excerpts(analysis).of(conflict.pair_tokens), pattern)
    message = (
        headline + body.removeprefix(finding.headline) + HELP + advice.conflict_advice(analysis.cfg, conflict, pattern)
    )
    return finding._replace(message=message, pattern=pattern)


def _is_crowded(analysis: Analysis) -> bool:
    return len(analysis.conflicts) * (len(analysis.grammar.rules) + len(analysis.cfg.helpers)) > _PATTERN_WORK


class _Reporter:
    def __init__(self, context: Context) -> None:
        self.context, self.cfg, self.decisions = context, context.cfg, decisions_of(context.analysis)
        self.excerpts, self.characters = context.reuse(Excerpts), advice.spelled_tokens(context.analysis)
        self.crowded = _is_crowded(context.analysis)

    def basis(self) -> object:
        """What the patterns and the advice take from the whole grammar."""
        characters, decisions = self.characters, self.decisions
        operators = {head: rule.parts for head, rule in decisions.operator_rules.items() if rule.parts}
        first = self.context.analysis.sets.first
        spelled = characters and (
            advice.lexical_advice(self.cfg, characters),
            {own: first[own] for own in characters.parts},
        )
        return self.crowded, operators, spelled, self.context.strict and decisions.settled

    def entry(self, head: int, conflicts: tuple[Conflict, ...]) -> _Entry:
        owner, consulted = self.cfg.owner(head), set[int]()
        excerpts = [self.excerpts.of(conflict.pair_tokens) for conflict in conflicts]
        made = [self.finding(*pair, consulted) for pair in zip(conflicts, excerpts, strict=True)]
        findings, lasting = [finding for finding, _ in made], all(local for _, local in made)
        key, definitions = self.cfg.keys[owner], self.cfg.definitions(owner)
        return _Entry(conflicts, findings, excerpts, key, definitions, consulted if lasting else None)

    def updated(self, old: _Entry, conflicts: tuple[Conflict, ...]) -> _Entry | None:
        """The same findings for conflicts that differ only in tokens that are not shown. None if they differ more."""
        if len(conflicts) != len(old.conflicts):
            return None
        findings = old.findings.copy()
        for at, new in enumerate(conflicts):
            was = old.conflicts[at]
            if new != was:
                alike = new[:3] == was[:3] and new.productions == was.productions
                if findings[at].severity != "hint" and new.tokens != was.tokens:
                    # The advice names a few tokens.
                    alike &= (
                        min(new.tokens.bit_count(), was.tokens.bit_count()) > advice.MOST_NAMED and not self.characters
                    )
                if not alike or self.excerpts.of(new.pair_tokens) != old.excerpts[at]:
                    return None
                findings[at] = findings[at].with_conflict(new)
        return _Entry(conflicts, findings, *old[2:])

    def finding(self, conflict: Conflict, tokens: Excerpt, consulted: set[int]) -> tuple[Finding, bool]:
        """Also whether it depends on no more than its own rule and the symbols that it adds to `consulted`."""
        cfg, head, usual = self.cfg, conflict.symbol, _USUAL[conflict.kind]
        ruling, local = self.context.severities.of_conflict(conflict, usual)
        pattern, last = None, ""
        if not ruling or ruling.severity != "hint":
            pattern, last = self.next_step(conflict, consulted)
            local &= not self.decisions.written_out_in(head)
        message = conflict_headline(cfg, conflict, tokens, pattern) + last
        related: tuple[Related, ...] = ()
        if cfg.kind(head) in (Kind.OPTION, Kind.LOOP):
            place = cfg.place(head)
        else:
            other, blamed = conflict.pair[::-1] if conflict.kind == FIRST_FOLLOW else conflict.pair
            remark = _REMARKS.get(conflict.kind) or f"this alternative can also begin with {tokens.names[0]}"
            place, related = cfg.place(head, blamed), (Related(remark, cfg.place(head, other)),)
        rule = cfg.spell(cfg.owner(head))
        finding = Finding(conflict.kind, message, place, rule, (), related, (), head, conflict, usual, pattern=pattern)
        return with_ruling(finding, ruling), local

    def next_step(self, conflict: Conflict, consulted: set[int]) -> tuple[Pattern | None, str]:
        """The conflict's pattern, and the last line of its message."""
        cfg, decisions = self.cfg, self.decisions
        if (
            conflict.kind != DUPLICATE
            and self.characters
            and self.characters.clash_in(conflict.symbol, conflict.tokens)
        ):
            spelled = Pattern(advice.CHARACTER_LEVEL, cfg.owner(conflict.symbol), conflict.tokens)
            return spelled, HELP + advice.lexical_advice(cfg, self.characters)
        pattern = None if self.crowded else conflict_pattern(decisions, conflict, consulted)
        named = [*cfg.productions[conflict.symbol][conflict.pair[0]], *([pattern.opener] if pattern else ())]
        for tokens in (conflict.tokens, pattern.tokens if pattern else 0):
            named += cfg.members(tokens) if tokens.bit_count() <= advice.MOST_NAMED else ()
        self.excerpts.watch(named)
        if self.context.strict and (settlement := decisions.settlement(conflict)):
            return pattern, f"{NOTE}it is settled by {decisions.describe(settlement)}, but `strict` asks for LL(1)"
        return pattern, HELP + advice.conflict_advice(cfg, conflict, pattern)

    def hidden(self, hidden: HiddenConflict) -> Finding:
        """A conflict that a parser meets while it climbs through an operator rule."""
        cfg, (head, index) = self.cfg, hidden.choices[-1]
        rule, tokens = phrases.name(cfg, hidden.rule), self.excerpts.of(hidden.tokens)
        title = f"{TITLES[hidden.kind]} in {rule}"
        one, other = (phrases.alternative(cfg, *choice, 32) for choice in (hidden.choices[0], hidden.choices[-1]))
        if hidden.kind == FIRST_FIRST:
            reason = f"on {tokens.text()}, both {one} and {other} can apply"
        else:
            reason = f"{tokens.text()} can both go on with {one} and follow {rule}"
        remedies = tuple(self.remedies(hidden))
        steps = " or ".join(f"`{remedy.directive}`" for remedy in remedies)
        message = phrases.fitting([f"{title}: {reason}"], f"{title} on {tokens.text(most=1)}")
        message += HELP + (f"precedence cannot settle this; write {steps}" if steps else "rewrite the alternatives")
        related = tuple(Related("this alternative clashes too", cfg.place(*own)) for own in hidden.choices[:-1][:3])
        spelled = tuple(cfg.spell_set(hidden.tokens)) if hidden.tokens.bit_count() <= advice.MOST_NAMED else ()
        place, usual = cfg.place(head, index), _USUAL[hidden.kind]
        finding = Finding(hidden.kind, message, place, cfg.spell(hidden.rule), spelled, related, remedies, hidden.rule)
        pair = (hidden.choices[0][1], index) if hidden.choices[0][0] == head else (index, index)
        conflict = Conflict(hidden.kind, head, pair, 0, pair, 0)
        return with_ruling(finding, self.context.severities.of_conflict(conflict, usual)[0])

    def remedies(self, hidden: HiddenConflict) -> Iterator[Remedy]:
        if line := advice.backtrack_line(self.cfg, hidden.rule):
            yield Remedy("Try each alternative here", line)
        if hidden.kind == FIRST_FOLLOW and (line := advice.greedy_line(self.cfg, hidden.tokens)):
            yield Remedy(f"Always go on at {line.removeprefix('%greedy ')}", line)
