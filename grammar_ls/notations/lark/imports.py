"""`%import` from other `.lark` files. What is imported brings all that it uses, under names that no file can spell."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.grammar.declarations import Declaration, SymbolDeclaration, Terminal
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Alternative, Block, Place, Rule, Symbol, mentions
from grammar_ls.notations.imports import Files, first_problem, reader_of
from grammar_ls.notations.lark.declarations import Call, Count, Definition, Imported, is_name
from grammar_ls.notations.lark.library import LIBRARY
from grammar_ls.notations.lark.names import definitions_of, substituted
from grammar_ls.notations.lark.notation import LARK
from grammar_ls.notations.lark.reader import completed
from grammar_ls.text.series import Series

MODULES = 50
"""Imports of files that one grammar follows, directly or not."""


def link(root: Grammar, files: Files) -> Grammar:
    if root.path is None or all(_is_built_in(entry) for _, entry in root.declared(Imported)):
        return root
    linked = _linked(root, files, (root.path,), Budget(MODULES))
    # A rule of an earlier file hides a later one's, so what `%extend` adds to is brought in as an instance.
    holding = (block for own in definitions_of(linked).values() for block, _ in own if isinstance(block, Rule))
    instances = tuple(replace(rule, template=rule) for rule in holding if rule not in linked.rules[rule.name.key])
    return completed(replace(linked, instances=instances))


def _is_built_in(entry: Imported) -> bool:
    return not entry.relative and entry.module in LIBRARY


def _linked(grammar: Grammar, files: Files, chain: tuple[Path, ...], budget: Budget) -> Grammar:
    """`chain` leads from the root to `grammar`."""
    wanted: dict[tuple[str, ...], list[tuple[Block, Imported]]] = {}
    for block, entry in grammar.declared(Imported):
        if not _is_built_in(entry):
            wanted.setdefault(entry.module, []).append((block, entry))
    imports: list[Grammar] = []
    remarks: list[Remark] = []
    found: set[Declaration] = set()
    for module, entries in wanted.items():
        block, first = entries[0]
        place, name = Place.of(block, first), "/".join(module) + ".lark"
        other = files.grammar(path := chain[-1].parent / name, (LARK,), reader_of(LARK))
        try:
            budget.spend(1)
        except OutOfSteps:
            remarks.append(Remark("limit-exceeded", f"more than {MODULES} files are imported", place))
            break
        if path in chain:
            remarks.append(Remark("syntax-error", f"`{name}` imports itself", place))
        elif other:
            other = _linked(other, files, (*chain, path), budget)
            faults = [f"in `{name}`, {remark.message}" for remark in other.remarks]
            faults += [first_problem(other)] if other.faulty else []
            remarks += [Remark("syntax-error", fault, place) for fault in faults[:1]]
            imports += _selection(other, ".".join(module), {entry.original: entry.symbol.key for _, entry in entries})
            found.update(Terminal(entry.start, entry.end, entry.symbol) for _, entry in entries)
        elif first.relative:
            # Any other module may lie in a folder that only the program knows.
            remarks.append(Remark("syntax-error", f"cannot find `{name}` beside this file", place))
    # Until its file is found, an imported name stands as a terminal.
    blocks = Series(
        replace(block, declarations=tuple(entry for entry in block.declarations if entry not in found))
        if not isinstance(block, Rule) and not found.isdisjoint(block.declarations)
        else block
        for block in grammar.blocks
    )
    return replace(grammar, blocks=blocks, imports=tuple(imports), remarks=tuple(remarks), instances=())


def _selection(module: Grammar, prefix: str, names: dict[str, str]) -> Iterator[Grammar]:
    """The files of a module, with only the definitions that `names` lead to."""
    holding = definitions_of(module)
    reached, kept = [*names], set[Block]()
    for key in reached:
        for block, entry in holding.get(key, ()):
            if block not in kept:
                kept.add(block)
                reached += (symbol.key for symbol in _used(block, entry))
    needed = set(reached)
    kept.update(block for block, entry in module.declared(Imported) if entry.symbol.key in needed)

    def new_key(key: str) -> str:
        return names.get(key, f"{prefix}.{key}") if is_name(key) else key

    for file in (module, *module.imports):
        blocks = (_renamed(block, new_key) if block in kept else Block(text=block.text) for block in file.blocks)
        yield replace(file, blocks=Series(blocks), imports=(), instances=())


def _used(block: Block, entry: Definition) -> Iterator[Symbol]:
    yield from mentions(block.alternatives if isinstance(block, Rule) else entry.body)
    for call in block.declarations:
        if isinstance(call, Call):
            yield from (call.template, *call.arguments)


def _renamed(block: Block, new_key: Callable[[str], str]) -> Block:
    keys = {name: name for entry in block.declarations if isinstance(entry, Definition) for name in entry.parameters}

    def symbol(old: Symbol) -> Symbol:
        return old._replace(key=keys.get(old.key) or new_key(old.key))

    def body(old: tuple[Alternative, ...]) -> tuple[Alternative, ...]:
        return substituted(old, symbol)

    declarations: list[Declaration] = []
    for entry in sorted(block.declarations, key=lambda entry: not isinstance(entry, Call)):
        if isinstance(entry, Call):
            call = replace(entry, template=symbol(entry.template), arguments=tuple(map(symbol, entry.arguments)))
            keys[entry.key] = call.key
            declarations.append(call)
        elif isinstance(entry, Definition):
            declarations.append(replace(entry, symbol=symbol(entry.symbol), body=body(entry.body)))
        elif isinstance(entry, SymbolDeclaration):
            declarations.append(replace(entry, symbol=symbol(entry.symbol)))
        elif isinstance(entry, Count):
            declarations.append(entry)
    block = replace(block, declarations=tuple(declarations))
    return (
        replace(block, name=symbol(block.name), alternatives=body(block.alternatives))
        if isinstance(block, Rule)
        else block
    )
