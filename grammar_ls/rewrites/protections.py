"""What no rewrite may do, though it keeps the language as we read it. Each check raises `Refused`."""

from functools import cached_property

from grammar_ls.analysis.token_rules import token_rules
from grammar_ls.checks.ignores import MARK
from grammar_ls.document import Document
from grammar_ls.grammar.comments import comments_on
from grammar_ls.grammar.grammar import Grammar, Remark
from grammar_ls.grammar.model import Place, mentions
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import Annotation, Atom, Choice, Sequence, keys_in, outline
from grammar_ls.text.prose import quoted


class Protections:
    """The keys are those of the file's own rules."""

    def __init__(self, document: Document) -> None:
        self.grammar, self.analysis = document.grammar, document.analysis

    def name(self, key: str) -> str:
        return quoted(self.grammar.rules[key][0].name.text)

    def check_reading(self, key: str) -> None:
        """A rule that can be read in two ways is neither changed nor copied."""
        if doubt := self.grammar.doubt_about(key):
            raise self._in_doubt(key, doubt)

    def check_nullability(self, choice: Choice) -> None:
        """For a rewrite that depends on which parts can be empty."""
        for key in keys_in(choice) if self._maybe_empty else ():
            if key in self._maybe_empty:
                raise self._in_doubt(key, self._maybe_empty[key])

    def _in_doubt(self, key: str, doubt: Remark) -> Refused:
        line = self.grammar.line_number(doubt.place)
        headline = doubt.message.partition("\n")[0]
        return Refused(f"the reading of {self.name(key)} is in doubt, so settle line {line} first: {headline}")

    @cached_property
    def _maybe_empty(self) -> dict[str, Remark]:
        """The rules in doubt, and those that are empty if they are."""
        cfg, nullable = self.analysis.cfg, self.analysis.sets.nullable
        doubts = {
            cfg.numbers[key]: own for own in self.grammar.remarks for key in own.rules & self.grammar.rules.keys()
        }
        for symbol in (pending := sorted(doubts)):
            for user in cfg.users[symbol] - doubts.keys():
                if any(symbol in own and all(nullable[s] or s in doubts for s in own) for own in cfg.productions[user]):
                    doubts[user] = doubts[symbol]
                    pending.append(user)
        return {cfg.keys[symbol]: doubt for symbol, doubt in doubts.items() if symbol not in cfg.helpers}

    def check_copy(self, source: str, into: str) -> None:
        """A rule that spells a token is not dissolved into the syntax."""
        self.check_reading(source)
        parts, numbers = token_rules(self.analysis).parts, self.analysis.cfg.numbers
        if numbers[source] in parts and numbers[into] not in parts:
            raise Refused(f"{self.name(source)} spells a token, and has to stay whole: mark it with `%lexical`")

    def check_removal(self, key: str) -> None:
        if ignore_comments(self.grammar, key):
            raise Refused(f"it would part {self.name(key)} from its `ignore` comment")

    def check_operators(self, key: str, old: Choice, new: Choice) -> None:
        """Where the file gives operators their precedence, their alternatives stay, and in their order."""
        if (kept := _operators(key, old)) and self.has_precedence(key):
            remaining = map(outline, new)
            if not all(outline(own) in remaining for own in kept):
                raise Refused(f"it would lose the precedence of the operators in {self.name(key)}")

    def has_precedence(self, key: str) -> bool:
        grammar, rules = self.grammar, self.grammar.rules[key]
        if grammar.notation.ordered or (not grammar.native and grammar.precedence):
            return True
        used = (grammar.terminal_key(symbol.key) for rule in rules for symbol in mentions(rule.alternatives))
        return any(own.prec for rule in rules for own in rule.alternatives) or not grammar.precedence.keys().isdisjoint(
            used
        )


def ignore_comments(grammar: Grammar, key: str) -> list[str]:
    rules = grammar.rules.get(key, ()) if MARK in grammar.text else ()
    return [text for rule in rules for text in comments_on(grammar, Place.of(rule, rule)) if MARK in text]


def _operators(key: str, choice: Choice) -> list[Sequence]:
    """The alternatives that begin or end with their own rule, if there are both kinds. Only those compete."""
    itself = Atom(key)
    ends = [(own, [term for term in own if not isinstance(term, Annotation)]) for own in choice]
    found = [(own, terms) for own, terms in ends if len(terms) > 1 and itself in (terms[0], terms[-1])]
    both = any(terms[0] == itself for _, terms in found) and any(terms[-1] == itself for _, terms in found)
    return [own for own, _ in found] if both else []
