"""Give an undefined ANTLR or Lark token the lexer rule that its name suggests."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial

from grammar_ls.document import Document
from grammar_ls.grammar.comments import start_with_comments
from grammar_ls.grammar.declarations import Terminal
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place, Rule
from grammar_ls.ide.actions.action import Action, Change, Offer, Rank
from grammar_ls.ide.actions.context import Context, is_serious
from grammar_ls.ide.actions.tokens.add_pattern import FLOAT, INTEGER, NAME, NUMBER, STRING
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.text.edits import Edit, apply_edits
from grammar_ls.text.lines import newline_of

_LETTER, _DIGITS = "'a'..'z' | 'A'..'Z' | '_'", "'0'..'9'+"
_CLASSES = {
    NAME: ("a name", f"({_LETTER}) ({_LETTER} | '0'..'9')*"),
    INTEGER: ("an integer", _DIGITS),
    NUMBER: ("a number", f"{_DIGITS} ('.' {_DIGITS})?"),
    FLOAT: ("a number with a point", f"{_DIGITS} '.' {_DIGITS}"),
    STRING: ("a string", """'"' (~'"')* '"'""", '/"[^"]*"/'),
    "newline|nl|eol": ("a line break", r"'\r'? '\n'"),
}
"""By the letters of the name, in lower case: what the token is, and the ways to write it."""
_SIGNS = {
    "plus|add": "+",
    "minus|sub": "-",
    "star|times|mul|mult": "*",
    "slash|divide": "/",
    "percent": "%",
    "caret": "^",
    "assign|equals?": "=",
    "eq": "==",
    "neq?": "!=",
    "lt": "<",
    "gt": ">",
    "leq?": "<=",
    "geq?": ">=",
    "arrow": "->",
    "comma": ",",
    "dot": ".",
    "colon": ":",
    "semi(?:colon)?": ";",
    "(?:l|left|open)par(?:en)?": "(",
    "(?:r|right|close)par(?:en)?": ")",
    "(?:l|left|open)brack(?:et)?": "[",
    "(?:r|right|close)brack(?:et)?": "]",
    "(?:l|left|open)(?:brace|curly)": "{",
    "(?:r|right|close)(?:brace|curly)": "}",
}


def offers(context: Context) -> Iterator[Offer]:
    grammar = context.grammar
    for finding in context.findings_of("undefined-symbol") if grammar.notation.case_marks_tokens else ():
        if finding.symbol is not None and (name := finding.tokens[0]).lstrip("_")[:1].isupper():
            word = re.sub("^(?:kw|k|t|tok)_|_kw$", "", name.lower().strip("_"))
            letters = word.replace("_", "")
            text = next((sign for names, sign in _SIGNS.items() if re.fullmatch(names, letters)), word)
            known = None if "kw" in name.lower() else next((k for k in _CLASSES if re.fullmatch(k, letters)), None)
            what, *bodies = _CLASSES[known] if known else (f"`{text}`", f"'{text}'")
            make = partial(_defined, context.document, name, bodies, not known)
            yield Offer(f"Define {name} as {what}", make, (finding,), name, "Define every undefined token")


def _defined(document: Document, name: str, bodies: list[str], is_literal: bool) -> Change:
    """With the first body, in either kind of quotes, that the notation reads without a new error or warning."""
    grammar = document.grammar
    for body in (*bodies, bodies[0].replace("'", '"')):
        line = f"{name} {grammar.arrow} {body} {grammar.terminator}"
        edit = _placed(grammar, line if grammar.terminator else f"{name}{grammar.arrow} {body}", is_literal)
        new = document.edited(apply_edits(document.text, [edit]))
        if _serious_codes(new) < _serious_codes(document):
            return Change((edit,), document=new)
    raise Refused("this file cannot hold such a rule, so define the token in its lexer")


def _serious_codes(document: Document) -> Counter[str]:
    return Counter(finding.code for finding in document.findings if is_serious(finding))


def _placed(grammar: Grammar, line: str, is_literal: bool) -> Edit:
    """The earlier rule wins a tie. So a literal goes before all lexer rules, and a class before only `ANY : . ;`."""
    newline = newline_of(grammar.text)
    for block, entry in grammar.declared(Terminal):
        _, arrow, body = block.text[entry.start : entry.end].partition(grammar.arrow)
        matches_any = re.match(r"\s*\.\s*[-;]", body)
        if arrow and grammar.owns(block) and not isinstance(block, Rule) and (is_literal or matches_any):
            at = start_with_comments(grammar, Place.of(block, entry))
            return Edit(at, at, line + newline)
    return Edit(end := len(grammar.text.rstrip("\r\n")), end, newline + line)


ACTION = Action("define-token", "quickfix", Rank.DECLARATION, offers, needs_trial=True)
