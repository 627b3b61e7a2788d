"""Cut a file into statements: rules, directives, and lines that are neither."""

import re
from collections import Counter
from collections.abc import Hashable
from itertools import islice

from grammar_ls.grammar.declarations import Declaration
from grammar_ls.grammar.model import Problem, Symbol
from grammar_ls.notations.native.clues import Clues, gather
from grammar_ls.notations.native.directives import DIRECTIVE, is_foreign, read_directive
from grammar_ls.notations.native.scanner import ARROW, Scanner
from grammar_ls.notations.pieces import Piece
from grammar_ls.notations.spelling import (
    BAR,
    BRACKETS,
    EMPTY,
    NAME,
    STRONG_ARROWS,
    WEAK_ARROWS,
    is_name,
    is_quoted,
    key_of,
)
from grammar_ls.text.characters import INVISIBLE, SPACE, clean

TERMINATORS = ";."

_NUMBER = rf"(?:[(\[]\d+[)\]]|\d+(?:[.):]|(?=[ \t\xa0]))){SPACE}*+"
# Every part is optional, so that the end of a match tells how far the reader looked.
_LINE_START = re.compile(
    rf"(?P<number>{_NUMBER})?(?P<name>(?!\d+\b)(?:{NAME}))?"
    rf"(?(name)(?:[\s{INVISIBLE}]|(?:#|//)[^\r\n]*+|/\*(?s:.*?)\*/)*+)(?P<arrow>{ARROW})?"
)


class Statement:
    """A rule, directive or stray line, with the comments after it. Offsets count from its start."""

    __slots__ = ("arrow", "clues", "comments", "declarations", "name", "problems", "text", "tokens")

    def __init__(self, scanner: Scanner, name: Symbol | None, arrow: Symbol | None) -> None:
        self.text = scanner.text[scanner.origin : scanner.at]
        self.name = name
        self.arrow = arrow
        self.tokens = tuple(scanner.tokens)
        self.comments = tuple(scanner.comments)
        self.problems = tuple(scanner.problems[:1])
        self.declarations: tuple[Declaration, ...] = ()
        self.clues: Clues = gather(self.text, self.tokens, self.comments, bool(self.problems)) if arrow else {}

    def meaning(self) -> Hashable:
        """All that it gives to the reading of its file, apart from where its tokens stand."""
        tokens = tuple((token.key, token.text) for token in self.tokens)
        comments = tuple(self.text[start:end] for start, end in self.comments)
        return tokens, comments, frozenset(self.clues), bool(self.problems)


def arrow_of(text: str) -> str:
    """The arrow that most of the first rules use."""
    votes: Counter[str] = Counter()
    heads = []
    for line in islice(re.finditer(rf"[{INVISIBLE}]*+([^\S\r\n]*+)([^\r\n]++)", text), 2000):
        head = _LINE_START.match(text, line.start(2), line.end() + 200)
        if head and head["name"] and head["arrow"]:
            heads.append((head["arrow"], line[1], line[2]))
            if len(heads) == 40:
                break
    first_strong = next((number for number, head in enumerate(heads) if head[0] in STRONG_ARROWS), 0)
    for number, (arrow, indent, rest) in enumerate(heads):
        # Above the rules, `Terminals: a b` and `N = {S, A}` are a title.
        if number >= first_strong or BAR in rest or rest.rstrip().endswith(tuple(TERMINATORS)):
            votes[arrow] += (1 if indent else 8) * (3 if arrow in STRONG_ARROWS else 2)
    return votes.most_common(1)[0][0] if votes else "->"


