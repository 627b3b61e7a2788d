"""ANTLR grammars that span several files: imports, vocabularies and inheritance."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from grammar_ls.grammar.declarations import GrammarName, Import, NameDeclaration, TokenImport
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Block, Place
from grammar_ls.notations.antlr.notation import ANTLR2, ANTLR3, ANTLR4
from grammar_ls.notations.antlr.refusals.whole import refusals
from grammar_ls.notations.imports import Files, first_problem, tokens_only
from grammar_ls.notations.reading import Reading


def _read_token_file(text: str, _: Reading | None, path: Path) -> Reading:
    from grammar_ls.notations.antlr.token_files import read_token_file

    return Reading(read_token_file(text, path))


def link(root: Grammar, files: Files) -> Grammar:
    """`root` with every grammar that it names, directly or not, and with what ANTLR refuses about the whole."""
    whole = _with_imports(root, files)
    found = () if whole.notation is ANTLR2 else tuple(refusals(whole, 4 if whole.notation is ANTLR4 else 3))
    return replace(whole, remarks=(*whole.remarks, *found)) if found else whole


def _with_imports(root: Grammar, files: Files) -> Grammar:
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
            origin = origins.get(file.path) or Place.of(block, entry)
            gives_rules = file.gives_rules and isinstance(entry, Import)
            other = _find(entry, file, root, files)
            if other is None:
                lacks |= {"rules", "tokens"} if gives_rules else {"tokens"}
                remarks.setdefault(entry.name, Remark("undefined-symbol", _not_found(entry, file, root), origin))
            elif other.path not in found:
                other = found[other.path] = other if gives_rules else tokens_only(other)
                origins[other.path] = origin
                if gives_rules and other.broken:
                    remarks.setdefault(entry.name, Remark("syntax-error", first_problem(other), origin))
                pending += [(other, *entry) for entry in _named(other, kinds)][::-1]
    if len(found) == 1 and not remarks:
        return root
    imports = tuple(found.values())[1:]
    # A parser grammar may show no sign of ANTLR 4 but its lexer.
    notation = next((other.notation for other in imports if other.notation is ANTLR4), root.notation)
    said = (*root.remarks, *remarks.values())
    return replace(root, notation=notation, imports=imports, remarks=said, lacks=frozenset(lacks))


def _importers(root: Grammar, files: Files) -> Iterator[tuple[Grammar, Place]]:
    """The grammar that imports `root`, the one that imports that, and so on. A part may use the rules of the whole."""
    whole = any((entry.name, entry.value) == ("class", "") for _, entry in root.options) or any(
        root.declared(TokenImport)
    )
    if root.notation is ANTLR2 or root.path is None or whole:
        return
    for block, header in islice(root.declared(GrammarName), 1):
        name, paths = header.name, files.beside(root.path)
        if root.path.parent.name == "imports":
            paths += files.beside(root.path.parent)
        for _ in range(len(paths)):
            texts = ((path, files.text(path) or "") for path in paths)
            others = (
                files.grammar(path, (ANTLR3, ANTLR4)) for path, text in texts if "import" in text and name in text
            )
            importer = next((other for other in others if other and name in _names(other, Import)), None)
            if importer is None or importer.path is None:
                return
            yield importer, Place.of(block, header)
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
    if file.notation is ANTLR2:
        # Its classes and vocabularies need not be called like their files.
        for path in files.beside(file.path):
            if path != root.path and name in (files.text(path) or ""):
                other = files.grammar(path, (ANTLR2,))
                if other and name in _names(other, GrammarName):
                    return other
    else:
        for path in _candidates(name, folder, entry):
            if other := root if path == root.path else files.grammar(path, (ANTLR3, ANTLR4)):
                return other
    generated = folder / (f"{name}TokenTypes.txt" if file.notation is ANTLR2 else f"{name}.tokens")
    return (
        files.grammar(generated, (ANTLR2, ANTLR3, ANTLR4), _read_token_file) if isinstance(entry, TokenImport) else None
    )


def _candidates(name: str, folder: Path, entry: NameDeclaration) -> Iterator[Path]:
    # A combined grammar `T` also gives the vocabulary `TLexer`. Maven keeps imported grammars in `antlr3/imports`.
    stems = dict.fromkeys(
        [name, re.sub(r"(?<=.)(Lexer|Parser)$", "", name) if isinstance(entry, TokenImport) else name]
    )
    libraries = [above / "imports" for above in (folder, *folder.parents) if above.name in ("antlr3", "antlr4")]
    for place in (folder, *libraries):
        yield from (place / f"{stem}{suffix}" for stem in stems for suffix in ANTLR3.suffixes)


def _not_found(entry: NameDeclaration, file: Grammar, root: Grammar) -> str:
    name = entry.name
    if file.notation is not ANTLR2:
        sought = f"`{name}.g`" if isinstance(entry, Import) else f"`{name}.g` or `{name}.tokens`"
    elif isinstance(entry, Import):
        sought = f"a grammar with the class `{name}`"
    else:
        sought = f"a grammar that exports `{name}`, or `{name}TokenTypes.txt`,"
    where = "this file" if file is root or not file.path else f"`{file.path.name}`, which needs it"
    lost = "its rules are taken for terminals" if isinstance(entry, Import) else "its tokens are not known"
    return f"cannot find {sought} beside {where}, so {lost}"
