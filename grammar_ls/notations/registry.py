"""The notations by name. Each is imported only when a file needs it, which keeps the start quick."""

from functools import cache
from importlib import import_module

from grammar_ls.grammar.notation import Notation

NATIVE_NOTATIONS = ("bnf", "compact", "ebnf")
TOOL_NOTATIONS = ("antlr2", "antlr3", "antlr4", "coco", "lark", "llgen", "yacc", "yapps")


def notation_named(name: str) -> Notation:
    """The package of a notation is called like it, less any version, and its module `notation` holds the object."""
    package = "native" if name in NATIVE_NOTATIONS else name.rstrip("0123456789")
    found: Notation = getattr(import_module(f"grammar_ls.notations.{package}.notation"), name.upper())
    return found


@cache
def suffixes() -> tuple[str, ...]:
    """The endings of grammar files."""
    notations = map(notation_named, (*NATIVE_NOTATIONS, *TOOL_NOTATIONS))
    return tuple(dict.fromkeys(suffix for notation in notations for suffix in notation.suffixes))
