"""Factor a prefix that other rules hide: `Ref -> w | Call` and `Call -> w p` give `Ref -> w Ref'`, `Ref' -> p | ε`.

Alternatives that clash are expanded on the left until they begin with the same symbol, which is then taken out. What is
left of them is a state, as in the subset construction. A state that comes again is used again, so that two lists which
begin alike merge into one. This need not end, and then nothing is changed.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import reduce
from operator import or_

from grammar_ls.analysis.bitsets import union
from grammar_ls.analysis.ll.conflicts import FIRST_FIRST
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.refusal import LeftRecursive, Refused, TooLarge
from grammar_ls.rewrites.terms import (
    Atom,
    Choice,
    Sequence,
    Subrule,
    Term,
    common_prefix,
    common_suffix,
    distinct,
    empty_last,
    first_annotation,
    grouped,
    keys_in,
    runs,
    size,
    split_end,
    terms_in,
    with_subrules,
)
from grammar_ls.rewrites.transforms.tails import one_of
from grammar_ls.text.prose import listed

FollowClash = Callable[[Term], int]
"""Gives the tokens of a FIRST/FOLLOW conflict at the end of a term: they can both go on with it and follow it."""

_STEPS, _STEPS_PER_SYMBOL = 1_500, 30
"""The budget for one set of clashing alternatives."""
_MOST_STATES = 60
_LADDER = 3
"""Optional symbols in a row, from several rules, that must not be pasted."""
_WORTH_SHARING = 12
"""Symbols that joining the ends of alternatives must save."""


def can_factor_hidden_prefix(draft: Draft, key: str) -> bool:
    return any(own.kind == FIRST_FIRST for own in draft.conflicts(key)) and has_hidden_prefix(draft, draft.peek(key))


def has_hidden_prefix(draft: Draft, choice: Choice) -> bool:
    """Whether two alternatives of one choice can begin with the same token, though with different terms."""
    for own in (choice, *(term.choice for term in terms_in(choice) if isinstance(term, Subrule))):
        starts: dict[Sequence, int] = {}
        for sequence in own:
            starts[sequence[:1]] = starts.get(sequence[:1], 0) | draft.first(sequence)
        if sum(starts.values()) != union(starts.values()):
            return True
    return False


def factor_hidden_prefix(draft: Draft, key: str, follow_clash: FollowClash | None = None, partly: bool = False) -> None:
    """With `follow_clash`, a term that clashes with what follows it is expanded too. With `partly`, no other is."""
    cycle = set(draft.cycle(key)) if draft.is_climbed(key) else set()
    refusals: list[Refused] = []

    def factored(choice: Choice, whole: bool = False) -> Choice:
        placed: dict[int, Iterable[Sequence]] = {}
        # The operators of a rule with precedence stay, and clash with nothing.
        plain = tuple(own for own in choice if not cycle or cycle.isdisjoint(c.key for c in draft.left_corners(own)))
        numbers = (
            range(len(choice)) if len(plain) == len(choice) else [n for n, own in enumerate(choice) if own in plain]
        )
        placed |= {index: [choice[index]] for index in set(range(len(choice))).difference(numbers)}
        for group in [[index] for index in range(len(plain))] if partly else _clashes(draft, plain):
            indices = [numbers[index] for index in group]
            clash = tuple(choice[index] for index in indices)
            factoring = _Factoring(draft, key, follow_clash, partly)
            try:
                if len(clash) > 1 or factoring.clash_free_length(clash, clash[0]) < len(clash[0]):
                    placed[indices[0]] = factoring.factored(clash, whole and clash == choice)
                    continue
            except Refused as refusal:
                draft.budget.spend(1)
                refusals.append(refusal)
            placed |= {
                index: [with_subrules(choice[index], lambda subrule: factored(subrule.choice))] for index in indices
            }
        return tuple(sequence for index in sorted(placed) for sequence in placed[index])

    old = draft.body(key)
    new = factored(old, whole=not draft.head_annotation(key))
    if new != old:
        draft.put(key, new)
        what = "what follows an optional part" if follow_clash else "a hidden prefix"
        draft.record(f"factored {what} in {draft.name(key)}")
    elif refusals:
        raise refusals[0]


def _clashes(draft: Draft, choice: Choice) -> list[list[int]]:
    """The indices of the alternatives, grouped where they can begin alike or both be empty."""
    starts = [draft.first(sequence) << 1 | draft.nullable(sequence) for sequence in choice]
    groups: dict[int, list[int]] = {}
    apart: list[list[int]] = []
    seen = 0
    for index, tokens in enumerate(starts):
        draft.budget.spend(1 + (len(groups) // 8 if tokens & seen else 0))
        met = [other for other in groups if other & tokens] if tokens & seen else []
        seen |= tokens
        members = groups.pop(met[0]) if met else []
        members += [*(member for other in met[1:] for member in groups.pop(other)), index]
        if tokens:
            groups[reduce(or_, met, tokens)] = members
        else:
            apart.append(members)
    return sorted(map(sorted, [*groups.values(), *apart]))


class _Factoring:
    """Makes one set of clashing alternatives deterministic. The draft gains rules only if that succeeds."""

    def __init__(self, draft: Draft, key: str, follow_clash: FollowClash | None, partly: bool) -> None:
        self.draft, self.key, self.follow_clash, self.partly = draft, key, follow_clash, partly
        self.known: dict[frozenset[Sequence], Atom] = {}
        self.states: list[tuple[Atom, Choice]] = []
        self.heights: dict[Term, int] = {}

    def factored(self, clash: Choice, is_whole_rule: bool) -> Choice:
        draft, outer = self.draft, self.draft.budget
        draft.check_unannotated(self.key, first_annotation(clash))
        clash, end = split_end(clash)
        if is_whole_rule and not end:
            self.known[frozenset(clash)] = Atom(self.key)
        draft.budget = outer.part(_STEPS + _STEPS_PER_SYMBOL * size(clash))
        try:
            top = self._deterministic(clash)
            bodies: dict[Term, Choice] = {}
            for state, choice in self.states:
                bodies[state] = self._deterministic(choice)
                if len(self.states) > _MOST_STATES + len(clash):
                    raise TooLarge
        except TooLarge:
            raise Refused("factoring keeps leading to new conflicts, and was stopped at its limit") from None
        finally:
            draft.budget = outer
        self._check_levels([*top, *(sequence for choice in bodies.values() for sequence in choice)])
        return tuple(sequence + end for sequence in self._as_rules(top, bodies))

    def _check_levels(self, sequences: list[Sequence]) -> None:
        """Expanding a ladder of levels leaves the optional rests of them all, side by side, after each operand."""
        draft = self.draft
        for run, count in runs(sequences, _LADDER).items():
            sources = {term.origin.rule.name.key for term in terms_in([run]) if term.origin}
            sources |= {draft.root(key) for key in keys_in([run]) if key in draft.added}
            if count > 1 and len(run) > 1 and len(sources) > 1 and draft.nullable(run):
                names = listed([draft.name(key) for key in sorted(sources)])
                raise Refused(f"factoring would paste parts of {names} in several places")

    def clash_free_length(self, clash: Choice, prefix: Sequence) -> int:
        """The number of leading terms of a common prefix that have no conflict with what follows them."""
        for index, term in enumerate(prefix) if self.follow_clash else ():
            tokens = self.follow_clash(term) if self.follow_clash else 0
            if tokens and any(self.draft.first(sequence[index + 1 :]) & tokens for sequence in clash):
                return index
            # What tells the ways apart may stand after the group: `( path "." )? name "="`.
            inside = term.choice if self.partly and isinstance(term, Subrule) and term.repeat in ("", "?") else ()
            if any(self.clash_free_length((own,), own) < len(own) for own in inside):
                return index
        return len(prefix)

    def _deterministic(self, choice: Choice) -> Choice:
        """Alternatives that one token tells apart. They end in states that are still to be factored."""
        done: list[Sequence] = []
        pending = self._split(choice)
        while pending:
            clash = pending.pop()
            prefix = common_prefix(clash)
            length = self.clash_free_length(clash, prefix)
            if len(clash) == 1 and length == len(prefix):
                done += clash
            elif length:
                done.append((*prefix[:length], self._state(tuple(sequence[length:] for sequence in clash))))
            elif self.partly and not prefix and all(own and isinstance(own[0], Atom) for own in clash):
                heads = dict.fromkeys(own[0] for own in reversed(clash))
                pending += [tuple(own for own in clash if own[0] == head) for head in heads]
            else:
                pending += self._split(self._expanded(clash))
        return tuple(done)

    def _split(self, choice: Iterable[Sequence]) -> list[Choice]:
        own = distinct(choice)
        return [tuple(own[index] for index in indices) for indices in reversed(_clashes(self.draft, own))]

    def _state(self, choice: Choice) -> Atom:
        if (members := frozenset(choice)) not in self.known:
            self.known[members] = Atom(f"\0state {len(self.states)}")
            self.states.append((self.known[members], choice))
        return self.known[members]

    def _expanded(self, clash: Choice) -> list[Sequence]:
        """Expand the first terms of greatest height. They may lead to the others, which can then stay whole."""
        draft = self.draft
        heights = [self._height(sequence[0]) if sequence else 0 for sequence in clash]
        if self.partly and any(groups := [int(bool(own) and isinstance(own[0], Subrule)) for own in clash]):
            heights = groups
        if not (highest := max(heights)):
            raise Refused(f"sets of tokens overlap in {draft.name(self.key)}")
        result: list[Sequence] = []
        for sequence, height in zip(clash, heights, strict=True):
            if height == highest and isinstance(sequence[0], Atom):
                draft.check_copy(sequence[0].key, self.key)
            result += draft.joined(draft.expansion(sequence[0]), sequence[1:]) if height == highest else [sequence]
        return result

    def _height(self, head: Term) -> int:
        """The length of the longest chain of rules and groups on the left of a term."""
        draft, heights = self.draft, self.heights
        pending = [head]
        while pending:
            term = pending[-1]
            draft.budget.spend(1)
            if isinstance(term, Atom) and draft.is_left_recursive(term.key):
                raise LeftRecursive(term.key, draft.name(term.key))
            choice = draft.inside(term)
            draft.budget.spend(len(choice) // 32)
            leading = (corner for sequence in choice for corner in draft.leading(sequence))
            corners = [corner for corner in leading if isinstance(corner, Subrule) or draft.is_rule(corner)]
            if unknown := [corner for corner in corners if corner not in heights]:
                pending += unknown
            else:
                heights[pending.pop()] = max((heights[corner] for corner in corners), default=0) + bool(choice)
        return heights[head]

    def _sharing_ends(self, choice: Choice) -> Choice:
        """Factor out long common suffixes, which arise as expanding a rule copies what follows it."""
        families: dict[Sequence, list[Sequence]] = {}
        for sequence in choice:
            families.setdefault(sequence[-1:], []).append(sequence)
        result: list[Sequence] = []
        for family in families.values():
            end = common_suffix(tuple(sequence[len(self.draft.leading(sequence)) :] for sequence in family))
            if (len(family) - 1) * size((end,)) < _WORTH_SHARING or not end:
                result += family
            else:
                starts = self._sharing_ends(tuple(sequence[: -len(end)] for sequence in family))
                result.append(one_of(self.draft, self.key, starts) + end)
        return choice if len(result) == len(choice) else tuple(result)

    def _as_rules(self, top: Choice, bodies: dict[Term, Choice]) -> Choice:
        """Turn the states into rules. One that is used once is written in place, if the notation has groups."""
        draft = self.draft
        uses = Counter(sequence[-1] for choice in (top, *bodies.values()) for sequence in choice if sequence)
        loops: dict[Term, Sequence] = {}
        for state, choice in bodies.items() if draft.style.groups else ():
            again = tuple(sequence[:-1] for sequence in choice if sequence[-1:] == (state,))
            if again and uses[state] == len(again) + 1 and len(again) < len(choice):
                loops[state], uses[state] = (Subrule(again, "*"),), 1
                bodies[state] = tuple(sequence for sequence in choice if sequence[-1:] != (state,))
        rules = {
            state: draft.new_rule(self.key, "tail", any(map(draft.nullable, choice)))
            for state, choice in self.states
            if uses[state] > 1
        }
        terms: dict[Term, Sequence] = {state: (rule,) for state, rule in rules.items()}

        def resolved(choice: Choice) -> Choice:
            return self._sharing_ends(tuple(own[:-1] + terms.get(own[-1], own[-1:]) if own else own for own in choice))

        # A state that is used once was made after the state that uses it.
        for state in reversed([state for state in bodies if state not in terms]):
            terms[state] = loops.get(state, ()) + one_of(draft, self.key, resolved(bodies[state]))
        for state, rule in rules.items():
            body = resolved(bodies[state])
            draft.put(rule.key, (grouped(body),) if draft.style.groups and () in body else empty_last(body))
        return resolved(top)
