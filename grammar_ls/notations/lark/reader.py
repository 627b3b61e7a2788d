"""Lark: one definition a line, going on only where the next line begins with `|`. Names in capitals are terminals."""

import re
from dataclasses import replace
from typing import Any

from grammar_ls.grammar.declarations import Terminal, Use
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Alternative, Block, Group, Item, Symbol, literal_value, mentions, sole_item, walk
from grammar_ls.notations.lark.declarations import Call, Count, Definition, Ignore, Imported, is_name, is_terminal_name
from grammar_ls.notations.lark.expansion import repeated_production
from grammar_ls.notations.lark.library import LIBRARY, WITH_RULES
from grammar_ls.notations.lark.lines import LineReader
from grammar_ls.notations.lark.names import misdefinitions, without_overridden
from grammar_ls.notations.lark.notation import LARK
from grammar_ls.notations.lark.templates import with_instances
from grammar_ls.notations.lark.terminals import terminal_faults
from grammar_ls.notations.pieces import Unreadable
from grammar_ls.notations.tools.reader import Sequence
from grammar_ls.notations.tools.refusals import local_refusals
from grammar_ls.notations.tools.scanning import NAME, Token

WRITTEN_OUT = 40
"""Symbols and groups up to which `x ~ 2..4` is written out."""

_MODIFIER = re.compile(r"![?]?|[?]!?")
_PRIORITY = re.compile(r"\.[ \t]*[+-]?[0-9]{1,18}")
_NUMBER = re.compile(r"\+?[0-9]{1,9}")
_HEAD = re.compile(r"%\w|[?!]{0,2}\w+(?:\{[^{}\r\n]*\})?(?:\.[+-]?\d+)?[ \t]*:")
_DIRECTIVES = "`%import`, `%ignore`, `%declare`, `%extend` or `%override`"


