"""Write one rule for each level of precedence: `E -> E + E | E * E | n` becomes a sum of products.

Whatever the levels, the sentences are operands with prefix and postfix operators, joined by binary ones. A prefix
operator may follow any binary one, so it has to bind tighter than all that group to the left.
"""

from collections import defaultdict
from collections.abc import Iterator

from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.grammar.model import literal_key, literal_value
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.operators import Form, ambiguous_operator_rule, forms_of
from grammar_ls.rewrites.precedence import usual
from grammar_ls.rewrites.precedence.rungs import JUXTAPOSITION, PREFIX, Levels, Rung
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import (
    PRECEDENCE,
    Annotation,
    Atom,
    Choice,
    Sequence,
    Subrule,
    grouped,
    terms_in,
)
from grammar_ls.rewrites.transforms.empty_case import NonEmpty
from grammar_ls.text.prose import listed, quoted


def can_write_levels(draft: Draft, key: str) -> bool:
    rule = ambiguous_operator_rule(draft, key)
    if rule is None:
        return False
    # Another tool's parser makes good use of the precedence that it has.
    held_to_ll1 = draft.grammar.native or draft.document.settings.strict
    return held_to_ll1 or not draft.protections.has_precedence(draft.root(rule))


def write_levels(draft: Draft, key: str) -> None:
    """`key` is the operator rule or one of its helpers."""
    rule = ambiguous_operator_rule(draft, key)
    if rule is None:
        raise Refused(f"{draft.name(key)} has no operators that compete")
    forms = _with_open_operands(draft, rule, forms_of(draft, rule, helpers := [rule]))
    for helper in helpers:
        notes = (term for term in terms_in(draft.body(helper)) if isinstance(term, Annotation))
        note = next((own for own in notes if own.kind != PRECEDENCE), None)
        draft.check_unannotated(helper, draft.head_annotation(helper) or note)
        draft.protections.check_nullability(tuple(form.terms for form in forms))
    operands, prefixes, postfixes = (
        tuple(form.terms for form in forms if form.fixity == fixity) for fixity in ("operand", "prefix", "postfix")
    )
    if not operands:
        raise Refused(f"every alternative of {draft.name(rule)} has an operator, so it needs a base case first")
    if any(map(draft.nullable, prefixes + postfixes)):
        raise Refused(f"an operator of {draft.name(rule)} can be empty")
    binaries = [form.terms for form in forms if form.fixity == "binary"]
    if draft.nullable((Atom(rule),)) and any(map(draft.nullable, binaries)):
        if binaries != [()] or prefixes or postfixes:
            raise Refused(f"the operands of {draft.name(rule)} can be empty, and can stand side by side")
        _write_list(draft, rule, operands)
        return
    levels = _levels(draft, rule, [sign for own in binaries for sign in _signs(draft, own)])
    by_level: dict[Rung, list[Sequence]] = defaultdict(list)
    for level, terms in (entry for own in binaries for entry in _by_level(draft, levels, own)):
        by_level[level].append(terms)
    ladder = _Ladder(draft, rule, operands, prefixes, postfixes)
    ladder.write([(level, tuple(by_level[level])) for level in sorted(by_level)], levels.prefix)
    draft.record(f"wrote one rule for each level of {draft.name(rule)}{ladder.order()}")
    for level in by_level:
        if level.is_guess and len(by_level) > 1:
            draft.record(f"put {listed(_spelled(draft, by_level[level]))} on one level, as no usual one is known")
    if long := [own for own in prefixes if len(own) > 1 and own[0] != Atom(literal_key("(")) and binaries]:
        draft.record(
            f"made {listed(_spelled(draft, long))} a prefix operator, which takes one operand at its end; "
            "with `fix --settle` it takes all that follows"
        )


