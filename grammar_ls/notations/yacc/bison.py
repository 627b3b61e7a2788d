"""What Bison refuses about the symbols of a file, and the rules that it adds for mid-rule actions."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from grammar_ls.grammar.declarations import Precedence
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Alternative, Block, Place, Rule, Symbol, literal_key, mentions
from grammar_ls.notations.tools.refusals import refusal
from grammar_ls.notations.yacc.declarations import Nonterminal, PrecedenceUse, TokenCode, Typed
from grammar_ls.text.series import Series


def refusals(grammar: Grammar) -> Iterator[Remark]:
    tokens = {*grammar.tokens, "error", *(entry.symbol.key for _, entry in grammar.declared(PrecedenceUse))}
    for name in sorted(tokens & grammar.rules.keys()):
        rule = grammar.rules[name][0]
        yield refusal(rule, rule.name, f"`{name}` is a token, so it cannot have a rule")
    for block, nonterminal in grammar.declared(Nonterminal):
        if nonterminal.symbol.key in tokens or nonterminal.symbol.key[0] == '"':
            yield refusal(block, nonterminal.symbol, f"`{nonterminal.symbol.text}` is a token, and no nonterminal")
    for kind, what in (Precedence, "a precedence"), (Typed, "a type"):
        seen = set()
        for block, entry in grammar.declared(kind):
            # To Bison, `'+'` and `"+"` are two tokens.
            is_character = entry.symbol.text[0] == "'"
            key = (
                is_character,
                entry.symbol.key if is_character else grammar.terminal_key(entry.symbol.key),
            )
            if key in seen:
                yield refusal(block, entry.symbol, f"`{entry.symbol.text}` already has {what}")
            seen.add(key)
    yield from _shared_codes(grammar)


def _shared_codes(grammar: Grammar) -> Iterator[Remark]:
    owners: dict[int, str] = {}
    codes: dict[str, int] = {}
    for block, entry in grammar.declared(TokenCode):
        name, code = entry.symbol.text, entry.code
        if codes.setdefault(name, code) != code:
            yield refusal(block, entry.symbol, f"`{name}` already has the number {codes[name]}")
        elif owners.setdefault(code, name) != name:
            yield refusal(block, entry.symbol, f"the number {code} already belongs to `{owners[code]}`")
        elif 32 <= code < 127 and _has_character(grammar, chr(code)):
            yield refusal(block, entry.symbol, f"the number {code} already belongs to `'{chr(code)}'`")


def _has_character(grammar: Grammar, character: str) -> bool:
    return any(symbol.key == literal_key(character) for own in grammar.blocks.map(_characters) for symbol in own)


def _characters(block: Block) -> list[Symbol]:
    """The literals of a rule that stand in single quotes."""
    return [symbol for symbol in _symbols(block) if symbol.text[0] == "'"]


def _strings(block: Block) -> set[str]:
    """The keys of the literals of a rule that stand in double quotes."""
    return {symbol.key for symbol in _symbols(block) if symbol.text[0] == '"'}


def _symbols(block: Block) -> Iterable[Symbol]:
    return mentions(block.alternatives) if isinstance(block, Rule) else ()


def quote_doubts(grammar: Grammar) -> Iterator[Remark]:
    """To Bison, `'+'` and `"+"` are two tokens. The model has one, so a file that has both is read with a doubt."""
    strings = set(grammar.aliases).union(*grammar.blocks.map(_strings))
    places: dict[str, list[tuple[Block, Symbol]]] = {}
    for block, characters in zip(grammar.blocks, grammar.blocks.map(_characters), strict=True):
        for symbol in characters:
            if symbol.key in strings:
                places.setdefault(symbol.key, []).append((block, symbol))
    for own in places.values():
        block, symbol = own[0]
        message = (
            f'`{symbol.text}` and `"{symbol.text[1:-1]}"` are read as one terminal, but Bison takes them for two'
            "\nhelp: if they are one, spell them alike; if not, give the string another text"
        )
        rules = frozenset(rule.name.key for rule, _ in own if isinstance(rule, Rule))
        yield Remark("ambiguous-notation", message, Place.of(block, symbol), rules=rules)


def with_midrule_actions(grammar: Grammar) -> Grammar:
    """An action that does not end its alternative is an empty rule `$@1`, which must be reduced where it stands."""
    blocks: list[Block] = []
    numbers = count(1)

    def with_markers(alternative: Alternative) -> Alternative:
        actions = [extra for extra in alternative.extras if extra.kind == "action"]
        if actions and not any(item.start > actions[-1].start for item in alternative.items):
            actions.pop()
        markers = [Symbol(name := f"$@{next(numbers)}", name, action.start, action.end) for action in actions]
        for marker in markers:
            name_only = marker._replace(start=0, end=0)
            blocks.append(Rule(text="", name=name_only, alternatives=(Alternative((), 0, 0, -1),), start=0, end=0))
        return alternative._replace(items=tuple(sorted((*alternative.items, *markers), key=lambda item: item.start)))

    for block in grammar.blocks:
        if isinstance(block, Rule) and block.code and not block.broken:
            block = replace(block, alternatives=tuple(map(with_markers, block.alternatives)))
        blocks.append(block)
    return replace(grammar, blocks=Series(blocks), remarks=()) if len(blocks) > len(grammar.blocks) else grammar
