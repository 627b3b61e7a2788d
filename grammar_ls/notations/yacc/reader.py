"""yacc and its kin (Bison, Jison, Syntax): declarations, `%%`, rules, and perhaps `%%` and code."""

import re
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.grammar.declarations import Option, Precedence, Start, Terminal, Use
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import END_OF_INPUT, Alternative, Block, Item, Rule, Spanned, Symbol, literal_key
from grammar_ls.notations.pieces import Unreadable
from grammar_ls.notations.tools.reader import Reader, Sequence
from grammar_ls.notations.tools.refusals import local_refusals
from grammar_ls.notations.tools.scanning import Token
from grammar_ls.notations.yacc.bison import quote_doubts, refusals
from grammar_ls.notations.yacc.declarations import KinOnly, Nonterminal, PrecedenceUse, TokenCode, Typed
from grammar_ls.notations.yacc.evidence import ENDINGS
from grammar_ls.notations.yacc.notation import BISON, YACC

_NAME = re.compile(r"\.?[^\W\d](?:[\w\u0300-\u036f]|[.-](?=\w)|\.(?=[\s:;|]))*+(?:'++(?![^\s']{1,2}'))?")
_LEX = re.compile(r"%lex(?![\w-])")
_ARROW = re.compile(r"::=|:|->|→")
_DIRECTIVE = re.compile(r"%[a-zA-Z][\w-]*")
_REFERENCE = re.compile(r"\[[ \t]*[\w.-]+[ \t]*\]")
_TIGHT_REFERENCE = re.compile(r"\[[^\W\d][\w.-]*\]")
_TAG = re.compile(r"<(?:->|[^<>\r\n]|<(?:->|[^<>\r\n]|<[^<>\r\n]*+>)*+>)++>")
_NUMBER = re.compile(r"[0-9]\w*")
_TRANSLATED = re.compile(r"_\((?=\")")
# Jison and Syntax take punctuation without quotes, and a quote or backslash without an escape.
_SIGN = re.compile(r"(?!->|/[*/])[-+*/!#$&,.<=>?@\\^`~]+|[()\[\]]|%(?![\w%{?])")
_UNESCAPED = re.compile(r"'''|'\\'(?=\s|\Z)")
_EMPTY = re.compile(r"%empty\b|[εϵ](?!\w)")
_SAYS_LL1 = re.compile(r"\W*LL ?\(?1\)?(?: grammar)?\W*", re.IGNORECASE)
_ASSOCIATIVITY = {
    "%left": "left",
    "%right": "right",
    "%nonassoc": "nonassoc",
    "%binary": "nonassoc",
    "%precedence": "none",
}
_LISTS = {"%token": Terminal, "%term": Terminal, "%start": Start, "%type": Use, "%nterm": Nonterminal}
_PREDEFINED = ("error", "YYerror", "YYUNDEF")
_BISON_ONLY = re.compile(r"%(?:union|define|code|type[ \t]*<|expect)\b")
_IN_RULE = ("%prec", "%dprec", "%merge", "%expect", "%expect-rr")


class _Section(NamedTuple):
    rules: bool = False
    ebnf: bool = False
    """Jison's `%ebnf` makes operators of `( ) * + ?`."""
    ends: frozenset[str] = frozenset(["YYEOF"])
    """The keys of the end of input: also the name and the string of the token that has the number 0."""


