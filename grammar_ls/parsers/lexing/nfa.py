"""Thompson's construction: the rules of a lexer as one program for a nondeterministic automaton."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import assert_never

from grammar_ls.grammar.characters import Chars
from grammar_ls.grammar.lexer import (
    Alternation,
    Concatenation,
    EndOfText,
    Expression,
    Lookahead,
    Pattern,
    Reference,
    Repetition,
    Text,
    TokenRule,
)
from grammar_ls.grammar.lexer_rules import without_left_recursion
from grammar_ls.parsers.lexing.patterns import Instruction, Program, go, read_pattern
from grammar_ls.parsers.lexing.regex import END_OF_TEXT, regex_source


class Nfa:
    """Each rule and each fragment is a stretch of `program` that ends in `return`."""

    def __init__(self, rules: Sequence[TokenRule], fragments: Mapping[str, Expression]) -> None:
        """Raises PatternError."""
        self.rules = rules
        self.fragments = fragments
        self.program: Program = []
        self.fragment_starts: dict[str, int] = {}
        self._called: list[str] = []
        self.starts = [self._append(rule.body) for rule in rules]
        while self._called:
            if (name := self._called.pop()) not in self.fragment_starts:
                body = without_left_recursion(name, fragments.get(name, Chars(())))
                self.fragment_starts[name] = self._append(body)

    def _append(self, body: Expression) -> int:
        start = len(self.program)
        self.program += [*self._compile(body), Instruction("return")]
        return start

    def return_address(self, call: int) -> int | None:
        """Where to go on after a call. None for a tail call, so that right recursion needs no stack."""
        at = call + 1
        while (step := self.program[at]).operation == "go" and len(step.jumps) == 1:
            at += step.jumps[0]
        return None if step.operation == "return" else at

    def _compile(self, expression: Expression) -> Program:
        match expression:
            case Chars():
                return [Instruction("take", expression)]
            case Text(value, ignore_case):
                return [_take(character, ignore_case) for character in value]
            case EndOfText():
                return [Instruction("take", END_OF_TEXT)]
            case Pattern(source):
                return read_pattern(source)
            case Lookahead():
                return [Instruction("test", regex_source(expression, self.fragments))]
            case Reference(name):
                self._called.append(name)
                return [Instruction("call", name)]
            case Concatenation(parts):
                return [step for part in parts for step in self._compile(part)]
            case Alternation(options):
                return _choice([self._compile(option) for option in options])
            case Repetition():
                return _repetition(self._compile(expression.body), expression)
            case _:
                assert_never(expression)


@lru_cache(maxsize=1024)
def _take(character: str, ignore_case: bool) -> Instruction:
    """Thousands of keywords share a few dozen of these."""
    one = Chars(((ord(character), ord(character)),))
    return Instruction("take", one.in_either_case() if ignore_case else one)


def _choice(options: list[Program]) -> Program:
    end = 1 + sum(len(option) + 1 for option in options)
    program, starts = [go()], []
    for option in options:
        starts.append(len(program))
        program += option
        program.append(go(end - len(program)))
    program[0] = go(*starts)
    return program


def _repetition(body: Program, repetition: Repetition) -> Program:
    def either(more: int, enough: int) -> Instruction:
        return go(more, enough) if repetition.greedy else Instruction("lazy", jumps=(enough, more))

    again = [] if repetition.repeat == "?" else [either(-len(body), 1)]
    skip = [] if repetition.repeat == "+" else [either(1, len(body) + len(again) + 1)]
    return [*skip, *body, *again]
