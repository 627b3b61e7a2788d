"""Whether a text with no sign of another notation is a native grammar, by how many of its lines are rules."""

import re

from grammar_ls.notations.evidence import ARROW

_NAME = r"[<⟨][^<>⟩\n]{1,80}[>⟩]|\w(?:[\w'′’+*~`´^\u0300-\u036f]|-(?!-?>))*+"
_NUMBER = rf"(?:[(\[]?\d++(?:[a-z]\]|[.:)\]]|(?=[ \t]++(?:{_NAME})[ \t]*+(?:{ARROW})))[ \t]*+(?=[^\W\d]|[<⟨]))"
_HEAD = rf"\n([ \t]*+){_NUMBER}?(?!\d++\b)({_NAME})\s*+(?:({ARROW})|:(?!//\w)=?|=(?!=))"
_GOES_ON = ("|", "∣", "->", "-->", "→", "⇒", "⟶", ":", "=", ";")
_SAMPLE = 100
"""Lines that are sorted into rules and others."""


def other_text(text: str) -> str:
    """What a text seems to be if most of its lines are no rule. Nothing for a grammar, or the beginning of one."""
    head = re.compile(_HEAD)
    first = head.search(text)
    if not first:
        return _without_rules(text)
    lines = _lines(text[first.start() :])
    heads, bodies, others, indent, in_rule = [], [], 0, 0, True
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        if found := head.match(f"\n{line}\n{following}"):
            heads.append(found)
            bodies.append(line[found.end() - 1 :])
            indent, in_rule = len(found[1]), True
        elif (in_rule and line[: indent + 1].isspace()) or line.lstrip(" \t0123456789.()[]").startswith(_GOES_ON):
            bodies.append(line)
        elif len(line.split(None, 1)) > 1:
            others, in_rule = others + 1, False
    # Any amount of title may stand above the rules, but `=` and `:` also begin the lines of settings and logs.
    sure = any(found[3] for found in heads) or (
        _like_rules({found[2] for found in heads}, "\n".join(bodies)) and not (others >= 6 and _like_output(bodies))
    )
    if (others >= 6 and others > 2 * len(bodies)) or not (sure or len(lines) + len(_lines(text[: first.start()])) < 10):
        return "text in which most lines are no rule"
    return ""


def _lines(text: str) -> list[str]:
    """The first lines that are neither empty, comments nor directives."""
    lines = text[: _SAMPLE * 200].split("\n", 4 * _SAMPLE)[: 4 * _SAMPLE]
    return [line for line in lines if (bare := line.lstrip()) and not bare.startswith(("#", "//", "%"))][:_SAMPLE]


def _like_rules(names: set[str], bodies: str) -> bool:
    """Whether lines offer choices, quote terminals, are named as in textbooks, or refer to each other."""
    if re.search(r"(?<!\|)\|(?![|=])|[\"'] *+[;.]", bodies):
        return True
    if all(name[0] == "<" or (name[0].isupper() and len(name) <= 2) for name in names):
        return True
    return 4 * len(names.intersection(re.findall(_NAME, bodies))) >= len(names)


def _like_output(bodies: list[str]) -> bool:
    return 3 * sum(bool(re.search(r"\b\d", body)) for body in bodies) > 2 * len(bodies)


def _without_rules(text: str) -> str:
    if re.search(r"\A\s*+;[ \w]|\n[GM]\d\d++\n|\n[GMT]\d++(?:\.\d)?(?: ++[A-Z][-\d.\"{]|[ \t]*+;|\n[GMT]\d)", text):
        return "G-code"
    lines = _lines(text)
    # A new grammar may so far be a title, or the start of a rule. The output of a program is full of numbers.
    typing = not lines or re.fullmatch(r"\s*+(?:\d++\W\s*+)?(?:<[^<>]*+>?|[^\W\d]\S*+)\s*+[-:]*+\s*+", lines[-1])
    short = len(lines) < 6 and sum(map(len, lines)) < 120
    if (
        short
        and not re.search(r"[\w)];[ \t]*+\n|\w\s++\{\n|\w://\w", "\n".join([*lines, ""]))
        and (typing or len(re.findall(r"\b\d+\b", " ".join(lines))) < 2)
    ):
        return ""
    return "text with no rules"
