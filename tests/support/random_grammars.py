"""Seeded EBNF grammars with all that a rewrite can trip over."""

import random
from itertools import product

from tests.support.grammars import GROUPS

_BARS = [" | "] * 8 + ["\n  | ", " # c{}\n  | ", " /* c{} */ | ", "\n  // c{}\n  | "]


def random_ebnf(seed):
    """Nested options and loops, hidden prefixes, indirect recursion, operators, comments and several definitions."""
    rng = random.Random(seed)
    names = ["s", "p", "q", "r"][: rng.choices([1, 2, 3, 4], [10, 7, 2, 1])[0]]
    tokens = ['"a"', '"b"', '"+"', '"*"'][: rng.randint(2, 4)]
    # Few grammars with much recursion get past the first rewrite, so each has its own share of it.
    recursion, nesting = rng.choice([0, 0.1, 0.3]), rng.choice([0.05, 0.15, 0.3])
    comments = iter(range(1000))

    def item(later, depth, leads):
        if depth < 2 and rng.random() < nesting / (1 + depth):
            return rng.choice(GROUPS).format(choice(later, depth + 1, leads))
        rules = names if rng.random() < (recursion if leads else 0.3) else later
        symbol = rng.choice(rules if rules and rng.random() < 0.5 else tokens)
        return symbol + (rng.choice("??*+") if rng.random() < nesting else "")

    def sequence(later, depth, leads):
        length = rng.choice([0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3][depth > 0 : 11 - 2 * depth])
        return " ".join(item(later, depth, leads and not at) for at in range(length)) or "ε"

    def choice(later, depth, leads, more=()):
        first, *rest = [
            *more,
            *(sequence(later, depth, leads) for _ in range(rng.randint(1, 1 if more else 3 - (depth > 0)))),
        ]
        return first + "".join(rng.choice(_BARS).format(next(comments)) + own for own in rest)

    def operators(name):
        forms = ["{0} {1} {0}", "{0} {1} {0}", "{1} {0}", "{0} {1}", "{0} {0}", "{0} ( {1} {0} )*", "{2} {1} {0}"]
        count = rng.randint(1, 3) if rng.random() < 0.12 else 0
        return [rng.choice(forms).format(name, rng.choice(tokens), rng.choice(names)) for _ in range(count)]

    def alike(name):
        """Alternatives made of the same few pieces, as people write them before they factor."""
        later = names[names.index(name) + 1 :]
        lead, one, other = rng.choice(tokens), *rng.sample(tokens, 2)
        leads = rng.choice([[lead], [lead, rng.choice([f"( {lead} )", *later])]])
        pieces = [leads, [one + rng.choice(["?", "?", "*", ""]), '"c"'], [other, rng.choice([name, '"d"'])]]
        return [" ".join(own) for own in product(*pieces) if rng.random() < 0.8] if rng.random() < 0.1 else []

    lines = ["%notation ebnf"]
    for name in names + [name for name in names if rng.random() < 0.15]:
        if rng.random() < 0.1:
            lines.append(f"# c{next(comments)}" + " grammar-ls: ignore[first-follow-conflict]" * rng.randint(0, 1))
        body = choice(names[names.index(name) + 1 :], 0, True, operators(name) or alike(name))
        lines.append(f"{name} = {body} ;")
    return "\n".join(lines) + "\n"
