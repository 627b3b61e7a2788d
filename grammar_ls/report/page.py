"""Assembling the page from its templates, style and scripts."""

import base64
import hashlib
import re
from functools import cache
from importlib.resources import files
from typing import Any
from weakref import WeakKeyDictionary

import jinja2
from markupsafe import Markup, escape

from grammar_ls import __version__, limits
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.lr.classes import lr_classes, tool_classes
from grammar_ls.analysis.names import is_shown, production_text, symbol_names
from grammar_ls.budget import Progress
from grammar_ls.checks.verdict import verdict
from grammar_ls.document import Document
from grammar_ls.output.findings.text import tally
from grammar_ls.output.tables.classes import verdicts
from grammar_ls.output.tables.grids import ll1_grid, lr_grid
from grammar_ls.report.coverage import coverage_of
from grammar_ls.report.findings import every_finding, finding_cards
from grammar_ls.report.links import source_link
from grammar_ls.report.parsed_input import parsed_input
from grammar_ls.report.samples import Stepper, samples_of
from grammar_ls.report.sections import (
    MOST_STATES,
    automaton_views,
    decision_rows,
    rule_cards,
    small_tables,
    stepping_table,
    table_view,
)
from grammar_ls.text.escaping import printable
from grammar_ls.text.prose import counted

_MOST_TOKENS = 600_000
"""Members of sets on the whole page. Past that, each set is cut to its share."""

_ROWS_LAID_OUT = 100
"""Past this many, the browser lays out only what is in view, and has to guess the height of the rest."""

_sections: WeakKeyDictionary[Document, dict[str, Any]] = WeakKeyDictionary()


def report_html(
    document: Document, name: str, tried: str | None = None, embedded: bool = False, progress: Progress | None = None
) -> str:
    """The report on a grammar. `tried` is one more input to parse. An `embedded` page is for an editor's webview."""
    # In the preview, the input changes far more often than the grammar.
    if document not in _sections:
        _sections[document] = _grammar_sections(document, progress)
    sections = _sections[document]
    stepper = Stepper(document, sections["names"], sections["tables"][0].grid, sections["lr_table"])
    style = _asset("report.css")
    script = "".join(map(_asset, ["page.js", "stepper.js", *["preview.js", "input.js"] * embedded]))
    return _template().render(
        sections,
        name=name,
        version=__version__,
        embedded=embedded,
        style=Markup(style),
        script=Markup(script),
        policy=f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}; base-uri 'none'",
        stepper=stepper.data(samples_of(document, tried)),
        parsed=parsed_input(document, tried) if embedded and tried else None,
        source=lambda place: source_link(document.grammar, place) if embedded else {},
        production_text=production_text,
        is_shown=is_shown,
    )


def _grammar_sections(document: Document, progress: Progress | None) -> dict[str, Any]:
    """What the templates need that depends on the grammar alone."""
    analysis, cfg = document.analysis, document.analysis.cfg
    names = symbol_names(cfg)
    memberships = list(lr_classes(analysis, progress, limits.REPORT_LR_STEPS))
    bottom_up = document.grammar.notation.bottom_up
    of_tool = tool_classes(analysis, progress, limits.REPORT_LR_STEPS) if bottom_up else memberships
    lr_tables = small_tables(memberships)
    rules = cfg.rules[: limits.REPORT_RULES]
    rows = [head for rule in rules for head in (rule, *cfg.helpers_of(rule))][: 5 * limits.REPORT_RULES]
    tables = [table_view("ll1", ll1_grid(analysis, names), rows)]
    tables += [table_view(method, lr_grid(own), range(len(own.states))) for method, own in lr_tables.items()]
    coverage, findings = coverage_of(document), finding_cards(document)
    cards = list(rule_cards(analysis, set(coverage.untried if coverage else ())))
    return {
        "analysis": analysis,
        "cfg": cfg,
        "names": names,
        "notation": document.grammar.notation.title,
        "verdict": verdict(analysis, document.findings) if rules else "no rules",
        "decided": decisions_of(analysis).stated and decisions_of(analysis).decided and not document.grammar.broken,
        "findings": findings,
        "more_findings": len(every_finding(document)) - len(findings),
        "tally": tally(every_finding(document)),
        "decisions": decision_rows(analysis),
        "classes": list(verdicts(analysis, of_tool)),
        "coverage": coverage,
        "cards": cards,
        "tables": tables,
        "lr_table": stepping_table(memberships, lr_tables),
        "automata": list(automaton_views(lr_tables, names)),
        "lazy": len(rows) > _ROWS_LAID_OUT,
        "most_states": MOST_STATES,
        "anchors": {rule: f"rule-{number}" for number, rule in enumerate(rules, 1)},
        "tokens": _Tokens(cfg, names, _MOST_TOKENS // (1 + sum(2 + 2 * len(card.productions) for card in cards))),
    }


class _Tokens:
    """Renders sets of tokens, with a cache: they are most of a large page, and the same few recur."""

    _CHIPS = 12

    def __init__(self, cfg: Cfg, names: dict[int, str], most: int) -> None:
        self.cfg = cfg
        self.names = {symbol: escape(printable(name)) for symbol, name in names.items()}
        self.most = max(most, self._CHIPS)
        self.of = cache(self._of)

    def _of(self, tokens: int, marked: int = 0) -> Markup:
        members = [*self._some(marked), *self._some(tokens & ~marked)]
        return self.listed(members, marked.bit_count(), (tokens | marked).bit_count())

    def _some(self, tokens: int) -> list[int]:
        """The first members of a set, as many as are shown, since finding all of a huge set is slow."""
        rest = tokens
        for _ in range(min(self.most, tokens.bit_count())):
            rest &= rest - 1
        return self.cfg.members(tokens ^ rest)

    def listed(self, symbols: list[int], marked: int = 0, size: int = 0) -> Markup:
        size = size or len(symbols)
        words = [self.names[symbol] for symbol in symbols[: self.most]]
        shown = len(words) if size <= self._CHIPS + 2 else self._CHIPS
        chips = [f"<mark>{word}</mark>" if at < marked else f"<b>{word}</b>" for at, word in enumerate(words[:shown])]
        if size > shown:
            rest = " ".join(words[shown:]) + " …" * (size > len(words))
            chips.append(f"<details><summary>{size - shown:,} more</summary>{rest}</details>")
        return Markup(" ".join(chips))


def _prose(message: str) -> Markup:
    """A message, with what it has in backticks as code."""
    return Markup(re.sub(r"`(.+?)`(?![^\s,;:.)?])", r"<code>\1</code>", str(escape(printable(message)))))


def _shown(value: Any) -> Any:
    return printable(value) if type(value) is str else value


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters |= {"prose": _prose, "counted": counted}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template("page.html")


@cache
def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