class LarkReader(LineReader):
    notation = LARK
    terminator = ""
    _in_terminal = False

    def statement(self) -> None:
        self._in_terminal = False
        if self.take("%import"):
            self._import()
        elif self.take("%declare"):
            while not (self.declarations and self._line_over()):
                name = self._name("a terminal's name")
                self.declare(Definition, name, directive="%declare")
                self.declare(Terminal, name)
        elif keyword := self.take("%ignore"):
            body = self._terminal_body(keyword)
            self.declarations.append(Ignore(keyword.start, self.end, body))
        else:
            self._definition()
        if not self._line_over():
            raise self.expected("a symbol, `|` or the end of the line")

    def _definition(self) -> None:
        head, start = Sequence(extras=self.extras), self.start
        head.extra("directive", directive := self.take("%extend") or self.take("%override"))
        head.extra("tree operator", modifier := self.take(_MODIFIER))
        name = self.symbol(self.expect(NAME, f"a rule, {_DIRECTIVES}"))
        if not re.fullmatch(LARK.names[0], name.text):
            self.refuse(name, f"`{name.text}` is not a name: Lark's are made of {LARK.names[1]}")
        fields: dict[str, Any] = {"directive": directive.text if directive else ""}
        if is_terminal_name(name.key):
            if modifier:
                self.refuse(modifier, f"only a rule can have `{modifier.text}` before its name")
            self._terminal(name, fields)
            return
        if modifier and "?" in modifier.text and name.text[0] == "_":
            self.refuse(modifier, "a rule whose name begins with `_` is always inlined, and cannot have `?`")
        if self._take_here("{"):
            self._template(name, start, fields)
            return
        self.name = name
        self.declare(Definition, name, **fields)
        head.extra("priority", self._take_here(_PRIORITY))
        self.body = self.alternatives(self._expect_here(":", "`:`").start)
        self._check_trees(name, bool(modifier and "!" in modifier.text))

    def _check_trees(self, name: Symbol, keeps_all: bool) -> None:
        labels = [extra for alternative in self.body for extra in alternative.extras if extra.kind == "label"]
        if labels and name.text[0] == "_":
            self.refuse(labels[0], "a rule whose name begins with `_` is always inlined, and cannot have `->`")
        block = Block(text=self.slice(0, self.end))
        if (labels or "[" in block.text) and (found := repeated_production(block, self.body, keeps_all)):
            advice = "help: write `x?` for `[x]`, or drop one of the two ways"
            self.refuse(found[0], f"`{name.text}` matches `{found[1][:50]}` in two ways with different trees\n{advice}")

    def _template(self, name: Symbol, start: int, fields: dict[str, Any]) -> None:
        """It is no rule. Its instances are."""
        parameters = tuple(parameter.key for parameter in self._list("}"))
        if len(set(parameters)) < len(parameters) or any(map(is_terminal_name, parameters)):
            self.refuse(name, "the parameters of a template need different names, in small letters")
        self._take_here(_PRIORITY)
        body = self.alternatives(self._expect_here(":", "`:`").start)
        self._mention(body)
        self.declarations = [own for own in self.declarations if not (own.symbol and own.symbol.key in parameters)]
        self.declarations.append(Definition(start, self.end, name, body=body, parameters=parameters, **fields))

    def _terminal(self, name: Symbol, fields: dict[str, Any]) -> None:
        self.declare(Terminal, name)
        priority = self._take_here(_PRIORITY)
        body = self._terminal_body(self._expect_here(":", "`:`"))
        self.declare(Definition, name, body=body, priority=int(priority.text[1:]) if priority else 0, **fields)
        only = sole_item(body)
        key = only.key if isinstance(only, Symbol) else " "
        literal = "" if literal_value(key) is None else key
        self.declare(Terminal, name, literal=literal, pattern=key[1:-1] if key[0] == "/" else "")

    def _terminal_body(self, before: Token) -> tuple[Alternative, ...]:
        self._in_terminal = True
        body = self.alternatives(before.start)
        # Its patterns are parts of it, and no terminals of their own.
        self.declarations = [own for own in self.declarations if not isinstance(own, Terminal)]
        if len(body) == 1 and not body[0].items:
            raise self.missing("expected a string, a pattern or a terminal's name")
        for symbol in mentions(body):
            if is_name(symbol.key) and not is_terminal_name(symbol.key):
                self.refuse(symbol, f"`{symbol.text}` is a rule's name, and a terminal can only be made of terminals")
        self._mention(body)
        return body

    def _import(self) -> None:
        relative = bool(self._take_here("."))
        path = [self._name("a module's name")]
        while self._take_here("."):
            path.append(self._name("a name"))
        if self._take_here("("):
            names = [(name.key, name) for name in self._list(")")]
        elif len(path) == 1:
            raise self.missing(f"expected what to import, as in `{path[0].text}.NAME` or `{path[0].text} (A, B)`")
        else:
            last = path.pop()
            names = [(last.key, self._name("the new name") if self._take_here("->") else last)]
        module = tuple(part.key for part in path)
        for original, name in names:
            self.declare(Imported, name, module=module, relative=relative, original=original)
            if relative or module == WITH_RULES or original in LIBRARY.get(module, (original,)):
                self.declare(Terminal, name)

    def _list(self, closing: str) -> list[Symbol]:
        names = [self._name("a name")]
        while self._take_here(","):
            names.append(self._name("a name"))
        self._expect_here(closing, f"`,` or `{closing}`")
        return names

    def _mention(self, alternatives: tuple[Alternative, ...]) -> None:
        for symbol in mentions(alternatives):
            if NAME.fullmatch(symbol.text) and (is_terminal_name(symbol.key) or not self._in_terminal):
                self.declare(Use, symbol)

    def at_statement(self) -> bool:
        return bool(self.peek(_HEAD))

    def element(self, sequence: Sequence) -> bool:
        item: Item
        if self._line_over():
            return False
        if arrow := self.take("->"):
            label = self._name("a name for this alternative")
            if self._in_terminal or self._depth:
                self.refuse(arrow, "`->` can only name a whole alternative of a rule")
            elif is_terminal_name(label.key):
                self.refuse(label, "the name after `->` is written in small letters")
            sequence.extra("label", arrow._replace(end=self.end))
            return False
        if symbol := self._value():
            item = symbol
        elif token := self.take("("):
            item = self.group(token, ")")
        elif token := self.take("["):
            item = self.group(token, "]", "?")
        else:
            return False
        if not self._line_over():
            item = self._counted(sequence, item) if self.take("~") else self.postfix(item)
        sequence.items.append(item)
        return True

    def _counted(self, sequence: Sequence, item: Item) -> Group:
        """`x ~ 2..4` is `(x x (x x?)?)`."""
        least = int(self._expect_here(_NUMBER, "a number").text)
        most = int(self._expect_here(_NUMBER, "a number").text) if self._take_here("..") else least
        if most < least:
            raise Unreadable("expected the smaller number first", item.end, self.end)
        sequence.extra("repeat count", Token("", item.end, self.end))

        def group(items: tuple[Item, ...], repeat: Any) -> Group:
            return Group((Alternative(items, item.start, item.end, -1),), repeat, "", item.start, self.end)

        if self._in_terminal or most * sum(1 for _ in walk(group((item,), "").alternatives)) > WRITTEN_OUT:
            self.declarations.append(Count(item.start, self.end, least, most))
            return group((item,), "+" if least else "*")
        rest: tuple[Item, ...] = ()
        for _ in range(most - least):
            rest = (group((item, *rest), "?"),)
        return group((item,) * least + rest, "")

    def _value(self) -> Symbol | None:
        """A symbol, or a use of a template."""
        symbol = self._symbol()
        if not (symbol and is_name(symbol.key) and (brace := self._take_here("{"))):
            return symbol
        arguments: list[Symbol] = []
        with self.nested(brace):
            while not arguments or self._take_here(","):
                if self._line_over() or not (argument := self._value()):
                    raise self.missing("expected a name, a string or a pattern as the template's argument")
                arguments.append(argument)
        self._expect_here("}", "`,` or `}`")
        call = Call(symbol.start, self.end, symbol, tuple(arguments))
        self._mention((Alternative((symbol, *arguments), 0, 0, -1),))
        self.declarations.append(call)
        return Symbol(call.key, self.slice(symbol.start, self.end), symbol.start, self.end)

    def skip(self) -> Symbol | None:
        if self.take("->"):
            self._take_here(NAME)
            return None
        return self._symbol() or super().skip()

    def finish(self, grammar: Grammar) -> Grammar:
        return completed(without_overridden(replace(grammar, default_start=("start",))))


def completed(grammar: Grammar) -> Grammar:
    """With the instances of its templates, and all that Lark refuses in it."""
    alone = replace(grammar, imports=()) if grammar.imports else grammar
    grammar = with_instances(grammar)
    faults = (*local_refusals(alone), *misdefinitions(alone), *terminal_faults(grammar))
    return replace(grammar, remarks=(*grammar.remarks, *faults))


read = LarkReader.read