class StatementReader:
    """Reads the statements of files with one arrow. Its state says whether a rule has been seen."""

    def __init__(self, arrow: str) -> None:
        self.arrow = arrow

    def __call__(self, text: str, origin: int, in_rules: Hashable) -> Piece[Statement]:
        scanner = Scanner(text, origin)
        if not scanner.skip_to_token() or scanner.at > origin:
            return self._piece(scanner, Statement(scanner, None, None), in_rules)
        if keyword := DIRECTIVE.match(text, origin):
            if not in_rules and is_foreign(keyword[1]):
                scanner.at = scanner.line_end(origin)
                return self._piece(scanner, _title(scanner, len(text[origin : scanner.at].rstrip())), in_rules)
            declarations = read_directive(scanner, keyword)
            scanner.tokens.clear()
            scanner.skip_to_token()
            statement = Statement(scanner, None, None)
            statement.declarations = tuple(declarations)
            return self._piece(scanner, statement, in_rules)
        head = self._probe(scanner, origin)
        if head["name"] and (head["arrow"] == self.arrow or head["arrow"] in STRONG_ARROWS):
            return self._piece(scanner, self._rule(scanner, head), True)
        return self._piece(scanner, self._stray(scanner, head, bool(in_rules)), in_rules)

    def _piece(self, scanner: Scanner, statement: Statement, state: Hashable) -> Piece[Statement]:
        return Piece(statement, scanner.at - scanner.origin, max(scanner.reach, scanner.at + 4) - scanner.origin, state)

    def _probe(self, scanner: Scanner, at: int) -> re.Match[str]:
        head = _LINE_START.match(scanner.text, at)
        assert head
        looked = head.end() + 8 if head["arrow"] else scanner.line_end(head.end())
        if scanner.text.startswith("/*", head.end()):
            looked = len(scanner.text)
        scanner.reach = max(scanner.reach, looked)
        return head

    def _rule(self, scanner: Scanner, head: re.Match[str]) -> Statement:
        name, arrow = _symbol(scanner, head, "name"), _symbol(scanner, head, "arrow")
        if head.start("arrow") - head.end("name") > 1:
            scanner.at = head.end("name")
            scanner.skip_to_token()
        scanner.at = head.end()
        if name.key == EMPTY:
            scanner.problems.append(Problem(f"`{name.text}` means empty and cannot name a rule", name.start, name.end))
            self._right_side(scanner)
            return Statement(scanner, None, None)
        margin = self._right_side(scanner)
        if margin:
            # A line that is not indented goes on only where a `;` or `.` shows that the rule ends later.
            at, count = margin
            ends = [token.text for token in (scanner.tokens[count - 1 : count] + scanner.tokens[-1:])]
            if not ends or ends[-1] not in TERMINATORS or (count and ends[0] in TERMINATORS):
                scanner.reach = max(scanner.reach, scanner.at + 4)
                scanner.at, scanner.tokens = at, scanner.tokens[:count]
                scanner.comments = [span for span in scanner.comments if span.start + scanner.origin < at]
                scanner.problems = [fault for fault in scanner.problems if fault.start + scanner.origin < at]
        return Statement(scanner, name, arrow)

    def _right_side(self, scanner: Scanner) -> tuple[int, int] | None:
        """Read up to the next rule or directive. Returns the offset and token number of the first stray line."""
        text, margin = scanner.text, None
        while True:
            while scanner.scan(stop_after=TERMINATORS):
                if self._ends_in_line(scanner):
                    return margin
            if not scanner.skip_to_token():
                return margin
            at = scanner.at
            if text[at] == BAR:
                continue
            head = self._probe(scanner, at)
            indented = text[at - 1] not in "\r\n"
            if DIRECTIVE.match(text, at) or (
                head["name"] and head["arrow"] and (head["arrow"] == self.arrow or not indented)
            ):
                return margin
            if not head["name"] and (
                head["arrow"] == self.arrow or (head["number"] and head["arrow"] in STRONG_ARROWS)
            ):
                scanner.add(*head.span("arrow"), key=BAR)
            elif (
                head["number"]
                and (head["number"].strip()[-1] in ".):" or not indented)
                and text.startswith(BAR, head.end("number"))
            ):
                scanner.at = head.end("number")
            elif not indented and text[at] not in TERMINATORS and not _closes(text[at], scanner.tokens):
                margin = margin or (at, len(scanner.tokens))

    def _ends_in_line(self, scanner: Scanner) -> bool:
        """Whether another rule begins after the `;` or `.` just read. `forall a . T -> T` is not two rules."""
        text, sign = scanner.text, scanner.tokens[-1].text
        at = scanner.at
        while text[at : at + 1] in (" ", "\t"):
            at += 1
        head = _LINE_START.match(text, at)
        if not (head and head["name"] and head["arrow"] == self.arrow) or "\n" in head[0] or "\r" in head[0]:
            return False
        if not (
            (sign == ";" and self.arrow in STRONG_ARROWS)
            or re.compile(rf"[^\r\n{sign}]*+[{sign}]").match(text, head.end())
            or any(is_quoted(token.text) for token in scanner.tokens[-50:])
        ):
            return False
        scanner.reach = max(scanner.reach, text.find("\n", at) % (len(text) + 1))
        scanner.at = at
        return True

    def _stray(self, scanner: Scanner, head: re.Match[str], in_rules: bool) -> Statement:
        """A title line, or a run of lines that should have been a rule."""
        name = _symbol(scanner, head, "name") if head["name"] and key_of(head["name"]) != EMPTY else None
        scanner.scan()
        first_line = scanner.tokens.copy()
        if not in_rules and not any(token.key == BAR or token.text in STRONG_ARROWS for token in first_line):
            return _title(scanner, max((token.end for token in first_line), default=1))
        self._right_side(scanner)
        scanner.problems.insert(0, self._expected(first_line, name, scanner.line_end(scanner.origin) - scanner.origin))
        return Statement(scanner, name, None)

    def _expected(self, line: list[Symbol], name: Symbol | None, length: int) -> Problem:
        if name is None:
            message = f"expected a rule here: a name, `{self.arrow}` and its alternatives"
            if line and line[0].key == BAR:
                message = f"this alternative belongs to no rule: expected a name and `{self.arrow}` before it"
            return Problem(message, 0, line[-1].end if line else length)
        rest = [token for token in line if token.start >= name.end]
        message = f"expected `{self.arrow}` after `{name.text}`"
        if not rest:
            return Problem(message, name.start, name.end)
        if rest[0].start == name.end and len(rest) > 1 and rest[1].text == self.arrow:
            advice = f"a name cannot hold this sign, so write `{name.text}'` or `{name.text}_1`"
        elif rest[0].text in WEAK_ARROWS:
            advice = "all the rules of a file use one arrow"
        elif any(token.text == self.arrow for token in rest):
            advice = "a rule's left side is one name" + (", so write it in `<angle brackets>`" * is_name(rest[0].text))
        else:
            advice = "if this line continues the rule above, indent it"
        return Problem(f"{message}, but found `{rest[0].text}`; {advice}", rest[0].start, rest[0].end)


def _title(scanner: Scanner, length: int) -> Statement:
    scanner.problems.clear()
    scanner.skip_to_token()
    statement = Statement(scanner, None, None)
    statement.clues = {"title": Symbol("", "", 0, length)}
    return statement


def _closes(sign: str, tokens: list[Symbol]) -> bool:
    """Whether a bracket closes one of this rule, unlike the `}` that ends `P = {` and a list of rules."""
    return sign in BRACKETS.values() and any(BRACKETS.get(token.text) == sign for token in reversed(tokens))


def _symbol(scanner: Scanner, head: re.Match[str], group: str) -> Symbol:
    start, end = head.span(group)
    return Symbol(key_of(head[group]), clean(head[group]), start - scanner.origin, end - scanner.origin)
