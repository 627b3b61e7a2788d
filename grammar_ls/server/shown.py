"""The findings that the editor shows: as many as may be published, with what the worker's searches added to them."""

import io
import pickle
from collections.abc import Iterable
from itertools import compress, count
from operator import is_not
from typing import Any, NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.checks.check import in_file_order
from grammar_ls.checks.families.lost_sentences import may_lose
from grammar_ls.checks.finding import Explanation, Finding, wants_explanation
from grammar_ls.document import Document
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Block
from grammar_ls.grammar.rulings import SEVERITIES
from grammar_ls.text.prose import counted

Key = tuple[str, int]
"""Names a finding in both processes and in later versions: its message, and how many before it have the same."""


def capped(findings: list[Finding]) -> list[Finding]:
    """As many as may be published, the gravest first in line, and a last one that counts the rest."""
    most = limits.PUBLISHED_DIAGNOSTICS
    if len(findings) <= most:
        return findings
    ranked = sorted(range(len(findings)), key=lambda index: SEVERITIES.index(findings[index].severity))
    first_left = findings[ranked[most]]
    message = f"{counted(len(findings) - most, 'more finding')} not shown; `grammar-ls check --all` lists them all"
    rest = Finding("limit-exceeded", message, first_left.place, severity=first_left.severity)
    return [*(findings[index] for index in sorted(ranked[:most])), rest]


def explainable(findings: Iterable[Finding]) -> dict[Key, int]:
    """The index of each finding that can have an explanation."""
    indices: dict[Key, int] = {}
    seen: dict[str, int] = {}
    for index, finding in enumerate(findings):
        if finding.conflict or wants_explanation(finding):
            seen[finding.message] = before = seen.get(finding.message, -1) + 1
            indices[finding.message, before] = index
    return indices


def wants_search(document: Document) -> bool:
    return any(map(wants_explanation, document.findings)) or may_lose(document.analysis)


class Searched(NamedTuple):
    explanations: dict[Key, Explanation]
    lost: list[tuple[Finding, str]]
    """Each with the key of its symbol, whose number is not the same in both processes."""
    settled: object


def search(document: Document) -> bytes:
    """The worker's job. Its result is for `Explained`, and names each block by its place in its file."""
    from grammar_ls.checks.explain.explanations import explanations

    findings, keys = capped(document.findings), document.analysis.cfg.keys
    indices = explainable(findings)
    found = explanations(document.analysis, [findings[at] for at in indices.values()], limits.EDITOR_EXPLAIN_STEPS)
    # Hundreds of hints are sent again at each key, so their chains are only in the hover.
    explained = {
        key: explanation._replace(related=()) if findings[at].severity == "hint" else explanation
        for (key, at), explanation in zip(indices.items(), found, strict=True)
        if explanation
    }
    lost = [(finding, keys[finding.symbol or 0]) for finding in document.lost_sentences]
    _Pickler(data := io.BytesIO(), document.grammar).dump(Searched(explained, lost, lost and _settled(document)))
    return data.getvalue()


class _Pickler(pickle.Pickler):
    def __init__(self, file: io.BytesIO, grammar: Grammar) -> None:
        super().__init__(file)
        self.grammar, self.files = grammar, (grammar, *grammar.imports)

    def persistent_id(self, value: object) -> tuple[int, int] | None:
        if not isinstance(value, Block):
            return None
        file = self.grammar.file_of(value)
        return self.files.index(file), file.blocks.numbers[value]


class _Unpickler(pickle.Unpickler):
    def __init__(self, data: bytes, grammar: Grammar) -> None:
        super().__init__(io.BytesIO(data))
        self.files = (grammar, *grammar.imports)

    def persistent_load(self, place: Any) -> Block:
        block: Block = self.files[place[0]].blocks[place[1]]
        return block


