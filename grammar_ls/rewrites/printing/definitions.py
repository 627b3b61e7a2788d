"""The edits that give one rule its new alternatives, and add the rules that came from it.

An alternative that did not change keeps its text. The comments of one that did follow its last symbol.
"""

import re
from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from grammar_ls.grammar.model import Alternative, Group
from grammar_ls.rewrites.printing.layout import Closing, Layout
from grammar_ls.rewrites.printing.printer import Comment, Entry, Printer, Separator, column_after, is_wide, margin_after
from grammar_ls.rewrites.terms import Atom, Choice, Origin, Sequence, Subrule, Term, outline, sequence_of
from grammar_ls.text.edits import Edit, apply_edits
from grammar_ls.text.lines import LINE_END

_BLANK_LINE = re.compile(r"[ \t]*(?:\r\n?|\n)")


class _Original(NamedTuple):
    """An alternative as the file has it."""

    layout: Layout
    alternative: Alternative
    sequence: Sequence
    entry: Entry
    expanded: bool = False
    """It gave way to an alternative of the rule that it began with, which takes its place and its comments."""


class RuleWriter:
    def __init__(self, printer: Printer, key: str) -> None:
        self.printer, self.grammar = printer, printer.style.grammar
        self.layouts = [Layout(self.grammar, rule) for rule in self.grammar.rules[key]]
        self.spread = len(self.layouts) > 1 and all(len(own.rule.alternatives) == 1 for own in self.layouts)
        """Each alternative has a definition of its own."""
        self.loose_comments: dict[Layout, tuple[Comment, ...]] = defaultdict(tuple)
        """Comments that stay on their definition, whatever becomes of its alternatives."""

    def edits(self, choice: Choice, added: list[tuple[str, Choice]]) -> Iterator[Edit]:
        """`added` holds the name and the alternatives of each new rule."""
        originals = [old for layout in self.layouts for old in self._top_level(layout)]
        kept = self._match(originals, choice, [own for _, own in added])
        texts: dict[Layout, list[str]] = {layout: [] for layout in self.layouts}
        for layout, indices in self._placement(choice, kept).items():
            rule = layout.rule
            if len(indices) == len(rule.alternatives) and all(
                index in kept and kept[index].alternative is own and kept[index].sequence == choice[index]
                for index, own in zip(indices, rule.alternatives, strict=True)
            ):
                texts[layout].append(layout.text[layout.start : layout.end])
                continue
            entries = [self._entry(choice[i], kept.get(i), margin_after(layout.prefix + layout.head)) for i in indices]
            texts[layout] += self._definitions(layout, entries, None)
        last = next((layout for layout in reversed(self.layouts) if texts[layout]), self.layouts[-1])
        model = max(self.layouts, key=lambda layout: len(layout.rule.alternatives))
        for name, own in added:
            margin = margin_after(model.margin + model.renamed(name)[0])
            texts[last] += self._definitions(model, [self.printer.entry(sequence, margin) for sequence in own], name)
        for layout, definitions in texts.items():
            yield self._edit(layout, definitions, gone=not choice)

    def _top_level(self, layout: Layout) -> list[_Original]:
        rule = layout.rule
        originals = self._originals(layout, rule.alternatives)
        inside = layout.comments(rule.alternatives[-1].end, layout.closing_start)
        outside = layout.comments(rule.end, layout.end)
        # A comment after a one-line rule is about the rule, and otherwise about its last alternative.
        if self.spread or (originals[-1].entry.separator or Separator("")).after is not None:
            inside, outside = (inside, outside) if layout.closing().own_line else (inside + outside, ())
        self.loose_comments[layout] = outside
        originals[-1] = originals[-1]._replace(
            entry=originals[-1].entry._replace(after=originals[-1].entry.after + inside)
        )
        return originals

    def _originals(self, layout: Layout, alternatives: tuple[Alternative, ...]) -> list[_Original]:
        return [
            _Original(layout, alternative, sequence_of(layout.rule, alternative, self.grammar.aliases), entry)
            for alternative, entry in zip(alternatives, layout.entries(alternatives), strict=True)
        ]

    def _match(self, originals: list[_Original], choice: Choice, others: list[Choice]) -> dict[int, _Original]:
        """Pair new alternatives with the originals that differ at most inside groups. The rest pass on comments."""
        kept: dict[int, _Original] = {}
        for likeness in (tuple, outline):
            waiting: dict[Hashable, deque[_Original]] = defaultdict(deque)
            for old in originals:
                waiting[likeness(old.sequence)].append(old)
            for index, sequence in enumerate(choice):
                if index not in kept and (alike := waiting.get(likeness(sequence))):
                    kept[index] = alike.popleft()
            taken = {id(old) for old in kept.values()}
            originals = [old for old in originals if id(old) not in taken]
        fresh = [sequence for index, sequence in enumerate(choice) if index not in kept]
        printed = list(_printed([*fresh, *(sequence for own in others for sequence in own)]))
        origins = {term.origin for term in printed}
        alike_terms = {term: term.origin for term in reversed(printed)}
        copies: dict[Term, int] = {}
        for index, sequence in enumerate(choice):
            if index not in kept and (first := next(_printed([sequence]), None)) and first.origin:
                copies.setdefault(Atom(first.origin.rule.name.key), index)
        for old in originals:
            own = list(_printed([old.sequence]))[::-1]
            successors = [t.origin for t in own if t.origin in origins]
            if not successors and own and own[-1] in copies and own[-1] != Atom(old.layout.rule.name.key):
                kept[copies.pop(own[-1])] = old._replace(expanded=True)
                continue
            successors = successors or [alike_terms[t] for t in own if t in alike_terms]
            self._pass_comments(old, successors[0] if successors else None)
        return kept

    def _pass_comments(self, old: _Original, successor: Origin | None) -> None:
        inner = old.layout.comments(old.alternative.start, old.alternative.end)
        above, after = old.entry.above, inner + old.entry.after
        if successor is None:
            self.loose_comments[old.layout] += tuple(comment._replace(own_line=True) for comment in above) + after
        elif above or after:
            note = self.printer.notes.get(successor, Entry(""))
            self.printer.notes[successor] = Entry("", note.above + above, note.after + after)

    def _placement(self, choice: Choice, kept: dict[int, _Original]) -> dict[Layout, list[int]]:
        """The definition in which each alternative goes. The first never goes, as it may make the start rule."""
        of_rule = {layout.rule: layout for layout in self.layouts}
        placement: dict[Layout, list[int]] = {layout: [] for layout in self.layouts}
        target = self.layouts[0]
        for index, sequence in enumerate(choice):
            rules = (term.origin.rule for term in _printed([sequence]) if term.origin)
            target = kept[index].layout if index in kept else next((of_rule[r] for r in rules if r in of_rule), target)
            placement[target].append(index)
        if choice and not placement[self.layouts[0]]:
            placement[self.layouts[0]] = placement.pop(next(layout for layout in placement if placement[layout]))
        return {layout: indices for layout, indices in placement.items() if indices}

    def _entry(self, sequence: Sequence, old: _Original | None, margin: str) -> Entry:
        if old is None:
            return self.printer.entry(sequence, margin)
        start, entry = old.alternative.start, old.entry
        if old.expanded:
            new, inside = self.printer.entry(sequence, margin), old.layout.comments(start, old.alternative.end)
            return Entry(new.text, entry.above + new.above, new.after + inside + entry.after, entry.separator)
        edits = []
        for item, was, term in zip(old.alternative.items, old.sequence, sequence, strict=False):
            if term != was and isinstance(item, Group) and isinstance(term, Subrule):
                edit, inner = self._group(old.layout, item, term)
                edits.append(Edit(edit.start - start, edit.end - start, edit.text))
                entry = entry._replace(above=entry.above + inner.above, after=inner.after + entry.after)
        return entry._replace(text=apply_edits(entry.text, edits))

    def _group(self, layout: Layout, group: Group, subrule: Subrule) -> tuple[Edit, Entry]:
        """The edit inside a group, and the comments that have no place in it."""
        if not group.bracket:
            entry = self.printer.subrule(subrule, margin_after(layout.line_before(group.start)))
            after = layout.comments(group.start, group.end) + entry.after
            return Edit(group.start, group.end, entry.text), entry._replace(after=after)
        start, end = group.alternatives[0].start, group.alternatives[-1].end
        kept = self._match(self._originals(layout, group.alternatives), subrule.choice, [])
        margin = margin_after(layout.line_before(start))
        entries = [self._entry(sequence, kept.get(index), margin) for index, sequence in enumerate(subrule.choice)]
        text = self.printer.joined(margin, entries, *layout.separators(group.alternatives))[len(margin) :]
        return Edit(start, end, text), Entry("", entries[0].above, entries[-1].after)

    def _definitions(self, layout: Layout, entries: list[Entry], name: str | None) -> list[str]:
        """Definitions in the manner of `layout`: of its own rule, or of the new rule `name`."""
        printer, closing = self.printer, layout.closing()
        usual, broken = layout.separators(layout.rule.alternatives)
        if len(layout.rule.alternatives) == 1 and layout.closing().own_line:
            usual = broken
        # A rule that was short on one line, and no longer is, gets a line for each alternative.
        column, written = column_after(layout.prefix + layout.head), [*layout.entries(layout.rule.alternatives[:50])]
        if usual.after is None and is_wide(column - 20, entries) and not is_wide(column, written):
            usual, entries = broken, [entry._replace(separator=None) for entry in entries]
        texts = []
        for number, own in enumerate([[entry] for entry in entries] if self.spread else [entries]):
            head, loose_comments = layout.head, self.loose_comments.pop(layout, ()) if name is None else ()
            if name or number:
                head, shift = layout.renamed(name or layout.rule.name.text)
                usual, broken = (s._replace(after=s.after and layout.shifted(s.after, shift)) for s in (usual, broken))
                gap = layout.shifted(closing.gap, shift) if closing.own_line else closing.gap
                closing = Closing(self.grammar.terminator if closing.text else "", gap, closing.own_line)
            text = printer.joined(layout.margin + head, own, usual, broken)
            above = "".join(comment.text + printer.newline + layout.margin for comment in own[0].above)
            texts.append(above + self._closed(text, own[-1].after, closing, loose_comments)[len(layout.margin) :])
        return texts

    def _closed(
        self, text: str, after: tuple[Comment, ...], closing: Closing, loose_comments: tuple[Comment, ...]
    ) -> str:
        commented = self.printer.commented
        if closing.own_line:
            return commented(commented(text, after) + self.printer.newline + closing.gap + closing.text, loose_comments)
        if any(comment.ends_line for comment in after) or not text.endswith(("|", self.grammar.arrow)):
            return commented(text + closing.gap + closing.text, after + loose_comments)
        return commented(commented(text, after) + closing.gap + closing.text, loose_comments)

    def _edit(self, layout: Layout, definitions: list[str], gone: bool) -> Edit:
        """Put `definitions` in the place of one. Where it goes, its comments stay."""
        text, newline = self.grammar.text, self.printer.newline
        start, end = layout.offset + layout.start, layout.offset + layout.end
        in_head = layout.comments(layout.start, layout.rule.alternatives[0].start)
        comments = in_head + self.loose_comments[layout] if gone or not definitions else ()
        line_end = _BLANK_LINE.match(text, end)
        blank_after = bool(line_end and _BLANK_LINE.match(text, line_end.end()))
        line = self.grammar.lines.line_of(start)
        blank_before = line > 0 and not self.grammar.lines.line(line - 1).strip()
        if comments or definitions:
            last = not text[end : end + 200].strip()
            apart = blank_after or (last and blank_before) if not self.spread else False
            new = (newline * (1 + apart) + layout.margin).join(definitions)
            new = (newline + layout.margin).join([*(comment.text for comment in comments), *([new] if new else [])])
            crowded = not line_end and end < len(text) and (comments or LINE_END.search(new))
            return Edit(start, end, new + newline if crowded and new != text[start:end] else new)
        if layout.prefix.strip() or not (line_end or end == len(text)):
            return Edit(start, end, "")
        end = line_end.end() if line_end else end
        if blank_before and (blank := _BLANK_LINE.match(text, end)):
            end = blank.end()
        return Edit(start - len(layout.prefix), end, "")


def _printed(choice: Iterable[Sequence]) -> Iterator[Term]:
    """The terms of the file that new alternatives are made of, in order."""
    for sequence in choice:
        for term in sequence:
            if term.origin:
                yield term
            elif isinstance(term, Subrule):
                yield from _printed(term.choice)
