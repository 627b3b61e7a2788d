"""The precedence that operators usually have, for a grammar that declares none."""

import re
from collections.abc import Collection
from typing import NamedTuple


class Usual(NamedTuple):
    """A level of precedence. Levels compare from loose to tight."""

    rank: int
    name: str
    """Fit to be the name of a rule."""
    associativity: str


_TABLE = [
    ("sequence", "left", ", ; comma semi semicolon"),
    ("construct", "right", ""),
    ("assignment", "right", "= := <- ← += -= *= /= %= &= |= ^= <<= >>= **= //= ||= &&= assign becomes gets"),
    ("equivalence", "left", "<-> <=> ↔ ⇔ iff"),
    ("conditional", "right", "? if question qmark -> => → ⇒ implies"),
    ("disjunction", "left", "|| ∨ ?? or xor orelse lor oror logicalor"),
    ("conjunction", "left", "&& ∧ and andalso land andand logicaland"),
    ("union", "left", "| ∪ bitor bor pipe bar"),
    ("exclusive", "left", "⊕ bitxor bxor"),
    ("intersection", "left", "& ∩ bitand band amp ampersand"),
    ("equality", "left", "== != === !== <> ~= /= ≠ eq ne neq eqeq equal equals notequal notequals noteq is"),
    (
        "comparison",
        "left",
        "< > <= >= =< ≤ ≥ lt gt le ge leq geq lte gte lteq gteq less greater lessthan greaterthan lessequal "
        "greaterequal lesseq greatereq in between like instanceof rel relational cmp comp compare comparison",
    ),
    ("shift", "left", "<< >> >>> shl shr lshift rshift shift"),
    ("operation", "left", ""),
    ("sum", "left", "+ - − ++ .. +. -. plus minus add sub subtract additive concat"),
    (
        "product",
        "left",
        "* / % // \\ × ÷ · ∗ *. /. times star mul mult multiply multiplicative asterisk div divide slash over mod "
        "modulo rem percent",
    ),
    ("concatenation", "left", ""),
    ("unary", "right", ""),
    ("power", "right", "^ ** ↑ pow power exp caret"),
    ("application", "left", ""),
    ("postfix", "left", ". dot"),
]
_LEVELS = {name: Usual(rank, name, associativity) for rank, (name, associativity, _) in enumerate(_TABLE)}
_BINARY = {sign: _LEVELS[name] for name, _, signs in reversed(_TABLE) for sign in signs.split()}
_AFFIX = re.compile(r"^(?:t|tk|tok|token|k|kw|op)_|_?(?:op|operator|sign|sym|tok|token|kw)$")

ASSIGNMENT, PREFIX, POSTFIX = _LEVELS["assignment"], _LEVELS["unary"], _LEVELS["postfix"]
SEQUENCE = _LEVELS["sequence"]
OPEN_ENDED = _LEVELS["construct"]
"""Forms such as `if E then E`, whose last operand reaches as far as it can."""
APPLICATION, JUXTAPOSITION = _LEVELS["application"], _LEVELS["concatenation"]
"""Operands side by side: as precedence lines can have them, and below prefix operators, where rules have to."""
UNKNOWN = _LEVELS["operation"]
"""The one level of all operators that have no usual one."""

OTHER_ASSIGNMENTS = frozenset([":=", "<-", "←"])


def usual_level(sign: str, others: Collection[str] = ()) -> Usual:
    """The level of a binary operator, by its text or its name. The `others` of its rule tell what `=` and `^` mean."""
    level = _look_up(sign)
    if sign == "=" and "==" not in others:
        hints = {_look_up(other).name for other in others if other != "="}
        if hints & {"equality", "comparison"} or not OTHER_ASSIGNMENTS.isdisjoint(others):
            return _LEVELS["equality"]
    if sign == "/=" and "*=" not in others:
        return _LEVELS["equality"]
    if sign == "^" and ("**" in others or {"&&", "&"} <= {*others} or {"&", "|", "<<"} <= {*others}):
        return _LEVELS["exclusive"]
    return level


def _look_up(sign: str) -> Usual:
    if sign in _BINARY:
        return _BINARY[sign]
    name = re.sub(r"[<>_ -]", "", _AFFIX.sub("", sign.strip("<>").lower()))
    return _BINARY.get(name, ASSIGNMENT if name.endswith("assign") else UNKNOWN) if name.isalpha() else UNKNOWN
