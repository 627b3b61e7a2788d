"""Random grammar texts for property tests: functions of dice, and their strategies."""

from tests.support.dice import rolled

NAMES = ["S", "A", "B", "C", "D"]
GROUPS = ["( {} )", "( {} )?", "( {} )*", "( {} )+", "[ {} ]", "{{ {} }}"]


def _choice(dice, item):
    sequences = ([item() for _ in range(dice.pick([0, 1, 1, 2, 3]))] for _ in range(dice.pick([1, 1, 2, 2, 3])))
    return " | ".join(" ".join(sequence) or "ε" for sequence in sequences)


def _symbols(dice, names, terminals):
    """The first few names, and the symbols to pick from. Without more terminals, most grammars are left-recursive."""
    used = names[: dice.between(1, len(names))]
    return used, [*terminals * dice.between(1, 3), *used]


def bnf_text(dice, names=NAMES, terminals="abc"):
    """Rules `S -> a A | ε`, one a line. Every name has a rule, and the first is the start."""
    used, symbols = _symbols(dice, names, terminals)
    return "".join(f"{name} -> {_choice(dice, lambda: dice.pick(symbols))}\n" for name in used)


def ebnf_text(dice, names=NAMES[:4], terminals="abc"):
    """The same with groups, options and loops."""
    used, symbols = _symbols(dice, names, terminals)

    def item(depth=0):
        if depth < 3 and dice.below(4 + 4 * depth) == 3:
            return dice.pick(GROUPS).format(_choice(dice, lambda: item(depth + 1)))
        return dice.pick(symbols) + dice.pick([""] * 6 + ["?", "*", "+"])

    return "%notation ebnf\n" + "".join(f"{name} = {_choice(dice, item)} ;\n" for name in used)


def guarded_text(dice):
    """Most alternatives begin with a terminal of their own, so that many of these grammars are LL(1)."""
    names = ["S", "A", "B"][: dice.between(1, 3)]

    def choice(depth):
        firsts = dice.shuffled([*"abcd", names[-1], "ε"])[: dice.between(1, 3)]
        return " | ".join(first if first == "ε" else " ".join([first, *tail(depth)]) for first in firsts)

    def tail(depth):
        words = dice.picks([*"abcd", *names, *"((" * depth], 0, 2)
        return [f"( {choice(depth - 1)} ){dice.pick(['', *'?*+'])}" if word == "(" else word for word in words]

    ended = dice.below(5) == 4
    bodies = [choice(dice.between(0, 2)) for _ in names]
    bodies[0] += " $" * (ended and not bodies[0].endswith("ε"))
    return "%notation ebnf\n" + "".join(map("{} = {} ;\n".format, names, bodies))


def decided_text(dice):
    """Any small grammar, with levels for all its terminals, and some greedy tokens and backtracking rules."""
    text = dice.pick([bnf_text, ebnf_text])(dice)
    rules = [line.split()[0] for line in text.splitlines() if not line.startswith("%")]
    lines = [f"%{dice.pick(['left', 'right', 'nonassoc'])} {token}" for token in dice.shuffled("abc")]
    lines += [f"%greedy {token}" for token in "abc" if dice.below(2)]
    lines += [f"%backtrack {rule}" for rule in dice.pick([[rule for rule in rules if dice.below(2)], rules])]
    return text + "\n" + "\n".join(lines) + "\n"


def bnf_texts(names=NAMES, terminals="abc"):
    return rolled(bnf_text, names, terminals, size=2 + 13 * len(names))


def ebnf_texts(names=NAMES[:4], terminals="abc"):
    return rolled(ebnf_text, names, terminals, size=40 * len(names))


def parsable_texts():
    """Any grammars, and more of those that every parser takes."""
    return bnf_texts() | ebnf_texts() | rolled(guarded_text, size=160)


def decided_texts():
    return rolled(decided_text, size=180)


def with_conflicts_ignored(text):
    codes = "first-first-conflict, first-follow-conflict, nullable-ambiguity, duplicate-alternative"
    return text.replace("\n", f"  # grammar-ls: ignore[{codes}]\n")
