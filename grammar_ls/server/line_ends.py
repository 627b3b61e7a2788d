"""Editors that do not count lines as LSP does.

In LSP, a carriage return (CR) always ends a line. Vim and Emacs keep it as a character of the line when a file has
mixed line ends. The server follows their changes by their own count, so that both keep the same text. While that text
has a CR with no line feed after it, the two number its lines differently, and the server sends no edit.
"""

import re

from lsprotocol import types

from grammar_ls.text.lines import LineIndex, Unit

_KEEP_CR = re.compile(r"vim|emacs|eglot|\bale\b", re.IGNORECASE)


def keeps_cr(client: str) -> bool:
    """Whether the client of this name keeps a CR inside its lines."""
    return bool(_KEEP_CR.search(client))


def offset_keeping_cr(lines: LineIndex, position: types.Position, unit: Unit) -> int:
    """The offset of a position in an editor where only a line feed ends a line."""
    text = lines.text
    # With no line feed at all, an editor may have taken CR for the file's line end.
    if "\r" not in text or position.line < 0 or (position.line > 0 and "\n" not in text):
        return lines.offset(position.line, position.character, unit)
    parts = text.split("\n", position.line + 1)
    if position.line >= len(parts):
        return len(text)
    start = sum(map(len, parts[: position.line])) + position.line
    return start + LineIndex(parts[position.line].replace("\r", " ")).offset(0, position.character, unit)


def warning(name: str, text: str, client: str) -> str:
    """Why a file with a lone CR is not edited, and the cure."""
    lone = re.search(r"\r(?!\n)", text)
    line = text.count("\n", 0, lone.start() if lone else 0) + 1
    cure = r"Run :%s/\r$//e | %s/\r/\r/ge" if "vim" in client.lower() else "Replace each by a line break"
    return (
        f"{name} has mixed line ends, so grammar-ls does not edit it: "
        f"your editor keeps a carriage return (^M) inside line {line}. {cure}"
    )
