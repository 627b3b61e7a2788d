"""What ANTLR 3 and 4 refuse about rules, tokens and names, where that takes more than one rule to see.

This runs at each edit, so it works on summaries of the rules, which the edit updates.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import chain, compress
from operator import not_

from grammar_ls.grammar.declarations import Import
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import END_OF_INPUT, Alternative, Block, Group, Place, Rule, Symbol, mentions, walk
from grammar_ls.grammar.nullable import NullableRules
from grammar_ls.notations.antlr.declarations import LexerRule, option
from grammar_ls.notations.antlr.labels import alternative_labels, extras_in, item_labels
from grammar_ls.notations.antlr.refusals.lexer import LexerFacts
from grammar_ls.notations.tools.refusals import Refusal, refusal


def refusals(grammar: Grammar, version: int) -> Iterator[Remark]:
    """`grammar` has its imports."""
    for block in grammar.blocks.where(_refusals):
        yield from (refusal(block, entry, entry.message) for entry in _refusals(block))
    whole = not (grammar.lacks or any(file.faulty for file in (grammar, *grammar.imports)))
    lexer = _lexer_facts(tuple(grammar.blocks.where(_is_of_lexer)), grammar.imports, version, whole)
    yield from (remark for remark in lexer.refusals if grammar.owns(remark.place.block))
    yield from _redefined_tokens(grammar)
    yield from _wrong_arguments(grammar)
    if version == 4:
        yield from _wrong_imports(grammar)
        yield from _tokens_that_never_come(grammar, lexer, whole)
        yield from _label_clashes(grammar, lexer)
        yield from _loops_over_the_end(grammar)


@lru_cache(maxsize=4)
def _lexer_facts(own: tuple[Block, ...], imports: tuple[Grammar, ...], version: int, whole: bool) -> LexerFacts:
    return LexerFacts((*own, *chain(*(file.blocks.where(_is_of_lexer) for file in imports))), version, whole)


def _refusals(block: Block) -> list[Refusal]:
    return [entry for entry in block.declarations if isinstance(entry, Refusal) and not block.problems]


def _is_of_lexer(block: Block) -> bool:
    return bool(block.declarations) and not isinstance(block, Rule)


def _token_name(block: Block) -> str | None:
    return next((entry.symbol.key for entry in block.declarations if isinstance(entry, LexerRule)), None)


def _redefined_tokens(grammar: Grammar) -> Iterator[Remark]:
    for name, blocks in grammar.blocks.grouped(_token_name).items():
        for block in blocks[1:]:
            message = f"`{name}` is already defined\nhelp: ANTLR wants all its alternatives in one rule"
            yield refusal(block, block.declarations[0].symbol or block.declarations[0], message)


def _wrong_imports(grammar: Grammar) -> Iterator[Remark]:
    kinds = {file.path.stem: option(file, "class") for file in grammar.imports if file.path and file.gives_rules}
    own = option(grammar, "class") if kinds else None
    for block, entry in grammar.declared(Import) if own else ():
        if grammar.owns(block) and (other := kinds.get(entry.name)) not in (None, own):
            message = f"a {own} grammar cannot import the {other or 'combined'} grammar `{entry.name}`"
            yield refusal(block, entry, message)


def _mentioned(block: Block) -> set[str]:
    return {symbol.key for symbol in mentions(block.alternatives)} if isinstance(block, Rule) else set()


def _literals(block: Block) -> list[str]:
    return [key for key in _mentioned(block) if key[0] == '"']


def _rules_with(grammar: Grammar, keys_of: Callable[[Block], set[str]], keys: set[str]) -> list[Rule]:
    """The rules for which `keys_of` gives one of `keys`."""
    found = compress(grammar.blocks, map(not_, map(keys.isdisjoint, grammar.blocks.map(keys_of)))) if keys else ()
    return [block for block in found if isinstance(block, Rule)]


def _first_mentions(grammar: Grammar, keys: set[str]) -> Iterable[tuple[Rule, Symbol]]:
    first: dict[str, tuple[Rule, Symbol]] = {}
    for rule in _rules_with(grammar, _mentioned, keys):
        for symbol in mentions(rule.alternatives):
            if symbol.key in keys:
                first.setdefault(symbol.key, (rule, symbol))
    return first.values()


def _tokens_that_never_come(grammar: Grammar, lexer: LexerFacts, whole: bool) -> Iterator[Remark]:
    for rule, symbol in _first_mentions(grammar, lexer.fragments):
        message = f"`{symbol.text}` is a fragment, so the lexer never gives it to the parser"
        place = Place.of(rule, symbol)
        yield Remark("undefined-symbol", f"{message}\nhelp: remove `fragment` from its rule", place)
    lacking = {key for key in grammar.blocks.tally(_literals) if key not in lexer.literals}
    lexers = [file for file in grammar.imports if not file.gives_rules]
    if lacking and whole and option(grammar, "class") == "parser" and {option(f, "class") for f in lexers} == {"lexer"}:
        for rule, symbol in _first_mentions(grammar, lacking):
            if symbol.key in grammar.aliases:
                message = f"several lexer rules are just {symbol.text}\nhelp: write the name of the one that you mean"
            else:
                message = f"no lexer rule is just {symbol.text}\nhelp: add one, as a parser grammar defines no tokens"
            yield refusal(rule, symbol, message)


def _has_parameters(block: Block) -> list[str]:
    extras = block.extras if isinstance(block, Rule) else ()
    found = any(kind == "argument" and block.text[start] == "[" for kind, start, _ in extras)
    return [block.name.key] if found and isinstance(block, Rule) else []


def _calls_with_arguments(block: Block) -> list[Symbol]:
    if not (isinstance(block, Rule) and block.code):
        return []
    symbols = [*mentions(block.alternatives)]
    starts = [start for kind, start, _ in extras_in(block.alternatives) if kind == "argument"]
    return [max((symbol for symbol in symbols if symbol.start < start), key=lambda s: s.start) for start in starts]


def _wrong_arguments(grammar: Grammar) -> Iterator[Remark]:
    takers = grammar.blocks.tally(_has_parameters).keys()
    calls = grammar.blocks.map(_calls_with_arguments)
    if not (takers or any(calls)):
        return
    for rule, passing, keys in zip(grammar.blocks, calls, grammar.blocks.map(_mentioned), strict=True):
        if isinstance(rule, Rule) and not rule.broken and (passing or not takers.isdisjoint(keys)):
            for symbol in mentions(rule.alternatives):
                called = grammar.rules.get(symbol.key, ())[:1]
                if called and not called[0].broken and bool(_has_parameters(called[0])) != (symbol in passing):
                    fault = "has no parameters" if symbol in passing else "needs its arguments, in `[ ]`"
                    yield refusal(rule, symbol, f"the rule `{symbol.text}` {fault}")


def _item_labels(block: Block) -> list[str]:
    return [label.text for label in item_labels(block)]


def _alternative_labels(block: Block) -> set[str]:
    """ANTLR makes a class of each, so the case of the first letter does not tell two apart."""
    return {label.text[0].lower() + label.text[1:] for label in alternative_labels(block)}


def _label_clashes(grammar: Grammar, lexer: LexerFacts) -> Iterator[Remark]:
    items = grammar.blocks.tally(_item_labels).keys()
    taken = (items & grammar.rules.keys()) | (items & lexer.tokens)
    alternatives = grammar.blocks.tally(_alternative_labels)
    clashing = {name for name, rules in alternatives.items() if rules > 1 or name in grammar.rules}
    seen = Counter[str]()
    for rule in grammar.definitions if taken or clashing else ():
        for label in item_labels(rule):
            if label.text in taken:
                kind = "rule" if label.text in grammar.rules else "token"
                yield refusal(rule, label, f"the label `{label.text}` has the name of a {kind}\nhelp: choose another")
        seen.update(_alternative_labels(rule))
        for label in alternative_labels(rule):
            if (name := label.text[0].lower() + label.text[1:]) in grammar.rules:
                yield refusal(
                    rule, label, f"the label `{label.text}` clashes with the rule `{name}`\nhelp: choose another"
                )
            elif seen[name] > 1:
                yield refusal(rule, label, f"another rule already has the label `{label.text}`\nhelp: choose another")


def _beginnings(alternatives: tuple[Alternative, ...]) -> Iterator[str]:
    """The symbols that can come first, taking no rule to be nullable."""
    return (symbol.key for symbol in NullableRules({}).left_corners(alternatives))


def _rule_beginnings(block: Block) -> set[str]:
    return set(_beginnings(block.alternatives)) if isinstance(block, Rule) and not block.broken else set()


def _loops(block: Block) -> list[Group]:
    items = walk(block.alternatives) if isinstance(block, Rule) else ()
    return [item for item in items if isinstance(item, Group) and item.repeat in ("*", "+")]


def _loop_beginnings(block: Block) -> set[str]:
    return {key for loop in _loops(block) for key in _beginnings(loop.alternatives)}


def _loops_over_the_end(grammar: Grammar) -> Iterator[Remark]:
    ends, fresh = set[str](), {END_OF_INPUT}
    while fresh:
        ends |= fresh
        fresh = {rule.name.key for rule in _rules_with(grammar, _rule_beginnings, fresh)} - ends
    for rule in _rules_with(grammar, _loop_beginnings, ends):
        for loop in _loops(rule):
            if not ends.isdisjoint(_beginnings(loop.alternatives)):
                message = "this loop can match `EOF`, and so would never end\nhelp: put `EOF` after the loop"
                yield refusal(rule, loop, message)
