"""`parse`, with the classroom figures."""

import json
import re
import subprocess
from functools import partial

import pytest

from grammar_ls import limits
from grammar_ls.parsers.run import METHODS
from tests.support.commands import json_of, run, run_on
from tests.support.project import EXAMPLES
from tests.support.system import needs

EXPRESSIONS = str(EXAMPLES / "expressions.g")
DOUBLING = "S -> A0 x\n" + "".join(f"A{n} -> A{n + 1} A{n + 1}\n" for n in range(40)) + "A40 -> ε\n"
"""Its one tree has 2⁴⁰ leaves."""


parse = partial(run_on, "parse")


def lines(*arguments):
    return parse(*arguments).stdout.splitlines()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("grammar", "text", "productions"),
    [
        ("sets", "aabbcc", "1 1 2 3 3 4 5 5 6"),
        ("expressions", "id + id * id", "1 4 8 6 2 4 8 5 8 6 3"),
        ("expressions", "2 + 4 * 6", "1 4 8 6 2 4 8 5 8 6 3"),
        ("factored", "int * int", "1 5 6 5 7 3"),
    ],
)
def test_production_numbers(grammar, text, productions, method):
    assert lines(grammar, text, "--method", method, "--format", "productions") == [productions]


@pytest.mark.parametrize("method", METHODS)
def test_a_rejection(method):
    result = parse("expressions", "id + id id", "--method", method)
    assert result.exit_code == 1
    assert result.stdout.splitlines()[:3] == [
        "rejected at 1:9: found `id` where only `*`, `+` or the end of input can come",
        "  1 | id + id id",
        "    |         ^^",
    ]
    error = json_of("parse", "expressions", "id + id id", "--method", method, "--trace")["error"]
    assert (error["index"], error["found"], error["expected"]) == (3, "id", ["*", "+", "$"])
    error = json_of("parse", "expressions", "(1\n+\n", "--method", method)["error"]
    assert (error["index"], error["found"], error["line"], error["column"]) == (3, "$", 2, 2)


def test_the_stack_is_the_frontier_of_the_tree():
    assert lines("factored", "int * int", "--trace")[:11] == [
        "stack      input        action",
        "E $        int * int $  (1) E → T X",
        "T X $      int * int $  (5) T → int Y",
        "int Y X $  int * int $  match int",
        "Y X $      * int $      (6) Y → * T",
        "* T X $    * int $      match *",
        "T X $      int $        (5) T → int Y",
        "int Y X $  int $        match int",
        "Y X $      $            (7) Y → ε",
        "X $        $            (3) X → ε",
        "$          $            accept",
    ]


def test_recursive_descent_is_calls_and_returns():
    trace = lines("expressions", "2 + 4 * 6", "--method", "descent", "--trace")
    assert trace[1:6] == [
        "2      call E: (1) E → T E'",
        "2        call T: (4) T → F T'",
        "2          call F: (8) F → id",
        "2            match id",
        "+          return from F",
    ]
    steps = json_of("parse", 's = ( "a" | "b" )+ ;\n', "b", "--method", "descent", "--trace")["steps"]
    assert [step["action"].split()[0] for step in steps] == [
        "call",
        "enter",
        "choose",
        "match",
        "leave",
        "return",
        "accept",
    ]


def test_backtracking():
    found = json_of("parse", "backtracking", "aacbc", "--method", "backtrack", "--trace")
    first, *_, last = found["steps"]
    assert first == {"action": "expand", "index": 0, "state": "q", "working": [], "stack": ["S"]}
    assert (last["state"], " ".join(last["working"])) == ("f", "S₁ a S₂ a S₃ c b S₃ c")
    assert found["productions"] == [1, 2, 3, 3]
    moves = {"expand", "advance", "momentary insuccess", "back", "another try", "success", ""}
    assert {step["action"] for step in found["steps"]} == moves
    assert json_of("parse", "backtracking", "ab", "--method", "backtrack", "--trace")["steps"][-1]["state"] == "e"


def test_shift_reduce_takes_the_smallest_table():
    trace = lines("left-recursive", "id", "--method", "lr", "--trace")
    assert trace[1:3] == ["0       id $   shift 5", "0 id 5  $      reduce (6) F → id"]
    for grammar, text, title in [
        ("common-prefixes", "int", "SLR(1)"),
        ("lalr", "id = id", "LALR(1)"),
        ("lr1", "a c e", "LR(1)"),
    ]:
        assert f"(on the {title} table)" in lines(grammar, text, "--method", "lr")[1]


