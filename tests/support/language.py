"""The sentences of a grammar, straight from the model and the definition of a derivation."""

from grammar_ls.grammar.model import END_OF_INPUT, Symbol, TokenSet


def sentences(grammar, length):
    """For each rule's key, its sentences of at most `length` terminals, as tuples of keys."""
    found = {key: set() for key in grammar.rules}

    def joined(lefts, rights):
        fitting = [[right for right in rights if len(right) <= length - used] for used in range(length + 1)]
        return {left + right for left in lefts if len(left) <= length for right in fitting[len(left)]}

    def of_choice(alternatives):
        result = set()
        for alternative in alternatives:
            own = {()}
            for item in alternative.items:
                own = joined(own, of_item(item))
            result |= own
        return result

    def of_item(item):
        if isinstance(item, Symbol):
            return found.get(
                item.key, {()} if item.key == END_OF_INPUT else {(grammar.aliases.get(item.key, item.key),)}
            )
        if isinstance(item, TokenSet):
            assert not item.negated
            return {(member.key,) for member in item.members}
        body = result = of_choice(item.alternatives)
        while item.repeat in ("*", "+") and not (longer := joined(result, body)) <= result:
            result = result | longer
        return result | {()} if item.repeat in ("?", "*") else result

    while True:
        before = dict(found)
        for key, definitions in grammar.rules.items():
            found[key] = of_choice([alternative for rule in definitions for alternative in rule.alternatives])
        if found == before:
            return found
