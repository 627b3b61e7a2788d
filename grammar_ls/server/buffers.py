"""The files that are open in the editor. An edit changes only the text, which is parsed on the next request for it."""

import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from lsprotocol import types

from grammar_ls.document import Document
from grammar_ls.notations.imports import load_from_disk
from grammar_ls.server.disk import Stamp, stamp
from grammar_ls.server.files import OpenFile, Text, path_of
from grammar_ls.server.line_ends import offset_keeping_cr
from grammar_ls.settings import Settings
from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import LineIndex, Unit


class Buffer:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.path = path_of(text.uri)
        self.real_path = _real(self.path) if self.path else None
        self.file: OpenFile | None = None
        """The version that was read last."""
        self.outdated = True
        self.real_imports: set[str] = set()
        """The real path of each file that `file` asked for."""
        self.stamps: dict[Path, Stamp] = {}
        """The stamp of each file and folder that `file` read from the disk."""


class Buffers:
    def __init__(self, settings_for: Callable[[str, Path | None], Settings], on_outdated: Callable[[str], None]):
        self.unit: Unit = "utf-16"
        self.keeps_cr = False
        """Whether the editor keeps a carriage return inside its lines."""
        self._settings_for = settings_for
        self._on_outdated = on_outdated
        self._by_uri: dict[str, Buffer] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._by_uri))

    def __contains__(self, uri: str) -> bool:
        return uri in self._by_uri

    def open(self, uri: str, version: int, text: str) -> Text:
        buffer = self._by_uri[uri] = Buffer(Text(uri, version, LineIndex(text), self.unit))
        self._changed(buffer)
        return buffer.text

    def change(self, uri: str, version: int, changes: Iterable[types.TextDocumentContentChangeEvent]) -> None:
        buffer = self._by_uri.get(uri)
        if buffer is None:
            return
        text = Text(uri, version, buffer.text.lines, self.unit)
        for change in changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                lines = text.lines.edited(Edit(*self._span(text, change.range), change.text))
            else:
                lines = LineIndex(change.text)
            text = Text(uri, version, lines, self.unit)
        buffer.text = text
        self._changed(buffer)

    def _span(self, text: Text, where: types.Range) -> tuple[int, int]:
        if not self.keeps_cr:
            return text.span(where)
        start, end = sorted(offset_keeping_cr(text.lines, edge, self.unit) for edge in (where.start, where.end))
        return start, end

    def opened_as(self, path: Path) -> Text | None:
        """The editor's text of a file, under whichever name or link it was opened."""
        real = _real(path)
        same = [buffer for buffer in self._by_uri.values() if buffer.real_path == real]
        return min(same, key=lambda buffer: buffer.path != path).text if same else None

    def close(self, uri: str) -> None:
        if buffer := self._by_uri.pop(uri, None):
            self._changed(buffer)

    def _changed(self, buffer: Buffer) -> None:
        self._invalidate(buffer)
        for other in self._by_uri.values() if buffer.path else ():
            if not other.file or not buffer.path or other.outdated:
                continue
            if other.file.document.depends_on(buffer.path) or buffer.real_path in other.real_imports:
                self._invalidate(other)

    def _invalidate(self, buffer: Buffer) -> None:
        buffer.outdated = True
        self._on_outdated(buffer.text.uri)

    def invalidate_changed(self) -> None:
        """Mark as outdated each file whose settings have changed, or whose imports have changed on the disk."""
        for uri, buffer in self._by_uri.items():
            if buffer.file and (
                buffer.file.document.settings != self._settings_for(uri, buffer.path)
                or any(stamp(path) != known for path, known in buffer.stamps.items())
            ):
                self._invalidate(buffer)

    def is_current(self, file: OpenFile) -> bool:
        buffer = self._by_uri.get(file.uri)
        return buffer is not None and buffer.file is file and not buffer.outdated

    def last_read(self, uri: str) -> OpenFile | None:
        buffer = self._by_uri.get(uri)
        return buffer.file if buffer else None

    def get(self, uri: str) -> OpenFile | None:
        """The newest version of a file, or None if it is not open."""
        buffer = self._by_uri.get(uri)
        if buffer and buffer.outdated:
            # If reading fails, the next attempt starts from scratch and not from the same previous version.
            before, buffer.file = buffer.file, None
            buffer.file = self._read(buffer, before)
            buffer.outdated = False
        return buffer.file if buffer else None

    def _read(self, buffer: Buffer, before: OpenFile | None) -> OpenFile:
        text, path = buffer.text, buffer.path
        settings = self._settings_for(text.uri, path)
        known = buffer.stamps if before and before.document.settings.encoding == settings.encoding else {}
        unchanged = {other: before.loaded.get(other) for other in known if before}
        loaded: dict[Path, str | None] = {}
        open_imports: dict[Path, tuple[str, int]] = {}
        stamps: dict[Path, Stamp] = {}

        def load(other: Path) -> str | None:
            if held := self.opened_as(other):
                loaded[other], open_imports[other] = held.lines.text, (held.uri, held.version or 0)
            else:
                stamps[other] = stamp(other)
                same = other in known and known[other] == stamps[other]
                loaded[other] = unchanged[other] if same else load_from_disk(other, settings.encoding)
            return loaded[other]

        folder = stamp(path.parent) if path else None
        document = Document(text.lines.text, path, settings, load, before.document if before else None)
        document.grammar.take_lines(text.lines)
        if path and document.depends_on(path.parent):
            stamps[path.parent] = folder
        buffer.stamps, buffer.real_imports = stamps, set(map(_real, loaded))
        return OpenFile(text.uri, text.version, text.lines, text.unit, document, loaded, open_imports)


def _real(path: Path) -> str:
    """The same string for every name of a file: with links followed, and in one case on Windows."""
    try:
        return os.path.normcase(os.path.realpath(path))
    except (OSError, ValueError):
        return str(path)
