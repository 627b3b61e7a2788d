"""Which rules can be empty, for a notation that must know before the analysis, or of rules that it never sees."""

from collections.abc import Iterator, Mapping

from grammar_ls.grammar.model import Alternative, Group, Item, Symbol, mentions


class NullableRules:
    def __init__(self, bodies: Mapping[str, tuple[Alternative, ...]]) -> None:
        """`bodies` has the right-hand side of each rule, by its key."""
        self.keys: set[str] = set()
        users: dict[str, list[str]] = {}
        agenda = [key for key, body in bodies.items() if self.choice(body)]
        for key, body in bodies.items() if agenda else ():
            for used in {symbol.key for symbol in mentions(body)}:
                users.setdefault(used, []).append(key)
        for key in agenda:
            if key not in self.keys and self.choice(bodies[key]):
                self.keys.add(key)
                agenda += users.get(key, ())

    def choice(self, alternatives: tuple[Alternative, ...]) -> bool:
        return any(all(map(self.item, alternative.items)) for alternative in alternatives)

    def item(self, item: Item) -> bool:
        if isinstance(item, Group):
            return item.repeat in ("?", "*") or self.choice(item.alternatives)
        return isinstance(item, Symbol) and item.key in self.keys

    def left_corners(self, alternatives: tuple[Alternative, ...]) -> Iterator[Symbol]:
        """The symbols that can stand first."""
        for alternative in alternatives:
            for item in alternative.items:
                if isinstance(item, Group):
                    yield from self.left_corners(item.alternatives)
                elif isinstance(item, Symbol):
                    yield item
                if not self.item(item):
                    break
