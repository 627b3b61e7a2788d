"""LLgen is given all the files of a grammar at once, and they do not name each other. So a folder is one grammar."""

from dataclasses import replace

from grammar_ls.grammar.declarations import Start
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import mentions
from grammar_ls.notations.imports import Files, reader_of
from grammar_ls.notations.llgen.notation import LLGEN


def link(root: Grammar, files: Files) -> Grammar:
    paths = files.beside(root.path) if root.path else []
    joined = root
    for path in paths:
        other = files.grammar(path, (LLGEN,))
        if other and not _is_another_grammar(other, joined):
            joined = replace(root, imports=(*joined.imports, other))
    # A file of plain rules shows no sign of LLgen. It belongs if it defines something that the others need.
    plain = [files.grammar(path, (LLGEN,), reader_of(LLGEN)) for path in paths if files.is_native(path)]
    candidates = [other for other in plain if other and not other.broken]
    while candidates:
        used = {s.key for (rule, *_) in joined.rules.values() for s in mentions(rule.alternatives)}
        needed = used.union(entry.symbol.key for _, entry in joined.declared(Start) if entry.symbol)
        needed -= joined.rules.keys() | joined.tokens.keys()
        useful = (other for other in candidates if not needed.isdisjoint([*other.rules, *other.tokens]))
        other = next((other for other in useful if not _is_another_grammar(other, joined)), None)
        if other is None:
            break
        joined = replace(root, imports=(*joined.imports, other))
    return joined


def _is_another_grammar(other: Grammar, joined: Grammar) -> bool:
    """LLgen refuses a rule that is defined twice, so `other` is a copy or another grammar."""
    shared = len(joined.rules.keys() & other.rules.keys())
    both_start = any(joined.declared(Start)) and any(other.declared(Start))
    return shared > 0 and (both_start or 2 * shared > len(other.rules))
