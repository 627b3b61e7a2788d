"""The findings that the editor shows: as many as may be published, each with the explanation that still holds."""

from collections import Counter
from collections.abc import Iterable
from itertools import compress, count
from operator import is_not

from grammar_ls import limits
from grammar_ls.analysis.cfg import Cfg
from grammar_ls.checks.finding import Explanation, Finding, wants_explanation
from grammar_ls.checks.phrases import counted
from grammar_ls.document import Document

SEVERITIES = {"error": 1, "warning": 2, "information": 3, "hint": 4}

Key = tuple[str, int]
"""Names a finding in both processes and in later versions: its message, and how many before it have the same."""


def capped(findings: list[Finding]) -> list[Finding]:
    """As many as may be published, the gravest first in line, and a last one that counts the rest."""
    most = limits.PUBLISHED_DIAGNOSTICS
    if len(findings) <= most:
        return findings
    ranked = sorted(range(len(findings)), key=lambda index: SEVERITIES[findings[index].severity])
    first_left = findings[ranked[most]]
    message = f"{counted(len(findings) - most, 'more finding')} not shown; `grammar-ls check` lists them all"
    rest = Finding("limit-exceeded", message, first_left.place, severity=first_left.severity)
    return [*(findings[index] for index in sorted(ranked[:most])), rest]


def explainable(findings: Iterable[Finding]) -> dict[Key, int]:
    """The index of each finding that can have an explanation."""
    seen: Counter[str] = Counter()
    indices = {}
    for index, finding in enumerate(findings):
        if wants_explanation(finding):
            indices[finding.message, seen[finding.message]] = index
            seen[finding.message] += 1
    return indices


class Explained:
    """The explanations of one version, which later versions draw on until their own have come."""

    def __init__(self, cfg: Cfg, explanations: dict[Key, Explanation]) -> None:
        self.explanations = explanations
        # Not the whole `cfg`, which would keep that version's text and model in memory.
        self._keys, self._productions, self._start = cfg.keys, cfg.productions, _start(cfg)

    def still_true(self, cfg: Cfg) -> dict[Key, Explanation]:
        """An input holds while the productions that it uses are there. Any change can undo a claim about all inputs."""
        if _start(cfg) != self._start:
            return {}
        old = self._productions
        if cfg.keys[: len(self._keys)] == self._keys and cfg.productions[: len(old)] == old:
            return self.explanations
        lost = self._lost(cfg)
        return {
            key: own if own.ambiguous is not None else own._replace(clauses=own.clauses[:1], k=None)
            for key, own in self.explanations.items()
            if (own.example or own.ambiguous is not None) and lost.isdisjoint(own.rests_on)
        }

    def _lost(self, cfg: Cfg) -> set[tuple[str, ...]]:
        """The productions of that version which `cfg` lacks, or in which a terminal has since become a rule."""
        keys, old, new = self._keys, self._productions, cfg.productions
        same_numbers = cfg.keys[: len(keys)] == keys
        changed = list(compress(count(), map(is_not, old, new)) if same_numbers else range(len(keys)))
        turned = {keys[symbol] for symbol in changed if not old[symbol] and keys[symbol] in cfg.grammar.rules}
        lost = set()
        users = (user for key in turned if same_numbers for user in cfg.users[cfg.numbers[key]] if user < len(keys))
        for head in {*changed, *users}:
            number = cfg.numbers.get(keys[head])
            kept = set(() if number is None else new[number])
            for production in old[head]:
                body = [keys[symbol] for symbol in production]
                if tuple(map(cfg.numbers.get, body)) not in kept or not turned.isdisjoint(body):
                    lost.add((keys[head], *body))
        return lost


def _start(cfg: Cfg) -> set[str]:
    return {cfg.keys[rule] for rule in cfg.start}


def shown(document: Document, explained: Explained | None) -> list[Finding]:
    findings = capped(document.findings).copy()
    if explained:
        explanations = explained.still_true(document.analysis.cfg)
        for key, index in explainable(findings).items():
            findings[index] = findings[index].explained(explanations.get(key))
    return findings
