"""Seeded grammars of any size: about three alternatives a rule, one recursive cluster, 2% of rules in conflict."""

import random

CONFLICT_EVERY = 50
NULLABLE_EVERY = 10


def productions(rules, seed=1):
    """The alternatives of each rule, as lists of names. Terminals are `t0`, `t1`, … and rules `r0`, `r1`, …"""
    rng = random.Random(seed)
    terminals = [f"t{number}" for number in range(min(600, max(20, rules // 2)))]
    # Only a closer follows a nullable rule, and no rule begins with one, so no conflict arises by chance.
    closers, openers = terminals[: len(terminals) // 10], terminals[len(terminals) // 10 :]
    first, grammar = {}, {}

    def is_nullable(rule):
        return rule % NULLABLE_EVERY == 5

    def mention(rule):
        return [f"r{rule}", rng.choice(closers)] if is_nullable(rule) else [f"r{rule}"]

    def beginning(rule):
        later = rng.randrange(rule + 1, rules + 1)
        usable = later < rules and not is_nullable(later) and len(first[later]) < len(openers) // 6
        if rng.random() < 0.35 and usable and first[later].isdisjoint(first[rule]):
            first[rule] |= first[later]
            return f"r{later}"
        opener = rng.choice([token for token in rng.sample(openers, min(len(openers), 40)) if token not in first[rule]])
        first[rule].add(opener)
        return opener

    for rule in reversed(range(rules)):
        first[rule] = set()
        alternatives = [[beginning(rule)] for _ in range(rng.choice([2, 3, 3, 4]) - is_nullable(rule))]
        alternatives[0].append(rng.choice(terminals))
        for alternative in alternatives[1:]:
            for _ in range(rng.randrange(1, 4)):
                alternative += mention(rng.randrange(rules)) if rng.random() < 0.5 else [rng.choice(terminals)]
        for child in range(2 * rule + 1, min(2 * rule + 3, rules)):
            alternatives[-1] += mention(child)
        if is_nullable(rule):
            alternatives.append([])
        if rule % CONFLICT_EVERY == 20:
            alternatives += _clash(rule // CONFLICT_EVERY, alternatives[0], f"r{rule}", rng.choice(closers))
        grammar[f"r{rule}"] = alternatives
    return dict(reversed(grammar.items()))


def _clash(number, alternative, name, closer):
    """In turn: one that two tokens settle, one that needs more, and one that is ambiguous."""
    if number % 3 == 0:
        return [[alternative[0], name, closer]]
    if number % 3 == 1:
        return [[*alternative, closer, name]]
    return [[*alternative, name], [*alternative, name, closer, name]]


def generate(rules, seed=1):
    return bnf(productions(rules, seed))


def bnf(grammar):
    """One rule a line."""
    return "".join(
        f"{name} -> {' | '.join(' '.join(symbols) or 'ε' for symbols in alternatives)}\n"
        for name, alternatives in grammar.items()
    )


def generate_antlr(rules, seed=1):
    """The same grammar for ANTLR 3, with comments, labels, actions and lexer rules: about eleven lines a rule."""
    grammar = productions(rules, seed)
    lines = ["grammar Large;", "options { k = 1; }", "@members { int depth = 0; }", ""]
    for name, alternatives in grammar.items():
        lines += [f"/** What {name} stands for. */", f"{name} returns [int size]", "@init { depth++; }"]
        for index, symbols in enumerate(alternatives):
            spelled = " ".join(symbol if symbol in grammar else symbol.upper() for symbol in symbols)
            lines += [
                f"    {'|' if index else ':'} {'head=' * bool(symbols)}{spelled}",
                f"      {{ $size = {index}; }}",
            ]
        lines += ["    ;", ""]
    used = {symbol for alternatives in grammar.values() for symbols in alternatives for symbol in symbols}
    lines += [f"{token.upper()} : '{token};' ;" for token in sorted(used - grammar.keys())]
    return "\n".join(lines) + "\n"


def generate_coco(rules, seed=1):
    """The same grammar for Coco/R."""
    grammar = productions(rules, seed)

    def spelled(symbols):
        return " ".join(symbol if symbol in grammar else f'"{symbol}"' for symbol in symbols)

    body = "".join(f"{name} = {' | '.join(map(spelled, own))} .\n" for name, own in grammar.items())
    return f"COMPILER r0\nPRODUCTIONS\n{body}END r0.\n"


def generate_sql(rules=600, keywords=1000, seed=1):
    """An ANTLR 4 grammar of the shape of a SQL dialect, with wide sets and about as many conflicts as rules.

    Most keywords are also names, so each optional keyword before a name is a conflict. No sign ends a statement,
    so whatever begins one can follow the others.
    """
    rng = random.Random(seed)
    words = [f"K{number}" for number in range(keywords)]
    statements = range(rules // 3)

    def item(rule, nested=False):
        later = f"r{rng.randrange(max(rule + 1, len(statements)), rules)}" if rule < rules - 1 else "name"
        kind = rng.random()
        if nested or kind < 0.45:
            return rng.choice([*rng.sample(words, 4), "name", "expr", later])
        if kind < 0.85:
            return f"({rng.choice(words)} {item(rule, True)})?"
        if kind < 0.93:
            return f"({' | '.join(rng.sample(words, 3))})"
        return f"'(' {later} (',' {later})* ')'"

    def alternative(rule):
        opener = rng.choice(words[:30] if rule in statements else [*rng.sample(words, 5), "name"])
        child = [f"r{len(statements) + rule}"] * (len(statements) + rule < rules)
        return " ".join([opener, *(item(rule) for _ in range(rng.randrange(1, 8))), *child])

    bodies = {"file": ["statement* EOF"], "statement": ["name ':'", *(f"r{rule}" for rule in statements)]}
    bodies |= {f"r{rule}": [alternative(rule) for _ in range(rng.choice([1, 1, 2, 3]))] for rule in range(rules)}
    bodies["expr"] = ["expr ('*' | '/') expr", "expr ('+' | '-') expr", "name '(' expr ')'", "name", "'(' r0 ')'"]
    bodies["name"] = ["ID", "keyword"]
    bodies["keyword"] = words[keywords // 4 :]
    lines = ["grammar Seeded;", *(f"{name}\n    : " + "\n    | ".join(own) + "\n    ;" for name, own in bodies.items())]
    lines += [*(f"{word} : '{word}' ;" for word in words), "ID : [a-z]+ ;", "WS : [ \\n]+ -> skip ;"]
    return "\n".join(lines) + "\n"
