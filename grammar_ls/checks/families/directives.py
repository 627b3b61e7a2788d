"""Unused directives: a precedence, `%prec`, `%greedy` or `%backtrack` that names nothing or settles nothing."""

from collections.abc import Iterator

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.decisions.decisions import Decisions, decisions_of
from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import HELP, Code, Finding
from grammar_ls.grammar.declarations import Backtrack, Greedy, Precedence, SymbolDeclaration
from grammar_ls.grammar.grammar import Grammar, Remedy
from grammar_ls.grammar.model import Block, Place, Rule, Symbol, all_alternatives
from grammar_ls.text.prose import quoted

UNUSED = "unused-directive"
CODES = (Code(UNUSED, "warning", "A directive names nothing, or settles nothing."),)


def check(context: Context) -> Iterator[Finding]:
    grammar, decisions = context.grammar, decisions_of(context.analysis)
    # Another tool's precedence also settles conflicts of its own parser. Unread text may hold the missing use.
    if not grammar.native or grammar.broken:
        return
    marked = [(rule, name) for rule, names in _marked(grammar) for name in names]
    idle, used = set(decisions.idle), {name.key for _, name in marked}
    first: dict[tuple[type, str], SymbolDeclaration] = {}
    for block, directive in grammar.declared(Precedence, Greedy, Backtrack):
        if reason := _names_nothing(context.cfg, directive, used):
            yield _finding(grammar, block, directive, reason, "correct the name, or remove it")
        elif first.setdefault((type(directive), directive.symbol.key), directive) is not directive:
            reason = f"settles nothing: {quoted(directive.symbol.text)} is named above, and only the first counts"
            yield _finding(grammar, block, directive, reason, "remove one of the two")
        elif (block, directive) in idle and not _waits(decisions, directive):
            yield _finding(grammar, block, directive, f"settles nothing: {_why_idle(directive)}", "remove it")
    yield from _marks(context, decisions, marked)


def _marked(grammar: Grammar) -> Iterator[tuple[Rule, list[Symbol]]]:
    pairs = zip(grammar.blocks, grammar.blocks.map(_prec_names), strict=True)
    return ((block, names) for block, names in pairs if names and isinstance(block, Rule))


def _prec_names(block: Block) -> list[Symbol]:
    return [own.prec for own in all_alternatives(block.alternatives) if own.prec] if isinstance(block, Rule) else []


def _names_nothing(cfg: Cfg, directive: SymbolDeclaration, after_prec: set[str]) -> str:
    key, name = directive.symbol.key, quoted(directive.symbol.text)
    is_rule = key in cfg.grammar.rules
    if isinstance(directive, Backtrack):
        return "" if is_rule else f"names nothing: there is no rule {name} for the parser"
    if is_rule:
        return f"must name a token, but {name} is a rule"
    exists = key in cfg.numbers and cfg.users[cfg.numbers[key]]
    return (
        ""
        if exists or (isinstance(directive, Precedence) and key in after_prec)
        else f"names nothing: no rule uses {name}"
    )


def _waits(decisions: Decisions, directive: SymbolDeclaration) -> bool:
    """Left recursion hides conflicts, so a directive may come into use once that is mended."""
    return bool(decisions.open_cycles) and not isinstance(directive, Precedence)


def _why_idle(directive: SymbolDeclaration) -> str:
    name = quoted(directive.symbol.text)
    if isinstance(directive, Precedence):
        return f"{name} is no operator of a left-recursive rule"
    return (
        f"there is no FIRST/FOLLOW conflict on {name}" if isinstance(directive, Greedy) else f"{name} has no conflict"
    )


def _finding(grammar: Grammar, block: Block, directive: SymbolDeclaration, reason: str, advice: str) -> Finding:
    _, name, start, end = directive.symbol
    word = directive.associativity if isinstance(directive, Precedence) else type(directive).__name__.lower()
    written = f"%{word} {name}"
    # The last name of a directive takes the directive with it.
    opening = block.text.rfind("%" + word, 0, start)
    line_end = block.text.find("\n", end) + 1 or len(block.text)
    alone = not any(opening < other.start < line_end for other in block.declarations if other is not directive)
    if alone and opening >= 0:
        whole = not block.text[end:line_end].strip() and block.text[opening - 1 : opening] in ("", "\n")
        cut = Place(block, opening, line_end if whole else end)
    else:
        cut = Place(block, len(block.text[:start].rstrip(" \t")), end)
    remedy = Remedy(f"Remove {written if alone else f'{name} from %{word}'}", "", ((cut, ""),))
    return Finding(UNUSED, f"{quoted(written)} {reason}{HELP}{advice}", Place(block, start, end), remedies=(remedy,))


def _marks(context: Context, decisions: Decisions, marked: list[tuple[Rule, Symbol]]) -> Iterator[Finding]:
    """`%prec` with a name that has no level, or on an alternative that is no operator."""
    cfg, precedence = context.cfg, context.grammar.precedence
    operators = (own for rule in decisions.operator_rules.values() for own in rule.operators) if marked else ()
    sources = (cfg.sources(head)[index] for operator in operators for head, index in operator.form.choices)
    useful = {(rule, alternative.prec) for rule, alternative in sources if alternative}
    for rule, name in marked:
        place, written = Place.of(rule, name), quoted(f"%prec {name.text}")
        cut = Place(rule, len(rule.text[: rule.text.rfind("%prec", 0, name.start)].rstrip(" \t")), name.end)
        remove = Remedy(f"Remove %prec {name.text}", "", ((cut, ""),))
        if (rule, name) not in useful:
            message = f"{written} settles nothing: this alternative is no operator of a left-recursive rule"
            yield Finding(UNUSED, f"{message}{HELP}remove it", place, rule.name.text, remedies=(remove,))
        elif name.key not in precedence:
            message = f"{written} names nothing: no `%left`, `%right` or `%nonassoc` line gives it a level"
            advice = f"add a line such as `%right {name.text}` among the others, where later lines bind tighter"
            yield Finding(UNUSED, message + HELP + advice, place, rule.name.text, remedies=(remove,))
