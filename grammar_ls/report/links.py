"""Links from the preview to places in the editor. Columns count UTF-16 units, as in LSP."""

from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place
from grammar_ls.text.lines import LineIndex


def range_of(lines: LineIndex, start: int, end: int) -> str:
    """A span as four numbers: the line and column of its start, and of its end."""
    return " ".join(str(number) for offset in (start, end) for number in lines.position(offset, "utf-16"))


def source_link(grammar: Grammar, place: Place) -> dict[str, str]:
    """The attributes of an element that clicks through to a place in the grammar or in one of its imports."""
    file = grammar.file_of(place.block)
    elsewhere = {"data-uri": file.path.absolute().as_uri()} if file is not grammar and file.path else {}
    return {"data-range": range_of(file.lines, *grammar.span(place))} | elsewhere
