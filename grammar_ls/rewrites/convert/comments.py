"""A grammar's comments, each with the rule or token that it belongs to."""

import re
from collections import defaultdict

from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule
from grammar_ls.text.lines import LINE_END

HEADER = ""


class Comments:
    """Each is kept as its lines of text, without the signs that made it a comment."""

    def __init__(self, grammar: Grammar) -> None:
        self.above: defaultdict[str, list[str]] = defaultdict(list)
        """By the key of a rule or token, or `HEADER` for those at the top."""
        self.beside: defaultdict[str, dict[int, list[str]]] = defaultdict(dict)
        """By the key of a rule and the index of an alternative."""
        self.set_apart: set[str] = set()
        """The rules that have an empty line before them."""
        self.waiting: list[str] = []
        for file in (grammar, *grammar.imports):
            self._read(file)

    def _read(self, file: Grammar) -> None:
        gap, counts = "", dict[str, int]()
        for block in file.blocks:
            key = _subject(block)
            start, end = (block.start, block.end) if isinstance(block, Rule) else _extent(block)
            for comment in (comment for comment in block.comments if comment.end <= start):
                self.waiting += _lines(block.text[slice(*comment)])
            if key or block.declarations:
                on_top = not self.above and (
                    not isinstance(block, Rule) or _has_empty_line(gap[-20:] + block.text[:start][-20:])
                )
                self.above[HEADER if on_top else key or HEADER] += self.waiting
                self.waiting = []
            elif file.native and end > start:
                self.waiting += _lines(block.text[start:end])  # A title, or the text of a Markdown file.
            if key and _has_empty_line(gap + block.text[:start]):
                self.set_apart.add(key)
            for first, last in (comment for comment in block.comments if comment.end > start):
                lines = _lines(block.text[first:last])
                if not key or LINE_END.search(block.text, end, first):
                    self.waiting += lines
                elif isinstance(block, Rule) and (index := sum(own.start <= first for own in block.alternatives)):
                    self.beside[key].setdefault(counts.get(key, 0) + index - 1, []).extend(lines)
                else:
                    self.above[key] += lines
            if isinstance(block, Rule):
                counts[key] = counts.get(key, 0) + len(block.alternatives)
            gap = block.text[end:] if end > start else gap + block.text

    def take(self, key: str) -> list[str]:
        """All that is left of a rule or token."""
        return [*self.above.pop(key, ()), *(line for lines in self.beside.pop(key, {}).values() for line in lines)]

    def rest(self) -> list[str]:
        return [line for key in [*self.above, *self.beside] for line in self.take(key)] + self.waiting


def _subject(block: Block) -> str:
    if isinstance(block, Rule):
        return block.name.key
    return next((entry.symbol.key for entry in block.declarations if isinstance(entry, Terminal)), "")


def _extent(block: Block) -> tuple[int, int]:
    """Where the text of a block lies that is neither spacing nor a comment."""
    text = block.text
    for start, end in block.comments:
        text = text[:start] + " " * (end - start) + text[end:]
    return len(text) - len(text.lstrip()), len(text.rstrip())


def _has_empty_line(text: str) -> bool:
    return bool(re.search(r"\n[ \t]*\r?\n|\r[ \t]*\r", text))


def _lines(comment: str) -> list[str]:
    """A directive in another tool's comment is written as a directive, and a code fence not at all."""
    inner = re.sub(r"\A(?:#+|//+|[/(]\*+) ?|\s*\*+[/)]\Z", "", comment)
    lines = [re.sub(r"\A\s*\*(?: |\Z)", "", line).rstrip() for line in LINE_END.split(inner)]
    kept = [line for line in lines if not re.match(r"\s*(?:%(?:notation|accept|reject)\b|```|~~~)", line)]
    return "\n".join(kept).strip("\n").split("\n") if any(kept) else []
