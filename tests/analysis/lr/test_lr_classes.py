import random
import re
import subprocess
from collections import Counter

import pytest

from grammar_ls import limits
from grammar_ls.analysis.lr.classes import lr_classes
from grammar_ls.analysis.lr.table import lr_table
from grammar_ls.document import Document
from tests.support.project import example
from tests.support.system import needs


def classes(text):
    """LR(0), SLR(1), LALR(1) and LR(1)."""
    return [found.holds for found in lr_classes(Document(text).analysis)]


@pytest.mark.parametrize(
    ("name", "lr0", "lr1", "expected"),
    [
        ("common-prefixes", 11, 20, [False, True, True, True]),
        ("lalr", 10, 14, [False, False, True, True]),
        ("lr1", 13, 14, [False, False, False, True]),
        ("dangling-else", 10, 18, [False, False, False, False]),
        ("ll2", 5, 5, [True, True, True, True]),
    ],
)
def test_classroom_grammars(name, lr0, lr1, expected):
    analysis = Document(example(name)).analysis
    assert [len(lr_table(analysis, method).states) for method in ("lr0", "lalr", "lr1")] == [lr0, lr0, lr1]
    assert classes(example(name)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("E -> E + n | n\n", [True] * 4, id="LR(0) accepts only at the end"),
        pytest.param("S -> S | a\n", [False] * 4, id="accepting can be in conflict"),
        pytest.param("S -> a | U | U\nU -> U u\n", [True] * 4, id="an unproductive rule has no conflicts"),
        pytest.param("S -> a\nU -> u | u\n", [True] * 4, id="nor has an unreachable one"),
        pytest.param("S = a* b ;\n", [False, True, True, True], id="a loop is a rule"),
        pytest.param("%notation ebnf\nS = a B ;\nB = ( b ;\n", [None] * 4, id="unread text may hide a conflict"),
        pytest.param("%notation ebnf\nS = a | a | B ;\nB = ( b ;\n", [False] * 4, id="but undoes none"),
        pytest.param("", [None] * 4, id="no rules"),
    ],
)
def test_classes_with_useless_unread_or_no_rules(text, expected):
    assert classes(text) == expected


@pytest.mark.parametrize(
    ("name", "states", "expected"),
    [
        ("lr1", 5, [None] * 4),
        ("lr1", 13, [False, False, False, None]),
        ("lalr", 10, [False, False, True, True]),
        ("dangling-else", 10, [False] * 4),
        ("expressions", 5, [None, None, None, True]),
    ],
)
def test_past_the_limit_only_what_follows_is_said(monkeypatch, name, states, expected):
    monkeypatch.setattr(limits, "LR_STATES", states)
    assert classes(example(name)) == expected


def random_rules(rng):
    """Half are the grammar that is LR(1) and not LALR(1) with random additions, since chance rarely finds one."""
    rules = {name: [] for name in "SABC"}
    if rng.random() < 0.5:
        rules |= {"S": ["aAd", "bBd", "aBe", "bAe"], "A": ["c"], "B": ["c"]}
    for own in rules.values():
        count = rng.randint(0, 1) if own else rng.randint(1, 3)
        own += ["".join(rng.choices("abcdeabcSABC", k=rng.randint(0, 3))) for _ in range(count)]
    return rules


def useful(rules):
    """Bison drops useless rules itself, but in 3.8 its canonical LR(1) can then miss even `C: %empty | %empty`."""
    kept = {}
    for _ in rules:
        bodies = {name: [b for b in own if all(s.islower() or s in kept for s in b)] for name, own in rules.items()}
        kept = {name: own for name, own in bodies.items() if own}
    kept = {name: [b for b in rules[name] if all(s.islower() or s in kept for s in b)] for name in kept}
    reached = ["S"] if "S" in kept else []
    for name in reached:
        reached += sorted({s for body in kept[name] for s in body if s.isupper()}.difference(reached))
    return {name: kept[name] for name in reached}


def bison_accepts(rules, kind, folder):
    bodies = {name: [" ".join(s if s.isupper() else f"'{s}'" for s in body) for body in rules[name]] for name in rules}
    (folder / "g.y").write_text("%%\n" + "".join(f"{name}: {' | '.join(own)};\n" for name, own in bodies.items()))
    command = ["bison", f"-Dlr.type={kind}", "-fsyntax-only", "g.y"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return not re.search(r"-Wconflicts-", done.stderr)


@needs("bison")
def test_verdicts_agree_with_bison(tmp_path):
    rng, seen = random.Random(1), Counter()
    while seen.total() < 100:
        rules = random_rules(rng)
        text = "".join(f"{name} -> {' | '.join(' '.join(b) or 'ε' for b in own)}\n" for name, own in rules.items())
        if not (rules := useful(rules)):
            continue  # Bison refuses an empty language.
        verdict = classes(text)[2:]
        assert verdict == [bison_accepts(rules, kind, tmp_path) for kind in ("lalr", "canonical-lr")], text
        seen[tuple(verdict)] += 1
    assert min(seen[True, True], seen[False, True], seen[False, False]) >= 10
