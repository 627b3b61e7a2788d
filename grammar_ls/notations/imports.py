"""Grammars that span several files. Each notation says which files belong together."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.caching import cached_per_object
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place
from grammar_ls.grammar.notation import Notation
from grammar_ls.notations.reading import Reading, read
from grammar_ls.notations.tools.notation import ToolNotation
from grammar_ls.text.files import FileError, read_file

Loader = Callable[[Path], str | None]
"""Gives the text of a file, or None if there is none."""

_Reader = Callable[[str, Reading | None, Path], Reading]


def load_from_disk(path: Path, encoding: str | None = None) -> str | None:
    try:
        return read_file(path, encoding).text if path.is_file() else None
    except (FileError, OSError):
        return None


def real_path(path: Path) -> Path:
    """The same path for every name of a file, with links followed."""
    try:
        return Path(os.path.realpath(path))
    except (OSError, ValueError):
        return path


class Linked(NamedTuple):
    """A grammar together with the files that it draws on."""

    grammar: Grammar
    paths: frozenset[Path] = frozenset()
    """Every file that was asked for, found or not, and every folder that was listed."""
    readings: tuple[tuple[tuple[Path, _Reader], Reading], ...] = ()

    def depends_on(self, path: Path) -> bool:
        """Whether changing, creating or deleting this other file may change the grammar."""
        return path != self.grammar.path and (
            path in self.paths or (path.suffix in self.grammar.notation.suffixes and path.parent in self.paths)
        )


def follow_imports(grammar: Grammar, load: Loader = load_from_disk, previous: Linked | None = None) -> Linked:
    """Add the other files to `grammar`. What is unchanged in them since `previous` keeps its blocks."""
    if not isinstance(grammar.notation, ToolNotation):
        return Linked(grammar)
    files = Files(grammar.notation, load, dict(previous.readings if previous else ()))
    linked = grammar.notation.link(grammar, files)
    if (
        len(linked.remarks) > len(grammar.remarks)
        and grammar.path
        and real_path(grammar.path).parent != real_path(grammar.path.parent)
    ):
        # What is missing beside a link may stand beside the file that it leads to.
        other = grammar.notation.link(replace(grammar, path=real_path(grammar.path)), files)
        linked = replace(other, path=grammar.path) if len(other.remarks) < len(linked.remarks) else linked
    return Linked(linked, frozenset(files.paths), tuple(files.readings.items()))


class Files:
    """Loads and reads the other files of one grammar, each once, and notes what the grammar thus depends on."""

    def __init__(self, notation: Notation, load: Loader, known: dict[tuple[Path, _Reader], Reading]) -> None:
        self._suffixes, self._load, self._known = notation.suffixes, load, known
        self._texts: dict[Path, str | None] = {}
        self.readings: dict[tuple[Path, _Reader], Reading] = {}
        self.paths: set[Path] = set()

    def text(self, path: Path) -> str | None:
        if path not in self._texts:
            self.paths.add(path)
            self._texts[path] = self._load(path)
        return self._texts[path]

    def grammar(self, path: Path, notations: tuple[Notation, ...], reader: _Reader = read) -> Grammar | None:
        """The file, if it is in one of these notations."""
        found = self._read(path, reader)
        return found if found and found.notation in notations else None

    def is_native(self, path: Path) -> bool:
        found = self._read(path, read)
        return bool(found and found.native)

    def _read(self, path: Path, reader: _Reader) -> Grammar | None:
        text, key = self.text(path), (path, reader)
        if text is None:
            return None
        if key not in self.readings:
            known = self._known.get(key)
            self.readings[key] = known if known and known.grammar.text == text else reader(text, known, path)
        return self.readings[key].grammar

    def beside(self, path: Path) -> list[Path]:
        """The other grammar files of its folder."""
        self.paths.add(path.parent)
        try:
            others = sorted(
                other for other in path.parent.iterdir() if other.suffix in self._suffixes and other != path
            )
        except OSError:
            return []
        return others[: limits.FILES_SEARCHED]


@cached_per_object
def tokens_only(file: Grammar) -> Grammar:
    """A file without its rules. It stays the same object while `file` does, and so keeps what it has cached."""
    return replace(file, gives_rules=False)


@cache
def reader_of(notation: Notation) -> _Reader:
    """A reader that takes any text to be in this notation."""
    return lambda text, previous, path: Reading(*notation.read(text, previous and previous.memo, path))


def first_problem(file: Grammar) -> str:
    """The message for an imported file that has a syntax error."""
    block, problem = next((block, problem) for block in file.blocks for problem in block.problems)
    line = file.line_number(Place.of(block, problem))
    return f"line {line} of `{file.path and file.path.name}` cannot be read: {problem.message}"
