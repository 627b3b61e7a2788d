"""From a draft to text that reads back as that draft."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from typing import NamedTuple

from grammar_ls.document import Document
from grammar_ls.grammar.declarations import NotationName
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Rule
from grammar_ls.rewrites.draft import Draft
from grammar_ls.rewrites.printing.definitions import RuleWriter
from grammar_ls.rewrites.printing.names import Namer
from grammar_ls.rewrites.printing.printer import Printer
from grammar_ls.rewrites.printing.removal import remove_rules
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.rewrites.terms import Atom, Choice, Subrule, keys_in, sequence_of
from grammar_ls.text.edits import Edit, apply_edits, difference
from grammar_ls.text.lines import LINE_END, newline_of


class Written(NamedTuple):
    edits: tuple[Edit, ...]
    document: Document
    names: tuple[str, ...] = ()
    """Of the new rules."""


def write(draft: Draft) -> Written:
    """The edits for a draft, checked by reading them back. A `%notation` is added if detection needs it."""
    grammar = draft.grammar
    by_root = _new_rules_by_root(draft)
    namer = Namer(draft.document.analysis.cfg)
    fresh = {key: namer.fresh(root, draft.added[key].role) for root, added in by_root.items() for key in added}
    keys, names = ({key: name[part] for key, name in fresh.items()} for part in (0, 1))
    doubtful = None
    for cautious, directives in _attempts(grammar, draft.style.epsilon):
        edits = list(_edits(draft, by_root, names, cautious))
        if directives:
            edits.insert(0, Edit(0, 0, "".join(line + _newline(grammar, 0) for line in directives)))
        written = Written(tuple(edits), draft.document.edited(apply_edits(grammar.text, edits)), (*names.values(),))
        if _reads_as(draft, keys, written.document.grammar):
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
    return {root: added[root] for root in roots}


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


def _choice(grammar: Grammar, definitions: tuple[Rule, ...]) -> Choice:
    return tuple(sequence_of(rule, own, grammar.aliases) for rule in definitions for own in rule.alternatives)


def _shape(choice: Choice, keys: Mapping[str, str]) -> Hashable:
    """A choice without the order of its alternatives, which may change where a rule has several definitions."""
    return frozenset(
        tuple(
            keys.get(t.key, t.key)
            if isinstance(t, Atom)
            else (t.repeat, _shape(t.choice, keys))
            if isinstance(t, Subrule)
            else t
            for t in sequence
        )
        for sequence in choice
    )


def _comments(grammar: Grammar) -> Counter[str]:
    return Counter(block.text[start:end].rstrip() for block in grammar.blocks for start, end in block.comments)
