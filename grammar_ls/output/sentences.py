"""What `sentences` lists, and what it says about the list."""

from itertools import islice
from typing import NamedTuple

from grammar_ls import limits
from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import Cfg, Choice
from grammar_ls.analysis.sentences import listing
from grammar_ls.budget import Budget, OutOfSteps, Progress
from grammar_ls.parsers.lexing.scanner import scanner_of
from grammar_ls.parsers.lexing.texts import TokenTexts
from grammar_ls.parsers.result import CannotRun, step_budget
from grammar_ls.parsers.start import start_rule
from grammar_ls.text.escaping import printable
from grammar_ls.text.lines import LINE_END
from grammar_ls.text.prose import counted, listed, quoted

USUAL_COUNT = 20


class Listing(NamedTuple):
    cfg: Cfg
    sentences: list[listing.Sentence]
    remark: str = ""
    """Why there are fewer than were asked for."""
    cut: bool = False
    """The steps ran out."""

    def tokens(self) -> list[list[str]]:
        """Each sentence as the file writes its terminals."""
        return [[*map(self.cfg.spell, sentence)] for sentence in self.sentences]

    def lines(self) -> tuple[list[str], list[str]]:
        """Each sentence as an input for `parse`, and remarks on those that are none. Raises CannotRun."""
        texts = TokenTexts(
            scanner_of(self.cfg), step_budget("the search for the text of tokens", limits.SENTENCE_STEPS)
        )
        found = [texts.sentence(sentence) for sentence in self.sentences]
        remarks = []
        if unspelled := found.count(None):
            remarks.append(f"no text was found for {counted(unspelled, 'sentence')}, so some tokens are named instead")
        if any(text and LINE_END.search(text) for text in found):
            remarks.append("some tokens are line breaks, so an empty line parts the sentences")
            found = [text and f"{text}\n" for text in found]
        empty = "ε" if self.cfg.grammar.native else ""
        named = (
            " ".join(texts.text(token) or name for token, name in zip(sentence, names, strict=True))
            if text is None
            else text
            for text, sentence, names in zip(found, self.sentences, self.tokens(), strict=True)
        )
        return [printable(line) for text in named for line in LINE_END.split(text or empty)], remarks


def list_sentences(
    analysis: Analysis,
    count: int | None = None,
    start: str | None = None,
    seed: int | None = None,
    max_length: int | None = None,
    cover: bool = False,
    progress: Progress | None = None,
) -> Listing:
    """The shortest sentences, or with `seed` random ones, or a `cover`. Raises CannotRun."""
    cfg, sets = analysis.cfg, analysis.sets
    if analysis.grammar.broken:
        raise CannotRun("a part of the grammar cannot be read, so its sentences are not known")
    rule, budget = start_rule(cfg, start), Budget(limits.SENTENCE_STEPS, progress=progress, doing="listing sentences")
    found: list[listing.Sentence] = []
    wanted, remark = USUAL_COUNT if count is None else count, ""
    try:
        if cover:
            found, missed = listing.cover(sets, [rule], max_length, budget)
            remark = _left_out(cfg, len(found), count, missed)
        elif seed is None:
            found += listing.shortest_first(sets, rule, wanted, max_length, budget)
        else:
            found += islice(listing.at_random(sets, rule, seed, max_length, budget), wanted)
    except OutOfSteps:
        stop = f"stopped after {counted(len(found), 'sentence')}, at the limit of {budget.steps:,} steps"
        return Listing(cfg, found, stop, cut=True)
    if not found and wanted:
        short = f" of at most {counted(listing.most_tokens(max_length), 'token')}" if analysis.productive[rule] else ""
        remark = f"{quoted(cfg.spell(rule))} has no sentence{short}"
    return Listing(cfg, found[:count], remark)


def _left_out(cfg: Cfg, size: int, count: int | None, missed: list[Choice]) -> str:
    if count is not None and count < size:
        return f"these are {count:,} of the {size:,} sentences that cover the grammar"
    rules = [*dict.fromkeys(quoted(cfg.spell(cfg.owner(head))) for head, _ in missed)]
    return f"only longer sentences use some alternatives of {listed(rules)}" if rules else ""
