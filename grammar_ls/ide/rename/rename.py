"""Rename a rule or a terminal in every file that shares it. The result is read back before it is offered."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from grammar_ls import limits
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Epsilon, Import
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import END_OF_INPUT, Block, Place, Rule, Symbol, literal_key
from grammar_ls.grammar.occurrences import Occurrence, definitions, occurrence_at, occurrences
from grammar_ls.grammar.sameness import first_difference
from grammar_ls.ide.references import symbol_at
from grammar_ls.ide.rename.samples import SampleChanged, rename_in_samples
from grammar_ls.notations.code_names import clashes, code_names
from grammar_ls.notations.imports import Loader, load_from_disk
from grammar_ls.notations.reading import read
from grammar_ls.notations.sharing import Sharing, sharing
from grammar_ls.notations.spelling import is_name, key_of
from grammar_ls.text.edits import Edit, apply_edits


class CannotRename(Exception):
    """Its message tells the user why."""


def renamable_at(grammar: Grammar, offset: int) -> Occurrence | None:
    """The name at `offset`, or None if no symbol is there. Raises CannotRename for a symbol that is fixed."""
    found = symbol_at(grammar, offset)
    if found is None:
        return None
    key, text = found.symbol[:2]
    is_rule = key in grammar.written_rules
    if key[0] in '"/[%' or not is_name(text):
        raise CannotRename(f"`{text}` is text of the input, not a name")
    if key == END_OF_INPUT or (not is_rule and text in grammar.notation.keywords):
        raise CannotRename(f"`{text}` is built into this notation")
    if any(entry.symbol and entry.symbol.key == key for _, entry in grammar.declared(Epsilon)):
        raise CannotRename(f"`{text}` means empty, and is not a name")
    if reason := grammar.notation.rename_objection(grammar, found.symbol, inherits=False):
        raise CannotRename(reason)
    return found


def rename(
    document: Document, offset: int, name: str, load: Loader = load_from_disk, open_paths: Iterable[Path] = ()
) -> dict[Grammar, list[Edit]]:
    """The edits to each file that has some. Raises CannotRename."""
    grammar, name = document.grammar, name.strip()
    found = renamable_at(grammar, offset)
    if found is None:
        raise CannotRename("there is no rule or terminal here")
    symbol, is_rule = found.symbol, found.symbol.key in grammar.written_rules
    if name == symbol.text:
        return {}
    if not name:
        raise CannotRename("the new name is empty")
    if reason := grammar.notation.name_objection(grammar, symbol.text, name, is_rule):
        raise CannotRename(reason)
    shared = sharing(grammar, symbol.key, load, open_paths)
    _check_known(shared, symbol, is_rule)
    renaming = _Renaming(document, symbol, name, is_rule or any(symbol.key in whole.rules for whole in shared.wholes))
    for file in shared.files:
        renaming.check_free(file)
    return {file: edits for file in shared.files if (edits := renaming.edits(file))}


def _check_known(shared: Sharing, symbol: Symbol, is_rule: bool) -> None:
    """Refuse unless every file that may hold the name has been read, and can be changed."""
    if not shared.complete:
        most = limits.FILES_SEARCHED
        raise CannotRename(f"this folder has more than {most} grammars, too many to search for `{symbol.text}`")
    for whole in shared.wholes:
        if "rules" in whole.lacks or (whole.lacks and not is_rule and not definitions(whole, symbol.key)):
            importer = f"`{whole.path.name}`" if whole.path and whole is not shared.wholes[0] else "this grammar"
            raise CannotRename(f"a file that {importer} needs was not found, and it may name `{symbol.text}` too")
    inherits = any(any(whole.declared(Import)) for whole in shared.wholes)
    for file in shared.files:
        if file.path and file is not shared.wholes[0] and file.path.suffix in (".tokens", ".txt"):
            if any(occurrences(file, symbol.key)):
                raise CannotRename(f"`{symbol.text}` comes from `{file.path.name}`, which is generated")
        elif reason := file.notation.rename_objection(file, symbol, is_rule and inherits):
            raise CannotRename(reason)


class _Renaming:
    def __init__(self, document: Document, symbol: Symbol, name: str, is_rule: bool) -> None:
        self.document, self.symbol, self.name, self.is_rule = document, symbol, name, is_rule
        self.key = document.grammar.notation.scope_of(symbol.key) + key_of(name)

    def where(self, file: Grammar, block: Block, at: int) -> str:
        line = f"line {file.line_number(Place(block, at, at))}"
        return line if file is self.document.grammar or not file.path else f"{line} of `{file.path.name}`"

    def check_free(self, file: Grammar) -> None:
        if self.key != self.symbol.key and (uses := [*occurrences(file, self.key)]):
            taken = next((use for use in uses if use.defines), uses[0])
            kind = "rule" if self.key in file.written_rules else "terminal"
            where = self.where(file, taken.block, taken.symbol.start)
            raise CannotRename(f"`{self.name}` is already a {kind}, on {where}")
        if reason := file.notation.name_clash(file, self.name):
            raise CannotRename(reason)

    def edits(self, file: Grammar) -> list[Edit]:
        found = [*occurrences(file, self.symbol.key)]
        named = [Edit(*file.span(one.place), self.name) for one in found]
        others = [*self._in_code(file, found), *self._in_samples(file)]
        self._check_unread(file, {edit.start for edit in named + others})
        if not named and not others:
            return []
        block = self._misread(file, named + others)
        if block and file.native and (spaced := _spaced(file.text, named)) != named:
            named, block = spaced, self._misread(file, spaced + others)
        if block:
            advice = "; put spaces between the symbols first" if file.notation.syntax.glued else ""
            where = self.where(file, block, block.start if isinstance(block, Rule) else 0)
            raise CannotRename(f"with the name `{self.name}`, {where} would be read differently{advice}")
        return sorted(named + others)

    def _misread(self, file: Grammar, edits: list[Edit]) -> Block | None:
        text = apply_edits(file.text, edits)
        after = self.document.reread(text) if file is self.document.grammar else read(text, None, file.path).grammar
        if after.native and not file.native and file is not self.document.grammar:
            # A file of plain rules shows its tool's notation only through its siblings.
            file = read(file.text, None, file.path).grammar
        return first_difference(file, after, self.symbol.key, self.key)

    def _in_code(self, file: Grammar, found: list[Occurrence]) -> Iterator[Edit]:
        old = self.symbol.text
        for block in dict.fromkeys(one.block for one in found) if not file.native else ():
            if clashes(file, block, self.symbol, self.name):
                where = self.where(file, block, block.start if isinstance(block, Rule) else 0)
                raise CannotRename(f"`{self.name}` already means something else in the rule on {where}")
        for block, start, end, doubt in code_names(file, self.symbol, self.is_rule):
            if block.text[end : end + 1] in ("'", '"') and any(occurrences(file, literal_key(old))):
                doubt = doubt or f"the terminal `'{old}'`"
            if doubt:
                raise CannotRename(f"`{old}` in the code on {self.where(file, block, start)} may also be {doubt}")
            name = self.name
            if not name.isidentifier() and block.text[end : end + 1] not in ("]", "'", '"'):
                if block.text[start - 1] not in "$@>":
                    where = self.where(file, block, start)
                    raise CannotRename(f"the code on {where} names `{old}`, and cannot hold a name like `{name}`")
                name = f"[{name}]"
            yield Edit(file.offset(block) + start, file.offset(block) + end, name)

    def _in_samples(self, file: Grammar) -> list[Edit]:
        if self.is_rule or not file.native or file is not self.document.grammar:
            return []
        try:
            return rename_in_samples(self.document.analysis.cfg, self.symbol.key, self.key)
        except SampleChanged as error:
            where = self.where(file, error.block, 0)
            raise CannotRename(
                f"with the name `{self.name}`, the sample on {where} would be split differently"
            ) from None

    def _check_unread(self, file: Grammar, renamed: set[int]) -> None:
        """Text that could not be read may hold the name where no symbol was recorded."""
        word = re.compile(rf"""(?<![\w<'"-]){re.escape(self.symbol.text)}(?![\w>'"′’]|-\w)""")
        for block in (block for block in file.blocks if block.problems):
            for match in word.finditer(block.text):
                at = match.start()
                skipped = any(start <= at < end for start, end in (*block.comments, *block.code))
                inside = occurrence_at(file, file.offset(block) + at)
                if not skipped and not inside and file.offset(block) + at not in renamed:
                    where = self.where(file, block, at)
                    raise CannotRename(f"{where} holds `{self.symbol.text}` but cannot be read; correct it first")


def _spaced(text: str, edits: list[Edit]) -> list[Edit]:
    """The same edits, with a space between each new name and what it would be glued to."""
    starts = {edit.start for edit in edits}

    def glued(at: int) -> bool:
        return 0 <= at < len(text) and bool(re.match(r"[\w'′’″]|-(?![->])", text[at : at + 2]))

    return [
        Edit(start, end, " " * glued(start - 1) + name + " " * (glued(end) and end not in starts))
        for start, end, name in edits
    ]
