"""Text that looks the same is the same, however it was typed or pasted."""

import unicodedata

INVISIBLE = "\u200b\u200c\u200d\u2060\ufeff\xad"

_PLAIN = str.maketrans({"\xa0": " "} | dict.fromkeys(INVISIBLE))


def clean(text: str) -> str:
    """Compose accents, drop what has no width, and make no-break spaces plain."""
    return text if text.isascii() else unicodedata.normalize("NFC", text.translate(_PLAIN))
