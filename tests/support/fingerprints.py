"""The short sentences of each rule as bit sets, quick enough for thousands of grammars and for whole languages.

Terminals are mapped to four letters, or to nothing. Equal languages stay equal under any such map.
"""

from functools import lru_cache

from grammar_ls.grammar.model import END_OF_INPUT, Symbol, TokenSet

LETTERS = 4


@lru_cache(maxsize=50_000)
def _joined(left, right):
    """A language is a tuple with, for each length, a bit for each word of that length."""
    result = [0] * len(left)
    for length, words in enumerate(left):
        while words:
            word = words.bit_length() - 1
            words ^= 1 << word
            for more, ends in enumerate(right[: len(left) - length]):
                if ends:
                    result[length + more] |= ends << (word * LETTERS**more)
    return tuple(result)


def _union(left, right):
    return tuple(map(int.__or__, left, right))


def fingerprints(grammar, letter_of, length):
    """For each rule's key, its words of at most `length` letters. `letter_of` gives None for a dropped terminal."""
    nothing = (0,) * (length + 1)
    empty = (1, *nothing[1:])
    found = dict.fromkeys(grammar.rules, nothing)
    users = {key: set() for key in found}

    def of_terminal(key):
        letter = None if key == END_OF_INPUT else letter_of(grammar.aliases.get(key, key))
        return empty if letter is None else (0, 1 << letter, *nothing[2:])

    def of_choice(alternatives, user):
        result = nothing
        for alternative in alternatives:
            own = empty
            for item in alternative.items:
                own = _joined(own, of_item(item, user))
            result = _union(result, own)
        return result

    def of_item(item, user):
        if isinstance(item, Symbol):
            if item.key not in found:
                return of_terminal(item.key)
            users[item.key].add(user)
            return found[item.key]
        if isinstance(item, TokenSet):
            return of_terminal(repr((item.negated, sorted(member.key for member in item.members))))
        body = result = of_choice(item.alternatives, user)
        while item.repeat in ("*", "+") and (longer := _union(result, _joined(body, result))) != result:
            result = longer
        return _union(result, empty) if item.repeat in ("?", "*") else result

    pending = dict.fromkeys(reversed(found))
    while pending:
        del pending[key := next(iter(pending))]
        own = of_choice([alternative for rule in grammar.rules[key] for alternative in rule.alternatives], key)
        if own != found[key]:
            found[key] = own
            pending |= dict.fromkeys(sorted(users[key]))
    return found
