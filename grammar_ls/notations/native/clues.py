"""The clues that one rule gives to the dialect of its file.

| clue | the token that shows it |
| --- | --- |
| `ebnf`, `bnf` | the rule's vote, which can be both. A broken rule has `ebnf?` instead |
| `outvoted` | what looks like `ebnf` in a rule that does not vote for it |
| `bare` | punctuation that `ebnf` would quote, or an operator or bracket that looks like a terminal |
| `bare group`, `stray comma` | `( a b )`, which changes nothing; a comma in a rule that also has symbols side by side |
| `unfinished` | nothing is bare but a closing `( a b )`, whose `*` may be yet to be typed |
| `closing` | the `ebnf` vote rests on a last operator, whose right operand may be yet to be typed |
| `spelling` | the whole right-hand side, if it looks like a regular expression |
| `class`, `ebnf token` | any class; one token that `bnf` reads as several |
| `brackets` | bare, balanced `[ ]` or `{ }`, or `( )` around a bar; `wrapped` if they hold a whole alternative |
| `hint` | something that leans to `ebnf`: a `(* comment *)`, or a quoted sign that `bnf` would quote too |
| `quotes`, `meta` | any quoted terminal; an operator or bracket that tells nothing by itself |
| `commas`, `juxtaposed` | commas stand between all the items of its sequences, or not |
| `last ;`, `lone ;`, `inner ;` | where a `;` stands, and likewise for `.` |
| `empty`, `blank`, `blank ;` | a sure empty; an alternative with nothing in it, or with only the closing `;` |
| `alone e`, `inner e` | a doubtful empty, or `<>`, as a whole alternative or inside one |
| `last EOF`, `inner EOF` | where `EOF` stands; `closing EOF` unless it is one alternative among others |
| `mixed bars`, `operator comment` | a typeset bar beside a plain one; a comment that looks like `// E` in `E // E` |
| `end`, `comment sign`, `padded`, `hyphen` | a closing `$`; `#` or `//` as a symbol; `" x "`; a word with a `-` |
| the keys of `SUSPICIONS` | the first such text |
"""

from itertools import pairwise

from grammar_ls.grammar.model import Symbol
from grammar_ls.notations.native.classes import is_list_of_characters
from grammar_ls.notations.native.suspicions import operator_comments, suspicious_layout, suspicious_text
from grammar_ls.notations.spelling import (
    BAR,
    BARS,
    BRACKETS,
    CLOSERS,
    DOUBTFUL_EMPTIES,
    EMPTY,
    EMPTY_WORDS,
    END_WORDS,
    PRECEDENCE,
    RARE_EMPTIES,
    is_class,
    is_name,
    is_quoted,
    is_special_sequence,
)
from grammar_ls.text.edits import Span

Clues = dict[str, Symbol]

POSTFIX = ("*", "+", "?")
RANGE_SIGNS = ("..", "...", "…")

_QUOTED_IN_BNF_TOO = frozenset(f'"{sign}"' for sign in ("|", "||", "#", "//", "/*", "$", "@", ";", ".", "'", '"', "->"))
_JOINERS = frozenset([",", ";", ".", "+", "-", "*", "/", "=", ":=", "&&", "||", "else", "ELSE", "and", "or"])
_MAYBE_EMPTY = frozenset(DOUBTFUL_EMPTIES + RARE_EMPTIES)
_TELLING_WORDS = frozenset(word.casefold() for word in (*EMPTY_WORDS, *END_WORDS, *_MAYBE_EMPTY))
_KINDS = (str.isdigit, str.islower, str.isupper)
_EDGE = Symbol(BAR, BAR, -9, -9)


def gather(text: str, name: Symbol, tokens: tuple[Symbol, ...], comments: tuple[Span, ...], broken: bool) -> Clues:
    found: Clues = {}
    if tokens and (last := tokens[-1]).text in (";", "."):
        found[f"last {last.text}"], tokens = last, tokens[:-1]
        if text[: last.start].rstrip(" \t").endswith(("\n", "\r")):
            found[f"lone {last.text}"] = last
    if PRECEDENCE in text:
        tokens = tuple(
            token for before, token in pairwise((_EDGE, *tokens)) if PRECEDENCE not in (before.text, token.text)
        )
    row = (_EDGE, *tokens, _EDGE)
    if _words(row, found):
        _signs(row, found)
        _brackets(row, found)
        for clue, suspect in suspicious_text(text, tokens):
            found.setdefault(clue, suspect)
        _vote(row, name, found)
    else:
        for clue, suspect in suspicious_layout(text, tokens):
            found.setdefault(clue, suspect)
    typeset = None if text.isascii() else next((token for token in tokens if token.text in BARS[1:]), None)
    if typeset and any(token.text == BAR for token in tokens):
        found["mixed bars"] = typeset
    if comments and (sign := next(operator_comments(text, name, tokens), None)):
        found["operator comment"] = sign
    for start, end in comments:
        if text.startswith("(*", start):
            found["hint"] = Symbol("", "(*", start, end)
    if broken:
        return {"ebnf?": found["ebnf"]} if "ebnf" in found else {}
    return found


