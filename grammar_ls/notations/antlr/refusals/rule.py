"""What ANTLR 4 refuses within one rule. Each function gives the part to mark and the message."""

from collections.abc import Callable, Iterator

from grammar_ls.grammar.model import Alternative, Extra, Group, Item, Symbol, walk
from grammar_ls.notations.antlr.declarations import LexerRule
from grammar_ls.notations.antlr.labels import extras_in
from grammar_ls.notations.antlr.lexer.characters import literal_text
from grammar_ls.notations.antlr.refusals.lexer import RESERVED
from grammar_ls.notations.tools.scanning import Token

Faults = Iterator[tuple[Token | Item | Extra, str]]
Source = Callable[[int, int], str]

_COMMANDS = ("skip", "more", "popMode"), ("type", "channel", "mode", "pushMode")
"""Those without an argument, and those with one."""


def lexer_rule_faults(rule: LexerRule) -> Faults:
    if rule.symbol.text in RESERVED:
        yield rule.symbol, f"ANTLR keeps the name `{rule.symbol.text}` for itself\nhelp: choose another"
    for name, argument in rule.commands:
        if name.text not in (known := _COMMANDS[0] + _COMMANDS[1]):
            yield name, f"there is no lexer command `{name.text}`\nhelp: ANTLR has {', '.join(known)}"
        elif name.text not in _COMMANDS[bool(argument)]:
            yield name, f"`{name.text}` {'takes no argument' if argument else 'needs an argument in brackets'}"
    last = rule.alternatives[0].extras[-1:] if len(rule.alternatives) == 1 else ()
    for extra in extras_in(rule.alternatives):
        if extra.kind == "command" and extra not in last:
            yield extra, "a command must end the whole rule\nhelp: put the alternatives in brackets before it"
        elif extra.kind in ("tree operator", "syntactic predicate", "label"):
            yield extra, f"a lexer rule of ANTLR 4 has no {extra.kind}s\nhelp: remove this one"


def misplaced_extras(alternative: Alternative, in_lexer: bool, source: Source) -> Faults:
    for index, extra in enumerate(alternative.extras):
        before = [item for item in alternative.items if item.start < extra.start]
        if extra.kind == "command" or (extra.kind == "label" and source(extra.start, extra.start + 1) == "#"):
            if extra.end < alternative.end:
                yield extra, f"this {extra.kind} must come last in its alternative"
        elif extra.kind == "argument" and before and source(before[-1].start, before[-1].start + 1).isupper():
            yield extra, "a token takes no arguments\nhelp: a set of characters can stand in a lexer rule only"
        elif extra.kind == "option" and source(extra.start, extra.start + 1) == "<":
            last: Item | Extra | None = max((*before, *alternative.extras[:index]), key=lambda p: p.start, default=None)
            while isinstance(last, Group) and not last.bracket and last.end > extra.start:
                last = last.alternatives[0].items[0]
            if isinstance(last, Group) or (in_lexer and (last is None or source(last.start, last.start + 1) == "[")):
                yield extra, "options in `< >` cannot stand here\nhelp: they follow a symbol, or begin an alternative"


def complement_faults(operand: Item, in_lexer: bool) -> Faults:
    members = [own.items for own in operand.alternatives] if isinstance(operand, Group) else [(operand,)]
    for items in members:
        if len(items) != 1 or not isinstance(member := items[0], Symbol):
            yield operand, f"`~` takes only {'characters and sets' if in_lexer else 'tokens'}, with `|` between them"
        elif not in_lexer:
            if member.text[0].islower():
                yield member, f"`~` takes tokens only, and `{member.text}` is a rule"
        elif member.text[0].isalpha():
            yield member, f"ANTLR 4 takes no name after `~`\nhelp: write out the characters of `{member.text}`"
        elif member.key[0] == '"' and len(literal_text(member.text)) > 1:
            yield member, "`~` takes single characters only\nhelp: to read up to a longer text, put `.*?` before it"


def parser_rule_faults(name: Symbol, body: tuple[Alternative, ...], source: Source) -> Faults:
    if not name.text[0].isalpha():
        yield name, "the name of a rule begins with a small letter"
    extras = [*extras_in(body)]
    if not extras:
        return
    named = [extra for extra in extras if extra.kind == "label" and source(extra.start, extra.start + 1) == "#"]
    outer = [extra for alternative in body for extra in alternative.extras[-1:] if extra in named]
    # A rule that is only a choice of tokens becomes one set before ANTLR counts its labels.
    if outer and len(outer) < len(body) and not _is_set(body):
        yield name, f"only some alternatives of `{name.text}` have a label\nhelp: give `# Name` to all or none"
    for extra in extras:
        if extra in named and extra not in outer:
            yield extra, "this label must end an alternative of the rule itself\nhelp: give the group a rule of its own"
        elif extra.kind in ("tree operator", "syntactic predicate"):
            yield extra, f"ANTLR 4 has no {extra.kind}s\nhelp: remove this one"
    for alternative in left_recursive(name, body):
        for extra in alternative.extras:
            if extra.kind in ("action", "predicate") and extra.start < alternative.items[0].start:
                message = f"ANTLR 4 takes no left recursion behind this {extra.kind}"
                yield extra, f"{message}\nhelp: move it after the first `{name.text}`"
    # Labelled alternatives become classes of their own, each with its own labels.
    for scope in [(alternative,) for alternative in body] if outer else [body]:
        yield from _label_faults(scope, source)


def left_recursive(name: Symbol, body: tuple[Alternative, ...]) -> list[Alternative]:
    """The alternatives that begin with the rule's own name."""
    return [own for own in body if own.items and isinstance(own.items[0], Symbol) and own.items[0].key == name.key]


def _label_faults(scope: tuple[Alternative, ...], source: Source) -> Faults:
    """A label becomes a field, which has one type."""
    types: dict[str, tuple[bool, str]] = {}
    items = [*walk(scope)]
    for extra in sorted(extras_in(scope), key=lambda extra: extra.start):
        written = source(extra.start, extra.end)
        item = next((item for item in items if item.start >= extra.end), None) if extra.kind == "label" else None
        if item is None or written[0] == "#":
            continue
        while isinstance(item, Group) and not item.bracket:
            item = item.alternatives[0].items[0]
        label = written.rstrip("+= \t\r\n")
        own = written.endswith("+="), item.key if isinstance(item, Symbol) and item.text[0].islower() else ""
        if isinstance(item, Group) and not _is_set(item.alternatives):
            yield extra, f"the label `{label}` stands on a group that is no set of tokens\nhelp: give the group a rule"
        elif types.setdefault(label, own) != own:
            yield extra, f"the label `{label}` already stands for something of another type\nhelp: choose another"


def _is_set(alternatives: tuple[Alternative, ...]) -> bool:
    """Whether there are several alternatives, and each is a single token."""
    if len(alternatives) < 2 or any(len(alternative.items) != 1 for alternative in alternatives):
        return False
    return not any(isinstance(item, Symbol) and item.text[0].islower() for item in walk(alternatives))
