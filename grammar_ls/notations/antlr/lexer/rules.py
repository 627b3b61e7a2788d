"""The lexer rules of ANTLR 3 and 4 in the scanner model. No action or predicate is run."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from grammar_ls.grammar.characters import ANY_CHARACTER, Chars
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.lexer import EndOfText, Expression, Lexer, ModeChange, Reference, Repetition, Text, TokenRule
from grammar_ls.grammar.lexer_rules import any_of, in_turn, references, single_character
from grammar_ls.grammar.model import END_OF_INPUT, Alternative, Block, Extra, Group, Item, Symbol, TokenSet, walk
from grammar_ls.notations.antlr.declarations import DEFAULTS, Command, LexerRule, lexer_rules, option
from grammar_ls.notations.antlr.labels import extras_in
from grammar_ls.notations.antlr.lexer.characters import character_range, literal_text, set_characters
from grammar_ls.notations.tools.scanning import QUOTED
from grammar_ls.text.prose import listed

_RANGE = re.compile(rf"({QUOTED})\.\.({QUOTED})")
_NOT_GREEDY = re.compile(r"greedy\s*=\s*false")
_SELF = r"(?:(?:\$?(?:self|this)|LEXER)\s*(?:\.|->)\s*)?"
_HIDING = re.compile(
    rf"{_SELF}(?:skip\s*(?:\(\s*\))?|(?:\$|_|state\.)?(?:channel\s*=|setChannel\s*\()\s*[\w.:]*(?:hidden\w*|[1-9]\d*)\s*\)?)",
    re.IGNORECASE,
)
_OLD_SKIP = re.compile(r"setType.*Token(?:\.|::)SKIP")
_CONDITION = re.compile(r"\b(?:if|switch)\b")
_RETYPING = re.compile(rf"{_SELF}(?:\$|_)?(?:type\s*=|setType\s*\()\s*([A-Z]\w*)\s*\)?")
_CHANGES_TOKENS = re.compile(r"(?i)skip|more|emit|channel|type|mode|input|[a-z]\w*\s*\(")
_HARMLESS = re.compile(r"(?i)\b(?:[gs]etText|substring|length|print\w*)\s*\(")


def antlr_lexer(grammar: Grammar, version: int) -> Lexer:
    """Without lexer rules, terminals are spelled by their names."""
    rules = lexer_rules(grammar)
    if not any(not rule.fragment for _, rule in rules.values()) or option(grammar, "class") == "tree":
        return Lexer()
    # The options of an imported lexer do not count.
    main = next((file for file in (grammar, *grammar.imports) if option(file, "class") != "parser"), grammar)
    ignore_case = option(main, "caseInsensitive") == "true"
    builder = _Builder(rules, version, ignore_case)
    tokens = [
        token for block, rule in rules.values() if not rule.fragment for token in builder.token_rules(block, rule)
    ]
    if option(grammar, "filter") == "true":
        tokens.append(TokenRule("filter", ANY_CHARACTER, "skip"))
    fragments = {name: builder.body(name) for name in rules}
    unread = [
        f"the lexer rule `{name}` has a syntax error" for name, (_, rule) in rules.items() if not rule.alternatives
    ]
    notes = (*_unrun(grammar, builder.with_code), *_approximated(builder.unknown_properties), *_undefined(fragments))
    return Lexer(tuple(tokens), fragments, complete=True, ignore_case=ignore_case, notes=notes, errors=tuple(unread))


def _unrun(grammar: Grammar, lexer_rules_with_code: list[str]) -> Iterator[str]:
    guarded = (
        key
        for key, own in grammar.rules.items()
        if any(extra.kind == "predicate" for extra in extras_in(own[0].alternatives))
    )
    names = [f"`{name}`" for name in dict.fromkeys([*lexer_rules_with_code, *guarded])]
    bases = [base for file in (grammar, *grammar.imports) if not file.rules and (base := option(file, "superClass"))]
    places = [*names[:3], *[f"{len(names) - 3} more"] * (len(names) > 3), *(f"the class `{b}`" for b in bases[:1])]
    if places:
        yield f"the code of {listed(places)} is not run and predicates count as true, so ANTLR's result may differ"


def _approximated(properties: list[str]) -> Iterator[str]:
    if properties:
        yield f"the Unicode property `{properties[0]}` is only approximated, so ANTLR's tokens may differ"


def _undefined(fragments: dict[str, Expression]) -> list[str]:
    missing = (used for body in fragments.values() for used, _ in references(body) if used not in fragments)
    return [f"`{name}` has no lexer rule, so it matches nothing" for name in islice(missing, 1)]


class _Builder:
    def __init__(self, rules: dict[str, tuple[Block, LexerRule]], version: int, ignore_case: bool) -> None:
        self.rules, self.version, self.ignore_case = rules, version, ignore_case
        self.bodies: dict[str, Expression] = {}
        self.with_code: list[str] = []
        self.unknown_properties: list[str] = []
        self._open_sets = 0

    def token_rules(self, block: Block, rule: LexerRule) -> Iterator[TokenRule]:
        """One rule, or one for each alternative if their actions differ."""
        name, mode = rule.symbol.key, "" if rule.mode in DEFAULTS else rule.mode
        whole = TokenRule(name, self.body(name), mode=mode)
        for command in rule.commands:
            whole = _commanded(whole, command)
        for extra in rule.extras:
            whole = self._acted(whole, name, block, extra)
        alternatives = _top_level(rule.alternatives)
        parts = [whole] * len(alternatives)
        for index, alternative in enumerate(alternatives):
            for extra in alternative.extras:
                parts[index] = self._acted(parts[index], name, block, extra)
        if len(set(parts)) == 1:
            yield parts[0]
        else:
            bodies = (self._choice(block, rule, (alternative,)) for alternative in alternatives)
            yield from (replace(part, body=body) for part, body in zip(parts, bodies, strict=True))
        if all(part.key != name for part in parts):
            # The parser may still name this token, or its literal, which then never comes.
            yield TokenRule(name, Chars(()))

    def _acted(self, token: TokenRule, name: str, block: Block, extra: Extra) -> TokenRule:
        """The rule after the usual actions, which skip it, hide it or give it another type."""
        statements = _statements(block, extra)
        if any(map(_CONDITION.search, statements)):
            # The last `else` is taken for the usual case.
            self.with_code.append(name)
            _, otherwise, rest = ";".join(statements).rpartition("else")
            statements = re.split(r"\s*[;{}:]\s*", rest.strip()) if otherwise and not _CONDITION.search(rest) else []
        for statement in statements:
            if _HIDING.fullmatch(statement) or _OLD_SKIP.search(statement):
                token = replace(token, action="skip")
            elif retyping := _RETYPING.fullmatch(statement):
                token = replace(token, key=retyping[1])
            elif _matters(statement):
                self.with_code.append(name)
        return token

    def body(self, name: str) -> Expression:
        if name not in self.bodies:
            self.bodies[name] = Chars(())
            block, rule = self.rules[name]
            self.bodies[name] = self._choice(block, rule, rule.alternatives)
            outer = [extra for own in _top_level(rule.alternatives) for extra in own.extras if not rule.fragment]
            for extra in extras_in(rule.alternatives):
                if extra.kind.endswith("predicate") or (
                    extra not in outer and any(map(_matters, _statements(block, extra)))
                ):
                    self.with_code.append(name)
        return self.bodies[name]

    def _choice(self, block: Block, rule: LexerRule, alternatives: tuple[Alternative, ...]) -> Expression:
        return any_of([in_turn([self._item(block, rule, item) for item in own.items]) for own in alternatives])

    def _item(self, block: Block, rule: LexerRule, item: Item) -> Expression:
        if isinstance(item, Symbol):
            return self._symbol(rule, item)
        if isinstance(item, TokenSet):
            members = Chars.of(span for member in item.members for span in self._set(rule, member).ranges)
            return ~members if item.negated else members
        body = self._choice(block, rule, item.alternatives)
        return Repetition(body, item.repeat, self._is_greedy(block, item, body)) if item.repeat else body

    def _is_greedy(self, block: Block, group: Group, body: Expression) -> bool:
        if self.version == 4:
            return not group.resolved
        options = (block.text[start:end] for kind, start, end in group.alternatives[0].extras if kind == "option")
        # In ANTLR 3, `.*` and `.+` are not greedy.
        return not (
            any(map(_NOT_GREEDY.search, options))
            or (body == ANY_CHARACTER and not group.bracket and group.repeat != "?")
        )

    def _symbol(self, rule: LexerRule, symbol: Symbol) -> Expression:
        ignore_case = self.ignore_case if rule.ignore_case is None else rule.ignore_case
        if symbol.key[0] == '"':
            return Text(literal_text(symbol.text), ignore_case)
        if symbol.key[0] == "[":
            return set_characters(symbol.text, ignore_case, self.unknown_properties)
        if ends := _RANGE.fullmatch(symbol.text):
            first, last = (ord(literal_text(end)[:1] or "\0") for end in ends.groups())
            return Chars.of(character_range(first, last, ignore_case))
        return EndOfText() if symbol.key == END_OF_INPUT else Reference(symbol.key)

    def _set(self, rule: LexerRule, member: Symbol) -> Chars:
        """A member of `~( )`. In ANTLR 3 it may name a rule that is a set."""
        agenda, fragments = [member.key], {}
        while agenda and self._open_sets < 20:
            if (name := agenda.pop()) in self.rules and name not in fragments:
                self._open_sets += 1
                fragments[name] = self.body(name)
                self._open_sets -= 1
                agenda += (item.key for item in walk(self.rules[name][1].alternatives) if type(item) is Symbol)
        return single_character(self._symbol(rule, member), fragments) or Chars(())


def _top_level(alternatives: tuple[Alternative, ...]) -> tuple[Alternative, ...]:
    """The alternatives of a rule, or of the plain group that is all of it."""
    only = alternatives[0] if len(alternatives) == 1 else None
    group = only.items[0] if only and len(only.items) == 1 and not only.extras else None
    return group.alternatives if isinstance(group, Group) and not group.repeat else alternatives


def _statements(block: Block, extra: Extra) -> list[str]:
    if extra.kind != "action":
        return []
    code = block.text[extra.start : extra.end].partition("{")[2][:-1]
    return [part.strip() for part in re.split(r"[;\n]", re.sub(r"//.*|/\*.*?\*/", "", code)) if part.strip()]


def _matters(statement: str) -> bool:
    return bool(_CHANGES_TOKENS.search(_HARMLESS.sub("", statement)))


def _commanded(token: TokenRule, command: Command) -> TokenRule:
    name, argument = command.name.text, command.argument.text if command.argument else ""
    value = "" if argument in DEFAULTS else argument
    if name == "skip" or (name == "channel" and value and token.action != "more"):
        return replace(token, action="skip")
    if name == "more":
        return replace(token, action="more")
    if name == "type":
        return replace(token, key=END_OF_INPUT if argument == "EOF" else argument)
    changes = {"mode": ModeChange("set", value), "pushMode": ModeChange("push", value), "popMode": ModeChange("pop")}
    return replace(token, mode_changes=(*token.mode_changes, changes[name])) if name in changes else token
