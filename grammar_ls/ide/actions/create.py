"""Give an undefined name a rule, or declare it as a terminal."""

from collections.abc import Iterator

from grammar_ls.checks.finding import Finding
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Rule, literal_value
from grammar_ls.ide.actions.action import Action
from grammar_ls.rewrites.printing.layout import Layout
from grammar_ls.rewrites.printing.style import Style
from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import newline_of


def create_rule(document: Document, finding: Finding) -> Iterator[Action]:
    """The new rule matches nothing, and stands after the rule that uses it."""
    grammar = document.grammar
    if finding.code != "undefined-symbol" or not finding.tokens:
        return
    name = finding.tokens[0]
    # Where a capital marks a terminal, a rule of this name would be none.
    if grammar.notation.case_marks_tokens and not name.lstrip("_")[:1].islower():
        return
    if not grammar.native and name.isupper() and not (finding.rule or name).isupper():
        return  # It only looks like a terminal here, but an empty rule would hide that it is not declared.
    if model := _model(grammar, finding):
        yield Action(f"Create the rule {name}", "quickfix", (_after(Layout(grammar, model), name),))


def declare_token(document: Document, finding: Finding) -> Iterator[Action]:
    """Only in a file that declares its terminals: a first `%token` would make every other word undefined."""
    grammar = document.grammar
    form = grammar.notation.syntax.token_line
    if finding.code != "undefined-symbol" or finding.symbol is None or not form:
        return
    blocks = [
        block
        for block, entry in grammar.declared(Terminal)
        if literal_value(entry.symbol.key) is None
        if grammar.owns(block) and not isinstance(block, Rule) and not block.problems
    ]
    if blocks:
        block = blocks[-1]
        at = grammar.offset(block) + block.declarations[-1].end
        lines = grammar.lines
        end = lines.end(lines.line_of(at))
        # A comment or a statement may begin on that line and go on below it.
        if end <= grammar.offset(block) + len(block.text) and not any(
            start < end - grammar.offset(block) < stop for start, stop in block.comments
        ):
            text = newline_of(grammar.text) + form.format(finding.tokens[0])
            yield Action(f"Declare {finding.tokens[0]} as a terminal", "quickfix", (Edit(end, end, text),))


def _model(grammar: Grammar, finding: Finding) -> Rule | None:
    """The definition to follow. Those of one rule that stand together stay together."""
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


def _after(layout: Layout, name: str) -> Edit:
    grammar, closing, newline = layout.grammar, layout.closing(), newline_of(layout.grammar.text)
    text = (layout.renamed(name)[0] + Style(grammar).empty).rstrip()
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
    """Empty lines part the definition from its neighbours, and not only from the ends of the file."""
    lines, rules = layout.grammar.lines, layout.grammar.definitions
    above, below = lines.line_of(layout.offset + layout.start) - 1, lines.line_of(layout.offset + layout.end) + 1
    sides = [above] * (layout.rule is not rules[0]) + [below] * (layout.rule is not rules[-1])
    return bool(sides) and all(0 <= line < len(lines.starts) and not lines.line(line).strip() for line in sides)
