import random
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from grammar_ls.analysis.lr.classes import tool_classes
from grammar_ls.analysis.lr.tool import as_built, parser_conflicts, tool_table
from grammar_ls.budget import Budget, OutOfSteps
from grammar_ls.document import Document
from grammar_ls.output.tables.classes import resolution, resolution_lines
from grammar_ls.output.tables.tables import table_lines
from grammar_ls.parsers.result import CannotRun, Token
from grammar_ls.parsers.shift_reduce import LrParser
from tests.support.system import needs

FORMS = ["e + e", "e * e", "e - e", "e ^ e", "- e", "e !", "e ? e : e", "( e )", "e e", "i e", "i e : e", "e + {} e"]


def analysis_of(text, name="t.g"):
    return Document(text, Path(name)).analysis


def bracketed(parser, analysis, words):
    """The tree with a bracket around each node of several children, or None if the input is rejected."""
    cfg = analysis.cfg
    symbols = [cfg.numbers.get(word) or cfg.numbers.get(f'"{word}"', 1) for word in words]
    outcome = parser.parse([Token(symbol, "", 0) for symbol in symbols], Budget(10_000), False)
    choices, leaves = iter(outcome.derivation), iter(words)

    def children(symbol):
        if not cfg.productions[symbol]:
            return [next(leaves)]
        head, index = next(choices)
        assert head == symbol
        own = [text for child in cfg.productions[head][index] for text in children(child)]
        return own if head in cfg.helpers or len(own) < 2 else [f"[{' '.join(own)}]"]

    return None if outcome.failure else children(cfg.start[0])[0]


def tree(text, words, name="t.g"):
    analysis = analysis_of(text, name)
    return bracketed(LrParser(analysis, analysis.cfg.start[0]), analysis, words.split())


def random_grammar(rng):
    signs = rng.sample([f"'{sign}'" for sign in "+*-^!?:in"] + ["P"], rng.randint(4, 10))
    lines = []
    while signs:
        level, signs = signs[: (size := rng.randint(1, 2))], signs[size:]
        lines.append(f"%{rng.choice(['left', 'left', 'right', 'nonassoc', 'precedence'])} {' '.join(level)}\n")
    forms = [re.sub(r"[^e {}]", r"'\g<0>'", form) for form in rng.sample(FORMS, rng.randint(2, 5))]
    forms = [form + " %prec P" * (rng.random() < 0.2) for form in forms]
    return f"%token P\n{''.join(lines)}%%\ne : {' | '.join(forms)} | 'n' ;\n", forms


def random_sentence(rng, forms, depth):
    if not depth or rng.random() < 0.2:
        return ["n"]
    words = rng.choice(forms).removesuffix(" %prec P").replace("{}", "").split()
    return [word for own in words for word in (random_sentence(rng, forms, depth - 1) if own == "e" else own[1])]


def bisons_tree(report, words):
    """Run the automaton of Bison's XML report."""
    rules = {rule.get("number"): rule for rule in report.iter("rule")}
    states, stack, ahead = report.findall("automaton/state"), [(0, "")], [*(f"'{word}'" for word in words), "$end"]
    for _ in range(10_000):
        state = states[stack[-1][0]]
        moves = {own.get("symbol"): int(own.get("state")) for own in state.iter("transition")}
        reductions = {
            own.get("symbol"): own.get("rule") for own in state.iter("reduction") if own.get("enabled") == "true"
        }
        number = reductions.get(ahead[0]) or reductions.get("$default")
        if any(own.get("symbol") == ahead[0] for own in state.iter("error")) or not (number or ahead[0] in moves):
            return None
        if ahead[0] in moves:
            if ahead[0] == "$end":
                return stack[-1][1]
            stack.append((moves[ahead[0]], ahead.pop(0)[1]))
            continue
        own = [text for text in [stack.pop()[1] for _ in rules[number].findall("rhs/symbol")][::-1] if text]
        goto = (
            to for to in states[stack[-1][0]].iter("transition") if to.get("symbol") == rules[number].findtext("lhs")
        )
        stack.append((int(next(goto).get("state")), f"[{' '.join(own)}]" if len(own) > 1 else "".join(own)))
    raise AssertionError("the automaton does not stop")


@needs("bison")
def test_conflicts_and_trees_are_bisons(tmp_path):
    rng, trees = random.Random(1), []
    for _ in range(40):
        text, forms = random_grammar(rng)
        (tmp_path / "t.y").write_text(text)
        said = subprocess.run(["bison", "-x", "t.y"], cwd=tmp_path, capture_output=True, text=True, check=True).stderr
        counts = [sum(map(int, re.findall(rf"(\d+) {kind}/reduce conflict", said))) for kind in ("shift", "reduce")]
        analysis = analysis_of(text, "t.y")
        assert list(tool_table(as_built(analysis)).count[:2]) == counts, text
        parser, report = LrParser(analysis, analysis.cfg.start[0]), ElementTree.parse(tmp_path / "t.xml")
        for words in (random_sentence(rng, forms, 3) for _ in range(10)):
            trees.append(bisons_tree(report, words))
            assert bracketed(parser, analysis, words) == trees[-1], (text, words)
    assert 10 < trees.count(None) < 200


