"""Text from a grammar file, made safe to show."""

import re

# Control characters could drive a terminal, and the direction marks could reorder what it shows.
_UNPRINTABLE = {code: chr(0x2400 + code) for code in range(32)} | dict.fromkeys(
    [*range(0x7F, 0xA0), 0x2028, 0x2029, *range(0x202A, 0x202F), *range(0x2066, 0x206A)], "\ufffd"
)
_UNPRINTABLE[ord("\t")] = " "


def printable(text: str) -> str:
    """One line for a terminal, of the same length."""
    return text if text.isprintable() else text.translate(_UNPRINTABLE).encode(errors="replace").decode()


def without_links(text: str) -> str:
    """A message for an editor's notification. VS Code would make `[text](command:name)` a link that runs a command."""
    return "\n".join(map(printable, text.replace("](", "] (").split("\n")))


def without_log_commands(text: str) -> str:
    """Lines for a CI log. GitHub's runner obeys `::` at the start of a line, and `##[` anywhere in one.

    One sign of each becomes a look-alike, so that columns stay where they are.
    """
    if "::" in text:  # Colours do not count, since they are taken out where the output is no terminal.
        text = re.sub(r"(?m)^((?:[^\S\n]|\x1b\[[\d;]*m)*):(?=:)", r"\1∶", text)
    return text.replace("##[", "#♯[")


def dot_text(text: str) -> str:
    """Graphviz reads character entities in any label, so `&` is escaped too."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
