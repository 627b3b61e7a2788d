"""Grammar rules that spell tokens, as expressions of the scanner model."""

from collections.abc import Callable, Iterator, Mapping

from grammar_ls.grammar.characters import Chars
from grammar_ls.grammar.lexer import Alternation, Concatenation, Expression, Lookahead, Reference, Repetition, Text
from grammar_ls.grammar.model import Alternative, Group, Item, Symbol, TokenSet
from grammar_ls.graphs import reached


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


def single_character(expression: Expression, fragments: Mapping[str, Expression], depth: int = 8) -> Chars | None:
    """The set, if the expression is a plain choice of single characters."""
    match expression:
        case Chars():
            return expression
        case Text(value, ignore_case) if len(value) == 1:
            return Chars.of(value).in_either_case() if ignore_case else Chars.of(value)
        case Reference(name) if depth and name in fragments:
            return single_character(fragments[name], fragments, depth - 1)
        case Alternation(options):
            ranges: list[tuple[int, int]] = []
            for option in options:
                if (characters := single_character(option, fragments, depth)) is None:
                    return None
                ranges += characters.ranges
            return Chars.of(ranges)
    return None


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


def reached_fragments(body: Expression, fragments: Mapping[str, Expression]) -> list[str]:
    """The names that `body` refers to, directly or not, the nearest first."""

    def names(expression: Expression) -> Iterator[str]:
        return (name for name, _ in references(expression))

    return reached(names(body), lambda name: names(fragments[name]) if name in fragments else ())


def not_regular(fragments: Mapping[str, Expression]) -> list[str]:
    """The fragments that nest: they lead back to themselves other than at their end, or directly at their start."""

    def nests(name: str) -> bool:
        inner = {used for used, at_end in references(without_left_recursion(name, fragments[name])) if not at_end}
        return name in reached_fragments(any_of([Reference(used) for used in inner]), fragments)

    return [*filter(nests, fragments)]
