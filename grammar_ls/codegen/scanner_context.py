"""The tables of a generated scanner that tells tokens apart by what the parser can take next."""

from collections.abc import Callable

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.sets import derivable
from grammar_ls.codegen.python import bracketed, exploded, raw_string, set_constant
from grammar_ls.parsers.lexing.scanner import Scanner

_ATTEMPTS = '''\
def attempts(kinds: frozenset[str]) -> list[list[Rule]]:
    """The sets of rules to try in turn, where these kinds can come."""
    fitting = [rule for rule in RULES if rule[0] is None or rule[0] in kinds]
'''
_ANY_THAT_FITS = "    return [fitting]"
_RESERVED_KEYWORDS = """\
    # Keywords stay reserved, and only single characters depend on the context.
    usual = [rule for rule in RULES if rule[0] not in CHARACTERS or rule[0] in kinds]
    found = [usual, [rule for rule in fitting if rule[0] in CHARACTERS]]
    if kinds & NEGATED:  # What looks like a comment is text here.
        found.insert(0, [rule for rule in fitting if rule[0]])
    return found"""


def context_tables(
    cfg: Cfg,
    scanner: Scanner,
    start: int,
    patterns: dict[int, str],
    kind: Callable[[int], str],
    code: Callable[[int], str],
) -> dict[str, str]:
    """The parts of the template `scanner_context`. `kind` names the token of a rule, and `code` a terminal."""
    rules = scanner.lexer.rules
    ranks = sorted({rule.priority for rule in rules})
    rows = (
        bracketed(
            f"({kind(n) if rule.action == 'token' else None}, {ranks.index(rule.priority)}, re.compile(",
            [raw_string(patterns[n])],
            ")),",
            1,
        )
        for n, rule in enumerate(rules)
    )
    characters = [number for number in range(len(rules)) if scanner.is_character(number)]
    sets = {"CHARACTERS": characters, "NEGATED": [*filter(scanner.is_negated_class, characters)]}
    constants = (set_constant(f"{name}: set[str]", [*map(kind, own)]) for name, own in sets.items())
    unmatched = "best_match(RULES, text, at)"
    return _grammar(cfg, start, code) | {
        "rules": exploded("RULES: list[Rule] = [", rows, "]"),
        "constants": ""
        if scanner.complete
        else "\n# Kinds of one character, and those of a negated class.\n"
        + "".join(f"{constant}\n" for constant in constants),
        "attempts": _ATTEMPTS + (_ANY_THAT_FITS if scanner.complete else _RESERVED_KEYWORDS),
        "otherwise": unmatched if scanner.complete else f"(None, at + 1) if text[at].isspace() else {unmatched}",
    }


def _grammar(cfg: Cfg, start: int, code: Callable[[int], str]) -> dict[str, str]:
    """The productions that `start` leads to. It gets the number 0."""
    heads, numbers, rows = [start], {start: 0}, []
    for head in heads:
        for symbol in (symbol for production in cfg.productions[head] for symbol in production):
            if cfg.productions[symbol] and numbers.setdefault(symbol, len(heads)) == len(heads):
                heads.append(symbol)
        bodies = ([str(numbers[s]) if s in numbers else code(s) for s in own] for own in cfg.productions[head])
        rows.append(bracketed("[", [f"({', '.join(body)}{',' * (len(body) == 1)})" for body in bodies], "],", 1))
    nullable = derivable.nullable(cfg).holds
    listed = [str(number) for head, number in numbers.items() if nullable[head]]
    return {
        "productions": exploded("GRAMMAR: list[list[Symbols]] = [", rows, "]"),
        "nullable": set_constant("MAY_BE_EMPTY: set[int]", listed),
    }