def test_auto_says_which_parser_it_took():
    assert lines("expressions", "1")[:2] == ["accepted", "method: the LL(1) parser, from `E`"]
    assert lines("dangling-else", "if c then if c then x else x")[:2] == [
        "accepted, with more than one tree; this is one of them",
        "method: the general parser, from `S` (the grammar is not LL(1))",
    ]
    assert not json_of("parse", "dangling-else", "if c then x else x")["ambiguous"]
    assert json_of("parse", "S -> S a | T\nT -> b T | ε\n", "b b", "--start", "T")["method"] == "ll1"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("left-recursive", "id", "--method", "backtrack"), "`E` is left-recursive"),
        (("left-recursive", "id", "--method", "descent"), "`E` is left-recursive"),
        (("ll2", "a b", "--method", "ll1"), "`S` cannot choose on `a`"),
        (("dangling-else", "x", "--method", "lr"), "shift/reduce conflict on `else`"),
        (("dangling-else", "x", "--start", "els"), "did you mean `Else`?"),
        (("S -> a S b | a S c | a S | ε\n", "a " * 40 + "d", "--method", "backtrack"), "gave up after 5,000 steps"),
        (("S -> S S | a\n", "a " * 200), "the general parser gave up"),
        ((DOUBLING, "x"), "the LL(1) parser gave up"),
        ((DOUBLING, "x", "--method", "general"), "the general parser gave up"),
        ((DOUBLING, "", "--method", "lr"), "the shift-reduce parser gave up"),
        (("# nothing\n", "a"), "no rules"),
        (("ll2", "-"), "cannot both come from standard input"),
        (("ll2", "a", "--input", "x"), "not both"),
        (("ll2", "--input", "no such file"), "no such file"),
        (("ll2", "a b", "--trce"), "No such option"),
    ],
)
def test_refusals(arguments, message, monkeypatch):
    monkeypatch.setattr(limits, "BACKTRACKING_STEPS", 5_000)
    monkeypatch.setattr(limits, "PARSE_STEPS", 5_000)
    result = parse(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_where_the_input_comes_from(tmp_path):
    (path := tmp_path / "input.txt").write_text("1 +\r\n2\r\n", encoding="utf-16")
    assert parse("expressions", "--input", str(path)).exit_code == 0
    assert "use --input" in parse("expressions", str(path)).stderr
    for dash in (["-"], []):
        assert run("parse", EXPRESSIONS, *dash, input="1 + 2\n").exit_code == 0
    for text in ("", "-1", "- h", "--1"):
        assert parse("S -> - S | 1 | h | ε\n", text).exit_code == 0


def test_each_format_of_a_tree():
    def form(name):
        return lines("S -> a S B | ε\nB -> b\n", "a b", "--format", name)

    assert form("derivation") == ["  S", "⇒ a S B", "⇒ a B", "⇒ a b"]
    assert form("tree") == ["S", "├─ a", "├─ S", "│  └─ ε", "└─ B", "   └─ b"]
    rows = [" ".join(line.split()) for line in form("table")]
    assert rows == [
        "index symbol parent right sibling",
        "1 S 0 0",
        "2 a 1 3",
        "3 S 1 4",
        "4 B 1 0",
        "5 ε 3 0",
        "6 b 4 0",
    ]
    assert form("mermaid")[:4] == ["graph TD", '  n0["S"]', '  n0 --> n1(["a"])', '  n0 --> n2["S"]']
    assert [line.strip() for line in form("dot") if "->" in line] == ["0 -> 1", "0 -> 2", "2 -> 3", "0 -> 4", "4 -> 5"]
    found = json_of("parse", "S -> a S | ε\n", "a")
    assert found["derivation"] == [["S"], ["a", "S"], ["a"]]
    assert found["tree"] == [
        {"symbol": "S", "production": 1, "children": [1, 2]},
        {"symbol": "a", "text": "a"},
        {"symbol": "S", "production": 2, "children": []},
    ]


def test_groups_and_loops_leave_no_trace_in_the_result():
    found = json_of("parse", 'list = item ( "," item )* ;\nitem = x | y ;\n', "x, y")
    assert found["productions"] == [1, 2, 3]
    assert found["derivation"][1] == ["item", '","', "item"]


ODD = ("%token any /[^ ]+/\nS -> any\n", '"]<b>&lt;\\\x1b[2J')


def test_text_is_escaped():
    assert not re.search(r'["<\]\x1b]', lines(*ODD, "--format", "mermaid")[-1].partition('(["')[2][:-3])
    assert "\x1b" not in run_on("parse", *ODD, "--trace", color=True).stdout


@needs("dot")
def test_graphviz_reads_the_tree():
    dot = parse(*ODD, "--format", "dot").stdout_bytes
    assert (
        b"]&lt;b&gt;&amp;lt;\\" in subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, check=True).stdout
    )


