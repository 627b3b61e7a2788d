"""One version of a grammar file, read, analysed and checked. The server and the command line both work on this."""

from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from grammar_ls.analysis.analysis import Analysis, analyze
from grammar_ls.checks.check import check, reported
from grammar_ls.checks.context import Context, Memo
from grammar_ls.checks.families.lost_sentences import LOST_SENTENCE, is_our_choice, lost_sentences, may_lose
from grammar_ls.checks.finding import Finding, wants_explanation
from grammar_ls.checks.ignores import is_ignored
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.notations.imports import Linked, Loader, follow_imports, load_from_disk
from grammar_ls.notations.reading import Reading, read
from grammar_ls.settings import Settings

if TYPE_CHECKING:
    from grammar_ls.budget import Progress
    from grammar_ls.parsers.result import Parse


class Document:
    """A document never changes. `edited` makes the next version, at a cost that follows the size of the edit."""

    def __init__(
        self,
        text: str,
        path: Path | None = None,
        settings: Settings = Settings(),  # noqa: B008 - a tuple cannot be changed
        load: Loader = load_from_disk,
        previous: "Document | None" = None,
    ) -> None:
        self.text = text
        self.path = path
        self.settings = settings
        self.load = load
        self._reading: Reading = read(text, previous._reading if previous else None, path)
        self._linked: Linked = follow_imports(self._reading.grammar, load, previous._linked if previous else None)
        self.grammar: Grammar = self._linked.grammar
        self.analysis: Analysis = analyze(self.grammar, previous.analysis if previous else None)
        self._memo: Memo = {}
        self._previous_memo: Memo = previous._memo if previous else {}

    def edited(self, text: str, settings: Settings | None = None) -> "Document":
        """The version with this text. Imported files are loaded again, so the same text refreshes them."""
        return Document(text, self.path, settings or self.settings, self.load, self)

    def reread(self, text: str) -> Grammar:
        """How this other text would be read, with no analysis and no imports. It is for checking an edit."""
        return read(text, self._reading, self.path).grammar

    def depends_on(self, path: Path) -> bool:
        """Whether a change to this other file calls for a refresh."""
        return self._linked.depends_on(path)

    @cached_property
    def findings(self) -> list[Finding]:
        """The findings that need no search, in file order."""
        context = Context(self.analysis, self.settings.strict, self._previous_memo)
        findings = check(context, self.settings.severity)
        self._memo, self._previous_memo = context.memo, {}
        return findings

    @cached_property
    def lost_sentences(self) -> list[Finding]:
        """The findings of the search for input that a decision loses."""
        if self.settings.severity.get(LOST_SENTENCE) == "off" or not may_lose(self.analysis):
            return []
        context = Context(self.analysis, self.settings.strict, {})
        found = lost_sentences(self.analysis, partial(is_our_choice, context))
        return reported(context, found, self.settings.severity)

    def explained(self, files: int = 1, hints: bool = True) -> list[Finding]:
        """All findings, with their examples and proofs, which hints get only if `hints` is set.

        The `files` of one run share the budget of the searches.
        """
        findings = self.findings
        wanted = [finding for finding in findings if hints or finding.severity != "hint"]
        if any(map(wants_explanation, wanted)):
            from grammar_ls.checks.explain.explanations import explain, share_of_run

            explained = iter(explain(self.analysis, wanted, share_of_run(wanted, files)))
            findings = [next(explained) if hints or finding.severity != "hint" else finding for finding in findings]
        if not self.lost_sentences:
            return findings
        return sorted([*findings, *self.lost_sentences], key=lambda finding: self.grammar.span(finding.place))

    def parse(
        self,
        text: str,
        method: str = "auto",
        start: str | None = None,
        trace: bool = False,
        progress: "Progress | None" = None,
        share: int = 1,
        recover: bool = False,
    ) -> "Parse":
        """Run the grammar on an input. Raises CannotRun where the method does not apply, or runs out of steps."""
        from grammar_ls.parsers.run import run

        return run(
            self.analysis, text, method, start, trace, partial(is_ignored, self.analysis.cfg), progress, share, recover
        )
