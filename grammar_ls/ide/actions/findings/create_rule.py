"""Give an undefined name a rule, below the rule that uses it. It is empty, unless the name is like `letter`."""

import re
from collections.abc import Iterator
from functools import partial

from grammar_ls.checks.finding import Finding
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Rule
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.rewrites.printing.layout import Layout
from grammar_ls.rewrites.printing.style import Style
from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import newline_of

_ALPHABETS = {
    "(?:ascii)?(?:letter|alpha)": "[A-Za-z]",
    "lower(?:case)?(?:letter)?": "[a-z]",
    "(?:upper(?:case)?|capital)(?:letter)?": "[A-Z]",
    "(?:dec|decimal)?digit": "[0-9]",
    "nonzerodigit": "[1-9]",
    "(?:bin|binary)digit": "[01]",
    "(?:oct|octal)digit": "[0-7]",
    "(?:hex|hexadecimal)digit": "[0-9A-Fa-f]",
    "alnum|alphanum(?:eric)?": "[A-Za-z0-9]",
    "(?:unicode)?emoji": "[#x2600-#x27BF#x1F300-#x1FAFF]",
}
"""By the letters of the name, in lower case."""


def offers(context: Context) -> Iterator[Offer]:
    grammar = context.grammar
    for finding in context.findings_of("undefined-symbol"):
        if finding.tokens and _may_be_a_rule(grammar, finding) and (model := _model(grammar, finding)):
            name = finding.tokens[0]
            spells = isinstance(user := finding.place.block, Rule) and user.name.key in grammar.token_rules
            if spells and (body := _alphabet(name)):
                make = partial(_created, grammar, model, name, body)
                yield Offer(
                    f"Define {name} as {body}", make, (finding,), name, "Define every such name", Rank.DECLARATION
                )
            else:
                # An empty part would let a token be empty, so that is never the preferred fix.
                make = partial(_created, grammar, model, name)
                yield Offer(
                    f"Create the rule {name}", make, (finding,), name, rank=Rank.REFACTORING if spells else None
                )


def _alphabet(name: str) -> str:
    letters = re.sub("[^a-z]", "", name.lower()).removeprefix("any")
    return next((body for names, body in _ALPHABETS.items() if re.fullmatch(names, letters)), "")


def _may_be_a_rule(grammar: Grammar, finding: Finding) -> bool:
    name = finding.tokens[0]
    if grammar.notation.case_marks_tokens and not name.lstrip("_")[:1].islower():
        return False
    # An empty rule for what looks like a terminal would hide that it is not declared.
    return grammar.native or not name.isupper() or (finding.rule or name).isupper()


def _created(grammar: Grammar, model: Rule, name: str, body: str = "") -> Change:
    return Change((_after(Layout(grammar, model), name, body or Style(grammar).empty),))


def _model(grammar: Grammar, finding: Finding) -> Rule | None:
    """The definition whose layout the new rule copies, and below which it goes. No rule's definitions are parted."""
    rule = finding.place.block
    if not isinstance(rule, Rule) or rule.broken:
        return next((other for other in reversed(grammar.definitions) if not other.broken), None)
    while True:
        following = grammar.block_at(grammar.offset(rule) + len(rule.text))
        if following is rule or not isinstance(following, Rule) or following.broken:
            return rule
        if following.name.key != rule.name.key:
            return rule
        rule = following


def _after(layout: Layout, name: str, body: str) -> Edit:
    grammar, closing, newline = layout.grammar, layout.closing(), newline_of(layout.grammar.text)
    text = (layout.renamed(name)[0] + body).rstrip()
    if closing.own_line:
        text += newline + closing.gap + grammar.terminator
    elif closing.text:
        text += (" " if text.endswith(grammar.arrow) else closing.gap) + grammar.terminator
    lines, at = grammar.lines, layout.offset + layout.end
    line = lines.line_of(at)
    rest = lines.line(line)[at - lines.starts[line] :]
    if rest.strip():
        spaces = len(rest) - len(rest.lstrip())
        return Edit(at, at + spaces, (newline + layout.margin).join(("", text, "")))
    return Edit(at + len(rest), at + len(rest), newline * (1 + _is_set_off(layout)) + layout.margin + text)


def _is_set_off(layout: Layout) -> bool:
    """Whether empty lines stand between the definition and the rules beside it."""
    lines, rules = layout.grammar.lines, layout.grammar.definitions
    above, below = lines.line_of(layout.offset + layout.start) - 1, lines.line_of(layout.offset + layout.end) + 1
    sides = [above] * (layout.rule is not rules[0]) + [below] * (layout.rule is not rules[-1])
    return bool(sides) and all(0 <= line < len(lines.starts) and not lines.line(line).strip() for line in sides)


ACTION = Action("create-rule", "quickfix", Rank.LAST_RESORT, offers)
