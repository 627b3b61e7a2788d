"""The files that share a symbol: those that a grammar draws on, and those that draw on it."""

import re
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.grammar.declarations import GrammarName
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.occurrences import occurrences
from grammar_ls.notations.detection import detect
from grammar_ls.notations.imports import SUFFIXES, Loader, follow_imports
from grammar_ls.notations.reading import read


class Sharing(NamedTuple):
    wholes: list[Grammar]
    """Each grammar that knows the symbol, with its imports. The one that was asked about is first."""
    files: list[Grammar]
    """Each file in which the key means this symbol, once."""
    complete: bool = True
    """False if there were too many files to look at."""


def sharing(grammar: Grammar, key: str, load: Loader, open_paths: Iterable[Path] = ()) -> Sharing:
    """Files that are not on the disk yet, or lie elsewhere, are found only through `open_paths`."""
    # A file that only gives its tokens keeps its rules to itself.
    is_rule = key in grammar.rules or (grammar.notation.name.startswith("antlr") and key[0].islower())

    def scope(whole: Grammar) -> dict[Path | None, Grammar]:
        return {file.path: file for file in (whole, *whole.imports) if file.gives_rules or not is_rule}

    wholes, files = [grammar], scope(grammar)
    paths, complete = _neighbours(grammar, files, open_paths)
    texts = {path: text for path in paths if (text := load(path))}
    linked: dict[Path, Grammar] = {}
    count = 0
    while texts and count < len(wholes):
        count = len(wholes)
        holders = {path for path, file in files.items() if any(occurrences(file, key))}
        named = _naming_any(files.values())
        for path, text in list(texts.items()):
            if path not in linked and path not in files and _may_draw_on(grammar, text, named):
                linked[path] = follow_imports(read(text, None, path).grammar, load).grammar
            if path in linked and not holders.isdisjoint(own := scope(linked[path])):
                wholes.append(linked[path])
                files |= {other: file for other, file in own.items() if other not in files}
                del texts[path]
    return Sharing(wholes, list(files.values()), complete)


def _neighbours(grammar: Grammar, files: Iterable[Path | None], open_paths: Iterable[Path]) -> tuple[list[Path], bool]:
    # A part of an LLgen grammar that holds only plain rules is read as a native file.
    plain = grammar.native and (grammar.arrow, grammar.terminator) == (":", ";")
    if grammar.path is None or not (plain or grammar.notation.name.startswith(("antlr", "llgen"))):
        return [], True
    found, complete = set(open_paths), True
    for folder in {path.parent for path in files if path}:
        library = folder.name == "imports" and folder.parent.name.startswith("antlr")
        try:
            entries = folder.parent.rglob("*") if library else folder.iterdir()
            paths = [*islice((path for path in entries if path.suffix in SUFFIXES), limits.FILES_SEARCHED + 2)]
        except OSError:
            continue
        found.update(paths)
        complete &= plain or len(paths) <= limits.FILES_SEARCHED + 1
    return sorted(found - {grammar.path}), complete


def _naming_any(files: Iterable[Grammar]) -> re.Pattern[str]:
    names = set()
    for file in files:
        names |= {entry.name for _, entry in file.declared(GrammarName)} | {file.path.stem if file.path else ""}
    return re.compile(rf"\b(?:{'|'.join(map(re.escape, names - {''}))})(?:Lexer|Parser)?\b")


def _may_draw_on(grammar: Grammar, text: str, named: re.Pattern[str]) -> bool:
    """Spares the reading of files that cannot."""
    if grammar.notation.name.startswith("antlr"):
        return any(word in text for word in ("import", "Vocab", "extends")) and bool(named.search(text))
    return detect(text).notation == "llgen"
