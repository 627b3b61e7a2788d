"""`python -m tests.benchmarks.comparison FILE...`: how many single changes `compare` finds, and how quickly.

Each change drops an alternative, swaps a symbol for another, or makes an option compulsory.
"""

import random
import sys
import time
from collections import Counter
from pathlib import Path

from grammar_ls.comparison.compare import compare
from grammar_ls.document import Document
from grammar_ls.grammar.model import Group, Symbol, mentions, walk
from grammar_ls.text.edits import Edit, apply_edits

EACH = 10
"""Changes of each kind in each grammar."""


def changes(document, rng):
    """By kind, each as an edit. Only rules that the start rule leads to are changed."""
    grammar, analysis = document.grammar, document.analysis
    rules = [
        own for key, rules in grammar.rules.items() if analysis.reachable(analysis.cfg.numbers[key]) for own in rules
    ]
    symbols = [symbol for rule in rules for symbol in mentions(rule.alternatives)]
    found = {"dropped": [], "swapped": [], "compulsory": []}
    for rule in filter(grammar.owns, rules):
        at, items = grammar.offset(rule), list(walk(rule.alternatives))
        groups = [item for item in items if isinstance(item, Group)]
        for choice in (rule, *groups):
            found["dropped"] += [Edit(at + own.bar, at + own.end, "") for own in choice.alternatives[1:]]
        for item in items:
            if isinstance(item, Symbol) and (other := rng.choice(symbols)).key != item.key:
                found["swapped"].append(Edit(at + item.start, at + item.end, f" {other.text} "))
        for group in (group for group in groups if group.repeat == "?"):
            inside = rule.text[group.alternatives[0].start : group.alternatives[-1].end]
            found["compulsory"].append(Edit(at + group.start, at + group.end, f"( {inside} )"))
    return {kind: rng.sample(edits, min(EACH, len(edits))) for kind, edits in found.items()}


def main(paths):
    total, slowest = Counter(), 0
    for path in map(Path, paths):
        text = path.read_text(encoding="utf-8")
        document = Document(f"%notation {Document(text, path).grammar.notation.name}\n" + text)
        answers, times = Counter(), [0]
        for kind, edits in changes(document, random.Random(1)).items():
            for edit in edits:
                changed = document.edited(apply_edits(document.text, [edit]))
                if changed.grammar.broken:
                    continue
                began = time.process_time()
                result = compare(document.analysis, changed.analysis)
                times.append(time.process_time() - began)
                answer = "differ" if result.side is not None else "proved equal" if result.proved else "undecided"
                answers[answer] += 1
                if answer == "undecided":
                    line = document.grammar.lines.line_of(edit.start)
                    print(
                        f"  undecided, {kind}, line {line}: {document.text[edit.start : edit.end]!r} to {edit.text!r}"
                    )
        total, slowest = total + answers, max(slowest, *times)
        print(f"{path.name}: {dict(answers)}, slowest {max(times):.1f} s")
    print(f"in all: {dict(total)}, slowest {slowest:.1f} s")


if __name__ == "__main__":
    main(sys.argv[1:])
