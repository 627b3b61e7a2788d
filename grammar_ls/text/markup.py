"""Text for an editor's pop-up, in Markdown or plain. All that comes from a grammar goes through `code` or `block`."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from grammar_ls.text.escaping import printable


class Markup(NamedTuple):
    markdown: bool

    def code(self, text: str) -> str:
        text = printable(text)
        if not self.markdown:
            return text
        fence, space = _fence(text, 1), " " * (text[:1] in "` " or text[-1:] in "` ")
        return f"{fence}{space}{text}{space}{fence}"

    def phrase(self, text: str) -> str:
        """Several symbols within a sentence, where plain text too must show where they end."""
        return self.code(text) if self.markdown else f"“{self.code(text)}”"

    def block(self, lines: Iterable[str], language: str = "text") -> str:
        text = "\n".join(printable(line.expandtabs(4)) for line in lines)
        fence = _fence(text, 3)
        return f"{fence}{language}\n{text}\n{fence}" if self.markdown else text

    def strong(self, marked: str) -> str:
        return f"**{marked}**" if self.markdown else marked

    def sections(self, sections: Iterable[str]) -> str:
        return ("\n\n---\n\n" if self.markdown else "\n\n").join(sections)


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])
