import pytest

from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Sample
from tests.support.reading import READING, marks, rules_of


@pytest.mark.parametrize("arrow", ["->", "→", "::=", ":=", ":", "=", "=>", "-->", "==>", "⇒", "⟶", "–>", "—>", "::"])
def test_arrows(arrow):
    assert (
        rules_of(f"List {arrow} item Rest\nRest{arrow}sep List\n  {arrow} stop")
        == "List: item·Rest / Rest: sep·List | stop"
    )


@pytest.mark.parametrize(
    "empty",
    ["", "ε", "ϵ", "ɛ", "%empty", '""', "''", "λ", "eps", "Epsilon", "LAMBDA", "<>", "<empty>", "<ε>", "<epsilon>"],
)
def test_sure_empties(empty):
    text = f"List -> item List | {empty}\n"
    assert (rules_of(text), marks(text)) == ("List: item·List | ", [])


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_line_ends(end):
    assert rules_of("# c\nS -> a A // c\n  | b\nA -> c".replace("\n", end)) == "S: a·A | b / A: c"


@pytest.mark.parametrize(
    ("notation", "text", "rules"),
    [
        ("bnf", "E->E-T|T\nT->(E)|id", "E: E·-·T | T / T: (·E·) | id"),
        ("bnf", "expr -> expr-term | term\nterm -> id expr-rest", "expr: expr·-·term | term / term: id·expr-rest"),
        ("bnf", "E -> x || E | !x | x<=y", "E: x·||·E | !·x | x·<=·y"),
        ("bnf", "R -> R* | R+R | (R) | a", "R: R·* | R·+·R | (·R·) | a"),
        ("bnf", "S -> ( S ) S | [ S ] S | ε", "S: (·S·)·S | [·S·]·S | "),
        ("bnf", "D -> (*D) | (D*)", "D: (·*·D·) | (·D·*·)"),
        ("bnf", "T -> forall a . T -> T | x", "T: forall·a·.·T·->·T | x"),
        ("bnf", "S -> a A ; A -> b ;", "S: a·A / A: b"),
        ("bnf", "S -> a A. A -> b.", "S: a·A / A: b"),
        ("bnf", "Body -> { Step }\nStep -> id = id ;", "Body: {·Step·} / Step: id·=·id·;"),
        ("bnf", "S\n  -> a T\n  -> b\nT\n  -> c", "S: a·T | b / T: c"),
        ("bnf", "S -> a T\nT → c\nS -> b", "S: a·T | b / T: c"),
        ("bnf", "a =\nb c\n| d ;\nb = 'x' ;", "a: b·c | d / b: 'x'"),
        ("bnf", "1. S -> a A\n(2) A -> b\n3:   | c\n4 A -> d", "S: a·A / A: b | c | d"),
        ("bnf", "<a list> ::= x < y <a list> |", "<a list>: x·<·y·<a list> | "),
        ("bnf", "S -> a /* x\nT -> y */ b # c\n | “d”", "S: a·b | “d”"),
        ("bnf", "S -> IF E THEN S ELSE S | L\nE -> ID\nL -> ID", "S: IF·E·THEN·S·ELSE·S | L / E: ID / L: ID"),
        ("bnf", "S -> λ x . S | λ", "S: λ·x·.·S | "),
        ("bnf", "S -> lambda | x\nlambda -> y", "S: lambda | x / lambda: y"),
        ("bnf", "%epsilon @\nS -> a @ | @", "S: a | "),
        ("bnf", "%token e\nS -> e | + S", "S: e | +·S"),
        ("bnf", "S -> S e | e", "S: S·e | e"),
        ("bnf", "वाक्य -> संज्ञा वाक्य | 名詞", "वाक्य: संज्ञा·वाक्य | 名詞"),
        ("bnf", "S -> a\u00a0Ex\u200bpr\nExpr -> e\u0301 x", "S: a·Expr / Expr: é·x"),
        ("bnf", "%notation bnf\nS -> ab | aS", "S: ab | aS"),
        ("compact", "S->iEtS|iEtSeS|a\nE->b", "S: i·E·t·S | i·E·t·S·e·S | a / E: b"),
        ("compact", "S -> ifEthenS | other\nE -> id", "S: if·E·then·S | other / E: id"),
        ("compact", "S1 -> aS2 | 0S21\nS2 -> b", "S1: a·S2 | 0·S2·1 / S2: b"),
        ("compact", "E′ → +TE′ | ϵ\nT → id", "E′: +·T·E′ |  / T: id"),
        ("compact", "%token ab c\nS -> abSc | c", "S: ab·S·c | c"),
        ("compact", "S -> e\u0301S\u200bb | b", "S: é·S·b | b"),
        ("ebnf", 'sum = term ( "+" term )* ;', 'sum: term·( "+" term )*'),
        ("ebnf", "list -> item* stop", "list: item*·stop"),
        ("ebnf", 'n = d , { d } ; (* digits *)\nd = "0" | "1" ;', 'n: d·{ d } / d: "0" | "1"'),
        ("ebnf", 'id = "a".."z" { [0-9] } .', 'id: "a".."z"·{ [0-9] }'),
        ("ebnf", "e\n  : t '+' e\n  | t\n  ;\nt : 'x' ;", "e: t·'+'·e | t / t: 'x'"),
        ("ebnf", r"""c = '\' | '\'' | '"' | '+'""", r"""c: '\' | '\'' | '"' | '+'"""),
        ("ebnf", "f = '('e')' | e','e\ne = 'x'", "f: '('·e·')' | e·','·e / e: 'x'"),
        ("bnf", "1 S -> a T\n2 T -> b", "S: a·T / T: b"),
        ("bnf", "[1] S -> a T\n[2] T -> b\n[3]   | c", "S: a·T / T: b | c"),
        ("bnf", "1.\u200b S -> a T\n2.\u202fT -> b", "S: a·T / T: b"),
        ("bnf", "S -> a B_x c\nB -> b", "S: a·B_x·c / B: b"),
        ("bnf", "Rel -> = | <> | <", "Rel: = | <> | <"),
        ("bnf", "Rel -> <\nRel -> <>\nRel -> >=", "Rel: < | <> | >="),
        ("bnf", "Rest -> < x | > x | <>", "Rest: <·x | >·x | "),
        ("bnf", "Type -> int | Type* | Type[]", "Type: int | Type·* | Type·[·]"),
        ("bnf", "R -> R+R | R* | (R) | a", "R: R·+·R | R·* | (·R·) | a"),
        ("bnf", 'S -> a ";" T ;\nT -> b', 'S: a·";"·T / T: b'),
        ("bnf", "S -> E $\nE -> $ x | y", 'S: E·$ / E: "$"·x | y'),
        ("bnf", "Decl ::= class id extends Parser ;\nParser ::= id ;", "Decl: class·id·extends·Parser / Parser: id"),
        ("compact", "D -> TL\nT -> int | double\nL -> abcd", "D: T·L / T: int | double / L: a·b·c·d"),
        ("ebnf", 'cmd = "go" ( "up" ) *', 'cmd: "go"·( "up" ) *'),
    ],
)
def test_read_without_doubt(notation, text, rules):
    assert (Document(text).grammar.notation.name, rules_of(text), marks(text, *READING)) == (notation, rules, [])


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ('%notation bnf\nS -> + a | "+" b', ("+",)),
        ('S ::= + a | "+" b', ("+",)),
        ('S -> a | x + | "+" x | + y', ("+",)),
        ("S -> 'a' x | \"a\" y", ("'a'",)),
        ("E' -> E’ x | E′ y | z | z z", ("z",)),
        ('id = "a".."c" | "b" "+"', ('"b"',)),
    ],
)
def test_spellings_of_one_symbol(text, tokens):
    [conflict] = [finding for finding in Document(text).findings if finding.code == "first-first-conflict"]
    assert f"begin with `{tokens[0]}`" in conflict.headline


