"""Run a pattern's program over a text: all ways at once, so in time linear in the text, with the result of `re`."""

import re

from grammar_ls.parsers.lexing.patterns import Program, read_pattern

State = tuple[int, ...]
"""The instructions that are due, the preferred one first."""

_START: State = (0,)
_PROBES = "".join(map(chr, range(256))) + "ĀāЖж٣中\u2003\U0001f600"
_STATES_PROBED = 300


class Matcher:
    """One pattern on one text."""

    def __init__(self, program: Program, text: str) -> None:
        self.program = program
        self.text = text
        self.steps = 0
        self._atoms = {step.atom: re.compile(step.atom).match for step in program}
        self._tests = list(dict.fromkeys(step.atom for step in program if step.operation == "test"))
        self._moves: dict[tuple[State, str, tuple[str, ...]], tuple[bool, State]] = {}
        # Without these, `a*b` would read a row of `a` to its end from each of them (Reps, 1998).
        self._dead_ends: set[tuple[State, int]] = set()

    def end(self, start: int, budget: int) -> int:
        """Where the match at `start` ends, or `start`. It stops early once `steps` is past `budget`."""
        text, state, end = self.text, _START, start
        trail: list[tuple[State, int]] = []
        for at in range(start, len(text) + 1):
            if not state or (state, at) in self._dead_ends or self.steps > budget:
                break
            holding = tuple(test for test in self._tests if self._atoms[test](text, at)) if self._tests else ()
            key = (state, text[at : at + 1], holding)
            self.steps += 1 + len(state) // 16 + len(self._tests)
            trail.append((state, at))
            matched, state = self._moves.get(key) or self._moves.setdefault(key, self.move(*key)[:2])
            if matched:
                end = at
                trail.clear()
        self._dead_ends.update(trail[1:])
        return end

    def may_begin(self, character: str) -> bool:
        return bool(self._tests or self.move(_START, character, ())[1])

    def move(self, state: State, character: str, holding: tuple[str, ...]) -> tuple[bool, State, bool]:
        """Whether a match ends here, the state after the character, and whether two ways met."""
        seen: set[int] = set()
        after: list[int] = []
        agenda, met = list(reversed(state)), False
        while agenda:
            at = agenda.pop()
            self.steps += 1
            if at == len(self.program):
                return True, tuple(after), met or any(left in seen for left in agenda)
            if at in seen:
                met = True
                continue
            seen.add(at)
            operation, atom, jumps = self.program[at]
            if operation in ("go", "lazy") or (operation == "test" and atom in holding):
                agenda += [at + jump for jump in reversed(jumps)]
            elif operation == "take" and self._atoms[atom](character):
                after.append(at + 1)
        return False, tuple(after), met


def may_backtrack(source: str) -> bool:
    """Whether `re` may come to one place in the pattern and the text in several ways, which is what makes it slow.

    Characters are tried by sample, so a pattern that names any outside the sample is not vouched for.
    """
    program = read_pattern(source)
    if re.search(r"\\[uUN]|[^\0-\xff]", source) and sum(len(step.jumps) > 1 for step in program) > 1:
        return True
    matcher = Matcher(program, "")
    atoms = list(dict.fromkeys(step.atom for step in program if step.operation == "take"))
    probes = {tuple(bool(re.match(atom, probe)) for atom in atoms): probe for probe in _PROBES}.values()
    tests = tuple(step.atom for step in program if step.operation == "test")
    states = [_START]
    for state in states:
        for probe in probes:
            _, after, met = matcher.move(state, probe, tests)
            if met or len(states) > _STATES_PROBED:
                return True
            if after not in states:
                states.append(after)
    # A test that fails can open ways that a match would have cut off.
    return bool(tests) and sum(len(step.jumps) > 1 for step in program) > 1
