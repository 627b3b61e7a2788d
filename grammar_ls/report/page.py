"""Assembling the page from its templates, style and scripts."""

import base64
import hashlib
import re
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup, escape

from grammar_ls import __version__, limits
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.lr.budget import Progress
from grammar_ls.analysis.lr.classes import lr_classes
from grammar_ls.analysis.names import is_shown, production_text, symbol_names
from grammar_ls.checks.phrases import counted
from grammar_ls.checks.verdict import verdict
from grammar_ls.document import Document
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place
from grammar_ls.output.findings.text import tally
from grammar_ls.output.tables.classes import verdicts
from grammar_ls.output.tables.grids import ll1_grid, lr_grid
from grammar_ls.report.findings import finding_cards
from grammar_ls.report.samples import Stepper, samples_of
from grammar_ls.report.sections import MOST_STATES, automaton_views, rule_cards, small_tables, table_view
from grammar_ls.text.escaping import printable

_MOST_TOKENS = 600_000
"""Members of sets on the whole page. Past that, each set is cut to its share."""

_ROWS_LAID_OUT = 100
"""Past this many, the browser lays out only what is in view, and has to guess the height of the rest."""


def report_html(
    document: Document, name: str, tried: str | None = None, embedded: bool = False, progress: Progress | None = None
) -> str:
    """The report on a grammar. `tried` is one more input to parse. An `embedded` page is for an editor's webview."""
    analysis, cfg = document.analysis, document.analysis.cfg
    names = symbol_names(cfg)
    memberships = list(lr_classes(analysis, progress, limits.REPORT_LR_STEPS))
    lr_tables, ll1 = small_tables(memberships), ll1_grid(analysis, names)
    rules = cfg.rules[: limits.REPORT_RULES]
    rows = [head for rule in rules for head in (rule, *cfg.helpers_of(rule))][: 5 * limits.REPORT_RULES]
    tables = [table_view("ll1", ll1, rows)]
    tables += [table_view(method, lr_grid(own), range(len(own.states))) for method, own in lr_tables.items()]
    cards, findings = list(rule_cards(analysis)), finding_cards(document)
    stepper = Stepper(document, names, ll1, next((found.table for found in memberships if found.holds), None))
    style = _asset("report.css")
    script = "".join(map(_asset, ["page.js", "stepper.js", *["preview.js"] * embedded]))
    return _template().render(
        name=name,
        version=__version__,
        embedded=embedded,
        style=Markup(style),
        script=Markup(script),
        policy=f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}; base-uri 'none'",
        analysis=analysis,
        cfg=cfg,
        names=names,
        notation=document.grammar.notation.title,
        verdict=verdict(analysis) if rules else "no rules",
        findings=findings,
        classes=list(verdicts(analysis, memberships)),
        stepper=stepper.data(samples_of(document, tried)),
        cards=cards,
        tables=tables,
        automata=list(automaton_views(lr_tables, names)),
        lazy=len(rows) > _ROWS_LAID_OUT,
        most_states=MOST_STATES,
        anchors={rule: f"rule-{number}" for number, rule in enumerate(rules, 1)},
        tokens=_Tokens(cfg, names, _MOST_TOKENS // (1 + sum(2 + 2 * len(card.productions) for card in cards))),
        source=lambda place: _source(document.grammar, place) if embedded else {},
        tally=tally(document.findings),
        more_findings=len(document.findings) - len(findings),
        production_text=production_text,
        is_shown=is_shown,
    )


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


def _source(grammar: Grammar, place: Place) -> dict[str, str]:
    """The attributes of an element that clicks through to the file. Columns count UTF-16 units, as in LSP."""
    file = grammar.file_of(place.block)
    numbers = (number for offset in grammar.span(place) for number in file.lines.position(offset, "utf-16"))
    elsewhere = {"data-uri": file.path.absolute().as_uri()} if file is not grammar and file.path else {}
    return {"data-range": " ".join(map(str, numbers))} | elsewhere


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
