"""From a draft to text that reads back as that draft."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.grammar.declarations import NotationName
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Rule
from grammar_ls.rewrites.bottom_up import check_parser
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.printing.definitions import RuleWriter
from grammar_ls.rewrites.printing.ignores import returned_ignore_comments
from grammar_ls.rewrites.printing.insertion import directive_edit
from grammar_ls.rewrites.printing.names import Namer
from grammar_ls.rewrites.printing.printer import Printer
from grammar_ls.rewrites.printing.removal import remove_rules
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import Atom, Choice, Subrule, Term, keys_in, sequence_of
from grammar_ls.text.diff import line_edits
from grammar_ls.text.edits import Edit, apply_edits, difference
from grammar_ls.text.lines import LINE_END, newline_of


class Written(NamedTuple):
    edits: tuple[Edit, ...]
    document: Document
    names: tuple[str, ...] = ()
    """Of the new rules."""


def write(draft: Draft, tables: Budget | None = None) -> Written:
    """The edits for a draft. `tables` is for the check that a bottom-up parser gains no conflict."""
    written = _read_back(draft)
    check_parser(draft.document, written.document, tables)
    return written


def _read_back(draft: Draft) -> Written:
    """The edits for a draft, checked by reading them back. A `%notation` is added if detection needs it."""
    grammar = draft.grammar
    by_root = _new_rules_by_root(draft)
    namer = Namer(draft.document.analysis.cfg)
    fresh: dict[str, tuple[str, str]] = {}
    for key in (key for added in by_root.values() for key in added):
        root, role, _, parent, level = draft.added[key]
        stem = fresh[parent][1] if parent in fresh and draft.added[parent].level else ""
        fresh[key] = namer.fresh(root, role, stem, level)
    keys, names = ({key: name[part] for key, name in fresh.items()} for part in (0, 1))
    doubtful = None
    for cautious, directives in _attempts(grammar, draft.style.epsilon):
        edits = list(_edits(draft, by_root, names, cautious))
        if directives:
            line = directive_edit(grammar, *directives)
            at = next((edit.start for edit in edits if edit.start < line.start < edit.end), line.start)
            edits.insert(0, Edit(at, at, line.text))
        written = Written(tuple(edits), draft.document.edited(apply_edits(grammar.text, edits)), (*names.values(),))
        if _reads_as(draft, keys, written.document.grammar):
            written = _with_ignore_comments(grammar, written)
            if len(written.document.grammar.remarks) <= len(grammar.remarks):
                return written
            doubtful = doubtful or written
    if doubtful:
        return doubtful
    raise Refused("the result cannot be written so that this notation reads it as meant")


def _attempts(grammar: Grammar, epsilon: str) -> Iterator[tuple[bool, list[str]]]:
    yield False, []
    yield True, []
    if grammar.native:
        empty = f"%epsilon {epsilon}"
        notation = [] if any(grammar.declared(NotationName)) else [f"%notation {grammar.notation.name}"]
        for directives in filter(None, (notation, [empty], notation and [*notation, empty])):
            yield False, directives
            yield True, directives


def _new_rules_by_root(draft: Draft) -> dict[str, list[str]]:
    """Each rule of the file that has changed or has new rules, with those in the order in which it comes to them."""
    changed = {key: own for key, own in draft.changed.items() if own or key not in draft.added}
    roots = sorted(
        {draft.root(key) for key in changed}, key=lambda key: draft.grammar.offset(draft.grammar.rules[key][0])
    )
    order = [key for key in roots if key in changed]
    seen = set(order)
    for key in order:
        for mentioned in keys_in(changed[key]):
            if mentioned in draft.added and mentioned not in seen:
                seen.add(mentioned)
                order.append(mentioned)
    added = defaultdict(list)
    for key in [*order, *(key for key in changed if key not in seen)]:
        if key in draft.added:
            added[draft.root(key)].append(key)
    # Levels were made from loose to tight, each with its tail.
    made = {key: number for number, key in enumerate(draft.added)}
    ladders = {draft.added[key].root for key in changed if key in draft.added and draft.added[key].level}
    return {
        root: sorted(added[root], key=partial(_rung, draft, made)) if root in ladders else added[root] for root in roots
    }


def _rung(draft: Draft, made: dict[str, int], key: str) -> tuple[int, int]:
    """The place of a new rule in a ladder: after the level that it was split from."""
    level = key
    while level in draft.added and not draft.added[level].level:
        level = draft.added[level].parent
    return made.get(level, -1), made[key]


def _with_ignore_comments(old: Grammar, written: Written) -> Written:
    if not (edits := returned_ignore_comments(old, written.document.grammar)):
        return written
    document = written.document.edited(apply_edits(written.document.text, edits))
    if (
        returned_ignore_comments(old, document.grammar)
        or document.grammar.rules.keys() != written.document.grammar.rules.keys()
    ):
        raise Refused("an `ignore` comment could not be kept with its rule")
    return Written(line_edits(old.text, document.text), document, written.names)


def _newline(grammar: Grammar, near: int) -> str:
    found = LINE_END.search(grammar.text, near)
    return found[0] if found else newline_of(grammar.text)


def _edits(draft: Draft, by_root: dict[str, list[str]], names: dict[str, str], cautious: bool) -> Iterator[Edit]:
    grammar = draft.grammar
    gone = {root for root, added in by_root.items() if not (added or draft.changed[root])}
    edits = remove_rules(grammar, [rule for root in gone for rule in grammar.rules[root]])
    for root, added in by_root.items():
        if root in gone:
            continue
        rule = grammar.rules[root][0]
        printer = Printer(draft.style, names, _newline(grammar, grammar.offset(rule) + rule.start), cautious)
        choice = draft.peek(root)
        edits += RuleWriter(printer, root).edits(choice, [(names[key], draft.changed[key]) for key in added])
    done = 0
    for start, end, text in sorted(edits):
        start, done = max(start, done), end  # Two removals may both claim the empty line between them.
        if text != (old := grammar.text[start:end]):
            least = difference(old, text)
            # An editor cannot name the place between CR and LF.
            whole = "\r" in old[max(least.start - 1, 0) : least.start] + old[max(least.end - 1, 0) : least.end]
            yield Edit(start, end, text) if whole else Edit(start + least.start, start + least.end, least.text)


def _reads_as(draft: Draft, keys: Mapping[str, str], new: Grammar) -> bool:
    old = draft.grammar
    changed = {keys.get(key, key): own for key, own in draft.changed.items() if own or key not in draft.added}
    wanted = {key for key in (*old.rules, *changed) if changed.get(key, True)}
    if new.notation != old.notation or new.rules.keys() != wanted or new.start != old.start:
        return False
    for key, definitions in new.rules.items():
        if key in changed or definitions != old.rules[key]:
            meant = changed[key] if key in changed else _choice(old, old.rules[key])
            if _shape(_choice(new, definitions), {}) != _shape(meant, keys):
                return False
    return len(new.faulty) <= len(old.faulty) and not _comments(old) - _comments(new)


def same_rules(old: Grammar, new: Grammar) -> bool:
    """Whether an edit of directives has left the reading of every definition as it was."""

    def shape(rule: Rule) -> Hashable:
        choice = (sequence_of(rule, own._replace(prec=None), {}) for own in rule.alternatives)
        return rule.name.key, tuple(choice)

    if (
        new.notation != old.notation
        or len(new.faulty) > len(old.faulty)
        or len(new.definitions) != len(old.definitions)
    ):
        return False
    pairs = zip(old.definitions, new.definitions, strict=True)
    return new.start == old.start and all(one is other or shape(one) == shape(other) for one, other in pairs)


def _choice(grammar: Grammar, definitions: tuple[Rule, ...]) -> Choice:
    return tuple(sequence_of(rule, own, grammar.aliases) for rule in definitions for own in rule.alternatives)


def _shape(choice: Choice, keys: Mapping[str, str]) -> Hashable:
    """A choice without the order of its alternatives, which may change where a rule has several definitions."""

    def of(term: Term) -> Hashable:
        if not isinstance(term, Subrule):
            return keys.get(term.key, term.key) if isinstance(term, Atom) else term
        if not term.repeat and len(term.choice) == 1 == len(term.choice[0]):
            return of(term.choice[0][0])
        return term.repeat, _shape(term.choice, keys)

    return frozenset(tuple(map(of, sequence)) for sequence in choice)


def _comments(grammar: Grammar) -> Counter[str]:
    return Counter(block.text[start:end].rstrip() for block in grammar.blocks for start, end in block.comments)
