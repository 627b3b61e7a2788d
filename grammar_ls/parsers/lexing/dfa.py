"""The subset construction, done lazily: a state of the deterministic automaton is built when a text first reaches it.

The threads of a state keep their order of preference. Once a rule has matched, its later threads are dropped if they
have passed a non-greedy loop, which is how ANTLR ends such a loop. Dropping them always gives the match of `re`.
"""

import re
from collections.abc import Callable, Iterable

from grammar_ls.budget import Budget
from grammar_ls.grammar.lexer import Pattern
from grammar_ls.parsers.lexing.nfa import Nfa
from grammar_ls.parsers.lexing.regex import END_OF_TEXT, membership
from grammar_ls.parsers.result import CannotRun

Thread = tuple[int, int, bool]
"""An instruction, a stack of return addresses, and whether an earlier match of its rule ends the thread."""

_THREADS_PER_STEP = 4
_MEMO_SPACING = 16
"""Failures are remembered at every so many characters."""


class State:
    __slots__ = ("edges", "kernel", "matched", "merged", "outcomes", "tests", "threads", "winner")

    def __init__(self, kernel: tuple[Thread, ...]) -> None:
        self.kernel = kernel
        self.threads: list[Thread] = []
        """Those that wait for a character."""
        self.matched: list[int] = []
        """The rules whose match ends here."""
        self.winner: int | None = None
        self.merged = False
        """Two threads met, so a backtracking matcher would do the same work twice."""
        self.edges: dict[str, State] = {}
        self.tests: tuple[str, ...] = ()
        """If there are any, the real state is in `outcomes`, under those that hold at the place in the text."""
        self.outcomes: dict[tuple[str, ...], State] = {}


