import re

import pytest

from grammar_ls import limits
from grammar_ls.document import Document
from grammar_ls.rewrites.fix import fix
from grammar_ls.settings import Settings
from tests.support.rewriting import assert_same_language

STRICT = Settings(strict=True)
LEVELS = "".join(
    f"level{n} -> level{n} {sign} level{n + 1} | level{n + 1}\n"
    for n, sign in enumerate(["or", "and", "==", "<", "&", "^", "<<", "+", "*", "%"])
)
MENDED = {
    "json": """value -> object | array | string | number
object -> { } | { members }
members -> pair | members , pair
pair -> string : value
array -> [ ] | [ elements ]
elements -> value | elements , value
""",
    "dotted names": """stmt -> assign | call
assign -> name := num
call -> name ( )
name -> name . id | id
""",
    "dotted names by two rules": """stmt -> assign | call
assign -> target := num
call -> callee ( )
target -> target . id | target [ num ] | id
callee -> id . callee | id
""",
    "calls within names": """stmt -> var := num | call
prefix -> var | call | ( prefix )
var -> id | prefix . id
call -> prefix ( )
""",
    "ten levels": f"""expr -> let id := expr | level0
{LEVELS}level10 -> - level10 | postfix
postfix -> id | ( expr ) | call | postfix [ expr ]
call -> postfix ( ) | postfix ( args )
args -> args , expr | expr
""",
    "trailing comma": "array -> [ list ] | [ list , ]\nlist -> x , list | x\n",
    "optional label": "stmt -> label id := num\nlabel -> id : | ε\n",
    "declarations, then statements": "all -> ds ss\nds -> id : t ds | ε\nss -> id := t ss | ε\n",
    "postfix": "S -> S S + | S S * | a\n",
    "empty twice": "S -> A | B | ( S )\nA -> a A | ε\nB -> b B | ε\n",
    "cycle of units": "A -> B | ( A )\nB -> A | b\n",
    "indirect with empty": "S -> A a | b\nA -> A * | S d | ε\n",
}


def as_ebnf(text):
    return re.sub(r"(?<= )(?!-> |\| )[^\w\s]+", lambda sign: f'"{sign[0]}"', text).replace("\n", " ;\n")


@pytest.mark.parametrize("notation", ["bnf", "ebnf"])
@pytest.mark.parametrize("name", MENDED)
def test_a_mendable_grammar_becomes_ll1_with_the_same_language(name, notation):
    document = Document(as_ebnf(MENDED[name]) if notation == "ebnf" else MENDED[name])
    fixed = fix(document).document
    assert document.grammar.notation.name == fixed.grammar.notation.name == notation
    assert Document(fixed.text).analysis.ll1
    assert_same_language(document, fixed, 3 if name == "ten levels" else 6)


def test_the_classroom_results():
    fixed = fix(Document("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"))
    assert fixed.document.text == "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n"
    assert fixed.steps == ("removed left recursion from `E`", "removed left recursion from `T`")
    fixed = fix(Document("E -> T + E | T\nT -> int * T | int | ( E )\n"))
    assert fixed.document.text == "E -> T E'\nE' -> + E | ε\nT -> int T' | ( E )\nT' -> * T | ε\n"


@pytest.mark.parametrize(
    "text",
    [
        "S -> aS | T\nT -> bT | R\nR -> cR | λ\n",
        "S -> if c then S Else | x\nElse -> else S | ε\n",
        "S -> A | B\nA -> a A b | c\nB -> a B b b | d\n",
        "S -> a b | a c  # grammar-ls: ignore[first-first-conflict]\n",
        's : "+" a | "+" b ;\nt : ( ;\n',
        "%%\ne : e '+' N { $$ = $1 + $3; } | N ;\n",
    ],
)
def test_a_grammar_that_needs_or_allows_no_rewrite_is_left(text):
    document = Document(text)
    assert fix(document)[:2] == (document, ())


def test_it_mends_what_it_can_and_says_why_not_the_rest():
    fixed = fix(Document("grammar T;\ns : s A {f();} | t ;\nt : B C | B D ;\n"))
    assert fixed.document.text.endswith("s : s A {f();} | t ;\nt : B (C | D) ;\n")
    assert fixed.notes == ("`s` is not mended: it would drop or move the action `{f();}` in `s`",)


@pytest.mark.parametrize("head", ["grammar T;\nN : [0-9]+ ;\n", "%left '+'\n%left '*'\n%%\n"])
def test_operators_keep_the_precedence_that_their_tool_gives_them(head):
    text = head + "s : e ';' | N '=' ;\ne : e '*' e | e '+' e | N ;\n"
    fixed = fix(Document(text))
    assert fixed.document.text == text
    assert fix(Document(head + "e : e '+' t | t ;\nt : '-' t | N ;\n", None, STRICT)).document.analysis.ll1


def test_a_new_ebnf_rule_is_an_option_and_needs_no_empty_alternative():
    fixed = fix(Document('list = x { "," x } [ "," ] ;\n'))
    assert fixed.document.text == 'list = x list_tail ;\nlist_tail = [ "," [ x list_tail ] ] ;\n'


def test_a_rule_that_was_unused_before_stays_with_what_it_uses():
    assert fix(Document("S -> A | a b\nA -> a\nX -> A\n")).document.text.endswith("A -> a\nX -> A\n")


def test_imported_rules_are_not_changed(tmp_path):
    (tmp_path / "B.g").write_text("parser grammar B;\nt : A C | A D ;\n")
    fixed = fix(Document("grammar T;\nimport B;\ns : s X | t ;\n", tmp_path / "T.g"))
    assert fixed.document.text == "grammar T;\nimport B;\ns : t X* ;\n"


def test_levels_that_double_the_paths_do_not_blow_up():
    text = "".join(f"A{n} -> A{n + 1} a | A{n + 1} b\n" for n in range(12)) + "A12 -> A0 c | d\n"
    fixed = fix(Document(text)).document
    assert fixed.analysis.ll1
    assert len(fixed.text) < 3 * len(text)


def test_it_says_when_it_runs_out_of_steps(monkeypatch):
    monkeypatch.setattr(limits, "FIX_STEPS", 5)
    assert "ran out of steps" in fix(Document(MENDED["json"])).notes[-1]


def test_rules_that_begin_with_each_other_keep_their_language():
    text = 'a = b "y" | a "z" | "w" ;  b = "x" | "w"? a | "x" "y" ;'
    assert_same_language(Document(text), fix(Document(text)).document)
