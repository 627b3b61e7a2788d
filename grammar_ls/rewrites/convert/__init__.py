"""Write any grammar that can be read as native BNF or EBNF."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.checks.ignores import MARK
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Backtrack, Greedy, Sample
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Group, Item, Rule, all_alternatives, walk
from grammar_ls.grammar.sameness import shape
from grammar_ls.rewrites.convert.comments import HEADER, Comments
from grammar_ls.rewrites.convert.decisions import declared_levels, ordered_levels
from grammar_ls.rewrites.convert.printing import Line, Printed, commented, paragraph, wrapped
from grammar_ls.rewrites.convert.rules import EOF, Choice, Names, RuleReader, Rules, sequence, symbol
from grammar_ls.rewrites.convert.to_bnf import without_groups
from grammar_ls.rewrites.convert.to_ebnf import with_loops
from grammar_ls.rewrites.convert.tokens import literals, token_lines
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.prose import counted

TARGETS = ("bnf", "ebnf")


class Converted(NamedTuple):
    text: str
    dropped: tuple[str, ...]
    """What the new text does not hold, each fit to follow "dropped"."""


def convert(document: Document, to: str) -> Converted:
    """The same language in one of `TARGETS`. Raises Refused if the grammar could not be read whole."""
    grammar = document.grammar
    if to not in TARGETS:
        raise ValueError(f"`{to}` is no notation to convert to: expected `bnf` or `ebnf`")
    if not grammar.supported:
        raise Refused(grammar.remarks[0].message)
    if grammar.broken or not grammar.rules:
        unread = "has syntax errors" if grammar.faulty else "imports rules that were not read"
        raise Refused(f"the grammar is not converted, because it {unread if grammar.broken else 'has no rules'}")
    conversion = _Conversion(document, to)
    text = conversion.text()
    result = Document(text)
    # A new rule is told to backtrack only if it has a conflict to settle.
    settling = {result.analysis.cfg.keys[head] for head in (*result.analysis.conflicts, *result.analysis.sets.cycles)}
    if conversion.origins and (idle := conversion.backtracking.keys() - settling):
        conversion.backtracking = {name: None for name in conversion.backtracking if name not in idle}
        text = conversion.text()
    if not _reads_as(result.grammar, conversion.rules):
        raise Refused(f"the grammar cannot be written so that `{to}` reads it as meant")
    return Converted(text, tuple(dict.fromkeys([*_extras(grammar), *conversion.dropped])))


class _Conversion:
    def __init__(self, document: Document, to: str) -> None:
        grammar = document.grammar
        self.grammar, self.to = grammar, to
        cfg, lexer = document.analysis.cfg, grammar.notation.lexer(grammar)
        self.names = names = Names(cfg, literals(cfg, lexer))
        self.dropped: list[str] = []
        reader = RuleReader(cfg, names, ebnf=to == "ebnf")
        self.keys = {names.of(key).text: key for key in grammar.written_rules}
        self.rules: Rules = {name: reader.choice(grammar.written_rules[key]) for name, key in self.keys.items()}
        self.starts = [names.of(cfg.keys[start]).text for start in cfg.start]
        self.backtracking = dict.fromkeys(self._named(Backtrack))
        self.tokens = list(token_lines(cfg, lexer, names, self.dropped))
        self.levels = [
            *declared_levels(grammar, names, self.dropped),
            *ordered_levels(document.analysis.sets, names, self.rules),
        ]
        self.lengths = {name: len(choice) for name, choice in self.rules.items()}
        self.origins: dict[str, str] = {}
        if to == "bnf":
            spelling = {names.of(key).text for key in grammar.token_rules}
            self.rules, self.origins = without_groups(self.rules, names, {*self.backtracking, *spelling})
            self.backtracking |= dict.fromkeys(new for new, old in self.origins.items() if old in self.backtracking)
        elif not grammar.notation.syntax.group:
            comments = Comments(grammar)
            annotated = {name for name, key in self.keys.items() if comments.take(key)}
            named = {*self.starts, *self._named(Sample), *(names.of(key).text for key in grammar.lexical), *annotated}
            # As a loop, a rule would leave its precedence with nothing to settle.
            decisions = decisions_of(document.analysis)
            settled = {names.of(cfg.keys[rule]).text for rule in decisions.sets.cycles if decisions.recursion(rule)}
            self.rules = with_loops(self.rules, {*self.backtracking, *settled}, named)
        self._name_the_end()

    def _named(self, kind: type[Backtrack | Greedy | Sample]) -> list[str]:
        return [self.names.of(entry.symbol.key).text for _, entry in self.grammar.declared(kind) if entry.symbol]

    def _name_the_end(self) -> None:
        """`EOF` means the end of input only where it closes an alternative. Elsewhere a rule must stand for it."""
        holders = [own.items for choice in self.rules.values() for own in all_alternatives(choice) if EOF in own.items]
        if not holders or (
            all(EOF not in items[:-1] for items in holders) and any(len(items) > 1 for items in holders)
        ):
            return
        name = symbol(self.names.fresh("end_of_input"))

        def replaced(choice: Choice) -> Choice:
            return tuple(own._replace(items=tuple(map(item_replaced, own.items))) for own in choice)

        def item_replaced(item: Item) -> Item:
            if isinstance(item, Group):
                return item._replace(alternatives=replaced(item.alternatives))
            return name if item == EOF else item

        self.rules = {rule: replaced(choice) for rule, choice in self.rules.items()} | {name.text: (sequence(EOF),)}

    def text(self) -> str:
        comments = Comments(self.grammar)
        header = commented(comments.take(HEADER))
        opening = [Line(f"%notation {self.to}")]
        opening += wrapped("start", self.starts if self.starts != [next(iter(self.rules))] else ())
        decisions = [*self.levels, *wrapped("greedy", self._named(Greedy)), *wrapped("backtrack", self.backtracking)]
        rules = [list(paragraph(own, self.to == "ebnf")) for own in self._paragraphs(comments)]
        first, tokens, decided, samples = (
            [text for line in lines for text in (*commented(comments.take(line.key) if line.key else []), line.text)]
            for lines in (opening, self.tokens, decisions, self._samples())
        )
        parts = [
            header,
            first,
            decided,
            *([tokens, *rules] if self.grammar.native else [*rules, tokens]),
            samples,
            commented(comments.rest()),
        ]
        return "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"

    def _paragraphs(self, comments: Comments) -> list[list[Printed]]:
        paragraphs: list[list[Printed]] = [[]]
        ignores: list[str] = []
        for name, choice in self.rules.items():
            key = self.keys.get(name, "")
            if not key:
                # What was ignored in a group is now in a rule of its own.
                paragraphs[-1].append(Printed(name, choice, ignores if name in self.origins else [], {}))
                continue
            beside = comments.beside.pop(key, {}) if len(choice) == self.lengths[name] else {}
            above = comments.take(key)
            ignores = [line for lines in (above, *beside.values()) for line in lines if MARK in line]
            if key in comments.set_apart and paragraphs[-1]:
                paragraphs.append([])
            paragraphs[-1].append(Printed(name, choice, above, beside))
        return paragraphs

    def _samples(self) -> Iterator[Line]:
        for block, entry in self.grammar.declared(Sample):
            rule = f"({self.names.of(entry.symbol.key).text})" if entry.symbol else ""
            if self.grammar.owns(block):
                yield Line(f"%{entry.directive}{rule} {entry.text}".rstrip())


def _extras(grammar: Grammar) -> Iterator[str]:
    """What belongs to another tool, counted by its kind."""
    rules = [rule for definitions in grammar.rules.values() for rule in definitions]
    groups = [item for rule in rules for item in walk(rule.alternatives) if isinstance(item, Group)]
    kinds = Counter(extra.kind for rule in rules for extra in rule.extras)
    kinds.update(extra.kind for rule in rules for own in all_alternatives(rule.alternatives) for extra in own.extras)
    written = sum(option.name in block.text for block, option in grammar.options)
    # An alternative that groups to the right says so by an option, which is kept as `%right`.
    kinds["option"] += written - sum(own.associativity == "right" for rule in rules for own in rule.alternatives)
    kinds["precedence"] -= sum(bool(own.prec) for rule in rules for own in all_alternatives(rule.alternatives))
    kinds["piece of code outside the rules"] = sum(len(b.code) for b in grammar.blocks if not isinstance(b, Rule))
    for kind, count in kinds.most_common():
        first, of, rest = kind.partition(" of ")
        if count > 0:
            yield counted(count, first) + of + rest
    if count := sum(group.resolved for group in groups):
        yield f"how the parser chooses at {counted(count, 'group')}"


def _reads_as(grammar: Grammar, rules: Rules) -> bool:
    read = {
        key: shape(tuple(own for rule in definitions for own in rule.alternatives))
        for key, definitions in grammar.written_rules.items()
    }
    return not grammar.broken and read == {symbol(name).key: shape(choice) for name, choice in rules.items()}
