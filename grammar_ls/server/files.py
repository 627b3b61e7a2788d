"""One version of an open file, and its positions as the client counts them."""

import os
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote_to_bytes, urlsplit

from lsprotocol import types
from pygls.uris import from_fs_path, to_fs_path

from grammar_ls.document import Document
from grammar_ls.grammar.model import Block, Place
from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import LineIndex, Unit

Json = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Text:
    """The text of a file, open or not."""

    uri: str
    version: int | None
    """None if the file is not open."""
    lines: LineIndex
    unit: Unit

    def offset(self, position: types.Position) -> int:
        return self.lines.offset(position.line, position.character, self.unit)

    def span(self, where: types.Range) -> tuple[int, int]:
        """The offsets of a range, in order even if the client gave its end first."""
        start, end = self.offset(where.start), self.offset(where.end)
        return min(start, end), max(start, end)

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.lines.position(offset, self.unit))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def position_json(self, offset: int) -> Json:
        """A position as plain JSON, which is built and sent several times as fast as lsprotocol's objects."""
        line, column = self.lines.position(offset, self.unit)
        return {"line": line, "character": column}

    def range_json(self, start: int, end: int) -> Json:
        return {"start": self.position_json(start), "end": self.position_json(end)}

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.range(edit.start, edit.end), edit.text) for edit in edits]


@dataclass(frozen=True, eq=False)
class OpenFile(Text):
    """One analysed version of an open file. It is immutable, so a handler can hold it across an `await`."""

    document: Document
    loaded: Mapping[Path, str | None]
    """The text of every other file that the document asked for."""
    open_imports: Mapping[Path, tuple[str, int]]
    """The URI and version of those that are open."""

    def blocks_in(self, start: int, end: int) -> list[Block]:
        """The blocks that hold or touch this span."""
        grammar = self.document.grammar
        return grammar.blocks[max(bisect_left(grammar.offsets, start) - 1, 0) : bisect_right(grammar.offsets, end)]

    def locate(self, place: Place) -> tuple[Text, int, int]:
        """The file that holds `place`, which is this one or an imported one, and the offsets there."""
        grammar = self.document.grammar
        holder = grammar.file_of(place.block)
        if holder is grammar:
            return self, *grammar.span(place)
        assert holder.path is not None
        uri, version = self.open_imports.get(holder.path) or (uri_of(holder.path), None)
        return Text(uri, version, holder.lines, self.unit), *holder.span(place)

    def location(self, place: Place) -> types.Location:
        text, start, end = self.locate(place)
        return types.Location(text.uri, text.range(start, end))


def uri_of(path: Path) -> str:
    """The URI of a file. A name that is not UTF-8 is quoted byte by byte."""
    try:
        return str(from_fs_path(str(path)))
    except UnicodeError:
        return path.absolute().as_uri()


def path_of(uri: str) -> Path | None:
    """The path of a file, or None for a buffer that is no file, such as an untitled one."""
    uri = re.sub("(?i)^file://localhost/", "file:///", uri)
    try:
        name = to_fs_path(uri)
        if name and "\ufffd" in name and os.name == "posix":
            name = os.fsdecode(unquote_to_bytes(urlsplit(uri).path))
    except ValueError:
        return None
    return Path(name) if name else None