def _write_list(draft: Draft, rule: str, operands: Choice) -> None:
    """`S -> S S | ( S ) | ε` is any number of its operands."""
    non_empty = NonEmpty(draft)
    rounds = non_empty.of(operands)
    as_rule = (*draft.joined(rounds, (Atom(rule),)), ())
    draft.put(rule, ((Subrule(rounds, "*"),),) if draft.style.groups and rounds else as_rule, sees_to=[PRECEDENCE])
    non_empty.finish()
    draft.record(f"wrote {draft.name(rule)} as a list")


def _levels(draft: Draft, key: str, signs: list[str]) -> Levels:
    """Those that the file states, by its precedence lines or by the order of its alternatives, and else the usual."""
    cfg = draft.analysis.cfg
    rule = decisions_of(draft.analysis).operator_rule(cfg.numbers[key])
    stated = dict(draft.grammar.precedence)
    for operator in rule.operators if rule else ():
        keys = {"prefix": [PREFIX], "juxtaposition": [JUXTAPOSITION]}.get(operator.kind)
        if level := operator.right_level:
            stated |= dict.fromkeys(keys or (cfg.keys[token] for token in cfg.members(operator.tokens)), level)
    return Levels(draft.grammar, stated, signs)


def _with_open_operands(draft: Draft, rule: str, forms: list[Form]) -> list[Form]:
    """`id = E`, and `if E then E` beside its `else`, would be misread as tight prefixes. They stay as they are."""
    itself = (Atom(rule),)
    prefixes = [form.terms for form in forms if form.fixity == "prefix"]

    def is_open(terms: Sequence) -> bool:
        assigns = len(terms) > 1 and any(
            usual.usual_level(literal_value(sign) or sign) == usual.ASSIGNMENT for sign in _signs(draft, terms[-1:])
        )
        return assigns or (len(terms) > 1 and any(own != terms and _extends(own, terms, itself) for own in prefixes))

    return [
        Form("operand", form.terms + itself) if form.fixity == "prefix" and is_open(form.terms) else form
        for form in forms
    ]


def _extends(one: Sequence, other: Sequence, itself: Sequence) -> bool:
    shorter, longer = sorted((one, other), key=len)
    return longer[: len(shorter) + 1] == shorter + itself


def _signs(draft: Draft, terms: Sequence) -> list[str]:
    """The keys of the tokens that an operator can begin with."""
    cfg = draft.analysis.cfg
    return [cfg.keys[token] for token in cfg.members(draft.first(terms))]


def _spelled(draft: Draft, choice: Choice | list[Sequence]) -> list[str]:
    cfg = draft.analysis.cfg
    signs = dict.fromkeys(sign for own in choice for sign in _signs(draft, own) or [""])
    return [quoted(cfg.spell(cfg.numbers[sign])) if sign else "juxtaposition" for sign in signs]


def _in_a_row(draft: Draft, choice: Choice) -> str:
    return " ".join(_spelled(draft, choice)).replace("` `", " ")


def _by_level(draft: Draft, levels: Levels, terms: Sequence) -> Iterator[tuple[Rung, Sequence]]:
    """A group or a rule of operators is split only if they differ in level."""
    pending = [terms]
    for own in pending:
        found = {levels.of(sign) for sign in _signs(draft, own) + [JUXTAPOSITION] * draft.nullable(own)}
        splits = own and (isinstance(own[0], Subrule) or draft.is_rule(own[0]))
        if len(found) > 1 and splits and not (isinstance(own[0], Atom) and draft.is_left_recursive(own[0].key)):
            pending += draft.joined(draft.expansion(own[0]), own[1:])
        else:
            yield min(found, default=levels.of(JUXTAPOSITION)), own


