"""The clues that one rule gives to the dialect of its file.

| clue | the token that shows it |
| --- | --- |
| `ebnf`, `bnf` | the rule's vote, which can be both. A broken rule has `ebnf?` instead |
| `outvoted` | what looks like `ebnf` in a rule that does not vote for it |
| `bare` | punctuation that `ebnf` would quote, or an operator or bracket that looks like a terminal |
| `unfinished` | nothing is bare but a closing `( a b )`, whose `*` may be yet to be typed |
| `brackets` | bare, balanced `[ ]` or `{ }`, or `( )` around a bar; `wrapped` if they hold a whole alternative |
| `hint` | something that leans to `ebnf`: a `(* comment *)`, or a quoted sign that `bnf` would quote too |
| `quotes`, `meta` | any quoted terminal; an operator or bracket that tells nothing by itself |
| `commas`, `juxtaposed` | commas stand between all the items of its sequences, or not |
| `last ;`, `lone ;`, `inner ;` | where a `;` stands, and likewise for `.` |
| `empty`, `alone e`, `inner e` | a sure empty; a doubtful one, or `<>`, as a whole alternative or inside one |
| `end`, `comment sign`, `padded`, `hyphen` | a closing `$`; `#` or `//` as a symbol; `" x "`; a word with a `-` |
| the keys of `SUSPICIONS` | the first such text |
"""

from itertools import pairwise

from grammar_ls.grammar.model import Symbol
from grammar_ls.notations.native.suspicions import suspicious_layout, suspicious_text
from grammar_ls.notations.spelling import (
    BAR,
    BRACKETS,
    DOUBTFUL_EMPTIES,
    EMPTY,
    EMPTY_WORDS,
    RARE_EMPTIES,
    is_name,
    is_quoted,
)
from grammar_ls.text.edits import Span

Clues = dict[str, Symbol]

POSTFIX = ("*", "+", "?")
RANGE_SIGNS = ("..", "...", "…")

_CLOSERS = tuple(BRACKETS.values())
_QUOTED_IN_BNF_TOO = frozenset(f'"{sign}"' for sign in ("|", "||", "#", "//", "/*", "$", "@", ";", ".", "'", '"', "->"))
_JOINERS = frozenset([",", ";", ".", "+", "-", "*", "/", "=", ":=", "&&", "||", "else", "ELSE", "and", "or"])
_MAYBE_EMPTY = frozenset(DOUBTFUL_EMPTIES + RARE_EMPTIES)
_EDGE = Symbol(BAR, BAR, -9, -9)


def gather(text: str, tokens: tuple[Symbol, ...], comments: tuple[Span, ...], broken: bool) -> Clues:
    found: Clues = {}
    if tokens and (last := tokens[-1]).text in (";", "."):
        found[f"last {last.text}"], tokens = last, tokens[:-1]
        if text[: last.start].rstrip(" \t").endswith(("\n", "\r")):
            found[f"lone {last.text}"] = last
    row = (_EDGE, *tokens, _EDGE)
    if _words(row, found):
        _signs(row, found)
        _brackets(row, found)
        for clue, suspect in suspicious_text(text, tokens):
            found.setdefault(clue, suspect)
        _vote(found)
    else:
        for clue, suspect in suspicious_layout(text, tokens):
            found.setdefault(clue, suspect)
    for start, end in comments:
        if text.startswith("(*", start):
            found["hint"] = Symbol("", "(*", start, end)
    if broken:
        return {"ebnf?": found["ebnf"]} if "ebnf" in found else {}
    return found


def _vote(found: Clues) -> None:
    """Sum up the clues of a rule as a vote for `ebnf`, `bnf`, both or neither."""
    quoted, postfix, unattached = found.pop("quoted", None), found.pop("postfix", None), found.pop("unattached", None)
    if surely_bare := found.get("bare") or unattached:
        found.pop("unfinished", None)
    bare = surely_bare or found.get("unfinished")
    if bare:
        found["bare"] = bare
    if quoted and (postfix or "brackets" in found):
        found["ebnf"] = quoted
        return
    if bare:
        found["bnf"] = bare
    if clue := quoted or postfix:
        # One quote weighs as much as one bare sign, unless EBNF has no reading for that sign.
        found["outvoted" if unattached or (bare and not quoted) else "ebnf"] = clue
    elif bare and "quotes" in found and "commas" in found:
        found["outvoted"] = found["commas"]
    if "outvoted" in found and ("action" in found or "pattern" in found):
        del found["outvoted"]


def _words(row: tuple[Symbol, ...], found: Clues) -> bool:
    """Record the clues that single tokens give. True if there are signs or quotes to look at."""
    signs = False
    for index in range(1, len(row)):
        token = row[index]
        key, text = token.key, token.text
        if key == BAR:
            if row[index - 1].key == BAR and len(row) > 2:
                found["empty"] = token
            continue
        signs = signs or key[:1] == '"'
        alone = row[index - 1].key == BAR == row[index + 1].key
        if alone and text == "<>":
            found["alone <>"] = token
        elif key == EMPTY or (alone and text.casefold() in EMPTY_WORDS):
            found["empty"] = token
        elif text in _MAYBE_EMPTY:
            found.setdefault(f"{'alone' if alone else 'inner'} {text}", token)
        elif "-" in text and is_name(text):
            found["hyphen"] = token
        if _ends_item(row[index - 1]) and _begins_item(token):
            found["juxtaposed"] = token
    return signs


