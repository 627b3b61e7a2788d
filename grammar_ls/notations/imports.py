"""Grammars that span several files: ANTLR's imports, vocabularies and inheritance, and LLgen's folders."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.grammar.declarations import GrammarName, Import, NameDeclaration, Start, TokenImport
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Block, Place, mentions
from grammar_ls.notations.reading import Reading, read
from grammar_ls.notations.registry import NATIVE_NOTATIONS
from grammar_ls.text.files import FileError, read_file

Loader = Callable[[Path], str | None]
"""Gives the text of a file, or None if there is none."""

_Reader = Callable[[str, Reading | None, Path], Reading]
SUFFIXES = (".g", ".g4", ".g3")
_ANTLR = ("antlr2", "antlr3", "antlr4")


def load_from_disk(path: Path, encoding: str | None = None) -> str | None:
    try:
        return read_file(path, encoding).text if path.is_file() else None
    except (FileError, OSError):
        return None


class Linked(NamedTuple):
    """A grammar together with the files that it draws on."""

    grammar: Grammar
    paths: frozenset[Path] = frozenset()
    """Every file that was asked for, found or not, and every folder that was listed."""
    readings: tuple[tuple[tuple[Path, _Reader], Reading], ...] = ()

    def depends_on(self, path: Path) -> bool:
        """Whether changing, creating or deleting this other file may change the grammar."""
        return path != self.grammar.path and (
            path in self.paths or (path.suffix in SUFFIXES and path.parent in self.paths)
        )


def follow_imports(grammar: Grammar, load: Loader = load_from_disk, previous: Linked | None = None) -> Linked:
    """Add the other files to `grammar`. What is unchanged in them since `previous` keeps its blocks."""
    if grammar.notation.name not in (*_ANTLR, "llgen"):
        return Linked(grammar)
    files = Files(load, dict(previous.readings if previous else ()))
    linked = _join_folder(grammar, files) if grammar.notation.name == "llgen" else _follow_names(grammar, files)
    return Linked(linked, frozenset(files.paths), tuple(files.readings.items()))


class Files:
    def __init__(self, load: Loader, known: dict[tuple[Path, _Reader], Reading]) -> None:
        self._load, self._known = load, known
        self._texts: dict[Path, str | None] = {}
        self.readings: dict[tuple[Path, _Reader], Reading] = {}
        self.paths: set[Path] = set()

    def text(self, path: Path) -> str | None:
        if path not in self._texts:
            self.paths.add(path)
            self._texts[path] = self._load(path)
        return self._texts[path]

    def grammar(self, path: Path, notations: tuple[str, ...], reader: _Reader = read) -> Grammar | None:
        text, key = self.text(path), (path, reader)
        if text is None:
            return None
        if key not in self.readings:
            known = self._known.get(key)
            self.readings[key] = known if known and known.grammar.text == text else reader(text, known, path)
        found = self.readings[key].grammar
        return found if found.notation.name in notations else None

    def beside(self, path: Path) -> list[Path]:
        self.paths.add(path.parent)
        try:
            others = sorted(other for other in path.parent.iterdir() if other.suffix in SUFFIXES and other != path)
        except OSError:
            return []
        return others[: limits.FILES_SEARCHED]


def _read_token_file(text: str, _: Reading | None, path: Path) -> Reading:
    from grammar_ls.notations.antlr.token_files import read_token_file

    return Reading(read_token_file(text, path))


def _read_llgen(text: str, previous: Reading | None, path: Path) -> Reading:
    from grammar_ls.notations.llgen import reader as llgen

    return Reading(*llgen.read(text, previous and previous.memo, path))


def _follow_names(root: Grammar, files: Files) -> Grammar:
    found: dict[Path | None, Grammar] = {root.path: root}
    remarks: dict[str, Remark] = {}
    lacks: set[str] = set()
    origins: dict[Path | None, Place] = {}
    for importer, place in _importers(root, files):
        found[importer.path], origins[importer.path] = importer, place
    # Imports come first, depth first as in ANTLR, so that a file that is named both ways gives its rules.
    for kinds in ((Import,), (Import, TokenImport)):
        pending = [(file, *entry) for file in found.values() for entry in _named(file, kinds)][::-1]
        while pending:
            file, block, entry = pending.pop()
            origin = origins.get(file.path) or Place(block, entry.start, entry.end)
            gives_rules = file.gives_rules and isinstance(entry, Import)
            other = _find(entry, file, root, files)
            if other is None:
                lacks |= {"rules", "tokens"} if gives_rules else {"tokens"}
                remarks.setdefault(entry.name, Remark("undefined-symbol", _not_found(entry, file, root), origin))
            elif other.path not in found:
                other = found[other.path] = other if gives_rules else replace(other, gives_rules=False)
                origins[other.path] = origin
                if gives_rules and other.broken:
                    remarks.setdefault(entry.name, Remark("syntax-error", first_problem(other), origin))
                pending += [(other, *entry) for entry in _named(other, kinds)][::-1]
    if len(found) == 1 and not remarks:
        return root
    imports = tuple(found.values())[1:]
    # A parser grammar may show no sign of ANTLR 4 but its lexer.
    notation = next((other.notation for other in imports if other.notation.name == "antlr4"), root.notation)
    said = (*root.remarks, *remarks.values())
    return replace(root, notation=notation, imports=imports, remarks=said, lacks=frozenset(lacks))


def _importers(root: Grammar, files: Files) -> Iterator[tuple[Grammar, Place]]:
    """The grammar that imports `root`, the one that imports that, and so on. A part may use the rules of the whole."""
    whole = any((entry.name, entry.value) == ("class", "") for _, entry in root.options) or any(
        root.declared(TokenImport)
    )
    if root.notation.name == "antlr2" or root.path is None or whole:
        return
    for block, header in islice(root.declared(GrammarName), 1):
        name, paths = header.name, files.beside(root.path)
        if root.path.parent.name == "imports":
            paths += files.beside(root.path.parent)
        for _ in range(len(paths)):
            texts = ((path, files.text(path) or "") for path in paths)
            others = (files.grammar(path, _ANTLR[1:]) for path, text in texts if "import" in text and name in text)
            importer = next((other for other in others if other and name in _names(other, Import)), None)
            if importer is None or importer.path is None:
                return
            yield importer, Place(block, header.start, header.end)
            name = importer.path.stem
            paths.remove(importer.path)


def _names(file: Grammar, kind: type[NameDeclaration]) -> list[str]:
    return [entry.name for _, entry in file.declared(kind)]


def _named(file: Grammar, kinds: tuple[type[NameDeclaration], ...]) -> Iterator[tuple[Block, NameDeclaration]]:
    """Where `file` names another. One class of a file may name another of the same file."""
    return (entry for entry in file.declared(*kinds) if entry[1].name not in _names(file, GrammarName))


def _find(entry: NameDeclaration, file: Grammar, root: Grammar, files: Files) -> Grammar | None:
    # Only the last part of a path counts, so that a grammar cannot have files read from anywhere.
    name = re.split(r"[/\\]", entry.name)[-1]
    if name in _names(root, GrammarName):
        return root
    if file.path is None or not re.fullmatch(r"\w[\w.-]*", name):
        return None
    folder = file.path.parent
    if file.notation.name == "antlr2":
        # Its classes and vocabularies need not be called like their files.
        for path in files.beside(file.path):
            if path != root.path and name in (files.text(path) or ""):
                other = files.grammar(path, ("antlr2",))
                if other and name in _names(other, GrammarName):
                    return other
    else:
        for path in _candidates(name, folder, entry):
            if other := root if path == root.path else files.grammar(path, _ANTLR[1:]):
                return other
    generated = folder / (f"{name}TokenTypes.txt" if file.notation.name == "antlr2" else f"{name}.tokens")
    return files.grammar(generated, _ANTLR, _read_token_file) if isinstance(entry, TokenImport) else None


def _candidates(name: str, folder: Path, entry: NameDeclaration) -> Iterator[Path]:
    # A combined grammar `T` also gives the vocabulary `TLexer`. Maven keeps imported grammars in `antlr3/imports`.
    stems = dict.fromkeys(
        [name, re.sub(r"(?<=.)(Lexer|Parser)$", "", name) if isinstance(entry, TokenImport) else name]
    )
    libraries = [above / "imports" for above in (folder, *folder.parents) if above.name in ("antlr3", "antlr4")]
    for place in (folder, *libraries):
        yield from (place / f"{stem}{suffix}" for stem in stems for suffix in SUFFIXES)


def _not_found(entry: NameDeclaration, file: Grammar, root: Grammar) -> str:
    name = entry.name
    if file.notation.name != "antlr2":
        sought = f"`{name}.g`" if isinstance(entry, Import) else f"`{name}.g` or `{name}.tokens`"
    elif isinstance(entry, Import):
        sought = f"a grammar with the class `{name}`"
    else:
        sought = f"a grammar that exports `{name}`, or `{name}TokenTypes.txt`,"
    where = "this file" if file is root or not file.path else f"`{file.path.name}`, which needs it"
    lost = "its rules are taken for terminals" if isinstance(entry, Import) else "its tokens are not known"
    return f"cannot find {sought} beside {where}, so {lost}"


def first_problem(file: Grammar) -> str:
    block, problem = next((block, problem) for block in file.blocks for problem in block.problems)
    line = file.lines.line_of(file.offset(block) + problem.start) + 1
    return f"line {line} of `{file.path and file.path.name}` cannot be read: {problem.message}"


def _join_folder(root: Grammar, files: Files) -> Grammar:
    """LLgen is given all the files of a grammar at once, and they do not name each other."""
    paths = files.beside(root.path) if root.path else []
    joined = root
    for path in paths:
        other = files.grammar(path, ("llgen",))
        if other and not _is_rival(other, joined):
            joined = replace(root, imports=(*joined.imports, other))
    # A file of plain rules shows no sign of LLgen. It belongs if it defines something that the others need.
    plain = [files.grammar(path, ("llgen",), _read_llgen) for path in paths if files.grammar(path, NATIVE_NOTATIONS)]
    candidates = [other for other in plain if other and not other.broken]
    while candidates:
        used = {s.key for (rule, *_) in joined.rules.values() for s in mentions(rule.alternatives)}
        needed = used.union(entry.symbol.key for _, entry in joined.declared(Start) if entry.symbol)
        needed -= joined.rules.keys() | joined.tokens.keys()
        useful = (other for other in candidates if not needed.isdisjoint([*other.rules, *other.tokens]))
        other = next((other for other in useful if not _is_rival(other, joined)), None)
        if other is None:
            break
        joined = replace(root, imports=(*joined.imports, other))
    return joined


def _is_rival(other: Grammar, joined: Grammar) -> bool:
    """LLgen refuses a rule that is defined twice, so `other` is a copy or another grammar."""
    shared = len(joined.rules.keys() & other.rules.keys())
    both_start = any(joined.declared(Start)) and any(other.declared(Start))
    return shared > 0 and (both_start or 2 * shared > len(other.rules))
