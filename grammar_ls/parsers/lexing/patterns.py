"""Read a `%token` pattern, in the syntax of Python's `re`, into a program that runs without backtracking.

Only the structure is read here. What matches one character, or none, is left to `re`, which needs no search for that.
"""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from grammar_ls import limits
from grammar_ls.grammar.characters import Chars


class PatternError(Exception):
    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.start, self.end = start, end


class Instruction(NamedTuple):
    """One step of a nondeterministic automaton.

    `take` reads a character that `atom` matches, and `test` goes on where `atom` matches without reading. `go`
    branches, as does `lazy` at a non-greedy repeat. `call` enters the fragment that `atom` names, and `return` ends it.
    """

    operation: Literal["take", "test", "go", "lazy", "call", "return"]
    atom: str | Chars = ""
    jumps: tuple[int, ...] = (1,)
    """Relative to this instruction, the preferred one first."""


Program = list[Instruction]

_CLASS = r"\[\^?+\]?+(?:\\.|[^\]\\])*+\]"
_ESCAPE = r"\\(?:x\w{0,2}|u\w{0,4}|U\w{0,8}|N\{[^}]*\}|0[0-7]{0,2}|[0-7]{3}|.)"
_ATOM = re.compile(rf"(?s){_CLASS}|{_ESCAPE}|.")
_LOOKAROUND = re.compile(rf"(?s)\(\?<?[=!](?:{_CLASS}|{_ESCAPE}|[^()*+?{{\[\\])*+\)")
_OPENING = re.compile(r"\((?:\?P<\w+>|\?([aimsux]*(?:-[imsx]+)?):|(?!\?))")
_FLAGS = re.compile(r"\(\?([aimsux]+)\)")
_REPEAT = re.compile(r"(?:[*+?]|\{(?:([0-9]+)|([0-9]*),([0-9]*))\})([?+]?)")
_LAYOUT = re.compile(r"(?:[ \t\n\r\f\v]|#[^\n]*)*")
_PLACES = ("^", "$", r"\A", r"\Z", r"\b", r"\B")


@lru_cache(maxsize=1024)
def read_pattern(source: str) -> Program:
    """Raises PatternError."""
    reader = _Reader(source)
    program = reader.choice(0)
    if reader.at < len(source):
        raise PatternError("this `)` closes no group; write `\\)` for the character", reader.at, reader.at + 1)
    _compile(source, 0, len(source))
    return program


def unambiguous(source: str) -> str:
    """The same pattern, without what `re` warns may come to mean set operations."""

    def escaped(atom: re.Match[str]) -> str:
        if atom[0][0] != "[":
            return atom[0]
        return "[" + re.sub(r"(?s)(\\.)|(^\[|([-&~|])(?=\3))", lambda sign: sign[1] or "\\" + sign[2], atom[0][1:])

    return _ATOM.sub(escaped, source)


def scoped(source: str) -> str:
    """The same pattern in a form that can stand inside another: its leading flags hold for it alone."""
    flags = _FLAGS.match(source := unambiguous(source))
    return f"(?{flags[1]}:{source[flags.end() :]}{chr(10) * ('x' in flags[1])})" if flags else source


def _compile(source: str, start: int, end: int) -> None:
    try:
        re.compile(unambiguous(source))
    except (re.error, OverflowError, ValueError) as error:
        raise PatternError(getattr(error, "msg", str(error)), start, end) from None


class _Reader:
    def __init__(self, source: str) -> None:
        self.source = source
        flags = _FLAGS.match(source)
        self.at = flags.end() if flags else 0
        self.flags = [flags[1] if flags else ""]

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.source, self.at):
            self.at = match.end()
        return match

    def next_character(self) -> str:
        """Under the flag `x`, it first passes over spacing and comments."""
        if "x" in next((flags for flags in reversed(self.flags) if "x" in flags), "").partition("-")[0]:
            self.take(_LAYOUT)
        return self.source[self.at : self.at + 1]

    def bound(self, size: int, start: int) -> None:
        if size > limits.PATTERN_SIZE:
            message = f"with its repeats written out, this has more than {limits.PATTERN_SIZE:,} parts"
            raise PatternError(message, start, self.at)

    def choice(self, depth: int) -> Program:
        start = self.at
        program = self.sequence(depth)
        while self.source.startswith("|", self.at):
            self.at += 1
            other = self.sequence(depth)
            program = [go(1, len(program) + 2), *program, go(len(other) + 1), *other]
            self.bound(len(program), start)
        return program

    def sequence(self, depth: int) -> Program:
        start = self.at
        program: Program = []
        while self.next_character() not in ("", "|", ")"):
            part = self.group(depth) if self.source[self.at] == "(" else self.atom()
            self.next_character()
            program += self.repeated(part, repeat) if (repeat := self.take(_REPEAT)) else part
            self.bound(len(program), start)
        return program

    def group(self, depth: int) -> Program:
        start = self.at
        if lookaround := self.take(_LOOKAROUND):
            return self.single("test", lookaround)
        opening = self.take(_OPENING)
        if not opening:
            if self.source.startswith(("(?=", "(?!", "(?<=", "(?<!"), start):
                raise PatternError("a lookahead or lookbehind may hold no group and no repeat", start, start + 3)
            raise PatternError(f"`{self.source[start : start + 3]}` is not supported here", start, start + 3)
        if depth >= limits.NESTING_DEPTH // 2:
            raise PatternError("groups are nested too deeply", start, self.at)
        self.flags.append(opening[1] or "")
        program = self.choice(depth + 1)
        self.flags.pop()
        if self.at == len(self.source):
            raise PatternError("expected `)` to close this group; write `\\(` for the character", start, start + 1)
        self.at += 1
        return program

    def atom(self) -> Program:
        start = self.at
        if self.take(_REPEAT):
            sign = self.source[start]
            raise PatternError(f"`{sign}` has nothing to repeat; write `\\{sign}` for the character", start, self.at)
        atom = self.take(_ATOM)
        assert atom
        if re.fullmatch(r"\\[1-9]", atom[0]):
            raise PatternError("back references are not supported", *atom.span())
        if posix := re.search(r"\[:[a-z]+:\]", atom[0][1:]):
            raise PatternError(f"`{posix[0]}` is not supported; write a range such as `a-z`", *atom.span())
        return self.single("test" if atom[0] in _PLACES else "take", atom)

    def single(self, operation: Literal["take", "test"], match: re.Match[str]) -> Program:
        atom = match[0]
        for flags in filter(None, reversed(self.flags)):
            atom = f"(?{flags}:{atom})"
        _compile(atom, *match.span())
        return [Instruction(operation, unambiguous(atom))]

    def repeated(self, body: Program, repeat: re.Match[str]) -> Program:
        if repeat[4] == "+":
            raise PatternError("possessive repeats are not supported", *repeat.span())
        counts = (repeat[1] or repeat[2] or "0", repeat[1] or repeat[3])
        least, most = {"*": ("0", ""), "+": ("1", ""), "?": ("0", "1")}.get(repeat[0][0], counts)
        self.bound(max(int(least[:9]), int(most[:9] or 0)) * (len(body) + 1), repeat.start())

        def either(more: int, enough: int) -> Instruction:
            return Instruction("lazy", jumps=(enough, more)) if repeat[4] else go(more, enough)

        program = body * int(least)
        if most:
            for left in range(int(most) - int(least), 0, -1):
                program += [either(1, left * (len(body) + 1)), *body]
            return program
        again = either(-len(body), 1)
        return [*program, again] if program else [either(1, len(body) + 2), *body, again]


def go(*jumps: int) -> Instruction:
    return Instruction("go", jumps=jumps)