def _ends_item(token: Symbol) -> bool:
    return token.key != BAR and (token.key[:1] != '"' or is_quoted(token.text) or token.text in _CLOSERS)


def _begins_item(token: Symbol) -> bool:
    return token.key != BAR and (token.key[:1] != '"' or is_quoted(token.text) or token.text in BRACKETS)


def _signs(row: tuple[Symbol, ...], found: Clues) -> None:
    for before, token, after in zip(row, row[1:], row[2:], strict=False):
        if token.key[:1] != '"':
            continue
        if is_quoted(token.text):
            _quoted(token, found)
        elif clue := _sign(before, token, after, "juxtaposed" in found):
            found.setdefault(clue, token)
        if token.text in (";", "."):
            found.setdefault(f"inner {token.text}", token)
        elif token.text in ("#", "//"):
            found.setdefault("comment sign", token)


def _quoted(token: Symbol, found: Clues) -> None:
    value = token.key[1:-1]
    found.setdefault("quotes", token)
    if value.strip() and value[0] == " " == value[-1]:
        found.setdefault("padded", token)
    elif not any(map(str.isalnum, value)):
        found.setdefault("hint" if token.key in _QUOTED_IN_BNF_TOO else "quoted", token)


def _sign(before: Symbol, token: Symbol, after: Symbol, juxtaposed: bool) -> str | None:
    text = token.text
    if text in BRACKETS or text in _CLOSERS:
        return "meta"
    if text in POSTFIX:
        return _operator(before, token, after)
    if text in RANGE_SIGNS and is_quoted(before.text) and is_quoted(after.text):
        return "quoted"
    if text == "," and not juxtaposed and (_ends_item(before) or before.text in POSTFIX) and _begins_item(after):
        return "commas"
    if after.key == BAR and before.key == BAR and (text in DOUBTFUL_EMPTIES or text in EMPTY_WORDS):
        return None
    return "end" if after.key == BAR and text == "$" else "bare"


def _operator(before: Symbol, token: Symbol, after: Symbol) -> str | None:
    """`x* y` is postfix, while `+ T`, `E + T` and `E+T` are not."""
    if before.key == BAR or before.text in BRACKETS:
        return "unattached"
    if not _ends_item(before):
        return "meta" if before.text in POSTFIX else "bare"
    glued_left, glued_right = before.end == token.start, token.end == after.start and _begins_item(after)
    if glued_left and not glued_right:
        return "postfix"
    infix = token.text != "?" and is_name(before.text) and (is_name(after.text) or after.text == "(")
    return "bare" if infix else "meta"


def _brackets(row: tuple[Symbol, ...], found: Clues) -> None:
    opened: list[int] = []
    clues: Clues = {}
    last_bar = last_quote = 0
    for index, token in enumerate(row):
        if token.key == BAR:
            last_bar = index
        elif is_quoted(token.text):
            last_quote = index
        elif token.text in BRACKETS:
            opened.append(index)
        elif token.text in _CLOSERS:
            if not opened or BRACKETS[row[first := opened.pop()].text] != token.text:
                return
            if clue := _pair(row, first, index, last_bar > first, last_quote > first):
                clues.setdefault(clue, row[first])
            if _is_construct(row, first, index, last_bar > first):
                clues.setdefault("outvoted", row[first])
    if not opened:
        found.update(clues | found)


def _pair(row: tuple[Symbol, ...], first: int, last: int, has_bar: bool, has_quote: bool) -> str | None:
    if has_bar and BAR in (row[first + 1].key, row[last - 1].key):
        return None  # `( | )` lists the brackets themselves.
    if last == first + 1:
        return "bare"
    if row[first].text == "(" and not has_bar:
        if has_quote or row[last + 1].text in POSTFIX:
            return None
        # A group that changes nothing was likelier meant as two terminals.
        return "unfinished" if last == len(row) - 2 > first + 2 and row[first - 1].key != BAR else "bare"
    whole = row[first - 1].key == BAR == row[last + 1].key
    return "wrapped" if whole and not has_bar else "brackets"


def _is_construct(row: tuple[Symbol, ...], first: int, last: int, has_bar: bool) -> bool:
    """Whether brackets look like EBNF without quotes: `{ , item }`, `[ else stmt ]`, `( + | - )` or `( a b ) *`."""
    if BAR in (row[first + 1].key, row[last - 1].key) or last - first < 3:
        return False
    if has_bar:
        return True
    if row[first].text == "(":
        return row[last + 1].text in POSTFIX and not _begins_item(row[last + 2])
    return row[first + 1].text in _JOINERS and row[first - 1].key != BAR


def has_spaced_symbols(tokens: tuple[Symbol, ...]) -> bool:
    """Whether a space parts two symbols of one alternative."""
    return any(a.end < b.start and BAR not in (a.key, b.key) and b.text not in ";." for a, b in pairwise(tokens))
