"""Which names another tool wants to see defined."""

from collections.abc import Iterator

from grammar_ls.checks import phrases
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block, Rule, Symbol, mentions

_FLOOD = 5
"""Undeclared names in an LLgen grammar that point to a missing file rather than to slips."""


def wanted(grammar: Grammar, words: list[str]) -> list[str]:
    """Those of `words`, which are neither rules nor tokens, that should be one or the other."""
    words = [word for word in words if word[0].isalpha() or word[0] == "_"]
    files = (grammar, *grammar.imports)
    # Text that could not be read may hold the definition.
    if not words or any(block.problems and not isinstance(block, Rule) for file in files for block in file.blocks):
        return []
    if grammar.notation == "yacc":
        # Jison and Syntax take any other name for a token.
        return words if grammar.tokens.keys() - {"error"} and "%lex" not in grammar.text.split() else []
    if not grammar.notation.startswith("antlr"):
        return words
    # A later class of an ANTLR 2 file may inherit a rule, which then has no class in its key.
    rules = [word for word in words if not _is_token(word) and not (grammar.imports and _bare(word) in grammar.rules)]
    tokens = [word for word in words if _is_token(word)] if _knows_its_tokens(grammar) else []
    if tokens:
        implied = {symbol.key for file in grammar.imports if not file.gives_rules for symbol in _named_in(file)}
        tokens = [word for word in tokens if word not in implied]
    return tokens if "rules" in grammar.lacks else rules + tokens


def _bare(key: str) -> str:
    return key.rpartition(".")[2]


def _is_token(key: str) -> bool:
    return _bare(key)[0].isupper()


def _knows_its_tokens(grammar: Grammar) -> bool:
    """ANTLR defines a token wherever one is used. That is a slip only if there is a lexer that lacks it."""
    if grammar.notation == "antlr2" or "tokens" in grammar.lacks:
        return False
    combined = any(entry.value == "class=" for _, entry in grammar.options)
    return combined or any(not file.gives_rules for file in grammar.imports)


def _named_in(file: Grammar) -> Iterator[Symbol]:
    for rule in file.definitions:
        yield from mentions(rule.alternatives)
    yield from (entry.symbol for _, entry in file.declared("use") if entry.symbol)


def reason(grammar: Grammar, key: str) -> str:
    if not grammar.notation.startswith("antlr"):
        return "is neither a rule nor a declared token"
    return "has no lexer rule, and no `tokens` section declares it" if _is_token(key) else "has no rule"


def refuses(grammar: Grammar, key: str) -> bool:
    """The tool stops at this undefined name. Of yacc's kin, only some do."""
    return not _is_token(key) if grammar.notation.startswith("antlr") else grammar.notation != "yacc"


def missing_file(grammar: Grammar, keys: list[str]) -> str | None:
    """The one message for many undeclared names in LLgen, whose token lists are often generated."""
    if grammar.notation != "llgen" or len(keys) < _FLOOD:
        return None
    names = phrases.listed([phrases.quoted(key) for key in keys], most=3)
    return (
        f"no `.g` file of this folder defines {names}; they are taken for tokens, as if a generated file were missing"
    )


def undefined_uses(grammar: Grammar) -> list[tuple[Block, Symbol]]:
    """The names that lexer rules, predicates and directives use, and that the tool would not find."""
    if (
        grammar.notation in ("yacc", "llgen")
        or grammar.lacks
        or any(file.broken for file in (grammar, *grammar.imports))
    ):
        return []
    return [
        (block, entry.symbol)
        for block, entry in grammar.declared("use")
        if entry.symbol and entry.symbol.key not in grammar.tokens and entry.symbol.key not in grammar.rules
        if not (isinstance(block, Rule) and _is_token(entry.symbol.key)) and entry.symbol.key[0].isalpha()
    ]
