"""How a file writes what a rewrite has to add: groups, the empty alternative and sequences."""

import re
from collections import Counter
from functools import cached_property
from itertools import pairwise

from grammar_ls.grammar.declarations import Epsilon
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Alternative, Group, Repeat, Rule, walk
from grammar_ls.notations.spelling import BRACKETS

_SAMPLE = 200
"""Rules that are asked for the file's habits."""
_EMPTY_COMMENT = re.compile(r"/\*\s*(?:empty|nothing|epsilon)\s*\*/", re.IGNORECASE)


class Style:
    def __init__(self, grammar: Grammar, epsilon: str = "ε") -> None:
        self.grammar = grammar
        self.epsilon = epsilon
        """The empty alternative of a native file that has none yet."""
        self.syntax = grammar.notation.syntax
        self.groups = bool(self.syntax.group)
        """Rewrites write groups and loops, not new rules."""

    @cached_property
    def sample(self) -> list[Rule]:
        return [rule for rule in self.grammar.definitions[:_SAMPLE] if not rule.broken]

    @cached_property
    def _groups(self) -> list[tuple[Rule, Group]]:
        return [(rule, item) for rule in self.sample for item in walk(rule.alternatives) if isinstance(item, Group)]

    @cached_property
    def _alternatives(self) -> list[tuple[Rule, Alternative]]:
        own = [(rule, alternative) for rule in self.sample for alternative in rule.alternatives]
        return own + [(rule, alternative) for rule, group in self._groups for alternative in group.alternatives]

    @cached_property
    def empty(self) -> str:
        rules = self.grammar.definitions if self.syntax.empty else []
        for rule, own in ((whole, own) for whole in rules if not whole.broken for own in whole.alternatives):
            if not own.items and not own.extras:
                comment = _EMPTY_COMMENT.match(rule.text[own.end :].lstrip(" \t"))
                return rule.text[own.start : own.end] or (comment[0] if comment else "")
        if declared := next((entry.symbol for _, entry in self.grammar.declared(Epsilon)), None):
            return declared.text
        return self.epsilon if self.grammar.native else self.syntax.empty

    @cached_property
    def space(self) -> str:
        """What stands between two items."""
        if self.grammar.commas:
            gaps = (rule.text[a.end : b.start] for rule, own in self._alternatives for a, b in pairwise(own.items))
            return next((gap for gap in gaps if gap.strip(" ") == ","), ", ")
        if not self.syntax.glued:
            return " "
        glued = Counter(a.end == b.start for _, own in self._alternatives for a, b in pairwise(own.items))
        return "" if glued[True] >= glued[False] else " "

    @cached_property
    def padding(self) -> str:
        """What stands just inside a bracket."""
        padded = Counter(rule.text[group.start + 1].isspace() for rule, group in self._groups if group.bracket)
        return " " if (padded[True], self.syntax.padded) > (padded[False], False) else ""

    def _bracketed(self, repeat: Repeat) -> bool:
        """Whether the file writes `[ x ]` and `{ x }` rather than `x?` and `x*`."""
        if self.syntax.bracketed is not None:
            return repeat in self.syntax.bracketed
        repeated = [group for _, group in self._groups if group.repeat]
        alike = [group for group in repeated if (group.repeat == "?") == (repeat == "?")] or repeated
        if not alike:
            return self.grammar.arrow == "="
        return 2 * sum(group.bracket in ("[", "{") for group in alike) > len(alike)

    @cached_property
    def _brackets(self) -> dict[Repeat, str]:
        plain = self.syntax.group or "("
        return {
            "": plain,
            "+": plain,
            "?": "[" if self._bracketed("?") else plain,
            "*": "{" if self._bracketed("*") else plain,
        }

    @property
    def has_plus(self) -> bool:
        return self._brackets["*"] != "{"

    def brackets(self, repeat: Repeat, lone: bool) -> tuple[str, str]:
        """What opens and closes a group. `lone` says that it holds one symbol."""
        opening = self._brackets[repeat]
        postfix = repeat if opening == self._brackets[""] else ""
        if lone and postfix and self.syntax.bare_postfix:
            return "", postfix
        return opening + self.padding, self.padding + BRACKETS[opening] + postfix
