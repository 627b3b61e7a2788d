"""Text from a grammar file, made safe to show."""

# Control characters could drive a terminal, and the direction marks could reorder what it shows.
_UNPRINTABLE = {code: chr(0x2400 + code) for code in range(32)} | dict.fromkeys(
    [*range(0x7F, 0xA0), 0x2028, 0x2029, *range(0x202A, 0x202F), *range(0x2066, 0x206A)], "\ufffd"
)
_UNPRINTABLE[ord("\t")] = " "


def printable(text: str) -> str:
    """One line for a terminal, of the same length."""
    return text if text.isprintable() else text.translate(_UNPRINTABLE).encode(errors="replace").decode()


def dot_text(text: str) -> str:
    """Graphviz reads character entities in any label, so `&` is escaped too."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
