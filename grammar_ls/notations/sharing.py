"""The files that share a symbol: those that a grammar imports, and those that import it."""

from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.grammar.declarations import GrammarName
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.occurrences import occurrences
from grammar_ls.notations.imports import Loader, follow_imports, real_path
from grammar_ls.notations.reading import read
from grammar_ls.notations.registry import TOOL_NOTATIONS, notation_named
from grammar_ls.notations.tools.notation import ToolNotation


class Sharing(NamedTuple):
    """Where a symbol is known."""

    wholes: list[Grammar]
    """Each grammar that knows the symbol, with its imports. The one that was asked about is first."""
    files: list[Grammar]
    """Each file in which the key means this symbol, once, however many links lead to it."""
    complete: bool = True
    """False if there were too many files to look at."""


def sharing(grammar: Grammar, key: str, load: Loader, open_paths: Iterable[Path] = ()) -> Sharing:
    """Files that are not on the disk yet, or lie elsewhere, are found only through `open_paths`."""
    # A file that only gives its tokens keeps its rules to itself.
    is_rule = key in grammar.rules or (grammar.notation.case_marks_tokens and key[0].islower())

    def scope(whole: Grammar) -> dict[Path | None, Grammar]:
        found: dict[Path | None, Grammar] = {}
        for file in (whole, *whole.imports):
            if file.gives_rules or not is_rule:
                found.setdefault(file.path and real_path(file.path), file)
        return found

    wholes, files = [grammar], scope(grammar)
    tool = _tool_of(grammar)
    if not tool or grammar.path is None:
        return Sharing(wholes, list(files.values()))
    folders = {path.parent for real, file in files.items() for path in (real, file.path) if path}
    paths, complete = _neighbours(tool, folders)
    texts = {
        path: text for path in sorted(paths.union(open_paths)) if real_path(path) not in files and (text := load(path))
    }
    linked: dict[Path, Grammar] = {}
    count = 0
    while texts and count < len(wholes):
        count = len(wholes)
        holders = {path for path, file in files.items() if any(occurrences(file, key))}
        names = _names_of([*files.values()])
        for path, text in list(texts.items()):
            if path not in linked and real_path(path) not in files and tool.may_import(text, names):
                linked[path] = follow_imports(read(text, None, path).grammar, load).grammar
            if path in linked and not holders.isdisjoint(own := scope(linked[path])):
                wholes.append(linked[path])
                files |= {other: file for other, file in own.items() if other not in files}
                del texts[path]
    return Sharing(wholes, list(files.values()), complete or grammar.native)


def _tool_of(grammar: Grammar) -> ToolNotation | None:
    """The notation of the files that may import this one."""
    if isinstance(grammar.notation, ToolNotation):
        return grammar.notation
    tools = map(notation_named, TOOL_NOTATIONS)
    return next((tool for tool in tools if isinstance(tool, ToolNotation) and tool.may_include(grammar)), None)


def _neighbours(tool: ToolNotation, folders: set[Path]) -> tuple[set[Path], bool]:
    """The files that may import one from these folders, and whether that is all of them."""
    found, complete = set[Path](), True
    for folder in folders:
        try:
            entries = (path for path in tool.importers_near(folder) if path.suffix in tool.suffixes)
            paths = [*islice(entries, limits.FILES_SEARCHED + 2)]
        except OSError:
            continue
        found.update(paths)
        complete &= len(paths) <= limits.FILES_SEARCHED + 1
    return found, complete


def _names_of(files: list[Grammar]) -> set[str]:
    """The names by which other files may refer to these."""
    declared = {entry.name for file in files for _, entry in file.declared(GrammarName)}
    return declared | {file.path.stem for file in files if file.path}
