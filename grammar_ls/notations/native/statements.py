"""Cut a file into statements: rules, directives, and lines that are neither."""

import re
from collections.abc import Hashable
from itertools import chain
from typing import NamedTuple

from grammar_ls.grammar.declarations import Declaration
from grammar_ls.grammar.model import Problem, Symbol
from grammar_ls.notations.native.classes import is_list_of_characters
from grammar_ls.notations.native.clues import Clues, gather
from grammar_ls.notations.native.directives import DIRECTIVE, DIRECTIVES, is_foreign, read_directive
from grammar_ls.notations.native.scanner import Scanner
from grammar_ls.notations.native.syntax import FENCE, Fence, FileSyntax, fences, head_pattern, heads
from grammar_ls.notations.native.token_patterns import token_pattern
from grammar_ls.notations.pieces import Piece
from grammar_ls.notations.spelling import (
    BAR,
    BARS,
    BRACKETS,
    CLOSERS,
    EMPTY,
    PRECEDENCE,
    STRONG_ARROWS,
    TERMINATORS,
    WEAK_ARROWS,
    is_class,
    is_name,
    is_quoted,
    is_special_sequence,
    key_of,
)
from grammar_ls.text.characters import clean
from grammar_ls.text.lines import LINE_END


class State(NamedTuple):
    """What the reader must know of the text before a statement."""

    after_rule: bool = False
    in_fence: bool = False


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
        self.clues: Clues = {}
        if name and arrow:
            self.clues = gather(self.text, name, self.tokens, self.comments, bool(self.problems))
            if "[" in self.text or "\\" in self.text:
                self._note_pattern(arrow)

    def _note_pattern(self, arrow: Symbol) -> None:
        ends = [token.end for token in self.tokens[-1:]] + [problem.end for problem in self.problems]
        body = self.text[arrow.end : max(ends, default=0)].rstrip()
        start = arrow.end + len(body) - len(body.lstrip())
        body = re.sub(r"\s*;\Z|\s\.\Z", "", body.lstrip())
        if token_pattern(body):
            self.clues.pop("ebnf?", None)
            self.clues["spelling"] = Symbol("", body, start, start + len(body))

    def bnf_tokens(self) -> tuple[Symbol, ...]:
        """The tokens as BNF has them, where `[+-]` and `? a b ?` are four each."""
        if "ebnf token" not in self.clues:
            return self.tokens
        return tuple(part for token in self.tokens for part in self._parts(token))

    def _parts(self, token: Symbol) -> list[Symbol]:
        text = token.text
        if not (is_special_sequence(text) or (is_class(text) and is_list_of_characters(text[1:-1]))):
            return [token]
        inner = Scanner(self.text[: token.end - 1], 0)
        inner.add(token.start, token.start + 1)
        inner.scan()
        closer = Symbol(key_of(text[-1]), text[-1], token.end - 1, token.end)
        return [token] if inner.problems or inner.comments else [*inner.tokens, closer]

    def meaning(self) -> Hashable:
        """All that it gives to the reading of its file, apart from where its tokens stand."""
        tokens = tuple((token.key, token.text) for token in self.tokens)
        comments = tuple(self.text[start:end] for start, end in self.comments)
        return tokens, comments, frozenset(self.clues), bool(self.problems)


