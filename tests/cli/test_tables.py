"""`table`, `classify` and `automaton`."""

import json
import subprocess
import sys

import pytest

from grammar_ls import limits
from grammar_ls.analysis.lr.budget import LrBudget
from grammar_ls.cli import progress
from tests.support.commands import run_on
from tests.support.system import needs


def output(*arguments):
    result = run_on(*arguments)
    assert result.exit_code == 0, result.output
    return result.stdout


def data(*arguments):
    return json.loads(output(*arguments, "--format", "json"))


def test_the_expression_table():
    assert data("table", "expressions") == {
        "E": {"id": [1], "(": [1]},
        "E'": {"+": [2], ")": [3], "$": [3]},
        "T": {"id": [4], "(": [4]},
        "T'": {"+": [6], "*": [5], ")": [6], "$": [6]},
        "F": {"id": [8], "(": [7]},
    }


def test_the_factored_table():
    table = data("table", "factored")
    assert (table["E"]["int"], table["Y"]["+"], table["E"].get("*")) == ([1], [7], None)


def test_text_has_the_predictors_and_the_table():
    assert output("table", "sets").splitlines() == [
        "#  production  PREDICT",
        "─  ──────────  ───────",
        "1  S → a S     a",
        "2  S → T       b c $",
        "3  T → b T     b",
        "4  T → R       c $",
        "5  R → c R     c",
        "6  R → ε       $",
        "",
        "   a  b  c  $",
        "─  ─  ─  ─  ─",
        "S  1  2  2  2",
        "T     3  4  4",
        "R        5  6",
        "",
        "LL(1) table · 3 rows · no conflicts",
    ]


def test_conflicts_are_marked():
    assert "| Else |  |  |  |  | 3/4! | 4 |" in output("table", "dangling-else", "--format", "markdown")
    assert "s6/r5!" in output("table", "lalr", "--method", "slr")
    assert data("table", "dangling-else")["Else"]["else"] == [3, 4]


def test_the_slr_table_is_numbered_as_in_textbooks():
    states = data("table", "left-recursive", "--method", "slr")["states"]
    assert len(states) == 12
    assert states[0] == {"action": {"(": ["s4"], "id": ["s5"]}, "goto": {"E": 1, "T": 2, "F": 3}}
    assert states[1]["action"] == {"+": ["s6"], "$": ["acc"]}
    assert states[9]["action"] == {"+": ["r1"], "*": ["s7"], ")": ["r1"], "$": ["r1"]}


def test_loops_have_rows_under_their_text():
    assert data("table", "S = x* a x* ;\n") == {
        "S": {"x": [1], "a": [1]},
        "x*": {"x": [2], "a": [3]},
        "x*₂": {"x": [4], "$": [5]},
    }


def test_a_wide_table_is_listed_by_entry():
    text = "S -> A | z\nA -> " + " | ".join(f"t{n:02}" for n in range(50)) + "\n"
    assert ["A", "3", "t00"] in [line.split() for line in output("table", text).splitlines()]


def test_markdown_and_text_are_escaped():
    text = 'S -> "|" "<b>" "\x1b[2J"\n'
    assert r'"\|" "\<b\>"' in output("table", text, "--format", "markdown")
    assert "\x1b" not in output("table", text) + output("automaton", text)


def test_left_out_productions_are_named():
    assert "deriving no sentence: productions 2 and 3." in output("table", "S -> a | U\nU -> U u\n", "--method", "lr0")


@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_the_table_of_a_broken_grammar_says_that_it_is_incomplete(method):
    text = output("table", 's = "a" t ;\nt = ( u ;\n', "--method", method)
    assert text.count("t → …") == 1
    assert text.endswith("Some text could not be read, so this is incomplete.\n")


@pytest.mark.parametrize(("method", "size"), [("ll1", "LL(1) table has 3"), ("lr0", "LR(0) table has 10")])
def test_a_table_with_too_many_cells_is_refused(monkeypatch, method, size):
    monkeypatch.setattr(limits, "PRINTED_CELLS", 2)
    result = run_on("table", "S -> a | b | ε\n", "--method", method)
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"{size} filled cells, and at most 2 are printed" in result.stderr


