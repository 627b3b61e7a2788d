"""LL(1) conflicts: choices that one token of lookahead does not decide."""

from collections.abc import Iterator

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Kind
from grammar_ls.analysis.explain.why import SetName, Step, why
from grammar_ls.analysis.ll.conflicts import DUPLICATE, FIRST_FIRST, FIRST_FOLLOW, NULLABLE_AMBIGUITY, Conflict
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.checks import phrases
from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding, Related, Reusable, still_valid

CODES = (
    Code(NULLABLE_AMBIGUITY, "error", "There is more than one way to match nothing."),
    Code(FIRST_FIRST, "error", "Two alternatives can begin with the same token."),
    Code(FIRST_FOLLOW, "error", "A token can both begin a part that may be empty and follow it."),
    Code(DUPLICATE, "warning", "An alternative is written twice."),
)

_ENTRY_BUDGET = 60
"""Nonterminals to look at for the place where a token enters a set. First diagnostics wait for no long search."""

_MOST_RELATED = 5
"""The rest of a long chain is in the hover."""


def check(context: Context) -> Iterator[Finding]:
    return (finding for entry in context.reuse(_update).values() for finding in entry.findings)


def _update(analysis: Analysis, previous: dict[int, Reusable] | None) -> dict[int, Reusable]:
    found = still_valid(previous, analysis.touched, analysis.conflicts)
    for head in analysis.conflicts.keys() - found.keys():
        reporter = _Reporter(analysis.sets, head)
        found[head] = Reusable(tuple(map(reporter.finding, analysis.conflicts[head])), reporter.consulted)
    return found


