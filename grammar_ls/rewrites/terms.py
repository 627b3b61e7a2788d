"""Right-hand sides as values that rewrites can compare and recombine. Where a term came from does not count."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from grammar_ls.grammar.model import END_OF_INPUT, Alternative, Group, Item, Repeat, Rule, Symbol, TokenSet


class Origin(NamedTuple):
    rule: Rule
    item: Item


@dataclass(frozen=True, slots=True)
class Atom:
    """A symbol or a set of tokens."""

    key: str
    origin: Origin | None = field(default=None, compare=False)


class Subrule:
    """A group, option or loop. It has an origin only while it is as the file wrote it."""

    __slots__ = ("_hash", "annotation", "choice", "depth", "origin", "repeat", "size", "symbols")

    def __init__(self, choice: "Choice", repeat: Repeat = "", origin: Origin | None = None) -> None:
        self.choice, self.repeat, self.origin = choice, repeat, origin
        # Copies share their groups, so what depends on all of a group's inside is found once.
        self._hash = hash((choice, repeat))
        self.size: int = size(choice)
        self.symbols: int = symbols(choice)
        self.depth: int = 1 + depth(choice)
        self.annotation: Annotation | None = first_annotation(choice)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subrule) or self._hash != other._hash:
            return False
        return self.repeat == other.repeat and self.choice == other.choice


@dataclass(frozen=True, slots=True)
class Annotation:
    """An action, a label or the like. It stands last in its sequence, which no rewrite may then change."""

    kind: str
    text: str
    origin: None = None
    alternative: Alternative | None = field(default=None, compare=False)
    """The alternative as it was written, if that states its own precedence."""
    trails: bool = field(default=False, compare=False)
    """It stands after the last symbol."""


PRECEDENCE = "precedence"
"""The kind of the annotation that stands for `%prec`, or for an alternative's own associativity."""

Term = Atom | Subrule | Annotation
Sequence = tuple[Term, ...]
Choice = tuple[Sequence, ...]


def sequence_of(rule: Rule, alternative: Alternative, aliases: Mapping[str, str]) -> Sequence:
    terms = [_term(rule, item, aliases) for item in alternative.items]
    if alternative.prec or alternative.associativity != "left":
        text = f"%prec {alternative.prec.text}" if alternative.prec else ""
        terms.append(Annotation(PRECEDENCE, text, alternative=alternative))
    end = alternative.items[-1].end if alternative.items else 0
    return (
        *terms,
        *(Annotation(x.kind, rule.text[x.start : x.end], trails=x.start >= end) for x in alternative.extras),
    )


def _term(rule: Rule, item: Item, aliases: Mapping[str, str]) -> Term:
    origin = Origin(rule, item)
    if isinstance(item, Symbol):
        return Atom(aliases.get(item.key, item.key), origin)
    if isinstance(item, TokenSet):
        return Atom("\n".join([f"\0{item.negated}", *sorted(member.key for member in item.members)]), origin)
    first, *rest = (sequence_of(rule, alternative, aliases) for alternative in item.alternatives)
    if item.resolved and not any(isinstance(term, Annotation) for term in first):
        first += (Annotation("lazy loop", ""),)
    return Subrule((first, *rest), item.repeat, origin)


def alternatives_of(choice: Choice) -> tuple[Alternative, ...]:
    """A choice in the form of the grammar model, without text, for the analysis."""
    return tuple(map(_alternative, choice))


def _alternative(sequence: Sequence) -> Alternative:
    items = tuple(_item(term) for term in sequence if not isinstance(term, Annotation))
    notes = (term.alternative for term in sequence[len(items) :] if isinstance(term, Annotation))
    if written := next(filter(None, notes), None):
        return Alternative(items, 0, 0, -1, prec=written.prec, associativity=written.associativity)
    return Alternative(items, 0, 0, -1)


def _item(term: Atom | Subrule) -> Item:
    if isinstance(term, Subrule):
        return Group(alternatives_of(term.choice), term.repeat, "(", 0, 0)
    return term.origin.item if term.origin else Symbol(term.key, term.key, 0, 0)


def terms_in(choice: Iterable[Sequence]) -> Iterator[Term]:
    """Every term, at any depth."""
    return (term for sequence in sequences_in(choice) for term in sequence)


def sequences_in(choice: Iterable[Sequence]) -> list[Sequence]:
    """Every sequence, at any depth."""
    found = list(choice)
    for sequence in found:
        found += [inner for term in sequence if isinstance(term, Subrule) for inner in term.choice]
    return found


def keys_in(choice: Iterable[Sequence]) -> list[str]:
    return [term.key for term in terms_in(choice) if isinstance(term, Atom)]


def size(choice: Choice) -> int:
    """Symbols and alternatives, at any depth."""
    return len(choice) + sum([term.size if type(term) is Subrule else 1 for sequence in choice for term in sequence])


def symbols(choice: Choice) -> int:
    """Symbols alone, at any depth."""
    return sum([term.symbols if type(term) is Subrule else type(term) is Atom for own in choice for term in own])


