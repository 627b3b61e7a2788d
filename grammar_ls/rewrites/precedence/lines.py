"""Declare precedence: give each operator that has no level the usual one, and leave its rule as it is."""

from collections import defaultdict
from itertools import count

from grammar_ls.analysis.bitsets import union
from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.decisions.operators import Operator, OperatorRule
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Precedence
from grammar_ls.grammar.model import Place, literal_value
from grammar_ls.rewrites.directives import edited
from grammar_ls.rewrites.precedence import usual
from grammar_ls.rewrites.precedence.rungs import Levels, Rung
from grammar_ls.rewrites.printing.insertion import directive_edit, line_edit
from grammar_ls.rewrites.protections import Protections
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.result import Fixed
from grammar_ls.text.edits import Edit
from grammar_ls.text.prose import listed, quoted

_MOST_SIGNS = 6
"""Tokens with which a postfix operator can begin. With more it is a list, and its alternative gets a `%prec`."""
_TAKES_ALL = frozenset(["return", "print", "throw", "raise", "yield", "assert", "lambda", "fn", "fun"])
"""Words that take the whole expression after them, though they look like prefix operators."""


def has_known_operators(document: Document, rule: OperatorRule) -> bool:
    """Whether a rule such as `E -> E + T | T` is a level of an expression, and no list."""
    cfg = document.analysis.cfg
    levels = Levels(document.grammar, {}, ())
    for operator in rule.operators:
        if len(operator.form.symbols) < 3 and operator.kind == "postfix":
            return False
        found = {levels.usual_of(cfg.keys[token]) for token in cfg.members(operator.tokens)}
        if operator.kind not in ("call", "index") and found & {usual.UNKNOWN, usual.SEQUENCE}:
            return False
    # `place -> path . id` needs the last suffix of `path`. Only a rewritten `path` can leave it that.
    suffixes = union(own.tokens for own in rule.operators if not _is_binary(cfg, own))
    hidden = decisions_of(document.analysis).hidden if suffixes else []
    if any(own.rule == rule.rule and own.tokens & suffixes for own in hidden):
        return False
    return any(operator.kind == "postfix" for operator in rule.operators)


def declare_levels(document: Document, rules: list[OperatorRule]) -> Fixed:
    """Raises Refused if the rules would still not be settled."""
    cfg = document.analysis.cfg
    lines = _Lines(document, rules)
    fixed = edited(document, lines.edits(), "left")
    analysis = fixed.document.analysis
    names = listed([quoted(cfg.spell(rule.rule)) for rule in rules])
    if not all(decisions_of(analysis).recursion(analysis.cfg.numbers[cfg.keys[rule.rule]]) for rule in rules):
        raise Refused(f"precedence lines would not settle {names} in this file")
    rungs = sorted(lines.signs)
    order = ", then ".join(lines.described(rung) for rung in rungs)
    steps = [f"declared the usual precedence for {names}{', from loose to tight' * (len(rungs) > 1)}: {order}"]
    if guessed := [quoted(sign) for rung in rungs if rung.is_guess for sign in lines.signs[rung]]:
        steps.append(f"put {listed(guessed, most=8)} on one level, as no usual one is known: check it")
    # Precedence lines change no rule, so a doubt about one does not stop them. It is named all the same.
    try:
        for rule in rules:
            Protections(document).check_reading(cfg.keys[rule.rule])
    except Refused as doubt:
        fixed = fixed._replace(notes=(str(doubt),))
    return fixed._replace(steps=tuple(steps))


