"""The definitions of the textbook, repeated until nothing changes. Slow, and shares no code with the analysis."""

from itertools import combinations

from grammar_ls.grammar.model import Symbol


def least(step):
    """The least fixed point of a monotone function on sets."""
    known = set()
    while (more := step(known)) != known:
        known = more
    return known


class Reference:
    """A choice inside a rule gets the name (rule, number)."""

    def __init__(self, grammar):
        self.rules = {key: [] for key in grammar.rules}
        self.loops = set()
        for key, definitions in grammar.rules.items():
            self.rules[key] = self.sequences(key, [a for rule in definitions for a in rule.alternatives])
        self.start = grammar.start
        self.productions = [(head, body) for head, bodies in self.rules.items() for body in bodies]
        self.nullable = least(lambda known: {h for h, body in self.productions if set(body) <= known})
        self.productive = least(
            lambda known: {h for h, body in self.productions if set(body) & self.rules.keys() <= known}
        )
        self.reachable = least(
            lambda known: {*self.start, *(s for h, body in self.productions if h in known for s in body)}
        )
        self.begins = least(self.more_beginnings)
        self.follows = least(self.more_followers)

    def sequences(self, key, alternatives):
        return [tuple(self.symbol(key, item) for item in alternative.items) for alternative in alternatives]

    def symbol(self, key, item):
        if isinstance(item, Symbol):
            return item.key
        body = self.define(key, self.sequences(key, item.alternatives))
        if item.repeat in ("", "?"):
            return self.define(key, [(body,), ()]) if item.repeat else body
        loop = self.define(key, [])
        self.rules[loop] += [(body, loop), ()]
        self.loops.add(loop)
        return loop if item.repeat == "*" else self.define(key, [(body, loop)])

    def define(self, key, bodies):
        self.rules[name := (key, len(self.rules))] = bodies
        return name

    def corners(self, body):
        return [symbol for dot, symbol in enumerate(body) if set(body[:dot]) <= self.nullable]

    def more_beginnings(self, known):
        direct = {(head, corner) for head, body in self.productions for corner in self.corners(body)}
        direct -= {(loop, loop) for loop in self.loops}
        return direct | {(a, d) for a, b in direct for c, d in known if b == c}

    def first(self, body):
        corners = self.corners(body)
        return {s for s in [*corners, *(b for a, b in self.begins if a in corners)] if s not in self.rules}

    def more_followers(self, known):
        found = {(start, "$") for start in self.start}
        for head, body in self.productions:
            for dot, symbol in enumerate(body):
                found |= {(symbol, token) for token in self.first(body[dot + 1 :])}
                if set(body[dot + 1 :]) <= self.nullable:
                    found |= {(symbol, token) for rule, token in known if rule == head}
        return found

    def follow(self, head):
        return {token for symbol, token in self.follows if symbol == head}

    def predict(self, head, body):
        return self.first(body) | (self.follow(head) if set(body) <= self.nullable else set())

    def recurs(self, head, body):
        return any(
            (c == head and head not in self.loops) or (c != head and (c, head) in self.begins)
            for c in self.corners(body)
        )

    def shape(self, symbol):
        if isinstance(symbol, str):
            return symbol
        return tuple(tuple(self.shape(s) if s != symbol else "again" for s in body) for body in self.rules[symbol])

    def conflicts(self, head):
        """The tokens of each kind of conflict, echoes of left recursion and of duplicates left out."""
        bodies = list({tuple(map(self.shape, body)): body for body in reversed(self.rules[head])}.values())
        found = {}
        for pair in combinations([body for body in bodies if not self.recurs(head, body)], 2):
            empty = [set(body) <= self.nullable for body in pair]
            if all(empty):
                found["nullable-ambiguity"] = self.follow(head)
            if shared := self.first(pair[0]) & self.first(pair[1]):
                found.setdefault("first-first-conflict", set()).update(shared)
            for one in (0, 1):
                if empty[one] and (shared := self.first(pair[1 - one]) & self.follow(head)):
                    found.setdefault("first-follow-conflict", set()).update(shared)
        return found

    @property
    def ll1(self):
        def clash(head, one, other):
            return self.predict(head, one) & self.predict(head, other) or set(one + other) <= self.nullable

        pairs = ((head, *pair) for head, bodies in self.rules.items() for pair in combinations(bodies, 2))
        return not any(a == b for a, b in self.begins) and not any(clash(*pair) for pair in pairs)
