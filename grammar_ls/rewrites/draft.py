"""A grammar while it is rewritten. Nothing here knows how the result is printed."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.analysis import analyze
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.ll.conflicts import Conflict
from grammar_ls.analysis.sets.first import Cycles
from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import OrderedAlternatives
from grammar_ls.grammar.model import Rule, Symbol, TokenSet
from grammar_ls.rewrites.printing.style import Style
from grammar_ls.rewrites.protections import Protections
from grammar_ls.rewrites.refusal import Refused, TooLarge
from grammar_ls.rewrites.terms import (
    PRECEDENCE,
    Annotation,
    Atom,
    Choice,
    Sequence,
    Subrule,
    Term,
    alternatives_of,
    annotations_in_context,
    depth,
    first_annotation,
    sequence_of,
    size,
    symbols,
    terms_in,
)
from grammar_ls.rewrites.unused import newly_unused
from grammar_ls.text.prose import quoted
from grammar_ls.text.series import Series


class NewRule(NamedTuple):
    """A rule that a rewrite has added. It gets its name when it is printed."""

    root: str
    """The rule of the file that it is named after, and printed below."""
    role: str
    nullable: bool
    parent: str
    """The rule, new or not, that it was split from."""
    level: bool
    """It is a level of precedence, and `role` is that level's name."""