def _vote(row: tuple[Symbol, ...], name: Symbol, found: Clues) -> None:
    """Sum up the clues of a rule as a vote for `ebnf`, `bnf`, both or neither."""
    quoted, postfix, unattached = found.pop("quoted", None), found.pop("postfix", None), found.pop("unattached", None)
    if unattached:
        found.setdefault("bare", unattached)
    if surely_bare := found.get("bare") or found.get("stray comma") or found.get("bare group"):
        found.pop("unfinished", None)
    elif "unfinished" in found:
        found["bare group"] = found["unfinished"]
    bare = surely_bare or found.get("unfinished")
    if postfix and postfix is row[-2] and not quoted:
        found["closing"] = postfix
        if row[-3].key == name.key:  # `E -> E+` is on its way to `E -> E+T`.
            found["outvoted"], postfix = postfix, None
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
                closer = (found.get("last ;") or found.get("last .")) if token is _EDGE else None
                found[f"blank {closer.text}" if closer else "blank"] = token
            continue
        if not (key == text and text.isidentifier() and text.casefold() not in _TELLING_WORDS):
            signs = _word(row, index, found) or signs
        if _ends_item(row[index - 1]) and _begins_item(token):
            found["juxtaposed"] = token
    if "alone e" in found and _is_in_alphabet(row):
        found["inner e"] = found.pop("alone e")
    return signs


def _word(row: tuple[Symbol, ...], index: int, found: Clues) -> bool:
    """Record the clue of a token that is no plain name. True if it is a sign, a quote or a class."""
    token = row[index]
    key, text = token.key, token.text
    alone = row[index - 1].key == BAR == row[index + 1].key
    if alone and text == "<>":
        found["alone <>"] = token
    elif key == EMPTY or (alone and text.casefold() in EMPTY_WORDS):
        found["empty"] = token
    elif text in _MAYBE_EMPTY:
        found.setdefault(f"{'alone' if alone else 'inner'} {text}", token)
    elif text in END_WORDS:
        _end_word(row, index, found)
    elif is_class(text) or is_special_sequence(text):
        return _bracketed(token, found)
    elif "-" in text and is_name(text):
        found["hyphen"] = token
    return key[:1] == '"'


def _end_word(row: tuple[Symbol, ...], index: int, found: Clues) -> None:
    before, token, after = row[index - 1 : index + 2]
    found["last EOF" if after.key == BAR or after.text in (*CLOSERS, *POSTFIX) else "inner EOF"] = token
    if not before.key == BAR == after.key or len(row) == 3:
        found["closing EOF"] = token


def _is_in_alphabet(row: tuple[Symbol, ...]) -> bool:
    """Whether the alternative `e` comes after `c` and `d`, as in a list of letters or hexadecimal digits."""
    return "|c|d|e|" in "".join(token.text for token in row)


def _bracketed(token: Symbol, found: Clues) -> bool:
    if is_class(token.text):
        found["class"] = token
    if not is_class(token.text) or is_list_of_characters(token.text[1:-1]):
        found["ebnf token"] = token
        found.setdefault("quoted", token)
    return True


def _ends_item(token: Symbol) -> bool:
    return token.key != BAR and (_is_symbol(token) or token.text in CLOSERS)


def _begins_item(token: Symbol) -> bool:
    return token.key != BAR and (_is_symbol(token) or token.text in BRACKETS)


def _is_symbol(token: Symbol) -> bool:
    return token.key[:1] != '"' or is_quoted(token.text) or is_class(token.text)


def _signs(row: tuple[Symbol, ...], found: Clues) -> None:
    for index, (before, token, after) in enumerate(zip(row, row[1:], row[2:], strict=False), 1):
        if token.key[:1] != '"' or is_class(token.text):
            continue
        if is_quoted(token.text):
            _quoted(token, found)
        elif _joins_range(row, index):
            found.setdefault("quoted", token)
        elif clue := _sign(before, token, after, "juxtaposed" in found):
            found.setdefault(clue, token)
        if token.text in (";", "."):
            found.setdefault(f"inner {token.text}", token)
        elif token.text in ("#", "//"):
            found.setdefault("comment sign", token)


def _joins_range(row: tuple[Symbol, ...], index: int) -> bool:
    """Whether a sign stands between the ends of `"a".."z"`, `"a"-"z"` or `"a" | … | "z"`."""
    sign = row[index].text
    if sign not in RANGE_SIGNS and sign != "-":
        return False
    steps = (
        step * (1 + (row[index + step].key == BAR and row[index + step] is not _EDGE and sign != "-"))
        for step in (-1, 1)
    )
    first, last = (row[index + step] for step in steps)
    return is_quoted(first.text) and is_quoted(last.text) and (sign != "-" or is_dashed_range(first, last))


def is_dashed_range(first: Symbol, last: Symbol) -> bool:
    """Whether `first - last` can only be a range: both are digits, small letters or capitals, in order."""
    low, high = first.key[1:-1], last.key[1:-1]
    return len(low) == 1 == len(high) and low < high and any(test(low) and test(high) for test in _KINDS)


def _quoted(token: Symbol, found: Clues) -> None:
    value = token.key[1:-1]
    found.setdefault("quotes", token)
    if value.strip() and value[0] == " " == value[-1]:
        found.setdefault("padded", token)
    elif not any(map(str.isalnum, value)):
        found.setdefault("hint" if token.key in _QUOTED_IN_BNF_TOO else "quoted", token)


def _sign(before: Symbol, token: Symbol, after: Symbol, juxtaposed: bool) -> str | None:
    text = token.text
    if text in BRACKETS or text in CLOSERS:
        return "meta"
    if text in POSTFIX:
        return _operator(before, token, after)
    if text == "," and (_ends_item(before) or before.text in POSTFIX) and _begins_item(after):
        return "stray comma" if juxtaposed else "commas"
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
        elif token.text in CLOSERS:
            if not opened or BRACKETS[row[first := opened.pop()].text] != token.text:
                return
            if clue := _pair(row, first, index, last_bar > first, last_quote > first):
                clues.setdefault(clue, row[first])
                if last_quote > first:
                    clues.setdefault("hint", row[first])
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
        return "unfinished" if last == len(row) - 2 > first + 2 and row[first - 1].key != BAR else "bare group"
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
