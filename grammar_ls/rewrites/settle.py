"""`fix --settle`: the least change that gives a working parser."""

from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial

from grammar_ls import limits
from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.token_rules import conflicting_token_rules, token_rules
from grammar_ls.budget import Budget
from grammar_ls.checks.families.lost_sentences import STEPS, lost_sentences
from grammar_ls.document import Document
from grammar_ls.grammar.model import literal_key
from grammar_ls.rewrites.decisions import go_on, mark_lexical, try_each_alternative
from grammar_ls.rewrites.directives import drop_idle_directives
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.fix import OUT_OF_STEPS, rewrite, syntax_obstacle, written
from grammar_ls.rewrites.precedence.lines import declare_levels, has_known_operators
from grammar_ls.rewrites.refusal import Refused, TooLarge
from grammar_ls.rewrites.result import Fixed, rules_to_fix
from grammar_ls.rewrites.search.beam import Search
from grammar_ls.rewrites.search.losses import OpenConflicts, Sentence, sample
from grammar_ls.rewrites.transforms.left_factor import factor_dangling_else
from grammar_ls.text.prose import listed, quoted

_ROUNDS = 5
"""Rewrites that are made only to save sentences which every decision loses."""
_ATTEMPTS = 3
"""How often the decisions are chosen, each time with the lost sentences that have come to light."""
_PROBES = 20
"""Lost sentences on which each such rewrite is tried first."""


def settle(document: Document, epsilon: str = "ε", rule: str | None = None, steps: int | None = None) -> Fixed:
    """Declare precedence, make small rewrites, and decide the conflicts that remain, in the file or in one rule."""
    if rule is None and (obstacle := syntax_obstacle(document)):
        return Fixed(document, notes=(obstacle,))
    settings = document.settings
    lenient = document.edited(document.text, settings._replace(strict=False)) if settings.strict else document
    fixed = _Settling(lenient, epsilon, rule, steps or limits.FIX_STEPS).run()
    if not fixed.edits:
        return Fixed(document, notes=fixed.notes)
    return fixed._replace(document=fixed.document.edited(fixed.document.text, settings)) if settings.strict else fixed


def _backtracking(document: Document, keys: list[str]) -> Fixed:
    return try_each_alternative(document, *keys)


def _way_on(document: Document) -> list[str]:
    """What to do about the conflicts that remain in another tool's file."""
    cfg, title = document.analysis.cfg, document.grammar.notation.title
    rules = decisions_of(document.analysis).operator_rules.values() if document.grammar.precedence else ()
    missing = (own for rule in rules if rule.ambiguous for own in rule.missing)
    if signs := [*dict.fromkeys(quoted(sign) for own in missing for sign in cfg.spell_set(own.signs))]:
        return [f"give {listed(signs)} a level, with `%left` or `%right`"]
    note = (
        f"conflicts remain, and a file for {title} cannot state `%greedy` or `%backtrack`: "
        "for a parser from `generate`, run `grammar-ls convert FILE --to ebnf -o NEW.g`, and settle that"
    )
    return [note] if rules_to_fix(document) else []


