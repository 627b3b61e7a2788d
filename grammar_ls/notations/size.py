"""The check that a text is not too large. It runs first, as reading is what takes the memory."""

import re
from itertools import islice

from grammar_ls import limits
from grammar_ls.text.edits import difference


class TooLarge(Exception):
    def __init__(self, most: int, what: str) -> None:
        super().__init__(f"this file has more than {most:,} {what}, and is not analysed")


def count_words(text: str, old_text: str = "", old_count: int | None = None) -> int | None:
    """The words and signs of a text, or None if it is too short to have too many. Raises `TooLarge`."""
    if len(text) > limits.FILE_SIZE:
        raise TooLarge(limits.FILE_SIZE, "characters")
    if len(text) <= limits.FILE_WORDS:
        return None
    if old_count is None:
        count = _count(text, 0, len(text))
    else:
        start, end, inserted = difference(old_text, text)
        count = old_count - _count(old_text, start, end) + _count(text, start, start + len(inserted))
    if count > limits.FILE_WORDS:
        raise TooLarge(limits.FILE_WORDS, "words and signs")
    return count


def _count(text: str, start: int, end: int) -> int:
    """In the whole lines around `start:end`, and no further than the limit."""
    start, end = text.rfind("\n", 0, start) + 1, text.find("\n", end) % (len(text) + 1)
    words = re.compile(r"""["'<]?\w++["'>]?|[-:=>]++|\S""").finditer(text, start, end)
    return sum(1 for _ in islice(words, limits.FILE_WORDS + 1))
