"""Which reader a text gets: the one that it names, else that of its ending, else what its text shows.

This runs on every keystroke, so it looks only at both ends of the text.
"""

import re
from functools import cache
from importlib import import_module
from itertools import chain
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from grammar_ls.notations.detection import unsupported
from grammar_ls.notations.detection.lines import other_text
from grammar_ls.notations.evidence import LINE, Evidence, Rank
from grammar_ls.notations.native.syntax import fenced_rules, without_spaces_in_names
from grammar_ls.notations.registry import NATIVE_NOTATIONS, TOOL_NOTATIONS

NATIVE = "native"
UNSUPPORTED = "unsupported"

_ENDS = 24_000, 6_000
"""Characters looked at, from the start and from the end."""


class Verdict(NamedTuple):
    notation: str
    """`native`, a tool's notation, or `unsupported`."""
    looks_like: str = ""
    """What an unsupported file seems to be, fit to follow "this looks like"."""


@cache
def _modules() -> list[ModuleType]:
    packages = dict.fromkeys(name.rstrip("0123456789") for name in TOOL_NOTATIONS)
    return [*(import_module(f"grammar_ls.notations.{package}.evidence") for package in packages), unsupported]


@cache
def _evidence() -> list[Evidence]:
    """All rows by rank. Within one, the notations that are read come first."""
    return sorted((row for module in _modules() for row in module.EVIDENCE), key=lambda row: row.rank)


def detect(text: str, path: Path | None = None) -> Verdict:
    seen = _window(text)
    if "%notation" in seen and (
        named := re.search(rf"{LINE}(?:(?:#+|//|/?\*+|\(\*)[ \t]*+)?%notation[ \t]++(\w+)", seen)
    ):
        if named[1] in TOOL_NOTATIONS:
            return Verdict(named[1])
        if named[1] in NATIVE_NOTATIONS:
            return Verdict(NATIVE)
    if _binary(seen[:4096]):
        return Verdict(UNSUPPORTED, "binary data")
    name = _by_ending(path.suffix.lower() if path else "", seen) or _by_text(text, seen)
    if name in TOOL_NOTATIONS:
        return Verdict(name)
    return Verdict(UNSUPPORTED, name) if name else Verdict(NATIVE)


def _by_ending(ending: str, seen: str) -> str:
    namesakes = (str(row.notation) for row in unsupported.NAMESAKES.get(ending, ()) if row.holds(seen))
    own = (module.ENDINGS[ending] for module in _modules() if ending in module.ENDINGS)
    return next(chain(namesakes, own), "")


def _by_text(text: str, seen: str) -> str:
    """A tool's notation, what an unsupported file looks like, or nothing for a native one."""
    seen = _without_block_comments(seen)
    # In Markdown, the prose and the examples in other languages tell nothing about the rules.
    fenced = fenced_rules(text)
    rules = _without_block_comments(_window(fenced)) if fenced else seen
    found = next((row.notation for row in _evidence() if row.holds(rules if row.rank >= Rank.RULES else seen)), None)
    if callable(found):
        return found(seen, text)
    return found or (other_text(rules) and other_text(without_spaces_in_names(rules)))


def _window(text: str) -> str:
    head, tail = _ENDS
    if len(text) > head + tail:
        text = text[:head] + "\n" + text[-tail:].replace("\r", "\n").partition("\n")[2]
    for odd, plain in ("\r\n", "\n"), ("\r", "\n"), ("\xa0", " "), ("\u202f", " "), ("\u200b", ""), ("\ufeff", ""):
        if odd[0] in text:
            text = text.replace(odd, plain)
    return f"\n{text}\n"


def _binary(text: str) -> bool:
    controls = sum(map(text.count, "\0\1\2\3\4\5\6\7\b\x0e\x0f\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19"))
    return controls > 2 and controls * 50 > len(text)


def _without_block_comments(text: str) -> str:
    """Drop the block comments that begin a line. Elsewhere their sign may stand in a string."""
    for opening, closing in ("/*", "*/"), ("(*", "*)"):
        if opening in text and (end := text.rfind(closing) + 2) > 1:
            comments = rf"(?s){LINE}(?:{re.escape(opening)}.*?(?:{re.escape(closing)}|\Z)[ \t]*+)++"
            text = re.sub(comments, "\n", text[:end]) + text[end:]
    return text