class _Settling:
    """One run of `settle`. `fixed` holds all changes so far."""

    def __init__(self, document: Document, epsilon: str, rule: str | None, steps: int) -> None:
        self.original, self.epsilon, self.rule = document, epsilon, rule
        self.fixed = Fixed(document)
        self.rewriting, self.parsing = Budget(steps, TooLarge), Budget(steps, TooLarge)

    @property
    def document(self) -> Document:
        return self.fixed.document

    def run(self) -> Fixed:
        if self.rule is None:
            self._mark_tokens()
        self._declare_precedence()
        fixed = rewrite(self.document, self._roots(), self.epsilon, self.rewriting, small=True)
        self._take(lambda _: fixed._replace(notes=()))
        self._declare_precedence()
        native = self.document.grammar.native
        lost = self._decide() if native else []
        self._take(lambda document: drop_idle_directives(self.original, document))
        # Why a rewrite was not made matters only where no decision has taken its place.
        names = tuple(Draft(self.document, self.rewriting).name(key) for key in self._roots())
        notes = [*self.fixed.notes, *(note.partition("; `fix")[0] for note in fixed.notes if note.startswith(names))]
        notes += [] if native else _way_on(self.document)
        for rule in token_rules(self.document.analysis).nullable if lost else ():
            name = quoted(self.document.analysis.cfg.spell(rule))
            notes.append(f"{name} spells a token but can be empty, so it cannot be `%lexical` until it reads something")
        if lost:
            cfg = self.document.analysis.cfg
            text = " ".join(cfg.spell(cfg.numbers[key]) for key in lost[0])
            notes.append(f"no decision keeps every sentence: the parser rejects {quoted(text, 200)}")
        return self.fixed._replace(notes=(*notes, *[OUT_OF_STEPS] * bool(names and self.rewriting.left < 0)))

    def _take(self, change: Callable[[Document], Fixed]) -> bool:
        """Make a change, or note why it is refused."""
        try:
            self.fixed = self.fixed.then(self.original, change(self.document))
        except Refused as refusal:
            self.fixed = self.fixed.then(self.original, Fixed(self.document, notes=(str(refusal),)))
            return False
        return True

    def _roots(self) -> list[str]:
        """The rules that are not settled yet. For one rule, itself and the rules that came from it."""
        keys = rules_to_fix(self.document, hints=False)
        return [key for key in keys if self.rule in (None, key) or key not in self.original.grammar.rules]

    def _mark_tokens(self) -> None:
        """Mark the rules that spell tokens where they cause a conflict, or make a symbol of the space."""
        analysis = self.document.analysis
        if not (tokens := token_rules(analysis).tokens):
            return
        if conflicting_token_rules(analysis) or literal_key(" ") in map(
            analysis.cfg.keys.__getitem__, analysis.cfg.terminals
        ):
            self._take(mark_lexical)
        else:
            line = quoted(" ".join(["%lexical", *map(analysis.cfg.spell, tokens)]), 200)
            self.fixed = self.fixed._replace(notes=(f"to read the letters of a token as one, add {line}",))

    def _declare_precedence(self) -> None:
        if not self.document.grammar.native or not (keys := self._operator_rules()):
            return
        # Once its operators have levels, their alternatives stay as they are.
        with suppress(Refused):
            draft = Draft(self.document, self.rewriting, self.epsilon)
            for key in keys:
                factor_dangling_else(draft, key)
            draft.finish()
            self.fixed = self.fixed.then(self.original, written(draft))

        def declare(document: Document, keys: Collection[str]) -> Fixed:
            found = decisions_of(document.analysis).operator_rules.values()
            return declare_levels(document, [rule for rule in found if document.analysis.cfg.keys[rule.rule] in keys])

        keys, before = self._operator_rules(), self.fixed
        if keys and not self._take(lambda document: declare(document, keys)) and len(keys) > 1:
            self.fixed = before
            for key in keys:
                self._take(partial(declare, keys=[key]))

    def _operator_rules(self) -> list[str]:
        """Those that are ambiguous or are levels of an expression. A list is better rewritten."""
        analysis, roots = self.document.analysis, self._roots()
        rules = (decisions_of(analysis).operator_rule(analysis.cfg.numbers[key]) for key in roots)
        unsettled = (rule for rule in rules if rule and rule.missing)
        fit = (rule for rule in unsettled if rule.ambiguous or has_known_operators(self.document, rule))
        return [*dict.fromkeys(analysis.cfg.keys[rule.rule] for rule in fit)]

    def _open(self, draft: Draft | None = None) -> OpenConflicts:
        draft = draft or Draft(self.document, self.rewriting, self.epsilon)
        return OpenConflicts(draft, set(self._roots()), self.parsing)

    def _decide(self) -> list[Sentence]:
        """Add `%greedy` and `%backtrack`. It gives the sentences that they are known to lose."""
        if not (conflicts := self._open()).tokens:
            return []
        sentences = sample(self.document.analysis, self.parsing) if conflicts.runnable else []
        for attempt in range(_ATTEMPTS, 0, -1):
            choices = self._open().choose(sentences)
            for _ in range(_ROUNDS):
                if not choices.lost or not self._save(sentences, choices.lost):
                    break
                choices = self._open().choose(sentences)
            undecided, cfg = self.fixed, self.document.analysis.cfg
            backtrack = [cfg.keys[rule] for rule in cfg.in_file_order(cfg.numbers[key] for key in choices.backtrack)]
            self._take(partial(go_on, tokens=choices.greedy))
            self._take(partial(_backtracking, keys=backtrack))
            # The search behind `lost-sentence` is aimed, so it can find what the sample has missed.
            missed = [own for own in self._witnesses() if own not in sentences]
            if not missed or attempt == 1:
                break
            self.fixed, sentences = undecided, sorted(sentences + missed, key=len)
        return choices.lost or missed

    def _witnesses(self) -> list[Sentence]:
        cfg = self.document.analysis.cfg
        findings = lost_sentences(self.document.analysis, lambda _: False, min(STEPS, self.parsing.steps // 10))
        keys = {cfg.spell(terminal): cfg.keys[terminal] for terminal in cfg.terminals} if findings else {}
        return [tuple(keys[word] for word in finding.tokens) for finding in findings]

    def _save(self, sentences: list[Sentence], lost: list[Sentence]) -> bool:
        """Make the rewrite, small or not, after which decisions lose the fewest sentences. False if none helps."""
        search = Search(self.document, self._roots(), (), self.epsilon, self.rewriting)
        probes = lost[:: -(-len(lost) // _PROBES)]
        ranked: list[tuple[int, int, Draft]] = []
        with suppress(Refused):
            for key in search.unfixed():
                for child in search.children(search.draft, [key], partly=True):
                    conflicts = self._open(child)
                    left = len(conflicts.lost(probes, conflicts.tokens) if conflicts.runnable else probes)
                    # A rewrite is worth its symbols only if it saves a good share.
                    if left < 0.8 * len(probes):
                        ranked.append((left, child.growth, child))
        for _, _, child in sorted(ranked, key=lambda own: own[:2])[:3]:
            with suppress(Refused):
                conflicts = self._open(child)
                if len(conflicts.lost(sentences, conflicts.tokens)) < len(lost):
                    self.fixed = self.fixed.then(self.original, written(child))
                    return True
        return False