class Dfa:
    def __init__(self, nfa: Nfa, budget: Budget) -> None:
        self.nfa = nfa
        self.budget = budget
        self._states: dict[tuple[tuple[Thread, ...], bool], State] = {}
        self._members: dict[int, Callable[[str], object]] = {}
        # Stacks are numbered, and the empty stack of a rule has the number of that rule.
        self._frames: list[tuple[int, int]] = [(-1, -1)] * len(nfa.rules)
        self._stacks: dict[tuple[int, int], int] = {}
        self.rule_of_stack = list(range(len(nfa.rules)))

    def start(self, rules: Iterable[int], like_re: Iterable[int] = ()) -> State:
        """The state in which these rules begin. Those in `like_re` match as `re` would, as a pattern always does."""
        nfa, cut = self.nfa, set(like_re)
        return self._state(tuple((nfa.starts[r], r, r in cut or isinstance(nfa.rules[r].body, Pattern)) for r in rules))

    def move(self, state: State, character: str) -> State:
        """The state after a character. The end of the text is read as the empty one."""
        if character not in state.edges:
            program, members, kernel = self.nfa.program, self._members, []
            self.budget.spend(1 + len(state.threads) // (4 * _THREADS_PER_STEP))
            for at, stack, lazy in state.threads:
                if (members.get(at) or members.setdefault(at, membership(program[at].atom)))(character):
                    kernel.append((at + 1, stack, lazy))
            state.edges[character] = self._state(tuple(kernel), at_end=not character)
        return state.edges[character]

    def outcome(self, state: State, holding: tuple[str, ...]) -> State:
        """The real state where just these of its tests hold."""
        if holding not in state.outcomes:
            state.outcomes[holding] = self._closure(state.kernel, holding)
        return state.outcomes[holding]

    def at_place(self, state: State, text: str, at: int) -> State:
        if not state.tests:
            return state
        return self.outcome(state, tuple(test for test in state.tests if re.compile(test).match(text, at)))

    def _state(self, kernel: tuple[Thread, ...], at_end: bool = False) -> State:
        if (key := (kernel, at_end and bool(kernel))) not in self._states:
            self._states[key] = self._closure(kernel, None, at_end)
        return self._states[key]

    def _closure(self, kernel: tuple[Thread, ...], holding: tuple[str, ...] | None, at_end: bool = False) -> State:
        """Without `holding`, it collects the tests that the threads can reach. `at_end`, the end can be read again."""
        program, state = self.nfa.program, State(kernel)
        seen: set[Thread] = set()
        tests: dict[str, None] = {}
        # The count is of the calls that are open and have read nothing.
        agenda = [(thread, 0) for thread in reversed(kernel)]
        while agenda:
            thread, calls = agenda.pop()
            if thread in seen:
                state.merged = True
                continue
            seen.add(thread)
            if len(seen) % 4096 == 0:
                self.budget.spend(4096 // _THREADS_PER_STEP)
            at, stack, lazy = thread
            operation, atom, jumps = program[at]
            if operation == "take" and not (at_end and atom == END_OF_TEXT):
                if not (lazy and self.rule_of_stack[stack] in state.matched):
                    state.threads.append(thread)
            elif operation == "call":
                agenda.append((self._call(thread, calls), calls + (self.nfa.return_address(at) is not None)))
            elif operation == "return" and stack < len(self.nfa.rules):
                state.matched.append(stack)
            elif operation == "return":
                agenda.append(((*self._frames[stack], lazy), max(calls - 1, 0)))
            elif operation != "test" or holding is None or atom in holding:
                tests.update({str(atom): None} if operation == "test" and holding is None else {})
                agenda += [((at + jump, stack, lazy or operation == "lazy"), calls) for jump in reversed(jumps)]
        self.budget.spend(1 + len(seen) % 4096 // _THREADS_PER_STEP)
        state.tests = tuple(tests)
        self._choose_winner(state)
        return state

    def _call(self, thread: Thread, calls: int) -> Thread:
        at, stack, lazy = thread
        name = str(self.nfa.program[at].atom)
        if calls > len(self.nfa.fragment_starts):
            raise CannotRun(f"the token rule `{name}` is left-recursive, so it cannot be matched")
        if (address := self.nfa.return_address(at)) is not None:
            if (address, stack) not in self._stacks:
                self._stacks[address, stack] = len(self._frames)
                self._frames.append((address, stack))
                self.rule_of_stack.append(self.rule_of_stack[stack])
            stack = self._stacks[address, stack]
        return self.nfa.fragment_starts[name], stack, lazy

    def _choose_winner(self, state: State) -> None:
        rules = self.nfa.rules
        if state.matched:
            state.winner = min(state.matched, key=lambda rule: (-rules[rule].priority, rule))
            least = rules[state.winner].priority
            state.threads = [t for t in state.threads if rules[self.rule_of_stack[t[1]]].priority >= least]


class Matcher:
    """Runs an automaton over one text, in time linear in that text however many matches are tried."""

    def __init__(self, dfa: Dfa, text: str) -> None:
        self.dfa = dfa
        self.text = text
        # Without these, `a*b` would read a row of `a` to its end from each of them (Reps, 1998).
        self._failures: set[tuple[State, int]] = set()
        self._failures_end = 0

    def match(self, state: State, start: int) -> tuple[int | None, int]:
        """The rule that wins at `start`, if any, and where its match ends."""
        dfa, text, size, failures_end = self.dfa, self.text, len(self.text), self._failures_end
        winner, end, at, last = None, start, start, state
        while True:
            entered = state
            if state.tests:
                state = dfa.at_place(state, text, min(at, size))
            if state.winner is not None:
                winner, end, last = state.winner, at, entered
            if not state.threads or at > size or (at < failures_end and (state, at) in self._failures):
                break
            character = text[at] if at < size else ""
            state = state.edges.get(character) or dfa.move(state, character)
            at += 1
        dfa.budget.spend(1 + at - start)
        if at - end > _MEMO_SPACING:
            self._remember_failure(last, end, min(at, size))
        return winner, min(end, size)

    def _remember_failure(self, state: State, start: int, end: int) -> None:
        for at in range(start, end):
            state = self.dfa.at_place(state, self.text, at)
            if at > start and at % _MEMO_SPACING == 0:
                self._failures.add((state, at))
            state = state.edges[self.text[at]]
        self._failures_end = max(self._failures_end, end)