class _Ladder:
    """Writes the levels from loose to tight. The operator rule itself becomes the loosest."""

    def __init__(self, draft: Draft, rule: str, operands: Choice, prefixes: Choice, postfixes: Choice) -> None:
        self.draft, self.rule = draft, rule
        self.operands, self.prefixes, self.postfixes = operands, prefixes, postfixes
        self.said: list[str] = []

    def write(self, binaries: list[tuple[Rung, Choice]], prefix: Rung) -> None:
        # Only the tightest level can go below the prefix operators, and only if it groups to the right.
        last = binaries[-1][0] if binaries else None
        power = binaries.pop() if last and self.prefixes and last > prefix and last.associativity == "right" else None
        names = [level.name for level, _ in binaries]
        names += ["unary"] * bool(self.prefixes) + ["power"] * bool(power) + ["postfix"] * bool(self.postfixes)
        merged = names[-1] == "unary"
        inline = len(self.operands) == 1 == len(self.operands[0]) or (names[-1] == "postfix" and self._groups)
        inline &= any(self.operands)
        names += ["primary"] * (not merged and not inline)
        roles = iter(names[1:])
        here, nullable = Atom(self.rule), any(map(self.draft.nullable, self.operands))

        def below() -> Sequence:
            role = next(roles, None)
            return (self.draft.new_rule(self.rule, role, nullable, level=True),) if role else grouped(self.operands)

        for level, signs in binaries:
            here = self._binary(here, level.associativity, signs, below(), here)
        unary = here
        if self.prefixes:
            self.said.append(f"prefix {_in_a_row(self.draft, self.prefixes)}")
            rest = self.operands if merged else (below(),)
            self._put(here, (*self._followed(self.prefixes, (here,)), *rest))
            here = _atom(rest[0], here)
        if power:
            here = self._binary(here, "right", power[1], below(), unary)
        if self.postfixes:
            self.said.append(f"postfix {_in_a_row(self.draft, self.postfixes)}")
            here = self._repeated(here, below(), self.postfixes)
        if names[-1] == "primary":
            self._put(here, self.operands)

    def order(self) -> str:
        return f", from loose to tight: {', then '.join(self.said)}" if len(self.said) > 1 else ""

    @property
    def _groups(self) -> bool:
        return self.draft.style.groups and len(self.operands) <= 2

    def _put(self, rule: Atom, choice: Choice) -> None:
        self.draft.put(rule.key, choice, sees_to=[PRECEDENCE])

    def _followed(self, signs: Choice, operand: Sequence) -> Choice:
        if self.draft.style.groups and len(signs) > 1 and all(len(own) == 1 for own in signs):
            return (grouped(signs) + operand,)
        return tuple(self.draft.joined(signs, operand))

    def _binary(self, here: Atom, associativity: str, signs: Choice, operand: Sequence, right: Atom) -> Atom:
        how = {"left": "", "right": " (to the right)"}.get(associativity, " (not chained)")
        self.said.append(_in_a_row(self.draft, signs) + how)
        if associativity == "left":
            return self._repeated(here, operand, self._followed(signs, operand))
        ends = (*self._followed(signs, (right,) if associativity == "right" else operand), ())
        if self.draft.style.groups:
            self._put(here, (operand + grouped(ends),))
        else:
            tail = self.draft.new_rule(here.key, "tail", nullable=True)
            self._put(here, ((*operand, tail),))
            self._put(tail, ends)
        return _atom(operand, here)

    def _repeated(self, here: Atom, operand: Sequence, rounds: Choice) -> Atom:
        if self.draft.style.groups:
            plus = rounds == (operand,) and self.draft.style.has_plus
            self._put(here, ((Subrule(rounds, "+"),) if plus else (*operand, Subrule(rounds, "*")),))
        else:
            tail = self.draft.new_rule(here.key, "tail", nullable=True)
            self._put(here, ((*operand, tail),))
            self._put(tail, (*self.draft.joined(rounds, (tail,)), ()))
        return _atom(operand, here)


def _atom(operand: Sequence, otherwise: Atom) -> Atom:
    """The rule of the next level. After the last level there is none, and the result is not used."""
    return operand[0] if operand and isinstance(operand[0], Atom) else otherwise
