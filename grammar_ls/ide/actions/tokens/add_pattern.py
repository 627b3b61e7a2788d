"""Give a terminal named like `id`, `number` or `string` the pattern that such tokens usually have."""

import re
from collections.abc import Iterator
from functools import partial

from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.occurrences import occurrence_at
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context
from grammar_ls.ide.actions.tokens.token_lines import token_line_edit
from grammar_ls.text.edits import Edit
from grammar_ls.text.prose import listed, quoted

_LITERAL = "(?:lit|literal|const|constant|value|val)?"
NAME = "id|ident|identifier|name|varname|variable"
INTEGER = f"(?:int|integer){_LITERAL}|digits|nat|natural"
NUMBER = f"(?:num|number|numeral|numeric){_LITERAL}"
FLOAT = f"(?:float|real|double|decimal){_LITERAL}"
STRING = f"(?:str|string){_LITERAL}"
_PATTERNS = {
    NAME: "[A-Za-z_][A-Za-z0-9_]*",
    "letter": "[A-Za-z]",
    "digit": "[0-9]",
    INTEGER: "[0-9]+",
    NUMBER: r"[0-9]+(\.[0-9]+)?",
    FLOAT: r"[0-9]+\.[0-9]+",
    STRING: r'"([^"\\\n]|\\.)*"',
    f"(?:char|character){_LITERAL}": r"'([^'\\\n]|\\.)'",
}
"""By the letters of the name, in lower case."""
_TYPE_NAMES = frozenset(["int", "integer", "float", "real", "double", "decimal", "char", "character", "str", "string"])
"""These may be keywords, so they get a pattern only where the cursor is on them."""


def usual_pattern(grammar: Grammar, key: str) -> str:
    """Nothing for a rule, a literal, a terminal that has a pattern, or a name that suggests none."""
    if not grammar.native or key in grammar.written_rules or grammar.tokens.get(key) or key[0] in '"[':
        return ""
    letters = re.sub("[^a-z0-9]", "", key.lower())
    return next((pattern for names, pattern in _PATTERNS.items() if re.fullmatch(names, letters)), "")


def offers(context: Context) -> Iterator[Offer]:
    grammar, cfg = context.grammar, context.analysis.cfg
    here = occurrence_at(grammar, context.span.start) if grammar.native else None
    undefined = [own for own in context.findings_of("undefined-symbol") if own.symbol is not None]
    named = {cfg.keys[own.symbol]: (own,) for own in undefined if own.symbol and own.tokens[0] not in _TYPE_NAMES}
    for key, findings in (({here.symbol.key: ()} if here else {}) | named).items():
        if usual_pattern(grammar, key):
            yield Offer(f"Add the usual pattern for {quoted(key)}", partial(_added, grammar, [key]), findings, key)
    # A sample such as `x = 1` fails for want of them.
    failed = tuple(context.findings_of("failed-example")) if grammar.native else ()
    if failed or (here and usual_pattern(grammar, here.symbol.key)):
        used = (cfg.keys[symbol] for symbol in cfg.terminals)
        keys = [key for key in used if key not in _TYPE_NAMES and usual_pattern(grammar, key)]
        if len(keys) > (0 if failed else 1):
            title = f"Add the usual pattern{'s' * (len(keys) > 1)} for {listed([*map(quoted, keys)])}"
            yield Offer(title, partial(_added, grammar, keys), failed, needs_trial=bool(failed))


def _added(grammar: Grammar, keys: list[str]) -> Change:
    declared = {entry.symbol.key: (block, entry.symbol) for block, entry in grammar.declared(Terminal)}
    edits = []
    for key in keys:
        pattern = f" /{usual_pattern(grammar, key)}/"
        if key in declared:
            block, name = declared[key]
            edits.append(Edit(at := grammar.offset(block) + name.end, at, pattern))
    edits += [token_line_edit(grammar, f"%token {k} /{usual_pattern(grammar, k)}/") for k in keys if k not in declared]
    return Change(tuple(edits))


ACTION = Action("add-pattern", "quickfix", Rank.DECLARATION, offers)