@pytest.mark.parametrize("text", ["1+" * 1_100 + "1", "(" * 400 + "1" + ")" * 400], ids=["flat", "nested"])
def test_long_input_takes_a_bounded_number_of_steps_a_token(text, monkeypatch):
    monkeypatch.setattr(limits, "PARSE_STEPS", 0)
    monkeypatch.setattr(limits, "TRACE_STEPS", 100)
    results = [json_of("parse", "expressions", text, "--method", method, "--trace") for method in METHODS[1:]]
    for found in results:
        assert found["tree"] == results[0]["tree"]
        assert found["cut"] == ["derivation", "steps"]
        assert len(found["steps"]) == limits.TRACE_STEPS
    for form in ("table", "mermaid", "dot"):
        assert len(lines("expressions", text, "--format", form)) > len(results[0]["tree"])
    for form in ("text", "tree", "derivation"):
        assert lines("expressions", text, "--format", form)[-1].startswith("… cut after")


@pytest.mark.parametrize(
    "grammar", ["S -> a S | a\n", "S -> S a | ε\n", "S -> A\nA -> a B\nB -> S | ε\n", "s = a+ ;\n"]
)
def test_the_general_parser_is_linear_on_lists(grammar, monkeypatch):
    monkeypatch.setattr(limits, "PARSE_STEPS", 0)
    assert parse(grammar, "a " * 2_000, "--method", "general", "--format", "productions").exit_code == 0


@pytest.mark.parametrize("text", ["-id", "-x", "--x", "- - id", "-id "])
def test_an_input_may_begin_with_a_minus(text):
    assert parse("S -> - S | id | x\n", text).exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [(["--id"], "If it is the INPUT, put -- before it."), (["id", "+", "-id"], "`+ -id` is left over; INPUT is one")],
)
def test_an_input_that_was_taken_for_options_gets_advice(arguments, advice):
    result = parse("expressions", *arguments)
    assert (result.exit_code, advice in result.stderr) == (2, True)


def test_another_tools_lexer_is_run():
    grammar = "grammar G;\ns : PLUS INT ;\nPLUS : '+' ;\nINT : '0'..'9'+ ;\n"
    assert lines(grammar, "+12")[0] == "accepted"
    assert lines(grammar, "+ 12")[0].startswith("rejected at 1:2: found ` `, which is no token of the grammar")


def test_another_tools_token_is_given_by_its_name():
    grammar = "%token INT\n%%\ns : '+' INT ;\n"
    assert lines(grammar, "+ 12")[0].endswith("lexer is not run, so write the token's name, such as `INT`")
    assert lines(grammar, "12")[0].endswith("can come")
    assert lines(grammar, "+ INT")[0] == "accepted"


@pytest.mark.parametrize("command", [("parse", "a"), ("generate",)])
def test_a_grammar_without_sentences_is_warned_of(command):
    assert "`S` derives no sentence" in run_on(command[0], "S -> a S\n", *command[1:]).stderr


def test_recovery_gives_every_error_and_a_tree():
    result = parse("statements", "a = 1 b = ; c = 2 ;", "--recover", "--format", "json")
    found = json.loads(result.stdout)
    assert (result.exit_code, [error["column"] for error in found["errors"]]) == (1, [7, 11])
    assert found["error"] == found["errors"][0]
    assert [node["missing"] for node in found["tree"] if node.get("error")] == ['";"', "value"]
    assert len(json.loads(parse("statements", "a = 1 b = ;", "--format", "json").stdout)["errors"]) == 1
    for form in ("tree", "table", "mermaid", "dot"):
        assert "error" in parse("statements", "a = 1", "--recover", "--format", form).stdout
