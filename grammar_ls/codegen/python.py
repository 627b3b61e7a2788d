"""Pieces of Python source. All text from a grammar passes through here, and none of it goes into a comment."""

import re
from collections.abc import Iterable, Sequence
from importlib.resources import files
from string import Template
from textwrap import wrap
from unicodedata import normalize

from grammar_ls.text.escaping import printable

WIDTH = 88
INDENT = "    "

_LONGEST_NAME = 48


def filled(template: str, **parts: str) -> str:
    text = files(__package__).joinpath("templates", f"{template}.txt").read_text(encoding="utf-8")
    return Template(text).substitute(parts).rstrip("\n")


def string(text: str) -> str:
    quote = "'" if text.count('"') > text.count("'") else '"'
    return quote + "".join(f"\\{char}" if char == quote else repr(char)[1:-1] for char in text) + quote


def raw_string(text: str) -> str:
    """For a pattern, which never ends in a lone backslash."""
    quote = "'" if '"' in text else '"'
    return f"r{quote}{text}{quote}" if text.isprintable() and quote not in text else string(text)


def docstring(lines: Sequence[str], depth: int) -> list[str]:
    indent = INDENT * depth
    room = WIDTH - len(indent)
    wrapped = [part for line in lines for part in wrap(printable(line), room - 6, subsequent_indent=INDENT * 2) or [""]]
    escaped = [line.replace("\\", "\\\\").replace('"""', '\\"\\"\\"') for line in wrapped]
    if len(escaped) == 1 and not escaped[0].endswith(('"', "\\")):
        return [f'{indent}"""{escaped[0]}"""']
    return [line and indent + line for line in ('"""', *escaped, '"""')]


def bracketed(opening: str, items: Sequence[str], closing: str, depth: int = 0) -> list[str]:
    """On one line where that fits, and else with a line for each item."""
    indent = INDENT * depth
    if len(line := f"{indent}{opening}{', '.join(items)}{closing}") <= WIDTH or not items:
        return [line]
    return [indent + opening, *(f"{indent}{INDENT}{item}," for item in items), indent + closing]


def call_lines(opening: str, arguments: Sequence[str], closing: str, depth: int) -> list[str]:
    """As `bracketed`, but with all the arguments on one line of their own where that fits."""
    lines, indent = bracketed(opening, arguments, closing, depth), INDENT * depth
    if len(lines) > 1 and (len(joined := f"{indent}{INDENT}{', '.join(arguments)}") <= WIDTH or len(arguments) == 1):
        return [indent + opening, joined, indent + closing]
    return lines


def exploded(opening: str, rows: Iterable[list[str]], closing: str) -> str:
    """A constant with a line, or several, for each entry."""
    lines = [line for row in rows for line in row]
    return "\n".join([opening, *lines, closing]) if lines else opening + closing


def set_constant(target: str, members: list[str]) -> str:
    return "\n".join(bracketed(f"{target} = {{", members, "}")) if members else f"{target} = set()"


class Identifiers:
    """Gives out each name once."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def fresh(self, prefix: str, text: str) -> str:
        """The prefix keeps it apart from keywords and from the names of the templates."""
        plain = normalize("NFKC", re.sub("['′’]", "_prime", text))
        words = "".join(char if f"_{char}".isidentifier() and char.isprintable() else " " for char in plain).split()
        name = stem = normalize("NFKC", f"{prefix}_{'_'.join(words)[:_LONGEST_NAME] or 'rule'}")
        while name in self._uses:
            self._uses[stem] += 1
            name = f"{stem}_{self._uses[stem]}"
        self._uses[name] = 1
        return name