@pytest.mark.parametrize(
    ("text", "words", "expected"),
    [
        ("%left -\n%right ^\nE -> E - E | E ^ E | n\n", "n - n - n ^ n ^ n", "[[n - n] - [n ^ [n ^ n]]]"),
        ("%nonassoc <\nE -> E < E | n\n", "n < n < n", None),
        ("%right ?\nE -> E ? E : E | n\n", "n ? n : n ? n : n", "[n ? n : [n ? n : n]]"),
        (
            '%left "+" "-"\n%left "*"\ne = e ("+" | "-") e | e m e | "n" ;\nm = "*" ;',
            "n - n * n + n",
            "[[n - [n * n]] + n]",
        ),
        ("%greedy else\nS -> if S | if S else S | x\n", "if if x else x", "[if [if x else x]]"),
        (
            "grammar T;\ne : <assoc=right> e '^' e | '-' e | e ('+' | '*') e | 'n' ;",
            "- n ^ n ^ n + n",
            "[[- [n ^ [n ^ n]]] + n]",
        ),
    ],
)
def test_the_decisions_of_other_files_resolve_the_table_too(text, words, expected):
    assert tree(text, words) == expected


def test_only_a_bottom_up_tool_has_a_default():
    assert tree("%%\ns : 'i' s | 'i' s 'e' s | 'x' ;", "i i x e x", "t.y") == "[i [i x e x]]"
    with pytest.raises(CannotRun, match="that precedence does not settle"):
        tree("%left +\nE -> E + E | E * E | n\n", "n")


def test_larks_own_productions_give_the_tree_as_written():
    text = 'start: W* last ("," W ~ 1..2)?\nlast: W\n%declare W\n'
    assert tree(text, "W W W , W W", "t.lark") == "[W W W , W W]"
    assert tree(text, "W ,", "t.lark") is None


@pytest.mark.parametrize(
    ("text", "name", "lalr"),
    [
        ("%%\ns : { f(); } 'a' 'b' | 'a' 'c' ;\n", "t.y", False),
        ("%%\ns : 'a' 'b' { f(); } | 'a' 'c' ;\n", "t.y", True),
        ("start: W* last\nlast: W\nW: /w/\n", "t.lark", True),
        ('start: t{"a"} "b" | t{"a"} "c"\nt{x}: x+\n', "t.lark", True),
        ("start: " + " ".join(f'"k{n}"?' for n in range(30)), "t.lark", None),
    ],
)
def test_classes_are_those_of_the_grammar_that_the_tool_builds(text, name, lalr):
    assert [found.holds for found in tool_classes(analysis_of(text, name))][2] is lalr


def test_the_conflicts_of_a_files_own_parser():
    rules = "\ntop : l ',' 'z' ;\nl : 'a' t ;\nt : ',' 'a' t | ;\n"
    assert parser_conflicts(analysis_of(f"%%{rules}", "t.y"), Budget(10_000)) == 2
    assert parser_conflicts(analysis_of(f"%% /* LL(1) */{rules}", "t.y"), Budget(10_000)) is None
    assert parser_conflicts(analysis_of("E -> E + E | n\n"), Budget(10_000)) is None
    with pytest.raises(OutOfSteps):
        parser_conflicts(analysis_of(f"%%{rules}", "t.y"), Budget(5))


def test_tables_show_what_wins():
    analysis = analysis_of("%nonassoc '<'\n%left '+'\n%%\ne : e '<' e | e '+' e | e '!' | 'n' ;\n", "t.y")
    rows = [line.split()[1:] for line in table_lines(analysis, "lalr")]
    assert ["err*", "s4*", "s5/r1!", "r1"] in rows
    assert ["r2*", "r2*", "s5/r2!", "r2"] in rows
    summary = "In the LALR(1) table, the file's declarations settle 4 conflicts, and 2 shift/reduce conflicts remain."
    assert next(resolution_lines(resolution(analysis))) == summary
    greedy = analysis_of("%greedy else\nS -> if S Else | x\nElse -> ε | else S\n")
    assert ["Else", "4*", "3"] in [line.split() for line in table_lines(greedy, "ll1")]
    assert ["S", "1", "2", "sync", "sync"] in [line.split() for line in table_lines(greedy, "ll1", sync=True)]


def test_accepting_counts_as_a_shift():
    assert tool_table(Document("%%\ns : a ; a : s | 'x' ;\n").analysis).count == (1, 0, 0)
