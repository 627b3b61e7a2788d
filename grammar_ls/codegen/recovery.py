"""The part of a generated parser that recovers from errors. It does what parsers/recovery.py does."""

from grammar_ls.analysis.decisions.anchors import Resumption
from grammar_ls.codegen.python import INDENT, WIDTH, bracketed, exploded, filled
from grammar_ls.codegen.symbols import Symbols
from grammar_ls.parsers.recovery import MOST_ROUNDS
from grammar_ls.parsers.result import QUIET_TOKENS


def recovery_classes(symbols: Symbols, known: dict[str, Resumption]) -> str:
    """`known` is by the code of each name."""
    table = exploded("SYMBOLS: dict[str, Symbol] = {", (_entry(symbols, *own) for own in known.items()), "}")
    recoverer = filled("recovery", symbols=table, quiet=str(QUIET_TOKENS), rounds=str(MOST_ROUNDS))
    return f"{filled('reader')}\n\n\n{recoverer}"


def _entry(symbols: Symbols, name: str, own: Resumption) -> list[str]:
    def kinds(label: str, tokens: int) -> list[str]:
        return bracketed(f"{label}{{", symbols.codes(tokens), "},", 2) if tokens else [f"{INDENT * 2}{label}set(),"]

    lines = kinds("", own.first) + [f"{INDENT * 2}nullable=True,"] * own.nullable
    if anchors := own.anchors & ~own.first & ~own.separator.items:
        lines += kinds("anchors=", anchors)
    if own.separator.items:
        lines += [
            f"{INDENT * 2}separator={symbols.codes(own.separator.token)[0]},",
            *kinds("items=", own.separator.items),
        ]
    if own.opener.token:
        lines += [
            f"{INDENT * 2}opener={symbols.codes(own.opener.token)[0]},",
            *kinds("after_opener=", own.opener.first),
            *kinds("after_that=", own.opener.second),
        ]
    line = f"{INDENT}{name}: Symbol({' '.join(line.strip() for line in lines)[:-1]}),"
    return [line] if len(line) <= WIDTH else [f"{INDENT}{name}: Symbol(", *lines, f"{INDENT}),"]