def test_classify():
    expected = {"LL(1)": False, "LR(0)": False, "SLR(1)": True, "LALR(1)": True, "LR(1)": True}
    assert data("classify", "common-prefixes") == expected
    assert output("classify", "lalr").splitlines() == [
        "LL(1)    no   for `S`, on `*`: 1 `S → L = R` or 2 `S → R`",
        "LR(0)    no   in state 2, after `L`, on `=`: shift or reduce by 5 `R → L`",
        "SLR(1)   no   in state 2, after `L`, on `=`: shift or reduce by 5 `R → L`",
        "LALR(1)  yes  10 states",
        "LR(1)    yes",
    ]
    assert output("classify", "left-recursive").startswith("LL(1)    no   `E` is left-recursive\n")


def test_a_construction_that_stops_at_its_limit_says_so(monkeypatch):
    monkeypatch.setattr(limits, "LR_STATES", 13)
    result = run_on("classify", "lr1", "--format", "json")
    assert (result.exit_code, json.loads(result.stdout)["LR(1)"]) == (0, None)
    assert "the LR(1) construction stopped at its limit of 13 states" in result.stderr
    result = run_on("table", "lr1", "--method", "lr1")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "limit of 13 states" in result.stderr


def test_an_interruption_keeps_the_answers_so_far(monkeypatch):
    def spend(budget, steps, states):
        if budget.title == "LR(1)":
            raise KeyboardInterrupt

    monkeypatch.setattr(LrBudget, "grow", spend)
    result = run_on("classify", "lr1")
    assert (result.exit_code, result.stderr, len(result.stdout.splitlines())) == (130, "interrupted\n", 4)


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(monkeypatch, capsys, terminal):
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    progress.ProgressLine()("building LR(1): 1,200 states so far")
    assert capsys.readouterr().err == "\rbuilding LR(1): 1,200 states so far (Ctrl-C stops)" * terminal


def test_the_nfa_of_viable_prefixes():
    nfa = data("automaton", "common-prefixes", "--kind", "nfa")
    empty = sum(move["symbol"] is None for move in nfa["transitions"])
    assert (len(nfa["states"]), len(nfa["transitions"]) - empty, empty) == (18, 12, 15)
    assert nfa["states"][0] == {"items": ["S' -> • E"]}
    assert len(data("automaton", "common-prefixes", "--kind", "lr0")["states"]) == 11


def test_lookaheads_stand_beside_their_items():
    state = data("automaton", "lalr", "--kind", "lalr")["states"][2]
    assert state == {"items": ["S -> L • = R", "R -> L •"], "lookaheads": [["$"], ["$"]]}


def test_the_added_start_rule_has_a_free_name():
    assert data("automaton", "S -> S' a\nS' -> b\n")["states"][0] == {"items": ["S'' -> • S"]}


@pytest.mark.parametrize("kind", ["nfa", "lr0", "lalr", "lr1"])
def test_every_automaton_knows_the_viable_prefixes(kind):
    def viable(prefix):
        return data("automaton", "common-prefixes", "--kind", kind, "--prefix", prefix)["viable"]

    assert [*map(viable, ["T + ( int *", "T+(int*", "", "int +", "intx"])] == [True, True, True, False, False]


@pytest.mark.parametrize(
    ("grammar", "prefix", "message"),
    [
        (
            "common-prefixes",
            "int +",
            "`int +` is not a viable prefix: `+` cannot follow `int` on the stack; only `*` can",
        ),
        ("common-prefixes", "T - T", "`T - T` is not a viable prefix: `-` is no symbol of this grammar"),
        ('S -> "$" id | a\n', "$ id", "`$ id` is a viable prefix"),
        ("sets", "aabT", "`a a b T` is a viable prefix"),
        ('S = "if" (a | b) c ;\n', "if (a | b) c", "`if (a | b) c` is a viable prefix"),
    ],
)
def test_a_prefix_ends_in_a_verdict(grammar, prefix, message):
    assert output("automaton", grammar, "--prefix", prefix).splitlines()[-1] == message


@needs("dot")
def test_graphviz_shows_any_terminal_as_it_is_written():
    source = output("automaton", "S -> '\"' \"&lt;\" '\\\\'\n", "--kind", "lr1", "--format", "dot")
    drawn = json.loads(subprocess.run(["dot", "-Tjson"], input=source.encode(), capture_output=True, check=True).stdout)
    labels = {part["text"] for edge in drawn["edges"] for part in edge.get("_ldraw_", ()) if "text" in part}
    assert labels == {"S", "'\"'", '"&lt;"', "'\\\\'"}
