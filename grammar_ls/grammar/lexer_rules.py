"""Grammar rules that spell tokens, as expressions of the scanner model."""

from collections.abc import Callable, Iterator, Mapping

from grammar_ls.grammar.lexer import Alternation, Concatenation, Expression, Lookahead, Reference, Repetition
from grammar_ls.grammar.model import Alternative, Group, Item, Symbol, TokenSet


def expression(alternatives: tuple[Alternative, ...], leaf: Callable[[Symbol | TokenSet], Expression]) -> Expression:
    """The expression for a rule's alternatives. `leaf` gives that of each item which is no group."""

    def of_item(item: Item) -> Expression:
        if not isinstance(item, Group):
            return leaf(item)
        body = expression(item.alternatives, leaf)
        return Repetition(body, item.repeat) if item.repeat else body

    return any_of([in_turn([of_item(item) for item in alternative.items]) for alternative in alternatives])


def in_turn(parts: list[Expression]) -> Expression:
    return parts[0] if len(parts) == 1 else Concatenation(tuple(parts))


def any_of(options: list[Expression]) -> Expression:
    return options[0] if len(options) == 1 else Alternation(tuple(options))


def without_left_recursion(name: str, body: Expression) -> Expression:
    """`name = name a | b` as `b a*`."""
    bases: list[Expression] = []
    tails: list[Expression] = []
    for option in body.options if isinstance(body, Alternation) else (body,):
        if isinstance(option, Concatenation) and option.parts[:1] == (Reference(name),):
            tails.append(in_turn([*option.parts[1:]]))
        else:
            bases.append(option)
    return Concatenation((any_of(bases), Repetition(any_of(tails), "*"))) if tails else body


def references(body: Expression, at_end: bool = True) -> Iterator[tuple[str, bool]]:
    """Each name that `body` refers to, and whether nothing of `body` can come after it."""
    match body:
        case Reference(name):
            yield name, at_end
        case Concatenation(parts):
            for index, part in enumerate(parts, 1):
                yield from references(part, at_end and index == len(parts))
        case Alternation(options):
            for option in options:
                yield from references(option, at_end)
        case Repetition(inner, repeat):
            yield from references(inner, at_end and repeat == "?")
        case Lookahead(inner):
            yield from references(inner, False)


def not_regular(fragments: Mapping[str, Expression]) -> list[str]:
    """The fragments that nest: they lead back to themselves other than at their end, or directly at their start."""
    uses = {name: set(references(without_left_recursion(name, body))) for name, body in fragments.items()}

    def leads_back(name: str) -> bool:
        agenda = [used for used, at_end in uses[name] if not at_end]
        reached = set(agenda)
        while agenda:
            fresh = {used for used, _ in uses.get(agenda.pop(), ())} - reached
            reached |= fresh
            agenda += fresh
        return name in reached

    return [name for name in fragments if leads_back(name)]