def depth(choice: Choice) -> int:
    return max([term.depth for sequence in choice for term in sequence if type(term) is Subrule], default=0)


def runs(choice: Iterable[Sequence], length: int) -> Counter[Sequence]:
    """From each place at any depth, the shortest run of terms that has `length` symbols."""
    found: Counter[Sequence] = Counter()
    for sequence in sequences_in(choice):
        weights = [term.symbols if type(term) is Subrule else type(term) is Atom for term in sequence]
        for start in range(len(sequence)):
            ends = range(start + 1, min(start + length, len(sequence)) + 1)
            if end := next((end for end in ends if sum(weights[start:end]) >= length), 0):
                found[sequence[start:end]] += 1
    return found


def distinct(sequences: Iterable[Sequence]) -> Choice:
    return tuple(dict.fromkeys(sequences))


def common_prefix(choice: Choice) -> Sequence:
    length = 0
    for column in zip(*choice, strict=False):
        if any(term != column[0] for term in column[1:]):
            break
        length += 1
    return choice[0][:length]


def common_suffix(choice: Choice) -> Sequence:
    return common_prefix(tuple(sequence[::-1] for sequence in choice))[::-1]


def with_subrules(sequence: Sequence, change: Callable[[Subrule], Choice]) -> Sequence:
    """The sequence with the choice of each of its groups changed. A group that is no longer needed goes."""
    result: list[Term] = []
    for term in sequence:
        if not isinstance(term, Subrule) or (choice := change(term)) == term.choice:
            result.append(term)
        elif (len(choice) == 1 or () in choice) and not term.repeat and not first_annotation([sequence]):
            result += grouped(choice)
        else:
            result.append(Subrule(choice, term.repeat))
    return tuple(result)


def first_annotation(choice: Iterable[Sequence]) -> Annotation | None:
    found = (
        term.annotation if isinstance(term, Subrule) else term
        for own in choice
        for term in own
        if not isinstance(term, Atom)
    )
    return next(filter(None, found), None)


def outline(sequence: Sequence) -> tuple[Hashable, ...]:
    """A sequence without the insides of its groups."""
    return tuple(term.repeat if isinstance(term, Subrule) else term for term in sequence)


def annotations_in_context(choice: Choice, around: Hashable = None) -> Counter[tuple[Annotation, Hashable]]:
    """Each annotation with what its code may depend on: the sequences that hold it, and the symbols in them."""
    found: Counter[tuple[Annotation, Hashable]] = Counter()
    for sequence in (sequence for sequence in choice if first_annotation([sequence])):
        for index, term in enumerate(sequence):
            if isinstance(term, Annotation):
                found[term, (around, outline(sequence), frozenset(keys_in([sequence])))] += 1
            elif isinstance(term, Subrule):
                found += annotations_in_context(term.choice, (around, outline(sequence), index))
    return found


def is_commented(term: Term) -> bool:
    """Whether a comment follows a term in the definition that it comes from."""
    return term.origin is not None and any(start >= term.origin.item.end for start, _ in term.origin.rule.comments[-1:])


def is_plainly_nullable(sequence: Sequence) -> bool:
    """Whether a sequence is nullable by its options and loops alone, whatever its rules derive."""
    return all(
        isinstance(term, Subrule) and (term.repeat in ("?", "*") or any(map(is_plainly_nullable, term.choice)))
        for term in sequence
    )


def unwrapped(sequence: Sequence) -> Choice:
    """The alternatives of a group or option that is a whole sequence. Any other sequence is its own one."""
    only = sequence[0] if len(sequence) == 1 else None
    if not isinstance(only, Subrule) or only.annotation or only.repeat in ("*", "+"):
        return (sequence,)
    return (*only.choice, ()) if only.repeat else only.choice


def grouped(choice: Choice) -> Sequence:
    """A choice as terms of a sequence: a group, or an option if it has an empty alternative."""
    if len(choice) == 1:
        return choice[0]
    choice = distinct(inner for sequence in choice for inner in unwrapped(sequence))
    filled = tuple(filter(None, choice))
    if len(filled) == len(choice) or any(map(is_plainly_nullable, filled)):
        return filled[0] if len(filled) == 1 else (Subrule(filled),)
    only = filled[0][0] if len(filled) == 1 == len(filled[0]) else None
    if isinstance(only, Subrule) and only.repeat in ("", "+"):
        return (Subrule(only.choice, "*" if only.repeat else "?"),)
    return (Subrule(filled, "?"),) if filled else ()


def empty_last(choice: Iterable[Sequence]) -> Choice:
    return tuple(sorted(choice, key=lambda sequence: not sequence))


def split_end(choice: Choice) -> tuple[Choice, Sequence]:
    """Take off the end of input that ends every alternative, since `$` means that only in the start rule."""
    if all(sequence[-1:] == (Atom(END_OF_INPUT),) for sequence in choice):
        return tuple(sequence[:-1] for sequence in choice), choice[0][-1:]
    return choice, ()
