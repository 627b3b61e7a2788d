"""The checks whose modules still stand one folder up."""

from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec

from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding

CODES = (
    Code("undefined-symbol", "warning", "A symbol lacks the rule that it is meant to have."),
    Code("unproductive-rule", "error", "A rule derives no sentence."),
    Code("unreachable-rule", "warning", "No start rule leads to a rule."),
)
_NAMES = [f"grammar_ls.checks.{name}" for name in ("patterns", "useless", "undefined")]
_PATTERNS, _USELESS, _UNDEFINED = (find_spec(name) and import_module(name) for name in _NAMES)


def _suspects(analysis, previous):  # type: ignore[no-untyped-def]
    return _UNDEFINED and _UNDEFINED.find_suspects(analysis.cfg, previous)


def check(context: Context) -> Iterator[Finding]:
    if _PATTERNS:
        yield from _PATTERNS.bad_patterns(context.grammar)
    if _USELESS:
        yield from _USELESS.unproductive_rules(context.analysis)
        yield from _USELESS.unreachable_rules(context.analysis)
    if _UNDEFINED:
        yield from _UNDEFINED.undefined_symbols(context.cfg, context.reuse(_suspects))
