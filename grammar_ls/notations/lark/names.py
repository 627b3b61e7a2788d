"""What each name of a Lark grammar means, once `%override`, `%extend` and `%import` have had their effect."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from grammar_ls.grammar.declarations import Terminal, Use
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Alternative, Block, Group, Item, Rule, Symbol, mentions
from grammar_ls.notations.lark.declarations import Definition, Imported, is_terminal_name
from grammar_ls.notations.tools.refusals import refusal
from grammar_ls.text.series import Series

Definitions = dict[str, list[tuple[Block, Definition]]]


def definitions_of(grammar: Grammar) -> Definitions:
    """The definitions that hold for each name: the first or the last `%override`, and each `%extend` after that."""
    found: Definitions = {}
    for block, entry in sorted(grammar.declared(Definition), key=lambda pair: grammar.owns(pair[0])):
        if entry.directive == "%override":
            found[entry.symbol.key] = []
        found.setdefault(entry.symbol.key, []).append((block, entry))
    return found


def without_overridden(grammar: Grammar) -> Grammar:
    """A definition that is overridden keeps only its mentions, and a terminal that is extended is no literal."""
    changed = {entry.symbol.key for _, entry in grammar.declared(Definition) if entry.directive}
    if not changed:
        return grammar
    holding = definitions_of(grammar)
    blocks: dict[Block, Block] = {}
    for block, entry in grammar.declared(Definition):
        own = holding[entry.symbol.key]
        overridden = (block, entry) not in own
        if overridden and isinstance(block, Rule):
            uses = tuple(Use(one.start, one.end, one) for one in mentions(block.alternatives) if "{" not in one.key)
            declarations = (*block.declarations, *uses)
            blocks[block] = Block(
                text=block.text, comments=block.comments, problems=block.problems, declarations=declarations
            )
        elif is_terminal_name(entry.symbol.key) and (overridden or len(own) > 1 or entry.directive == "%extend"):
            bare = (
                replace(one, pattern="", literal="") if type(one) is Terminal else one for one in block.declarations
            )
            blocks[block] = replace(block, declarations=tuple(bare))
    return replace(grammar, blocks=Series(blocks.get(block, block) for block in grammar.blocks)) if blocks else grammar


def misdefinitions(grammar: Grammar) -> Iterator[Remark]:
    """Each name has one definition, and `%override` and `%extend` come after it. Imports count as coming first."""
    known: dict[str, Definition | Imported] = {}
    for block, imported in grammar.declared(Imported):
        first = known.setdefault(imported.symbol.key, imported)
        if first.meaning() != imported.meaning():
            yield refusal(block, imported.symbol, f"`{imported.symbol.text}` is already imported")
    for block, entry in grammar.declared(Definition):
        if fault := _clash(entry, known.get(entry.symbol.key), bool(grammar.faulty)):
            yield refusal(block, entry.symbol, fault)
        if entry.directive != "%extend":
            known[entry.symbol.key] = entry
    for block, entry in grammar.declared(Definition):
        for parameter in filter(known.__contains__, entry.parameters):
            yield refusal(block, entry.symbol, f"the parameter `{parameter}` has the name of a rule")


def _clash(entry: Definition, earlier: Definition | Imported | None, some_unread: bool) -> str:
    name = entry.symbol.text
    if entry.directive not in ("%extend", "%override"):
        how = "imported" if isinstance(earlier, Imported) else "defined"
        advice = "help: write `%extend` before this to add to it, or `%override` to replace it"
        return f"`{name}` is already {how}\n{advice}" if earlier else ""
    if not earlier:
        return "" if some_unread else f"`{name}` is not defined above, so `{entry.directive}` cannot change it"
    if entry.directive == "%override" or isinstance(earlier, Imported):
        return ""
    if earlier.directive == "%declare":
        return f"`{name}` is only declared, so it cannot be extended"
    return "" if earlier.parameters == entry.parameters else f"`%extend` must repeat the parameters of `{name}`"


def substituted(body: tuple[Alternative, ...], change: Callable[[Symbol], Symbol]) -> tuple[Alternative, ...]:
    def item(old: Item) -> Item:
        if isinstance(old, Group):
            return old._replace(alternatives=substituted(old.alternatives, change))
        return change(old) if isinstance(old, Symbol) else old

    return tuple(alternative._replace(items=tuple(map(item, alternative.items))) for alternative in body)
