"""How much a finding matters to the parser that the file is written for.

What that parser resolves is a hint, what its tool only warns about is a warning, and what it refuses is an error.
"""

from functools import cache, partial
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Kind
from grammar_ls.analysis.ll.conflicts import DUPLICATE, NULLABLE_AMBIGUITY, Conflict
from grammar_ls.analysis.ll.linear_approximate import DepthSets, work
from grammar_ls.checks.choices import is_guarded, never_chosen, open_pairs, unconditional
from grammar_ls.checks.finding import Finding
from grammar_ls.checks.verdict import notation_title
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block
from grammar_ls.settings import CODES, Severity

_ORDER: tuple[Severity, ...] = ("hint", "information", "warning", "error")


class Ruling(NamedTuple):
    severity: Severity
    reason: str = ""
    """What the tool does about it. It ends the message."""


class Judge:
    """Sets the severity of the findings of one analysis."""

    def __init__(self, analysis: Analysis, strict: bool) -> None:
        self.sets, self.cfg, self.grammar, self.strict = analysis.sets, analysis.cfg, analysis.grammar, strict
        self.notation = self.grammar.notation
        self.tool = notation_title(self.notation)
        self._work = cache(partial(work, self.cfg))
        self._depth_sets = cache(partial(DepthSets, self.cfg))
        self._unconditional = cache(partial(unconditional, self.sets))
        self._is_guarded = cache(partial(is_guarded, self.sets))

    def __call__(self, finding: Finding) -> Finding:
        usual = CODES[finding.code]
        ruling = None if self.grammar.native else self._ruling(finding)
        if ruling is None or (self.strict and _ORDER.index(ruling.severity) <= _ORDER.index(usual)):
            return finding._replace(severity=usual)
        message = f"{finding.message}; {ruling.reason}" if ruling.reason else finding.message
        return finding._replace(severity=ruling.severity, message=message)

    def _ruling(self, finding: Finding) -> Ruling | None:
        """None where the tool agrees with the textbook."""
        if finding.code == "undefined-symbol":
            return Ruling("error") if finding.refused else None
        options = _options(self.grammar, finding.place.block)
        if finding.symbol is None or options.get("parser") == "ll1":
            return None
        if finding.code == "left-recursion":
            return self._recursion(finding.symbol)
        if finding.code == "unproductive-rule":
            refused = self.notation == "llgen" or (self.notation == "yacc" and finding.symbol in self.cfg.start)
            return None if refused else Ruling("warning")
        if finding.conflict and finding.code != DUPLICATE:
            return self._conflict(finding.conflict, options)
        return None

    def _recursion(self, rule: int) -> Ruling | None:
        if self.notation in ("yacc", "lark"):
            return Ruling("hint", f"{self.tool}'s parser is not top-down, and takes left recursion")
        if self.notation == "llgen" and self._is_guarded(self.sets.cycles[rule]):
            return Ruling("hint", "the file tells LLgen when to stop")
        if self.notation == "antlr3" and self._is_direct(rule):
            return Ruling(
                "error", "ANTLR 4 would take it, so write `// %notation antlr4` if the file is meant for that"
            )
        if self.notation != "antlr4":
            return None
        if self._is_direct(rule):
            return Ruling("hint", "ANTLR 4 turns direct left recursion into a loop")
        return Ruling("error", "ANTLR 4 takes only alternatives that begin with the rule's own name and then go on")

    def _is_direct(self, rule: int) -> bool:
        productions = self.cfg.productions[rule]
        recursive = [own for own in productions if self.sets.recurs_at(rule, own) is not None]
        direct = all(own[0] == rule and not self.sets.first_of(own[1:])[1] for own in recursive)
        return direct and len(self.sets.cycles[rule]) == 1 and len(recursive) < len(productions)

    def _conflict(self, conflict: Conflict, options: dict[str, str]) -> Ruling | None:
        kind, empty = self.cfg.kind(conflict.symbol), conflict.kind == NULLABLE_AMBIGUITY
        if self.notation == "yacc" and empty:
            return Ruling("warning", "yacc reports a conflict too, and takes the first way")
        if self.notation in ("yacc", "lark"):
            return Ruling("hint", f"{self.tool}'s parser is not top-down, and need not choose here")
        if self.notation == "antlr4" and empty and kind in (Kind.LOOP, Kind.OPTION):
            return None if kind is Kind.LOOP else Ruling("warning")
        pairs = open_pairs(self.sets, conflict, self.notation)
        if not pairs:
            return Ruling("hint", f"the file tells {self.tool} how to choose here")
        if self.notation == "antlr2":
            return self._antlr2(conflict, pairs, options)
        if self.notation == "antlr3" and options.get("backtrack") == "true":
            return Ruling("hint", "it needs more than one token here, and ANTLR 3 backtracks if need be")
        if self.notation == "antlr4" or (self.notation == "antlr3" and options.get("k") != "1" and not empty):
            return Ruling("hint", f"it needs more than one token here, and {self.tool} looks further ahead")
        return None if self.notation == "llgen" else self._first_that_fits(conflict)

    def _first_that_fits(self, conflict: Conflict) -> Ruling:
        certain = self._unconditional() if self.notation == "antlr3" else self.sets
        pairs = open_pairs(certain, conflict, self.notation)
        if not pairs:
            return Ruling("hint", f"a predicate in another rule tells {self.tool} how to choose here")
        lost = None if conflict.kind == NULLABLE_AMBIGUITY else never_chosen(self.sets, certain, conflict.symbol, pairs)
        if self.cfg.kind(conflict.symbol) in (Kind.LOOP, Kind.OPTION):
            if lost is not None and self.notation == "antlr3":
                return Ruling("error", "ANTLR 3 would always enter it")
            return Ruling("warning", f"{self.tool} enters it whenever it can")
        if lost is not None:
            return Ruling("error", f"{self.tool} could never take alternative {lost + 1}")
        return Ruling("warning", f"{self.tool} warns, and takes the first that fits")

    def _antlr2(self, conflict: Conflict, pairs: list[tuple[int, int]], options: dict[str, str]) -> Ruling:
        written = options.get("k", "1")
        k = int(written) if written.isdecimal() and len(written) < 6 and options.get("class") != "tree" else 1
        if k <= 1:
            return Ruling("warning", "ANTLR 2 warns, and takes the first way that fits")
        if k * k * self._work() > limits.DEPTH_SET_STEPS:
            return Ruling("hint", f"ANTLR 2 looks {k} tokens ahead, which is too much to check in this grammar")
        head, productions = conflict.symbol, self.cfg.productions[conflict.symbol]
        involved = {index for pair in pairs for index in pair}
        predict = {index: self._depth_sets(k).predict(head, productions[index]) for index in involved}
        if any(all(map(int.__and__, predict[earlier], predict[later])) for earlier, later in pairs):
            return Ruling("warning", f"ANTLR 2 warns even with `k = {k}`, and takes the first way that fits")
        return Ruling("hint", f"it needs more than one token here, and ANTLR 2 has enough with `k = {k}`")


def _options(grammar: Grammar, block: Block) -> dict[str, str]:
    """The options that hold in `block`: those of its class or grammar, those that it inherits, and its own."""
    found: dict[str, str] = {}
    offset = grammar.offset(block)
    for holder, entry in [*grammar.options, *((block, entry) for entry in block.declarations)]:
        name, _, value = entry.value.partition("=")
        if entry.kind != "option" or grammar.offset(holder) > offset:
            continue
        if name == "class":
            found = {} if value or grammar.notation != "antlr2" else found or _inherited(grammar)
        if value or name not in found:
            found[name] = value
    return found


def _inherited(grammar: Grammar) -> dict[str, str]:
    found: dict[str, str] = {}
    for other in reversed(grammar.imports):
        if other.gives_rules and other.definitions:
            found |= {name: value for name, value in _options(other, other.definitions[0]).items() if value}
    return found