class _Lines:
    """The signs to add to each level, and the `%prec` to add to alternatives whose signs have another level."""

    def __init__(self, document: Document, rules: list[OperatorRule]) -> None:
        self.grammar, self.cfg = document.grammar, document.analysis.cfg
        cfg, decisions = self.cfg, decisions_of(document.analysis)
        settled = [rule for rule in decisions.operator_rules.values() if rule.settled]
        everywhere = [operator for rule in rules + settled for operator in rule.operators]
        infix = {symbol for own in everywhere if own.kind != "prefix" for symbol in _signs_in(cfg, own)}
        self._taken = infix | decisions.levels.keys()
        """The tokens that a prefix operator cannot use for its level."""
        self._placed = set(decisions.levels)
        binary = [token for own in everywhere if _is_binary(cfg, own) for token in cfg.members(own.tokens)]
        self._levels = Levels(self.grammar, self.grammar.precedence, (cfg.keys[token] for token in binary))
        self._protections = Protections(document)
        self.signs: dict[Rung, list[str]] = defaultdict(list)
        self._precs: dict[Place, str] = {}
        self._names: dict[str, str] = {}
        missing = [(operator, rule.ambiguous) for rule in rules for operator in rule.missing]
        for operator, ambiguous in sorted(missing, key=lambda own: not _is_binary(cfg, own[0])):
            self._add(operator, ambiguous)

    def _add(self, operator: Operator, ambiguous: bool) -> None:
        cfg, levels = self.cfg, self._levels
        signs = _in_file_order(cfg, operator.signs)
        if operator.kind == "prefix":
            loose = self._takes_all(operator)
            rung = levels.placed(usual.OPEN_ENDED if loose else usual.PREFIX)
            between = operator.form.symbols[: operator.right[0]] if operator.right else operator.form.symbols
            if self._taken.isdisjoint(signs) and (len(between) < 2 or len(signs) == 1):
                self._place(rung, signs)
            else:
                self._prec(operator, rung, "LOOSE" if loose else "UNARY")
        elif _is_binary(cfg, operator):
            for sign in signs:
                rung = levels.of(cfg.keys[sign])
                self._place(rung if ambiguous or not rung.before else rung._replace(associativity="left"), [sign])
        elif operator.kind == "juxtaposition" or len(signs) > _MOST_SIGNS or END in signs:
            self._prec(operator, levels.placed(usual.APPLICATION), "APPLY")
        else:
            self._place(levels.placed(usual.POSTFIX), signs)

    def _takes_all(self, operator: Operator) -> bool:
        """`if c then E` and `x = E` reach as far as they can. `- E` and the cast `( T ) E` do not."""
        first, symbols = self.cfg.keys[operator.form.symbols[0]], operator.form.symbols
        text = (literal_value(first) or first).lower()
        return text in _TAKES_ALL or (len(symbols) > 2 and text != "(")

    def _place(self, rung: Rung, signs: list[int]) -> None:
        if fresh := [sign for sign in signs if sign not in self._placed]:
            self.signs[rung] += map(self.cfg.spell, fresh)
            self._placed.update(fresh)

    def _prec(self, operator: Operator, rung: Rung, word: str) -> None:
        head, index = operator.choice
        rule, alternative = self.cfg.sources(head)[index]
        if not alternative or alternative.prec or not self.grammar.owns(rule):
            raise Refused(f"an operator of {quoted(self.cfg.spell(head))} needs a `%prec`, which cannot be added")
        self._protections.check_reading(rule.name.key)
        if word not in self._names:
            names = (word + (str(number) if number > 1 else "") for number in count(1))
            self._names[word] = next(own for own in names if own not in {*self.cfg.numbers, *self.grammar.precedence})
            self.signs[rung].append(self._names[word])
        self._precs[Place(rule, alternative.end, alternative.end)] = self._names[word]

    def described(self, rung: Rung) -> str:
        signs = quoted(" ".join(sign for sign in self.signs[rung] if sign not in self._names.values()))
        kinds = {usual.PREFIX.name: "prefix operators", usual.APPLICATION.name: "juxtaposition"}
        kinds |= {usual.OPEN_ENDED.name: "forms that end in a whole expression"}
        return kinds.get(rung.name) or signs + " (to the right)" * (rung.associativity == "right")

    def edits(self) -> list[Edit]:
        grammar = self.grammar
        stated: dict[int, list[Place]] = defaultdict(list)
        for block, entry in grammar.declared(Precedence):
            level = grammar.precedence[grammar.terminal_key(entry.symbol.key)]
            stated[level.rank] += [Place.of(block, entry.symbol)] * grammar.owns(block)
        edits = [Edit(*grammar.span(place), f" %prec {name}") for place, name in self._precs.items()]
        last: list[str] = []
        for rung in sorted(self.signs):
            line, places = f"%{rung.associativity} {' '.join(self.signs[rung])}", stated.get(rung.line)
            if not places:
                last.append(line)
            elif rung.before:
                edits.append(line_edit(grammar, grammar.span(places[0]).start, line))
            else:
                end = grammar.span(places[-1]).end
                edits.append(Edit(end, end, " " + " ".join(self.signs[rung])))
        if last and (places := stated.get(max(stated, default=0))):
            return [*edits, *(line_edit(grammar, grammar.span(places[-1]).end, line, below=True) for line in last)]
        return [*edits, directive_edit(grammar, *last)] if last else edits


def _is_binary(cfg: Cfg, operator: Operator) -> bool:
    """The `+ T` of `E -> E + T | T` is a postfix operator to the parser, but has the level of `+`."""
    symbols = operator.form.symbols
    rung = operator.kind == "postfix" and len(symbols) == 3 and not cfg.is_terminal(symbols[2])
    return operator.kind in ("binary", "ternary") or rung


def _signs_in(cfg: Cfg, operator: Operator) -> list[int]:
    return [*cfg.members(operator.tokens), *filter(cfg.is_terminal, operator.form.symbols)]


def _in_file_order(cfg: Cfg, tokens: int) -> list[int]:
    members = set(cfg.members(tokens))
    return [terminal for terminal in cfg.terminals if terminal in members]