class StatementReader:
    """Reads the statements of files with one arrow and the same compound names."""

    def __init__(self, syntax: FileSyntax) -> None:
        self.syntax = syntax
        self.arrow = syntax.arrow
        self.head = head_pattern(syntax.compound_names)

    def __call__(self, text: str, origin: int, before: Hashable) -> Piece[Statement]:
        state = before if isinstance(before, State) else State()
        scanner = Scanner(text, origin, self.syntax.compound_names)
        keyword = DIRECTIVE.match(text, origin)
        if self.syntax.markdown and (
            FENCE.match(text, origin) if state.in_fence else not (keyword and keyword[1] in DIRECTIVES)
        ):
            return self._markdown(scanner, state)
        if not scanner.skip_to_token() or scanner.at > origin:
            return self._piece(scanner, Statement(scanner, None, None), state)
        if keyword:
            if not state.after_rule and is_foreign(keyword[1]):
                scanner.at = scanner.line_end(origin)
                return self._piece(scanner, _title(scanner, len(text[origin : scanner.at].rstrip())), state)
            declarations = read_directive(scanner, keyword)
            scanner.tokens.clear()
            scanner.skip_to_token()
            statement = Statement(scanner, None, None)
            statement.declarations = tuple(declarations)
            return self._piece(scanner, statement, state)
        head = self._probe(scanner, origin)
        if head["name"] and (head["arrow"] == self.arrow or head["arrow"] in STRONG_ARROWS):
            return self._piece(scanner, self._rule(scanner, head), state._replace(after_rule=True))
        return self._piece(scanner, self._stray(scanner, head, state.after_rule), state)

    def _markdown(self, scanner: Scanner, state: State) -> Piece[Statement]:
        """The text up to the inside of the next fence that holds rules, or up to a directive."""
        # The reader must not look behind its origin, and the pattern of a fence does.
        text = scanner.text[scanner.origin :]
        done = scanner.line_end(scanner.origin) - scanner.origin if state.in_fence else 0
        directive = re.compile(rf"(?<=[\r\n])%(?:{'|'.join(DIRECTIVES)})\b")
        end, reach, in_fence, skipped = len(text), len(text), False, []
        for fence in chain(fences(text, done), [Fence(end, end, end, "")]):
            found = directive.search(text, done, fence.start)
            skipped.append((done, found.start() if found else fence.start))
            own = [head.arrow for head in heads(fence.content, self.syntax.compound_names)]
            if found or self.arrow in own or directive.match(f"\n{fence.content}", 1):
                end, reach, in_fence = found.start() if found else fence.inside, fence.end + 1, not found
                break
            skipped.append((fence.inside, fence.inside + len(fence.content)))
            done = fence.end
        scanner.at, scanner.reach = scanner.origin + end, scanner.origin + reach
        statement = Statement(scanner, None, None)
        for start, stop in skipped:
            for line in (head.line for head in heads(text[start:stop]) if head.is_evident):
                statement.clues.setdefault("unfenced", Symbol("", line[2], start + line.start(2), start + line.end(2)))
        return self._piece(scanner, statement, state._replace(in_fence=in_fence))

    def _piece(self, scanner: Scanner, statement: Statement, state: Hashable) -> Piece[Statement]:
        return Piece(statement, scanner.at - scanner.origin, max(scanner.reach, scanner.at + 4) - scanner.origin, state)

    def _probe(self, scanner: Scanner, at: int) -> re.Match[str]:
        head = self.head.match(scanner.text, at)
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
        margin = self._right_side(scanner, numbered=bool(head["number"]))
        if margin:
            # A line that is not indented goes on only where a `;` or `.` shows that the rule ends later.
            at, count = margin
            ends = [token.text for token in (scanner.tokens[count - 1 : count] + scanner.tokens[-1:])]
            ends_later = ends and ends[-1] in TERMINATORS and not (count and ends[0] in TERMINATORS)
            if not ends_later or _is_sentence(scanner.tokens[count:]):
                scanner.reach = max(scanner.reach, scanner.at + 4)
                scanner.at, scanner.tokens = at, scanner.tokens[:count]
                scanner.comments = [span for span in scanner.comments if span.start + scanner.origin < at]
                scanner.problems = [fault for fault in scanner.problems if fault.start + scanner.origin < at]
        return Statement(scanner, name, arrow)

    def _right_side(self, scanner: Scanner, numbered: bool = False) -> tuple[int, int] | None:
        """Read up to the next rule or directive. Returns the offset and token number of the first stray line."""
        text, margin = scanner.text, None
        while True:
            while scanner.scan(stop_after=TERMINATORS):
                if self._ends_in_line(scanner):
                    return margin
            if not scanner.skip_to_token():
                return margin
            at = scanner.at
            if text[at] in BARS:
                continue
            if self.syntax.markdown and FENCE.match(text, at):
                return margin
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
                and text.startswith(tuple(BARS), head.end("number"))
            ):
                scanner.at = head.end("number")
            elif not indented and not self._continues(scanner, head, numbered):
                margin = margin or (at, len(scanner.tokens))

    def _continues(self, scanner: Scanner, head: re.Match[str], numbered: bool) -> bool:
        """Whether a line in the margin evidently belongs to the rule above it."""
        text, at, tokens = scanner.text, scanner.at, scanner.tokens
        if text[at] in TERMINATORS or _closes(text[at], tokens) or text.startswith(PRECEDENCE, at):
            return True
        if (tokens and tokens[-1].text in TERMINATORS) or head["number"] or head["arrow"]:
            return False
        scanner.reach = max(scanner.reach, end := scanner.line_end(at))
        unquoted = re.sub(r"""(["']).*?\1""", "", text[at:end])
        before = text[scanner.origin : at]
        adjacent = len(LINE_END.findall(before, tokens[-1].end if tokens else len(before.rstrip()))) == 1
        opened = sum((token.text in BRACKETS) - (token.text in CLOSERS) for token in tokens[-200:])
        unfinished = (
            numbered
            or (not tokens and before.rstrip().endswith(self.arrow))
            or any(token.key == BAR or token.text == "\\" for token in tokens[-1:])
            or text[at] in "\"'([{"
            or (opened > 0 and any(closer in unquoted for closer in CLOSERS))
        )
        return adjacent and unfinished and not any(arrow in unquoted for arrow in (self.arrow, *STRONG_ARROWS))

    def _ends_in_line(self, scanner: Scanner) -> bool:
        """Whether another rule begins after the `;` or `.` just read. `forall a . T -> T` is not two rules."""
        text, sign = scanner.text, scanner.tokens[-1].text
        at = scanner.at
        while text[at : at + 1] in (" ", "\t"):
            at += 1
        head = self.head.match(text, at)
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
        """A title or a sentence, or a run of lines that should have been a rule."""
        name = _symbol(scanner, head, "name") if head["name"] and key_of(head["name"]) != EMPTY else None
        scanner.scan()
        first_line = scanner.tokens.copy()
        is_prose = _is_sentence(first_line) and not head["arrow"]
        if is_prose or not (in_rules or any(token.key == BAR or token.text in STRONG_ARROWS for token in first_line)):
            return _title(scanner, max((token.end for token in first_line), default=1))
        self._right_side(scanner)
        scanner.problems.insert(0, self._expected(first_line, name, scanner.line_end(scanner.origin) - scanner.origin))
        return Statement(scanner, name, None)

    def _expected(self, line: list[Symbol], name: Symbol | None, length: int) -> Problem:
        if line and line[0].text == PRECEDENCE:
            return Problem("`%prec` belongs at the end of an alternative", 0, line[-1].end)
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
        return Problem(f"{message}, but found `{rest[0].text}`\nhelp: {advice}", rest[0].start, rest[0].end)


def _title(scanner: Scanner, length: int) -> Statement:
    scanner.problems.clear()
    scanner.skip_to_token()
    statement = Statement(scanner, None, None)
    statement.clues = {"title": Symbol("", "", 0, length)}
    return statement


def _is_sentence(tokens: list[Symbol]) -> bool:
    """Whether tokens read like prose: four or more words, no EBNF, and a full stop right after the last."""
    if len(tokens) < 5 or tokens[-1].text != "." or tokens[-2].end < tokens[-1].start:
        return False
    return all(token.text[0].isalnum() or token.text in ",.:" for token in tokens)


def _closes(sign: str, tokens: list[Symbol]) -> bool:
    """Whether a bracket closes one of this rule, unlike the `}` that ends `P = {` and a list of rules."""
    return sign in CLOSERS and any(BRACKETS.get(token.text) == sign for token in reversed(tokens))


def _symbol(scanner: Scanner, head: re.Match[str], group: str) -> Symbol:
    start, end = head.span(group)
    return Symbol(key_of(head[group]), clean(head[group]), start - scanner.origin, end - scanner.origin)