class Draft:
    """The rules of a file, with the changes made so far. Each rule keeps its language, so its FIRST set holds too."""

    def __init__(self, document: Document, budget: Budget, epsilon: str = "ε") -> None:
        self.document = document
        self.grammar = document.grammar
        self.analysis = document.analysis
        self.style = Style(self.grammar, epsilon)
        self.budget = budget
        self.protections = Protections(document)
        self.changed: dict[str, Choice] = {}
        """New right-hand sides. A rule that is gone has no alternatives."""
        self.added: dict[str, NewRule] = {}
        self.steps: list[str] = []
        self.growth = self.new_symbols = 0
        """How much larger the grammar is than the file: in symbols and alternatives, and in symbols alone."""
        self.bodies_read: dict[str, Choice] = {}
        """The rules that were read since the last `branch` or `attempt`, as they were then."""
        self._written: dict[str, Choice] = {}
        self._nullable_subrules: dict[Subrule, bool] = {}
        self._cycles: dict[frozenset[int], list[str]] = {}
        self._stale: dict[str, None] = {}
        self._undo: dict[str, Choice | None] = {}

    def branch(self, budget: Budget) -> "Draft":
        """A copy to try something on."""
        other = copy(self)
        other.changed, other.added, other._stale = self.changed.copy(), self.added.copy(), self._stale.copy()
        other._nullable_subrules = {}
        other.budget, other.steps, other.bodies_read, other._undo = budget, self.steps.copy(), {}, {}
        return other

    def root(self, key: str) -> str:
        return self.added[key].root if key in self.added else key

    def name(self, key: str) -> str:
        """The quoted name of a rule, for messages. A new rule goes by the rule that it came from."""
        return self.protections.name(self.root(key))

    def record(self, step: str) -> None:
        self.steps.append(step)

    def is_rule(self, term: Term) -> bool:
        return isinstance(term, Atom) and (term.key in self.grammar.rules or term.key in self.added)

    def written(self, key: str) -> Choice:
        """A rule as the file has it."""
        if key not in self._written:
            definitions, aliases = self.grammar.rules[key], self.grammar.aliases
            if any(rule.broken for rule in definitions):
                raise Refused(f"{self.name(key)} cannot be read")
            if not self.grammar.owns(definitions[0]):
                raise Refused(f"{self.name(key)} is defined in another file")
            self._written[key] = tuple(sequence_of(r, own, aliases) for r in definitions for own in r.alternatives)
        return self._written[key]

    def peek(self, key: str) -> Choice:
        """The present alternatives of a rule that is only looked at."""
        return self.changed[key] if key in self.changed else self.written(key)

    def inside(self, term: Term) -> Choice:
        """The alternatives of a group or a rule that is only looked at. A terminal has none."""
        if isinstance(term, Subrule):
            return term.choice
        return self.peek(term.key) if isinstance(term, Atom) and self.is_rule(term) else ()

    def body(self, key: str) -> Choice:
        """The alternatives of a rule that is to be changed or copied."""
        self.bodies_read.setdefault(key, choice := self.peek(key))
        return choice

    def check_reading(self, key: str) -> None:
        self.protections.check_reading(self.root(key))

    def check_copy(self, source: str, into: str) -> None:
        if self.root(source) != self.root(into):
            self.protections.check_copy(self.root(source), self.root(into))

    def head_annotation(self, key: str) -> Annotation | None:
        """The first annotation that a rule has outside its alternatives, such as a parameter."""
        extras = (extra for rule in self.grammar.rules.get(key, ()) for extra in rule.extras)
        return next((Annotation(extra.kind, "") for extra in extras), None)

    def expansion(self, term: Term) -> Choice:
        """The alternatives that can be substituted for a rule or a group. A loop is unrolled once."""
        if isinstance(term, Atom):
            self.check_unannotated(term.key, self.head_annotation(term.key) or first_annotation(self.body(term.key)))
            if term.key not in self.added:
                self.protections.check_operators(term.key, self.peek(term.key), ())
            return self.body(term.key)
        if isinstance(term, Annotation):
            raise Refused(f"it would move the {term.kind} {quoted(' '.join(term.text.split()))}")
        again = () if term.repeat in ("", "?") else (term if term.repeat == "*" else Subrule(term.choice, "*"),)
        rounds = tuple(sequence + again for sequence in term.choice)
        return rounds if term.repeat in ("", "+") else (*rounds, ())

    def joined(self, choice: Iterable[Sequence], rest: Sequence) -> list[Sequence]:
        """Each alternative followed by `rest`."""
        result = []
        for sequence in choice:
            result.append(sequence + rest)
            self.budget.spend(size((result[-1],)))
        return result

    def check_unannotated(self, key: str, annotation: Annotation | None) -> None:
        if annotation:
            text = f" {quoted(' '.join(annotation.text.split()), 30)}" if annotation.text else ""
            raise Refused(f"it would drop or move the {annotation.kind}{text} in {self.name(key)}")

    def put(self, key: str, choice: Choice, sees_to: Collection[str] = ()) -> None:
        """Give a rule new alternatives. The caller `sees_to` some kinds of annotation, or to the precedence."""
        old = self.body(key)
        self.budget.spend(size(choice))
        if choice == old:
            return
        if depth(choice) > limits.NESTING_DEPTH:
            raise Refused(f"groups would be nested more than {limits.NESTING_DEPTH} deep in {self.name(key)}")
        before, after = annotations_in_context(old), annotations_in_context(choice)
        moved = (annotation for annotation, _ in (before - after) + (after - before))
        self.check_unannotated(key, next((own for own in moved if own.kind not in sees_to), None))
        self.check_reading(key)
        for source in sorted({term.origin.rule.name.key for term in terms_in(choice) if term.origin}):
            self.check_copy(source, key)
        if PRECEDENCE not in sees_to and key not in self.added:
            self.protections.check_operators(key, old, choice)
        self._set(key, choice)

    def _set(self, key: str, choice: Choice) -> None:
        self._undo.setdefault(key, self.changed.get(key))
        self.growth += size(choice) - size(self.body(key))
        self.new_symbols += symbols(choice) - symbols(self.body(key))
        self.changed[key] = choice
        self._stale[key] = None

    @contextmanager
    def attempt(self) -> Iterator[Collection[str]]:
        """A transaction, which yields the keys of the rules that it changes. `Refused` rolls it back."""
        self._undo, self.bodies_read, growth, steps = {}, {}, (self.growth, self.new_symbols), len(self.steps)
        try:
            yield self._undo
        except Refused:
            for key, choice in self._undo.items():
                if choice is None:
                    del self.changed[key]
                    self._stale.pop(key, None)
                else:
                    self.changed[key] = choice
            (self.growth, self.new_symbols), self.steps = growth, self.steps[:steps]
            raise
        finally:
            self._undo = {}

    def new_rule(self, parent: str, role: str, nullable: bool, level: bool = False) -> Atom:
        """A rule to be filled in with `put`."""
        key = f"\0{len(self.added)}"
        self.added[key] = NewRule(self.root(parent), role, nullable, parent, level)
        self.changed[key], self._stale[key] = (), None
        return Atom(key)

    def nullable(self, sequence: Sequence) -> bool:
        return all(map(self._nullable, sequence))

    def _nullable(self, term: Term) -> bool:
        if isinstance(term, Annotation):
            return True
        if isinstance(term, Subrule):
            if term not in self._nullable_subrules:
                self._nullable_subrules[term] = term.repeat in ("?", "*") or any(map(self.nullable, term.choice))
            return self._nullable_subrules[term]
        if term.key in self.added:
            return self.added[term.key].nullable
        return self.is_rule(term) and self.analysis.sets.nullable[self.analysis.cfg.numbers[term.key]]

    def leading(self, sequence: Sequence) -> Sequence:
        """The terms up to and including the first that cannot be empty."""
        return next((sequence[: at + 1] for at, term in enumerate(sequence) if not self._nullable(term)), sequence)

    def left_corners(self, sequence: Sequence) -> list[Atom]:
        """The symbols that can stand first."""
        found: list[Atom] = []
        self.budget.spend(len(leading := self.leading(sequence)))
        for term in leading:
            if isinstance(term, Subrule):
                found += [corner for inner in term.choice for corner in self.left_corners(inner)]
            elif isinstance(term, Atom):
                found.append(term)
        return found

    def first(self, sequence: Sequence) -> int:
        """FIRST of a sequence whose rules have all been analysed."""
        cfg, tokens = self.analysis.cfg, 0
        for corner in self.left_corners(sequence):
            if corner.key in self.added and corner.key in self._stale:
                raise Refused(f"{self.name(corner.key)} has only just been rewritten")
            if corner.origin and isinstance(item := corner.origin.item, TokenSet):
                members = sum({cfg.bits[cfg.numbers[member.key]] for member in item.members})
                tokens |= members ^ ((1 << len(cfg.terminal_of_bit)) - 1) if item.negated else members
            else:
                tokens |= self.analysis.sets.first[cfg.numbers[corner.key]]
        return tokens

    def cycle(self, key: str) -> list[str]:
        """The rules that `key` can begin with and that can begin with it, as last analysed. They share one list."""
        cfg = self.analysis.cfg
        members = self.analysis.sets.cycles.get(cfg.numbers.get(key, -1), frozenset())
        if members not in self._cycles:
            self._cycles[members] = [cfg.keys[member] for member in members if member not in cfg.helpers]
        return self._cycles[members]

    def is_left_recursive(self, key: str) -> bool:
        return self.analysis.cfg.numbers.get(key) in self.analysis.sets.cycles

    def heads(self, key: str) -> list[int]:
        """The nonterminals of a rule, as last analysed: itself, and its groups, options and loops."""
        cfg = self.analysis.cfg
        return [] if (rule := cfg.numbers.get(key)) is None else [rule, *cfg.helpers_of(rule)]

    def conflicts(self, key: str) -> list[Conflict]:
        conflicts = self.open_conflicts
        return [conflict for head in self.heads(key) for conflict in conflicts.get(head, ())]

    @property
    def open_conflicts(self) -> dict[int, tuple[Conflict, ...]]:
        """Those that no directive settles. With `--strict`, all."""
        return self.analysis.conflicts if self.document.settings.strict else decisions_of(self.analysis).open_conflicts

    @property
    def open_cycles(self) -> Cycles:
        return self.analysis.sets.cycles if self.document.settings.strict else decisions_of(self.analysis).open_cycles

    def is_climbed(self, key: str) -> bool:
        """Whether precedence settles the left recursion of a rule, which then stays."""
        return self.is_left_recursive(key) and self.analysis.cfg.numbers[key] not in self.open_cycles

    def check_growth(self) -> None:
        before = sum(map(size, self.bodies_read.values()))
        after = sum(size(self.changed.get(key, choice)) for key, choice in self.bodies_read.items())
        if after > limits.GROWTH * before + limits.GROWTH_ALLOWANCE:
            raise TooLarge

    def finish(self) -> None:
        """Bring the analysis up to date, and remove the rules that the changes have left unused."""
        self.analyse()
        for key in newly_unused(self.document.analysis, self.analysis):
            self._set(key, ())
            if key not in self.added:
                self.protections.check_removal(key)
                self.record(f"removed {self.name(key)}, which is no longer used")
        self.analyse()

    def analyse(self) -> None:
        if not self._stale:
            return
        old, stale, original = self.analysis.grammar, self._stale, self.document.analysis.cfg
        blocks = [block for block in old.blocks if not isinstance(block, Rule) or block.name.key not in stale]
        blocks += [self._model(key) for key in stale if self.changed[key]]
        start = tuple(original.keys[rule] for rule in original.start)
        self.analysis = analyze(replace(old, blocks=Series(blocks), default_start=start), self.analysis)
        self._stale, self._cycles = {}, {}

    def _model(self, key: str) -> Rule:
        recurs = self.grammar.notation.ordered and any(own[:1] == (Atom(key),) for own in self.changed[key])
        ordered = (OrderedAlternatives(0, 0),) * recurs
        name, alternatives = Symbol(key, key, 0, 0), alternatives_of(self.changed[key])
        return Rule(text="", name=name, alternatives=alternatives, start=0, end=0, declarations=ordered)
