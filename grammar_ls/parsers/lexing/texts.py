"""Texts that scan as given terminals, for sentences that can be fed to a parser."""

import string
from collections.abc import Iterator, Sequence
from itertools import islice

from grammar_ls.analysis.cfg import END
from grammar_ls.budget import Budget
from grammar_ls.grammar.characters import Chars
from grammar_ls.grammar.lexer import Text
from grammar_ls.parsers.lexing.dfa import Dfa, Matcher, State
from grammar_ls.parsers.lexing.regex import characters_of, membership
from grammar_ls.parsers.lexing.scanner import Scanner, Starts, TokenStream

_PREFERRED = "xyzabc1230XYZABC" + string.ascii_letters + string.digits + "_" + string.punctuation + " \n\t"
_CHARACTERS_PER_ATOM = 3
_STATES_SEARCHED = 2_000


class TokenTexts:
    """Finds a short, plain text for each terminal of one scanner, and remembers it."""

    def __init__(self, scanner: Scanner, budget: Budget) -> None:
        self.scanner = scanner
        self._dfa = Dfa(scanner.nfa, budget)
        self._texts: dict[int, str | None] = {END: ""}
        self._bits = dict(zip(scanner.symbols, scanner.bits, strict=True))
        self._stream_starts: Starts = {}
        self._rules_of: dict[int, list[int]] = {}
        self._starts: dict[str, State] = {}
        for number, symbol in enumerate(scanner.symbols):
            self._rules_of.setdefault(symbol, []).append(number)

    def text(self, terminal: int) -> str | None:
        """None if no rule gives the terminal, or other rules win on every text that was tried."""
        if terminal not in self._texts:
            rules, own = self.scanner.lexer.rules, self._rules_of.get(terminal, [])
            # Of a name and a literal for one terminal, the literal reads better.
            own.sort(key=lambda number: rules[number].body == Text(rules[number].key))
            found = (text for number in own if (text := self._search(number)) is not None)
            self._texts[terminal] = next(found, None)
        return self._texts[terminal]

    def sentence(self, terminals: Sequence[int]) -> str | None:
        """A text that was scanned again and gave just these terminals, or None if none was found."""
        terminals = [terminal for terminal in terminals if terminal != END]
        texts = [text for terminal in terminals if (text := self.text(terminal)) is not None]
        if len(texts) < len(terminals):
            return None
        spaced = [gap.join(filter(None, texts)) for gap in (" ", "", "\n")]
        # A text that needs no context to be split rightly is right in every context.
        contexts = (False, True) if self.scanner.contextual else (False,)
        found = next((text for needs in contexts for text in spaced if self._scans_as(text, terminals, needs)), None)
        return self._spaced_where_needed(texts, terminals) if found is None else found

    def _spaced_where_needed(self, texts: list[str], terminals: list[int]) -> str | None:
        """White space may be skipped in some modes or contexts, and be a token in others."""
        found = ""
        for count, text in enumerate(texts, 1):
            tries = (found + gap + text for gap in ((" ", "", "\n") if found else ("",)))
            if (longer := next((whole for whole in tries if self._scans_as(whole, terminals[:count])), None)) is None:
                return None
            found = longer
        return found

    def _scans_as(self, text: str, terminals: list[int], in_context: bool = True) -> bool:
        stream = TokenStream(self.scanner, text, self._dfa, self._stream_starts)
        for terminal in terminals:
            allowed = self._bits.get(terminal) if in_context else None
            if self.text(terminal) and not ((token := stream.next(allowed)) and token.symbol == terminal):
                return False
        return stream.next(0 if in_context else None) is None

    def _search(self, number: int) -> str | None:
        """Breadth first over the states in which the rule is still alive."""
        dfa, scanner = self._dfa, self.scanner
        rule = scanner.lexer.rules[number]
        if rule.is_end_of_input:
            return ""
        if rule.mode not in self._starts:
            self._starts[rule.mode] = dfa.start(n for n, own in enumerate(scanner.lexer.rules) if own.mode == rule.mode)
        # Where context tells terminals apart, a text that another rule would win serves too.
        for start in (self._starts[rule.mode], *[dfa.start([number])] * scanner.contextual):
            if isinstance(body := rule.body, Text) and self._wins(start, number, body.value):
                return body.value
            queue, seen = [(start, "")], {start}
            for state, text in queue:
                if self._wins(start, number, text):
                    return text
                here = dfa.at_place(state, text + "x" * (not text), len(text))
                for character in dict.fromkeys(self._characters(here, number)):
                    if (after := dfa.move(here, character)) not in seen and len(seen) < _STATES_SEARCHED:
                        seen.add(after)
                        queue.append((after, text + character))
        return None

    def _wins(self, start: State, number: int, text: str) -> bool:
        return bool(text) and Matcher(self._dfa, text).match(start, 0) == (number, len(text))

    def _characters(self, state: State, number: int) -> Iterator[str]:
        for at, stack, _ in state.threads:
            if self._dfa.rule_of_stack[stack] == number:
                atom = self.scanner.nfa.program[at].atom
                found = [*islice(filter(membership(atom), _PREFERRED), _CHARACTERS_PER_ATOM)]
                yield from found or _any_character(characters_of(atom))


def _any_character(characters: Chars) -> list[str]:
    codes = (code for first, last in characters.ranges for code in range(first, min(last + 1, first + 200)))
    found = [chr(code) for code in islice(codes, 400) if not 0xD800 <= code < 0xE000]
    return sorted(found, key=lambda character: not character.isprintable())[:1]