def test_a_word_is_not_split_beside_others_that_are_spelled_like_it():
    assert rules_of("S -> If E Then S | Skip\nE -> Id") == "S: If·E·Then·S | Skip / E: Id"


def test_a_name_and_its_quoted_form_are_two_terminals():
    assert marks('S -> id | "id"') == []


def test_a_closing_dollar_ends_the_input_only_in_the_start_rule():
    document = Document("Goal -> Cash $\nCash -> Num $\nNum -> n")
    cfg, follow = document.analysis.cfg, document.analysis.sets.follow
    assert [cfg.spell_set(follow[rule]) for rule in cfg.rules] == [["$"], ["$"], ['"$"']]


def test_directives():
    grammar = Document(
        "%start B A\n%token num /[0-9#'/]+/ id /a\\/b/ + # note\nA -> num\nB -> id +\n%accept(A) 1  # one"
    ).grammar
    assert grammar.start == ("B", "A")
    assert grammar.tokens == {"num": "[0-9#'/]+", "id": "a\\/b", '"+"': ""}
    assert [(entry.symbol.key, entry.text) for _, entry in grammar.declared(Sample) if entry.accepts] == [("A", "1")]


def test_a_character_without_width_does_not_hide_the_first_arrow():
    assert rules_of("\ufeffS : a | b\n") == "S: a | b"
