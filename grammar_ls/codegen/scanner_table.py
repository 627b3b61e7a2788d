"""The tables of a generated scanner that runs as a deterministic automaton."""

from collections import Counter
from collections.abc import Callable
from textwrap import fill

from grammar_ls.codegen.python import INDENT, WIDTH, exploded, string
from grammar_ls.grammar.characters import ANY_CHARACTER, disjoint_parts
from grammar_ls.grammar.lexer import TokenRule
from grammar_ls.parsers.lexing.dfa import Dfa
from grammar_ls.parsers.lexing.nfa import Nfa
from grammar_ls.parsers.lexing.overlaps import TooManyStates
from grammar_ls.parsers.lexing.regex import characters_of
from grammar_ls.parsers.result import CannotRun
from grammar_ls.text.prose import quoted


def automaton_tables(dfa: Dfa, kind: Callable[[int], str], most_states: int) -> dict[str, str]:
    """The constants of the template `scanner_table`. Raises TooManyStates."""
    rules = dfa.nfa.rules
    _refuse_tests(dfa.nfa)
    atoms = {step.atom for step in dfa.nfa.program if step.operation == "take"}
    classes = sorted(part.ranges for part in disjoint_parts(map(characters_of, (ANY_CHARACTER, *atoms)))[ANY_CHARACTER])
    samples = ["", *(chr(ranges[0][0]) for ranges in classes)]
    runs = sorted((first, number) for number, ranges in enumerate(classes, 1) for first, _ in ranges)
    modes = dict.fromkeys(["", *(rule.mode for rule in rules), *(c.mode for rule in rules for c in rule.mode_changes)])
    starts = {mode: dfa.start(number for number, rule in enumerate(rules) if rule.mode == mode) for mode in modes}
    states = [*dict.fromkeys([dfa.start(()), *starts.values()])]
    numbers = {state: number for number, state in enumerate(states)}
    rows = []
    for state in states:
        if len(states) > most_states:
            raise TooManyStates
        for sample in samples:
            if (after := dfa.move(state, sample)) not in numbers:
                numbers[after] = len(states)
                states.append(after)
        # An empty match would never end, unless it changes the mode.
        idle = state.winner is None or (state in starts.values() and not rules[state.winner].mode_changes)
        rows.append(_row(-1 if idle else state.winner, [numbers[state.edges[sample]] for sample in samples]))
    actions = ([f"{INDENT}({kind(number)}, {_action(rule)}),"] for number, rule in enumerate(rules))
    first_states = ([f"{INDENT}{string(mode)}: {numbers[state]},"] for mode, state in starts.items())
    return {
        "class_starts": _numbers("CLASS_STARTS", [first for first, _ in runs]),
        "classes": _numbers("CLASSES", [number for _, number in runs]),
        "states": exploded("STATES: list[tuple[int, dict[int, int], int]] = [", rows, "]"),
        "modes": exploded("MODES = {", first_states, "}"),
        "rules": exploded("RULES: list[tuple[str, str, list[tuple[str, str]]]] = [", actions, "]"),
    }


def _refuse_tests(nfa: Nfa) -> None:
    for rule in nfa.rules:
        if any(step.operation == "test" for step in Nfa([rule], nfa.fragments).program):
            message = f"a generated scanner cannot run the lookahead or anchor of {quoted(rule.key)}"
            raise CannotRun(f"{message} together with the other token rules; `grammar-ls parse` can")


def _action(rule: TokenRule) -> str:
    changes = (f"({string(change.operation)}, {string(change.mode)})" for change in rule.mode_changes)
    return f"{string(rule.action)}, [{', '.join(changes)}]"


def _row(rule: int | None, targets: list[int]) -> list[str]:
    ((usual, _),) = Counter(targets).most_common(1)
    listed = ", ".join(f"{number}:\0{target}" for number, target in enumerate(targets) if target != usual)
    return [_wrapped(f"({rule}, {{{listed}}}, {usual}),", INDENT * 2).replace("\0", " ")]


def _numbers(name: str, numbers: list[int]) -> str:
    return f"{name} = [\n{_wrapped(', '.join(map(str, numbers)), INDENT)}\n]"


def _wrapped(text: str, hanging: str) -> str:
    return fill(text, WIDTH, initial_indent=INDENT, subsequent_indent=hanging)
