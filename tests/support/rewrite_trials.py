"""Apply every rewrite to a grammar, and assert that each keeps its language and its comments."""

from collections import Counter
from functools import cache, partial
from zlib import crc32

from grammar_ls.analysis.decisions.decisions import decisions_of
from grammar_ls.analysis.ll.conflicts import FIRST_FOLLOW
from grammar_ls.budget import Budget
from grammar_ls.ide.actions.catalog import all_actions
from grammar_ls.ide.actions.menu import menu
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.fix import fix
from grammar_ls.rewrites.printing.writing import write
from grammar_ls.rewrites.protections import ignore_comments
from grammar_ls.rewrites.refusal import Refused, TooLarge
from grammar_ls.rewrites.settle import settle
from grammar_ls.rewrites.transforms.first_follow import factor_with_followers
from grammar_ls.rewrites.transforms.loop_exit import merge_loop_exit
from grammar_ls.text.edits import Edit, Span, apply_edits
from tests.support.fingerprints import LETTERS, fingerprints
from tests.support.reading import comments
from tests.support.rewriting import TRANSFORMS, made

STEPS = 1_500
"""Most random grammars are ambiguous, and would use up any budget."""
_LENGTH = 4
_OWN_LETTERS = {'"a"': 0, '"b"': 1, '"+"': 2, '"*"': 3}


@cache
def _letter(key):
    return _OWN_LETTERS.get(key, crc32(key.encode()) % LETTERS)


@cache
def _rare_letter(key):
    """Dropping most terminals brings long sentences within the length that is compared."""
    return letter if (letter := crc32(key.encode()) % (3 * LETTERS)) < LETTERS else None


class Original:
    def __init__(self, document):
        self.document = document
        self.maps = [_letter, _rare_letter][: 1 + (len(document.grammar.rules) > 8)]
        self.languages = [fingerprints(document.grammar, own, _LENGTH) for own in self.maps]
        self.seen = {document.text}

    def compare(self, edits, new=None):
        old, text = self.document, apply_edits(self.document.text, edits)
        assert new is None or new.text == text
        if text in self.seen:
            return
        self.seen.add(text)
        grammar = (new or old.edited(text)).grammar
        assert grammar.start == old.grammar.start, text
        if grammar.lexical != old.grammar.lexical:
            # The rules that were marked are terminals now, in both.
            marks = "".join(f"%lexical {grammar.written_rules[key][0].name.text}\n" for key in grammar.lexical)
            Original(old.edited(marks + old.text)).compare([Edit(0, len(marks + old.text), text)])
            return
        for letters, before in zip(self.maps, self.languages, strict=True):
            after = fingerprints(grammar, letters, _LENGTH)
            assert all(after[key] == before[key] for key in before.keys() & after.keys()), text
        assert not Counter(map(str.rstrip, comments(old.grammar))) - Counter(map(str.rstrip, comments(grammar))), text
        for key in old.grammar.rules.keys() & grammar.rules.keys():
            assert set(ignore_comments(grammar, key)) == set(ignore_comments(old.grammar, key)), text


def _on_rule(transform, key, draft):
    transform(draft, key)


def try_transforms(document, original=None):
    original = original or Original(document)
    start = Draft(document, Budget(10**9, TooLarge))
    for key in document.grammar.rules:
        moves = [partial(_on_rule, transform, key) for can, transform in TRANSFORMS.values() if can(start, key)]
        for conflict in [own for own in start.conflicts(key) if own.kind == FIRST_FOLLOW][:1]:
            moves += [
                partial(merge_loop_exit, conflict=conflict),
                partial(factor_with_followers, conflict=conflict, partly=True),
            ]
        for move in moves:
            try:
                move(draft := start.branch(Budget(4 * STEPS, TooLarge)))
                draft.check_growth()
                draft.finish()
                original.compare(*write(draft)[:2])
            except Refused as refusal:
                assert "cannot be written" not in str(refusal)


def try_actions(document, rng, original=None, most_rules=4):
    """Each action of the menu that promises the same language, on some rules and at a place in one."""
    original, grammar = original or Original(document), document.grammar
    rules, done = rng.sample(grammar.definitions, min(most_rules, len(grammar.definitions))), set()
    inner = rng.choice(rules or [None])
    for rule in rules:
        offset, items = grammar.offset(rule), [item for own in rule.alternatives for item in own.items]
        for part in [rule.name, *rng.sample(items, min(rule is inner, len(items)))]:
            for entry in menu(document, Span(offset + part.start, offset + part.end)):
                name = entry.title, entry.key.subject, entry.kind in ("refactor.extract", "refactor.inline") and part
                # The searches for one rule cost the most, and are tried on one.
                skipped = entry.key.action in ("make-rule-ll1", "settle-rule") and rule is not inner
                if _keeps_language(entry.key.action) and name not in done and not skipped:
                    done.add(name)
                    original.compare(made(document, entry)[0])


def _keeps_language(action):
    """The others add or remove a rule or a token. `try_searches` tries the two for the whole file."""
    folder = all_actions()[action].offers.__module__.split(".")[3]
    return folder in ("rewrites", "decisions") and "file" not in action


def try_searches(document, original=None, steps=STEPS):
    original = original or Original(document)
    for search in (fix, settle):
        fixed = search(document, steps=steps)
        original.compare(fixed.edits, fixed.document)
        assert bool(fixed.steps) == (fixed.document.text != document.text)
        assert _open_recursion(fixed.document) <= _open_recursion(document), fixed.document.text


def _open_recursion(document):
    return sum(symbol not in document.analysis.cfg.helpers for symbol in decisions_of(document.analysis).open_cycles)