class YaccReader(Reader):
    notation = YACC
    _arrow = ""

    def statement(self) -> None:
        self.state = self.state or _Section()
        if self.take("%%"):
            self._divider()
        elif opening := self.take("%{"):
            self._raw(opening, "%}")
        elif opening := self.take(_LEX):
            self._raw(opening, "/lex")
        elif directive := self.take(_DIRECTIVE):
            self._directive(directive)
        elif self.state.rules or self.sees_statement():
            self._rule()
        elif not self.take(";"):
            raise self.expected("a declaration such as `%token`, or `%%`")

    def _divider(self) -> None:
        if self.state.rules:
            self.until(r"\Z")
            return
        self.state = self.state._replace(rules=True)
        self.finish_line()
        for start, stop in self.comments.values():
            if _SAYS_LL1.fullmatch(self.slice(start, stop)):
                self.declarations.append(Option(start, stop, "parser", "ll1"))

    def _raw(self, opening: Token, closing: str) -> None:
        end = self._find(re.escape(closing), self.base + opening.end)
        if end is None:
            raise Unreadable(f"expected `{closing}` to close this `{opening.text}`", opening.start, opening.end)
        self.end = opening.start
        self._take_to(end)

    def _directive(self, directive: Token) -> None:
        if directive.text in _LISTS or directive.text in _ASSOCIATIVITY:
            self._symbols(directive.text)
        else:
            while not self.at_end and (self.code() or (not self._ends_directive() and self._argument(directive.text))):
                pass
            words = self.slice(directive.start, self.end).lower()
            if re.fullmatch(r"%parser-type\W+ll\(?1?\W*", words):
                self.declarations.append(Option(directive.start, self.end, "parser", "ll1"))
            if words == "%glr-parser" or re.fullmatch(r"%define\s+lr\.type\W+(?:ielr|canonical).*", words):
                kind = "glr" if "glr" in words else "lr1"
                self.declarations.append(Option(directive.start, self.end, "parser", kind))
            if words in ("%default-prec", "%no-default-prec"):
                self.declarations.append(
                    Option(directive.start, self.end, "default-prec", str("no" not in words).lower())
                )
            self.state = self.state._replace(ebnf=self.state.ebnf or words == "%ebnf")
        self.take(";")

    def _ends_directive(self) -> bool:
        """Among the declarations, the arguments of a directive may go on in the next line."""
        return self.first_on_line and (self.state.rules or self.sees_statement())

    def _argument(self, directive: str) -> Token | None:
        if token := self.take(_NAME):
            if directive in ("%destructor", "%printer"):
                self.declare(Use, self.symbol(token))
            return token
        return self.string() or self.take(_TAG) or self.take(re.compile(r"[^\s%;]"))

    def _symbols(self, directive: str) -> None:
        kind, associativity = _LISTS.get(directive, Terminal), _ASSOCIATIVITY.get(directive)
        name, typed, first = None, False, True
        while not (self.first_on_line and self.sees_statement()):
            if number := self.take(_NUMBER):
                if name:
                    self._token_code(name, number)
                continue
            if tag := self.take(_TAG) or self.take(","):
                typed |= tag.text != ","
                continue
            translated = self.take(_TRANSLATED)
            symbol = self._symbol()
            if not symbol:
                break
            if name and kind is Terminal and not associativity and symbol.text[0] == '"':
                self.declarations.pop()
                self.declare(Terminal, name, literal=symbol.key)
                if name.key in self.state.ends:
                    self._add_end(symbol)
                name = None
            else:
                name = symbol if symbol.key[0] != '"' else None
                if typed:
                    self.declare(Typed, symbol)
                if associativity:
                    self.declare(Precedence, symbol, associativity=associativity, opens_level=first)
                if name or kind is Nonterminal:
                    self.declare(kind, symbol)
                first = False
            if translated:
                self.expect(")")

    def _token_code(self, name: Symbol, number: Token) -> None:
        if re.fullmatch(r"[0-9]{1,10}|0[xX][0-9a-fA-F]{1,8}", number.text):
            code = int(number.text, 10 if number.text.isdigit() else 16)
            self.declarations.insert(0, TokenCode(name.start, number.end, name, code))
            if code == 0:
                self._add_end(name)

    def _add_end(self, symbol: Symbol) -> None:
        self.state = self.state._replace(ends=self.state.ends | {symbol.key})

    def _rule(self) -> None:
        self.name = self.symbol(self.expect(_NAME, "a rule"))
        Sequence(extras=self.extras).extra("label", self.take(_REFERENCE))
        arrow = self.expect(_ARROW, "`:`")
        self._arrow, divided, self.state = arrow.text, self.state.rules, self.state._replace(rules=True)
        if arrow.text != ":":
            self._kin_only(arrow, f"expected `:`, as Bison has no `{arrow.text}`")
        if not divided:
            raise Unreadable("expected a line `%%` above the first rule", self.name.start, self.name.end)
        self.body = self.alternatives(arrow.start)
        # The `;` is optional, may be doubled, and may stand before a further `|`.
        while self.take(";"):
            if bar := self.take("|"):
                self.body += self.alternatives(bar.start)
        if self.slice(self.end - 1, self.end) != ";" and not (self.at_end or self.sees_statement()):
            raise self.expected("a symbol, `|` or `;`")

    def at_statement(self) -> bool:
        if directive := self.take(_DIRECTIVE):
            return directive.text not in (*_IN_RULE, "%empty")
        if self.take("%%"):
            return True
        margin, first = self.at_margin, self.first_on_line
        if not self.take(_NAME):
            return False
        self.take(_REFERENCE)
        arrow = self.take(_ARROW)
        # After a symbol, Jison's `->` begins an action.
        return bool(arrow and (arrow.text != "->" or margin or (first and self._arrow == "->")))

    def begin(self, offset: int) -> None:
        super().begin(offset)
        self._arrow = ""
        self._precs: dict[int, Symbol] = {}
        """The symbol after the `%prec` that begins at each offset."""

    def element(self, sequence: Sequence) -> bool:
        item: Item
        if self.sees_statement() or (self.state.ebnf and self.peek(")")):
            return False
        if sequence.extra("empty", self.take(_EMPTY)) or self._extra(sequence):
            return True
        if self.state.ebnf and (token := self.take("(")):
            item = self.group(token, ")")
        elif symbol := self._symbol():
            item = symbol
            if symbol.key in _PREDEFINED:
                self.declare(Terminal, symbol)
            elif symbol.key in self.state.ends:
                item = symbol._replace(key=END_OF_INPUT)
        else:
            return False
        if self.state.ebnf or self._glued_operator(item):
            item = self.postfix(item)
        sequence.items.append(item)
        # After a space, Jison and Syntax take `[ x ]` for three symbols.
        if self.start == self.end or self._arrow == ":":
            sequence.extra("label", self.take(_REFERENCE if self.start == self.end else _TIGHT_REFERENCE))
        return True

    def alternative(self, bar: int) -> Alternative:
        found = super().alternative(bar)
        empties = [extra for extra in found.extras if extra.kind == "empty"]
        extras = tuple(extra for extra in found.extras if extra.kind != "empty")
        if empties and (found.items or len(empties) > 1 or sum(extra.kind == "action" for extra in extras) > 1):
            self._kin_only(empties[-1], "this alternative holds more than the one mark that says it is empty")
        precs = [extra for extra in extras if self.slice(extra.start, extra.end).startswith("%prec")]
        if len(precs) > 1:
            self._kin_only(precs[1], "an alternative can have only one `%prec`")
        return found._replace(extras=extras, prec=self._precs.get(precs[0].start) if precs else None)

    def _kin_only(self, part: Spanned, message: str) -> None:
        self.refuse(part, message, KinOnly)

    def _glued_operator(self, item: Item) -> bool:
        """`x* y` holds a loop, but `E+T` and `E + T` hold a terminal."""
        if self.start > self.end or not self.peek(re.compile(r"[?*+](?=[\s;|]|\Z)")):
            return False
        if self.slice(item.start, item.end) == ")":
            raise Unreadable("expected `%ebnf` among the declarations, to make `( )` a group", item.start, item.end + 1)
        self._kin_only(Token("", item.end, item.end + 1), "Bison has no options and loops\nhelp: write a rule for this")
        return True

    def _extra(self, sequence: Sequence) -> bool:
        start, kind = self.start, "action"
        if directive := self.take(_DIRECTIVE):
            if not (self.take(_NUMBER) or self.take(_TAG)):
                symbol = self._symbol()
                if not symbol:
                    raise self.expected(f"a terminal after `{directive.text}`")
                self.declare(PrecedenceUse, symbol)
                self._precs[start] = symbol
            kind = "precedence"
        elif self._arrow == ":" and self.take("->"):
            self.until(r"[\r\n]")
        elif opening := self.take("%{"):
            self._raw(opening, "%}")
        elif self.take(re.compile(rf"%\?|{_TAG.pattern}(?=[ \t]*\{{)")) or self.peek("{"):
            if not self.code():
                raise self.expected("`{`")
            self.take(_REFERENCE)
        else:
            return False
        return sequence.extra(kind, Token("", start, self.end))

    def _symbol(self) -> Symbol | None:
        if token := self.take(_NAME):
            if not token.text.isascii() or "'" in token.text:
                self._kin_only(
                    token, f"`{token.text}` is not a name: Bison's have ASCII letters, digits, `_`, `.` and `-`"
                )
            return self.symbol(token)
        if token := self.take(_UNESCAPED):
            self._kin_only(token, f"Bison needs a backslash here, as in `'\\{token.text[1]}'`")
            return Symbol(literal_key(token.text[1]), *token)
        if token := self.take(_SIGN) or self.take(_NUMBER):
            self._kin_only(token, f"Bison needs quotes around `{token.text}`")
            return Symbol(literal_key(token.text), *token)
        if not (token := self.string()):
            return None
        symbol = self.literal(token)
        if token.text[0] == "'" and len(symbol.key) != 3:
            self._kin_only(
                token, "single quotes hold one character\nhelp: a longer token needs a name or double quotes"
            )
        elif token.text[0] == "'" and symbol.key == literal_key("\0"):
            self._kin_only(token, "the number 0 is the end of input, and no character\nhelp: write `YYEOF`")
        return symbol

    def skip(self) -> Symbol | None:
        return None if self.take(_DIRECTIVE) or self.take(_ARROW) else self._symbol() or super().skip()

    def finish(self, grammar: Grammar) -> Grammar:
        if _is_for_bison(grammar):
            remarks = (*local_refusals(grammar), *refusals(grammar), *quote_doubts(grammar))
            grammar = replace(grammar, notation=BISON, remarks=remarks)
        first = next((block for block in grammar.blocks if isinstance(block, Rule)), None)
        if not first:
            return grammar
        arrow = _ARROW.match(first.text, max(first.alternatives[0].bar, 0))
        return replace(grammar, default_start=(first.name.key,), arrow=arrow[0] if arrow else ":")


def _directive_of(block: Block) -> str:
    """How a block that is no rule begins, after its comments."""
    return "" if isinstance(block, Rule) else re.sub(r"\A(?:\s|//.*|/\*(?s:.*?)\*/)*+", "", block.text)[:20]


def _is_for_bison(grammar: Grammar) -> bool:
    """Jison and Syntax take much that Bison refuses. Their files seldom end in `.y`, and have other directives."""
    heads = [*filter(None, grammar.blocks.map(_directive_of))]
    if any(_LEX.match(head) or head.startswith(("%ebnf", "%options")) for head in heads):
        return False
    return bool(grammar.path and grammar.path.suffix in ENDINGS) or any(map(_BISON_ONLY.match, heads))


read = YaccReader.read
