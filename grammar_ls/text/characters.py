"""Unicode normalisation, and the width of text on a screen."""

import unicodedata

INVISIBLE = "\u200b\u200c\u200d\u2060\ufeff\xad"
SPACE = rf"(?:[^\S\r\n]|[{INVISIBLE}])"
"""A pattern for one space within a line, of any width."""

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_PLAIN = str.maketrans({"\xa0": " "} | dict.fromkeys(INVISIBLE))


def clean(text: str) -> str:
    """Compose accents, drop what has no width, and make no-break spaces plain."""
    return text if text.isascii() else unicodedata.normalize("NFC", text.translate(_PLAIN))


def cells(text: str) -> int:
    """The columns of a terminal or an editor that `text` takes."""
    if text.isascii():
        return len(text)
    visible = (char for char in text if unicodedata.category(char) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in visible)


def abridged(text: str, most: int) -> str:
    """Both ends of a long text, in whole words where it has any."""
    if len(text) <= most:
        return text
    head, tail = text[: most * 3 // 4], text[3 - most // 4 :]
    return f"{head.rpartition(' ')[0] or head} … {tail.partition(' ')[2] or tail}"


def truncated(text: str, most: int) -> str:
    """The beginning of a long text."""
    return text if len(text) <= most else f"{text[: most - 1]}…"


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)