class _Reporter:
    def __init__(self, sets: Sets, head: int) -> None:
        self.sets = sets
        self.cfg = cfg = sets.cfg
        self.head = head
        self.consulted = {head, cfg.owner(head)}
        self.rule = cfg.spell(cfg.owner(head))
        self.repeats = cfg.kind(head) in (Kind.OPTION, Kind.LOOP)
        self.noun = phrases.noun(cfg, head)
        self.subject = phrases.quoted(self.rule)
        self.within = f" of {phrases.name(cfg, head)}" if head in cfg.helpers else ""

    def finding(self, conflict: Conflict) -> Finding:
        describe = {
            DUPLICATE: self.duplicate,
            NULLABLE_AMBIGUITY: self.nullable,
            FIRST_FIRST: self.first_first,
            FIRST_FOLLOW: self.first_follow,
        }[conflict.kind]
        tokens = self.cfg.members(conflict.tokens)
        self.consulted.update(tokens)
        self.links: list[Related] = []
        message, related = describe(conflict)
        while len(related) > _MOST_RELATED and self.links:
            dropped = self.links.pop()
            related = tuple(note for note in related if note != dropped)
        at = None if self.repeats else conflict.pair[conflict.kind != FIRST_FOLLOW]
        place = self.cfg.place(self.head, at)
        spelled = tuple(map(self.cfg.spell, tokens))
        return Finding(conflict.kind, message, place, self.rule, spelled, related, (), self.head, conflict)

    def note(self, index: int, remark: str) -> Related:
        return Related(f"alternative {index + 1} {remark}", self.cfg.place(self.head, index))

    def duplicate(self, conflict: Conflict) -> tuple[str, tuple[Related, ...]]:
        original, copy = conflict.pair
        where = f"{self.within} in {self.subject}" if self.within else f" of {self.subject}"
        message = f"alternative {copy + 1}{where} repeats alternative {original + 1}; remove one of them"
        return message, (self.note(original, "is the same"),)

    def nullable(self, conflict: Conflict) -> tuple[str, tuple[Related, ...]]:
        if self.repeats:
            doubt = "how many times it ran" if self.noun == "loop" else "whether it was taken"
            part = phrases.name(self.cfg, self.head)
            return f"in {self.subject}, the body of {part} can be empty, so no parser can tell {doubt}", ()
        which, every = phrases.alternatives(conflict.productions), "both" if len(conflict.productions) == 2 else "all"
        message = f"{self.subject} has more than one way to match nothing: {which}{self.within} can {every} be empty"
        others = [index for index in conflict.productions if index != conflict.pair[1]]
        return message, tuple(self.note(index, "can be empty too") for index in others[:3])

    def first_first(self, conflict: Conflict) -> tuple[str, tuple[Related, ...]]:
        which = phrases.alternatives(conflict.productions) + self.within
        if conflict.tokens.bit_count() == 1:
            how = f"can {'both' if len(conflict.productions) == 2 else 'all'} begin with it"
        else:
            how = "can both begin with them" if len(conflict.productions) == 2 else "overlap in these first tokens"
        token = self.cfg.members(conflict.pair_tokens)[0]
        earlier, later = conflict.pair
        related = (
            self.note(earlier, f"can also begin with {phrases.token_name(self.cfg, token)}"),
            *self.first_entry(earlier, token),
            *self.first_entry(later, token),
        )
        return f"{self.cannot_choose(conflict)}: {which} {how}", tuple(dict.fromkeys(related))

    def first_follow(self, conflict: Conflict) -> tuple[str, tuple[Related, ...]]:
        cfg, (starter, empty) = self.cfg, conflict.pair
        token = cfg.members(conflict.pair_tokens)[0]
        one = conflict.tokens.bit_count() == 1
        it, they = ("it", phrases.token_name(cfg, token)) if one else ("them", "they")
        related = tuple(self.entry("FOLLOW", self.head, token))
        if self.repeats:
            verb = "go round again on" if self.noun == "loop" else "begin with"
            reason = f"{phrases.name(cfg, self.head)} can {verb} {it}, and {they} can also follow the {self.noun}"
        else:
            starters = [index for index in conflict.productions if index != empty]
            begin = "begins" if len(starters) == 1 else "begin"
            reason = (
                f"{phrases.alternatives(starters)}{self.within} {begin} with {it}, "
                f"and alternative {empty + 1} {'can be' if cfg.productions[self.head][empty] else 'is'} empty "
                f"while {they} can follow {'the group' if self.within else self.subject}"
            )
            related = (self.note(empty, "can be empty"), *related)
        return f"{self.cannot_choose(conflict)}: {reason}", (*related, *self.first_entry(starter, token))

    def cannot_choose(self, conflict: Conflict) -> str:
        return f"{self.subject} cannot choose on {phrases.token_list(self.cfg, conflict.tokens)}"

    def first_entry(self, index: int, token: int) -> Iterator[Related]:
        """Where an alternative gets the token from, unless it is written in the same rule."""
        corners = self.sets.left_corners(self.cfg.productions[self.head][index])
        corner = next(symbol for symbol in corners if self.sets.first[symbol] & self.cfg.bits[token])
        if corner != token:
            own = self.cfg.definitions(self.cfg.owner(self.head))
            yield from (related for related in self.entry("FIRST", corner, token) if related.place.block not in own)

    def entry(self, name: SetName, symbol: int, token: int) -> Iterator[Related]:
        cfg = self.cfg
        steps, consulted = why(self.sets, name, symbol, token, _ENTRY_BUDGET)
        self.consulted |= consulted
        if not steps:
            return
        *links, step = [step for step in steps if step.name == name]
        self.consulted.update(link.symbol for link in (*links, step))
        spelled, holder = phrases.token_name(cfg, token), phrases.name(cfg, step.symbol)
        if step.number is None:
            message = f"{spelled} follows the start rule {holder}"
        elif name == "FIRST":
            message = f"{phrases.name(cfg, symbol)} can begin with this {spelled}"
        else:
            message = f"here {spelled} can follow {holder}"
        if name == "FOLLOW" and step.symbol != symbol:
            message += f", which can end with {phrases.name(cfg, symbol)}"
        entry = Related(message, cfg.place(step.head, step.number, step.dot))
        for link in filter(None, map(self.link, links[:_MOST_RELATED])):
            if link.place != entry.place:
                self.links.append(link)
                yield link
        yield entry

    def link(self, step: Step) -> Related | None:
        """A production that hands the token on from one of the user's rules to another."""
        cfg = self.cfg
        assert step.number is not None
        inner = cfg.productions[step.head][step.number][step.dot]
        if inner in cfg.helpers:
            return None
        outer, name = phrases.name(cfg, cfg.owner(step.head)), phrases.name(cfg, inner)
        if step.head in cfg.helpers:
            outer = f"a part of {outer}"
        message = (
            f"what follows {outer} can follow this {name}" if step.inherited else f"{outer} can begin with this {name}"
        )
        return Related(message, cfg.place(step.head, step.number, step.dot))
