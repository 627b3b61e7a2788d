"""The names that the grammars on the disk define. This runs in the worker, which remembers what it has read."""

import os
from collections import deque
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.document import Document
from grammar_ls.ide.matching import best_matches
from grammar_ls.ide.outline import entries
from grammar_ls.notations.imports import load_from_disk
from grammar_ls.notations.reading import read
from grammar_ls.notations.registry import suffixes
from grammar_ls.server.disk import stamp
from grammar_ls.text.lines import Unit

_SKIPPED_FOLDERS = ("node_modules", "site-packages", "__pycache__")


class Hit(NamedTuple):
    name: str
    is_rule: bool
    path: Path
    line: int
    column: int


_cache: dict[Path, tuple[object, list[Hit]]] = {}


def search_folders(
    _: Document, folders: list[Path], opened: Container[Path | None], query: str, unit: Unit, encoding: str | None
) -> tuple[list[Hit], bool]:
    """The best hits in files that are not open, and whether every file was searched."""
    paths, complete = _grammars(folders)
    for gone in _cache.keys() - set(paths):
        del _cache[gone]
    hits: list[Hit] = []
    room = limits.WORKSPACE_SIZE
    for path in paths:
        if path in opened or not (version := stamp(path)):
            continue
        if (size := version[1]) > room:
            complete = False
            continue
        room -= size
        if path not in _cache or _cache[path][0] != (version, encoding):
            _cache[path] = (version, encoding), _defined_in(path, unit, encoding)
        hits += _cache[path][1]
    best = best_matches(query, ((hit.name, hit) for hit in hits), limits.WORKSPACE_SYMBOLS)
    return [hit for _, hit in best], complete


def _grammars(folders: list[Path]) -> tuple[list[Path], bool]:
    """The grammar files, breadth first, and whether that is all. Hidden, installed and linked folders are skipped."""
    found: dict[Path, None] = {}
    pending, room = deque(folders), limits.WORKSPACE_ENTRIES
    while pending:
        try:
            with os.scandir(pending.popleft()) as listing:
                for entry in listing:
                    if (room := room - 1) < 0:
                        return list(found), False
                    if entry.is_dir(follow_symlinks=False):
                        if not entry.name.startswith(".") and entry.name not in _SKIPPED_FOLDERS:
                            pending.append(Path(entry.path))
                    elif entry.name.endswith(suffixes()):
                        found[Path(entry.path)] = None
        except OSError:
            continue
    return list(found), True


def _defined_in(path: Path, unit: Unit, encoding: str | None) -> list[Hit]:
    grammar = read(load_from_disk(path, encoding) or "", None, path).grammar
    return [
        Hit(entry.name, entry.is_rule, path, *grammar.lines.position(offset + entry.selection.start, unit))
        for block, offset in zip(grammar.blocks, grammar.offsets, strict=False)
        for entry in entries(block)
    ]