class Explained:
    """The results of one version's searches, which later versions draw on until their own have come."""

    def __init__(self, cfg: Cfg, data: bytes | None) -> None:
        searched: Searched = _Unpickler(data, cfg.grammar).load() if data else Searched({}, [], None)
        self._explanations, self._lost, self._settled = searched
        # Not the whole `cfg`, which would keep that version's text and model in memory.
        self._keys, self._productions, self._start = cfg.keys, cfg.productions, _start(cfg)
        self._blocks = {note.place.block for own in self._explanations.values() for note in own.related}
        self._inputs = {key: _inputs_only(own) for key, own in self._explanations.items()}
        self._applied: dict[Key, tuple[Finding, Explanation | None, Finding]] = {}

    def apply(self, document: Document, findings: list[Finding]) -> list[Finding]:
        """An input holds while the productions that it uses are there. Any change can undo a claim about all inputs."""
        cfg, old = document.analysis.cfg, self._productions
        if _start(cfg) != self._start:
            return findings
        same = cfg.keys[: len(self._keys)] == self._keys and cfg.productions[: len(old)] == old
        known, removed = (self._explanations, set()) if same else (self._inputs, self._removed(cfg))
        files = (cfg.grammar, *cfg.grammar.imports)
        gone = self._blocks.difference(*(file.blocks.numbers for file in files))
        findings, applied = findings.copy(), self._applied
        for key, index in explainable(findings).items():
            explanation, finding = known.get(key), findings[index]
            if not explanation or (removed and not removed.isdisjoint(explanation.rests_on)):
                continue
            if gone and any(note.place.block in gone for note in explanation.related):
                explanation = explanation._replace(related=())
            before, used, result = applied.get(key) or (finding, None, finding)
            if used is not explanation or (before is not finding and not _same_but_for_tokens(before, finding)):
                result = finding.explained(explanation)
            elif before is not finding and finding.conflict:
                result = result.with_conflict(finding.conflict)
            applied[key] = finding, explanation, result
            findings[index] = result
        if not (self._lost and same and self._settled == _settled(document)):
            return findings
        lost = [
            finding._replace(symbol=cfg.numbers[key]) for finding, key in self._lost if _stands(cfg.grammar, finding)
        ]
        return in_file_order(cfg.grammar, [*findings, *lost])

    def _removed(self, cfg: Cfg) -> set[tuple[str, ...]]:
        """The productions of that version which `cfg` lacks, or in which a terminal has since become a rule."""
        keys, old, new = self._keys, self._productions, cfg.productions
        same_numbers = cfg.keys[: len(keys)] == keys
        changed = list(compress(count(), map(is_not, old, new)) if same_numbers else range(len(keys)))
        turned = {keys[symbol] for symbol in changed if not old[symbol] and keys[symbol] in cfg.grammar.rules}
        removed = set()
        users = (user for key in turned if same_numbers for user in cfg.users[cfg.numbers[key]] if user < len(keys))
        for head in {*changed, *users}:
            number = cfg.numbers.get(keys[head])
            kept = set(() if number is None else new[number])
            for production in old[head]:
                body = [keys[symbol] for symbol in production]
                if tuple(map(cfg.numbers.get, body)) not in kept or not turned.isdisjoint(body):
                    removed.add((keys[head], *body))
        return removed


def _same_but_for_tokens(one: Finding, other: Finding) -> bool:
    """Findings that were worded together share their place as an object."""
    return one.place is other.place and one.message is other.message and one.severity == other.severity


def _inputs_only(explanation: Explanation) -> Explanation | None:
    if explanation.ambiguous is not None:
        return explanation
    advice = explanation.advice if explanation.headline else ""
    return explanation._replace(conclusion="", advice=advice, remark="", k=None) if explanation.example else None


def _start(cfg: Cfg) -> set[str]:
    return {cfg.keys[rule] for rule in cfg.start}


def _settled(document: Document) -> object:
    """What a lost sentence rests on, apart from the productions."""
    ignored = [line for line in document.text.splitlines() if "ignore[" in line]
    settlements = {settlement for _, settlement in decisions_of(document.analysis).settled}
    return settlements, document.grammar.precedence, document.settings, ignored


def _stands(grammar: Grammar, finding: Finding) -> bool:
    return all(grammar.owns(place.block) for place in (finding.place, *(note.place for note in finding.related)))


def shown(document: Document, explained: Explained | None) -> list[Finding]:
    findings = capped(document.findings)
    return explained.apply(document, findings) if explained else findings
