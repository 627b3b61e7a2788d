"""Character classes such as `[a-z_]`, `[^"]` and `[#x20-#x7E]`, told from the brackets of an option."""

import re
from functools import lru_cache
from string import ascii_letters, digits, whitespace

from grammar_ls.grammar.characters import Chars, class_key

CODE_POINT = r"#x0*(?:10|[0-9A-Fa-f])?[0-9A-Fa-f]{1,4}"

# W3C's EBNF has no escapes, so `\]` can end a class. It does not where another `]` follows in the same word.
_BRACKETS = re.compile(r"\[([^\]\r\n]{1,200}+(?:(?<=\\)\][^\s\[\]]{0,80}+(?=\]))?)\]")
_RANGE = r"[a-z]-[a-z]|[A-Z]-[A-Z]|[0-9]-[0-9]|[^\0-\x7f]-[^\0-\x7f]"
_ESCAPES = {"t": "\t", "n": "\n", "r": "\r", "f": "\f", "v": "\v"}
_SHORTHANDS = {"d": Chars.of(digits), "s": Chars.of(whitespace), "w": Chars.of(f"{ascii_letters}{digits}_")}


def class_end(text: str, start: int) -> int | None:
    """Where the class ends that the `[` at `start` opens, or None if that is a plain bracket."""
    found = _BRACKETS.match(text, start)
    if not found or (found[1] in ('"', "'") and text.startswith(found[1], found.end())):
        return None
    return found.end() if _is_class(found[1]) else None


@lru_cache(maxsize=1 << 10)
def _is_class(body: str) -> bool:
    return (_is_surely_class(body) or is_list_of_characters(body)) and bool(_chars(body).ranges)


def _is_surely_class(body: str) -> bool:
    if body.startswith("^"):
        # In `[^ Power]` and `[^factor]` the sign is a terminal.
        return not re.fullmatch(r"| +[<\w]+>?(?: .*)?|<\w.*|(?!abc|aei|xyz)[A-Za-z][a-z]{3,}", body[1:])
    if body in ('"', "'", "\"'", "'\""):
        return True
    if re.search(r"""(["']).*\1""", body) or body[0] == " " == body[-1] or re.search(r"(?<!\\)\[", body):
        return False
    if re.search(rf"""{CODE_POINT}|\\[tnrsdwu"'\\]""", body):
        return not re.search(r"\w\w \w", body)
    only_ranges = re.fullmatch(rf"(?:{_RANGE}|[^\w\[]|_)++", body) and re.search(_RANGE, body)
    return bool(only_ranges or re.fullmatch(r"(?:(?:a-[fz]|A-[FZ]|[01]-9)|\S*0-9)\S*", body))


def is_list_of_characters(body: str) -> bool:
    """`+-`, `eE` or `01`: a class in EBNF, but in BNF only symbols between two brackets."""
    if len(body) < 2 or len(set(body)) < len(body):
        return False
    signs = re.fullmatch(r"""[^\w\s"'|\[(){}<>^\\][^\w\s"'|\[(){}<>\\]+""", body) and body[1:] != "="
    both_cases = body.isalpha() and set(body) == set(body.swapcase()) and body != body.swapcase()
    return bool(signs) or both_cases or (body[0] in "01" and body in "0123456789" and body != "12")


def key_of_class(text: str) -> str:
    return class_key(_chars(text[1:-1]))


def _chars(body: str) -> Chars:
    """The characters between the brackets. There are none if a range runs backwards."""
    negated = body.startswith("^")
    member = rf"{CODE_POINT}|\\x[0-9A-Fa-f]{{2}}|\\u[0-9A-Fa-f]{{4}}|\\.|."
    ranges: list[tuple[int, int]] = []
    for shorthand, first, last in re.findall(rf"\\([dswDSW])|({member})(?:-({member}))?", body[negated:]):
        if shorthand:
            known = _SHORTHANDS[shorthand.lower()]
            ranges += (known if shorthand.islower() else ~known).ranges
        elif _code(first) <= _code(last or first):
            ranges.append((_code(first), _code(last or first)))
        else:
            return Chars(())
    return ~Chars.of(ranges) if negated else Chars.of(ranges)


def _code(member: str) -> int:
    if len(member) > 2:
        return int(member[2:], 16)
    return ord(_ESCAPES.get(member[1], member[1]) if len(member) == 2 else member)
