import pytest

from grammar_ls import limits
from grammar_ls.grammar.declarations import Import, Terminal, TokenImport, Use
from grammar_ls.notations.antlr import antlr3
from tests.support.reading import declared, extras, problems, rules
from tests.support.tools import ANTLR3


def read(text):
    return antlr3.read(text, None, None)[0]


def test_parser_rules():
    grammar = read(ANTLR3)
    assert problems(grammar) == []
    assert rules(grammar) == {
        "sum": ["atom (PLUS atom)* $"],
        "atom": ["INT", '"(" atom ")"', 'ID "=" ~[INT "+"]', "~[]"],
    }
    assert [alternative.resolved for alternative in grammar.rules["atom"][0].alternatives] == [False, False, True, True]


def test_everything_else_is_an_extra():
    grammar = read(ANTLR3)
    assert extras(grammar.rules["sum"][0]) == [
        ("argument", "[int n]"),
        ("argument", "returns [int v]"),
        ("action", "@init { $v = 0; }"),
        ("label", "a="),
        ("tree operator", "^"),
        ("label", "b+="),
        ("action", "{$v += '}';}"),
        ("exception handler", "catch [RecognitionException e] { throw e; }"),
    ]
    assert extras(grammar.rules["atom"][0]) == [
        ("rewrite", "-> ^(SUM atom)"),
        ("syntactic predicate", "(ID '=')=>"),
        ("predicate", "{ok()}?=>"),
    ]


def test_a_rule_holds_the_comment_above_it():
    rule = read(ANTLR3).rules["sum"][0]
    assert [rule.text[start:end] for start, end in rule.comments] == ["/** a sum */"]


def test_names_outside_alternatives_are_uses():
    assert declared(read(ANTLR3), Use) == ["SUM", "atom", "ID", "DIGIT"]


def test_the_name_and_arguments_of_a_template_are_no_uses():
    grammar = read('grammar T;\na : B -> t(x={1}, y={2}) "<x>" | C -> {p}? u() -> template() <<a ; b>> ;')
    assert (problems(grammar), declared(grammar, Use)) == ([], [])


def test_a_lexer_rule_of_one_literal_is_that_literal():
    grammar = read("grammar T;\nA : '\\u0061' {x();} ;\nB : 'b' 'c' ;\nfragment C : 'c' ;\nD : 'd' | 'e' ;")
    assert grammar.aliases == {'"a"': "A"}
    block, entry = [own for own in grammar.declared(Terminal) if not own[1].literal][1]
    assert (block.text[entry.symbol.start : entry.symbol.end], block.text[entry.start : entry.end]) == (
        "C",
        "fragment C : 'c' ;",
    )


def test_tree_patterns():
    grammar = read("tree grammar W;\ne : ^('+' e e) | ^(CALL .*) | ID ;")
    assert rules(grammar)["e"] == ['("+" <DOWN> e e <UP>)', "(CALL <DOWN> (~[<DOWN> <UP>])* <UP>)", "ID"]


def test_a_bracket_in_an_argument_is_escaped_and_does_not_nest():
    assert rules(read('grammar T;\na[int[\\] n] : b["]"] ;')) == {"a": ["b"]}


def test_imports_and_scopes():
    grammar = read("parser grammar T;\noptions { tokenVocab=L; }\nimport A, b=B;\nscope S { int n; }\na scope S; : ;")
    assert problems(grammar) == []
    assert (declared(grammar, Import), declared(grammar, TokenImport)) == (["A", "B"], ["L"])


@pytest.mark.parametrize(
    ("half_typed", "message", "at"),
    [
        ("a : b 'x ;", "expected `'` to close this string on its line", "'"),
        ("a : b ( c ;", "expected `)` to close this `(`", "("),
        ("a : b { f( ;", "expected `}` to close this `{`", "{"),
        ("a : b[1 ;", "expected `]` to close this `[`", "["),
        ("a : b /* c ;", "expected `*/` to close this comment", "/*"),
        ("a : b", "expected `;` to end this rule", "b"),
        ("a : b -> ^(X b ;", "expected `)` to close this `(`", "("),
        ("a : b ) ;\ncatch [E e] { }", "expected a symbol, `|` or `;`, found `)`", ")"),
        ("a : b x= ;", "expected a symbol after the label, found `;`", ";"),
        ("a b ;", "expected `:`, found `b`", "b"),
        ("a\noptions { k=1; }\n: b ? ? ;", "expected a symbol, `|` or `;`, found `?`", "?"),
    ],
)
def test_half_typed_text_costs_only_its_rule(half_typed, message, at):
    grammar = read(f"grammar T;\n{half_typed}\nb returns [int n] : 'y' {{ g(); }} ;\nC : 'c' ;\n")
    assert problems(grammar) == [(message, at)]
    assert [(rule.name.key, rule.broken) for rule in grammar.definitions] == [("a", True), ("b", False)]
    assert "b" in rules(grammar)["a"][0].split()
    assert list(grammar.tokens) == ["C"]


def test_a_broken_lexer_rule_still_declares_its_token():
    grammar = read("grammar T;\nfragment\nA : 'a ;\nb : A ;")
    assert (len(problems(grammar)), list(grammar.tokens), rules(grammar)) == (1, ["A"], {"b": ["A"]})


def test_open_options_cost_one_message():
    grammar = read("grammar T;\noptions { k=1; output=\ntokens { A; }\nb : A ;")
    assert (len(problems(grammar)), list(grammar.tokens), rules(grammar)) == (1, ["A"], {"b": ["A"]})


@pytest.mark.parametrize("opening", ["(", "~(", "^(A ", "~"])
def test_nesting_is_bounded(opening):
    grammar = read(f"grammar T;\na : {opening * 5000} B ;\nb : B ;")
    assert len(problems(grammar)) == 1
    assert rules(grammar)["b"] == ["B"]


def test_nesting_up_to_the_limit_is_read():
    def codes(depth):
        return [p.code for b in read(f"grammar T;\na : {'(' * depth}B{')' * depth} ;").blocks for p in b.problems]

    assert (codes(limits.NESTING_DEPTH), codes(limits.NESTING_DEPTH + 1)) == ([], ["limit-exceeded"])


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_line_ends_and_odd_spaces_do_not_matter(line_end):
    odd = ANTLR3.replace("\n", line_end).replace(" : ", "\u00a0:\u200b")
    assert (problems(read(odd)), rules(read(odd))) == ([], rules(read(ANTLR3)))


def test_a_rule_is_defined_once():
    (remark,) = read("grammar T;\na : A ;\nb : B ;\na : C ;").remarks
    assert (remark.code, remark.place.block.text) == ("syntax-error", "a : C ;")
