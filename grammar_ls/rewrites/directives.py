"""Add and remove directives. Each edit is checked by reading the file again."""

from collections.abc import Iterable

from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Backtrack, Greedy, Lexical, NotationName, Precedence, SymbolDeclaration
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Place, all_alternatives
from grammar_ls.rewrites.printing.insertion import directive_edit, directive_lines
from grammar_ls.rewrites.printing.removal import remove_places
from grammar_ls.rewrites.printing.writing import same_rules
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.result import Fixed
from grammar_ls.text.edits import Edit, apply_edits
from grammar_ls.text.prose import listed, quoted

_WORDS: dict[type, str] = {Greedy: "greedy", Backtrack: "backtrack", Lexical: "lexical"}


def add_directive(
    document: Document, kind: type[Greedy | Backtrack | Lexical], keys: Iterable[str], step: str
) -> Fixed:
    """Name more symbols after `%greedy`, `%backtrack` or `%lexical`. In `step`, `{}` stands for their names."""
    grammar, cfg = document.grammar, document.analysis.cfg
    known = [(block, entry) for block, entry in grammar.declared(kind) if grammar.owns(block)]
    keys = [key for key in keys if key not in {entry.symbol.key for _, entry in known}]
    if not keys:
        return Fixed(document)
    names = [cfg.spell(cfg.numbers[key]) for key in keys]
    if known and len(names) < 4:
        end = grammar.offset(known[-1][0]) + known[-1][1].symbol.end
        edit = Edit(end, end, " " + " ".join(names))
    else:
        edit = directive_edit(grammar, *directive_lines(_WORDS[kind], names))
    fixed = edited(document, [edit], _WORDS[kind])
    declared = {entry.symbol.key for _, entry in fixed.document.grammar.declared(kind)}
    if not {grammar.terminal_key(key) for key in declared} >= set(keys):
        raise Refused(_not_read(grammar, _WORDS[kind]))
    return fixed._replace(steps=(step.replace("{}", listed([*map(quoted, names)])),))


def edited(document: Document, edits: list[Edit], word: str) -> Fixed:
    """The file with new directives, if its rules still read the same."""
    grammar = document.grammar
    held = grammar.native and not any(grammar.declared(NotationName))
    for more in ([], [directive_edit(grammar, f"%notation {grammar.notation.name}")])[: 1 + held]:
        new = document.edited(apply_edits(grammar.text, more + edits))
        if same_rules(grammar, new.grammar):
            return Fixed(new, edits=tuple(sorted(more + edits, key=lambda edit: edit.start)))
    raise Refused(_not_read(grammar, word))


def _not_read(grammar: Grammar, word: str) -> str:
    if grammar.native:
        return f"the `%{word}` line cannot be written so that this notation reads it as meant"
    return f"a {grammar.notation.title} file has no `%{word}`: `grammar-ls convert` writes it as one that has"


def drop_idle_directives(original: Document, document: Document) -> Fixed:
    """Remove the decisions that rewrites have left with nothing to settle."""
    if original is document or not decisions_of(document.analysis).stated or not document.grammar.native:
        return Fixed(document)
    grammar, was_idle = document.grammar, _idle(original)
    idle = _idle(document) - was_idle
    places: list[Place] = []
    lines: dict[tuple[Block, int], list[SymbolDeclaration]] = {}
    for block, entry in grammar.declared(Precedence, Greedy, Backtrack):
        if grammar.owns(block):
            lines.setdefault((block, block.text.rfind("%" + _word(entry), 0, entry.symbol.start)), []).append(entry)
    for (block, start), entries in lines.items():
        gone = [entry for entry in entries if (type(entry), entry.symbol.key) in idle]
        if len(gone) == len(entries) and start >= 0:
            places.append(Place(block, start, entries[-1].symbol.end))
        else:
            places += [Place.of(block, entry.symbol) for entry in gone]
    try:
        fixed = edited(document, remove_places(grammar, places), "left") if places else Fixed(document)
    except Refused:
        return Fixed(document)
    return fixed._replace(steps=("removed the directives that no longer settle anything",) * bool(places))


def _word(entry: SymbolDeclaration) -> str:
    return entry.associativity if isinstance(entry, Precedence) else _WORDS[type(entry)]


def _idle(document: Document) -> set[tuple[type, str]]:
    """Also the names for a `%prec` that no alternative has."""
    grammar, cfg = document.grammar, document.analysis.cfg
    idle: set[tuple[type, str]] = {(type(entry), entry.symbol.key) for _, entry in decisions_of(document.analysis).idle}
    named = {own.prec.key for rule in grammar.definitions for own in all_alternatives(rule.alternatives) if own.prec}
    unused = (key for key in grammar.precedence if key not in cfg.numbers or not cfg.users[cfg.numbers[key]])
    return {own for own in idle if own[1] not in named} | {(Precedence, key) for key in unused if key not in named}
