"""LL(1) conflicts: choices that neither one token of lookahead nor a directive decides.

A real grammar has hundreds, and one key can change the sets of most. So a finding is worded again only when something
that it shows has changed. Its whole set of tokens and its chains are left to the explanation.
"""

from collections.abc import Iterator
from typing import NamedTuple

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


class _Entry(NamedTuple):
    """The findings of one nonterminal."""

    conflicts: tuple[Conflict, ...]
    findings: list[Finding]
    consulted: set[int] | None
    """They hold until an edit touches one of these symbols. None if any edit may change them."""
    shown: list[object]
    """For each hint, all that its message is made from."""


def check(context: Context) -> list[Finding]:
    analysis, grammar, decisions = context.analysis, context.grammar, decisions_of(context.analysis)
    if not (analysis.conflicts or analysis.sets.cycles):
        return []
    reporter = _Reporter(context)
    basis = context.strict, grammar.notation, grammar.options, grammar.imports, reporter.basis()
    old_basis, old = context.previous.get(__name__, (None, {}))
    touched = analysis.touched or set()
    old = old if analysis.touched is not None and basis == old_basis else {}
    entries: dict[int, _Entry] = {}
    findings: list[Finding] = []
    for head, conflicts in (analysis.conflicts if context.strict else decisions.open_conflicts).items():
        entry = old.get(head)
        if not (entry and entry.consulted and entry.conflicts == conflicts and entry.consulted.isdisjoint(touched)):
            entry = reporter.entry(head, conflicts, entry)
        entries[head] = entry
        findings += entry.findings
    context.memo[__name__] = basis, entries
    # Where the left recursion itself is reported, the conflicts behind it are only its echoes.
    return findings if context.strict else [*findings, *map(reporter.hidden, decisions.open_hidden)]


class _Reporter:
    def __init__(self, context: Context) -> None:
        self.context, self.cfg, self.decisions = context, context.cfg, decisions_of(context.analysis)
        self.excerpts, self.characters = Excerpts(self.cfg), advice.spelled_tokens(context.analysis)

    def basis(self) -> object:
        """What the patterns and the advice take from the whole grammar."""
        characters, decisions = self.characters, self.decisions
        operators = {head: rule.parts for head, rule in decisions.operator_rules.items() if rule.parts}
        first = self.context.analysis.sets.first
        spelled = characters and (
            advice.lexical_advice(self.cfg, characters),
            {own: first[own] for own in characters.parts},
        )
        return operators, spelled, self.context.strict and decisions.settled

    def entry(self, head: int, conflicts: tuple[Conflict, ...], old: _Entry | None) -> _Entry:
        owner = self.cfg.owner(head)
        definitions = self.cfg.definitions(owner)
        consulted, lasting = {head, owner}, True
        findings: list[Finding] = []
        shown: list[object] = []
        for at, conflict in enumerate(conflicts):
            terminals, tokens = self.excerpts.of(conflict.pair_tokens)
            consulted.update(terminals)
            visible: object = definitions, conflict.kind, conflict.pair, conflict.productions, tokens
            if old and at < len(old.shown) and old.shown[at] == visible:
                finding = old.findings[at]
                finding = finding if finding.conflict == conflict else finding._replace(conflict=conflict)
            else:
                finding, local = self.finding(conflict, tokens, consulted)
                lasting &= local
                visible = visible if local and finding.severity == "hint" else None
            findings.append(finding)
            shown.append(visible)
        return _Entry(conflicts, findings, consulted if lasting else None, shown)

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
        pattern = conflict_pattern(decisions, conflict, consulted)
        for tokens in (conflict.tokens, pattern.tokens if pattern else 0):
            consulted.update(cfg.members(tokens) if tokens.bit_count() <= advice.MOST_NAMED else ())
        consulted.update(cfg.productions[conflict.symbol][conflict.pair[0]], [pattern.opener] if pattern else ())
        if self.context.strict and (settlement := decisions.settlement(conflict)):
            return pattern, f"{NOTE}it is settled by {decisions.describe(settlement)}, but `strict` asks for LL(1)"
        return pattern, HELP + advice.conflict_advice(cfg, conflict, pattern)

    def hidden(self, hidden: HiddenConflict) -> Finding:
        """A conflict that a parser meets while it climbs through an operator rule."""
        cfg, (head, index) = self.cfg, hidden.choices[-1]
        rule, (_, tokens) = phrases.name(cfg, hidden.rule), self.excerpts.of(hidden.tokens)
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
