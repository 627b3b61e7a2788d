from unittest.mock import patch

import pytest
from hypothesis import example, given

from grammar_ls import limits
from grammar_ls.analysis.ll.conflicts import NOT_LL1
from grammar_ls.document import Document
from grammar_ls.grammar.model import mentions
from grammar_ls.ide.actions.catalog import all_actions
from grammar_ls.ide.actions.menu import menu, resolve, tried_menu
from grammar_ls.text.edits import Span, apply_edits
from tests.support import tools
from tests.support.layouts import layouts
from tests.support.profiles import tries
from tests.support.reading import comments


def quick_fixes(document, span):
    return [entry for entry in tried_menu(document, span) if entry.kind == "quickfix"]


def offered(marked):
    """The text that each fix at `‸` gives, by title."""
    text, at = marked.replace("‸", ""), marked.index("‸")
    return {
        action.title: apply_edits(text, resolve(Document(text), action.key).edits)
        for action in quick_fixes(Document(text), Span(at, at))
    }


def check(title, marked, expected):
    for newline in ("\n", "\r\n"):
        fixes = offered(marked.replace("\n", newline))
        assert [text for name, text in fixes.items() if name.startswith(title)] == [expected.replace("\n", newline)]


def test_the_menu_for_a_misspelt_name():
    text = "%token id\nExpr -> Trem\nTerm -> id\n"
    actions = quick_fixes(Document(text), Span(*[text.index("Trem") + 4] * 2))
    assert [(action.title, action.preferred) for action in actions] == [
        ("Change to Term", True),
        ("Declare Trem as a terminal", False),
        ("Create the rule Trem", False),
        ("Ignore undefined-symbol in Expr", False),
    ]
    assert {code for action in actions for code, _ in action.findings} == {"undefined-symbol"}
    assert apply_edits(text, resolve(Document(text), actions[0].key).edits) == text.replace("Trem", "Term")


@pytest.mark.parametrize("marked", ["‸", "S -> a ‸\nB -> b\n", "‸G1 X0\nG1 X1\nM104\n"])
def test_nothing_is_offered(marked):
    assert offered(marked) == {}


def test_one_fix_answers_every_finding_that_it_settles():
    text = "<s> ::= <a> x <a>\n"
    [create] = [action for action in quick_fixes(Document(text), Span(0, len(text))) if "Create" in action.title]
    assert len(create.findings) == 2


def test_a_wide_selection_gets_a_short_menu():
    text = "".join(f"A{number} -> a\n" for number in range(100))
    assert len(quick_fixes(Document(text), Span(0, len(text)))) == 2 * limits.FIXED_FINDINGS + 1


@pytest.mark.parametrize(
    ("title", "marked", "expected"),
    [
        ("Read as compact", "S -> ‸ab | ac\n", "%notation compact\nS -> ab | ac\n"),
        ("Read as BNF", "# top\n\n# S\nS -> ‸ab | ac\n", "# top\n\n%notation bnf\n# S\nS -> ab | ac\n"),
        ("Read e as empty", "S -> a S | ‸e\n", "%epsilon e\nS -> a S | e\n"),
        ("Read e as a terminal", "S -> a S | ‸e\n", 'S -> a S | "e"\n'),
        ("Read # as a comment", "S -> T ‸#1 #2\n  | b#3\nT -> c #\n", "S -> T # 1 #2\n  | b # 3\nT -> c //\n"),
        ("Read // as a comment", "S -> a | ‸// | b\n", "S -> a | // - | b\n"),
        ("Turn the title", "‸My grammar\nS -> a\n", "# My grammar\nS -> a\n"),
    ],
)
def test_each_reading_of_a_doubtful_text(title, marked, expected):
    check(title, marked, expected)
    assert "ambiguous-notation" not in [finding.code for finding in Document(expected).findings]


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("<s> ::= ‸<a> x\n<s> ::= y # c\n", "<s> ::= <a> x\n<s> ::= y # c\n<a> ::= ε\n"),
        ('S → a‸T | bS | λ\nH →"\n', 'S → aT | bS | λ\nT → λ\nH →"\n'),
        ("<s> -> ‸<t> <s> | e\n", "<s> -> <t> <s> | e\n<t> -> e\n"),
        ('<sum>  = ‸<a> "+" <b>;\n\n<b> = ;\n', '<sum>  = <a> "+" <b>;\n\n<a>    = ;\n\n<b> = ;\n'),
        ('<s> = ‸<a> "+"; <b> = "x";\n', '<s> = <a> "+";\n<a> = ε;\n<b> = "x";\n'),
        ("%start ‸T\nS -> a", "%start T\nS -> a\nT -> ε"),
        ("grammar G;\ns\n  : ‸t\n  ;\n", "grammar G;\ns\n  : t\n  ;\nt\n  :\n  ;\n"),
        ("%token A\n%%\ns : ‸t A ;\n%%\n", "%token A\n%%\ns : t A ;\nt : /* empty */ ;\n%%\n"),
        ('?start: ‸item "x"\n', '?start: item "x"\nitem:\n'),
        ("parser P:\n    rule s: ‸t\n", "parser P:\n    rule s: t\n    rule t:\n"),
        ("%start f, s;\ns : ‸t ;\n", "%start f, s;\ns : t ;\nt : ;\n"),
    ],
)
def test_create_the_missing_rule(marked, expected):
    check("Create", marked, expected)
    assert "undefined-symbol" not in [finding.code for finding in Document(expected).findings]


def test_a_name_that_the_tool_takes_for_a_terminal_gets_no_rule():
    assert [*offered("grammar G;\ns : ‸ID ;\nWS : ' ' ;\n")] == ["Define ID as a name", "Ignore undefined-symbol in s"]
    assert [*offered("%token A\n%%\ns : A ‸B ;\n")] == ["Declare B as a terminal", "Ignore undefined-symbol in s"]


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("%token id # words\nS -> id ‸num\n", "%token id # words\n%token num\nS -> id num\n"),
        ("%token A\n%%\ns : A ‸B ;\n", "%token A\n%token B\n%%\ns : A B ;\n"),
        ("%token A;\n%start f, s;\ns : A ‸B ;\n", "%token A;\n%token B;\n%start f, s;\ns : A B ;\n"),
    ],
)
def test_declare_a_terminal(marked, expected):
    check("Declare", marked, expected)
    assert Document(expected).findings == []


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("S -> a | b | ‸a\n", "S -> a | b\n"),
        ("S -> a | ‸a | b\n", "S -> a | b\n"),
        ("S -> a\n   | ‸a\n   | b\n", "S -> a\n   | b\n"),
        ("S -> a # one\n   | ‸a # two\n", "S -> a # one\n   # two\n"),
        ("S -> a |\n     ‸a |\n     b\n", "S -> a |\n     b\n"),
        ("S -> a |\n     ‸a\n", "S -> a\n"),
        ("1. S -> a\n2. S -> ‸a\n3. S -> b\n", "1. S -> a\n3. S -> b\n"),
        ("1. S -> a\n2. -> ‸a\n3. -> b\n", "1. S -> a\n3. -> b\n"),
        ("S -> a\nS -> ‸a\n   | b\n", "S -> a\nS -> b\n"),
        ("S -> | a ‸|\nT -> '\n", "S -> | a\nT -> '\n"),
        ('s = ( "+" | ‸"+" )* ;\n', 's = ( "+" )* ;\n'),
        ("grammar G;\ns : 'a' | ‸'a' /* c */ ;\n", "grammar G;\ns : 'a' /* c */ ;\n"),
    ],
)
def test_remove_a_duplicate(marked, expected):
    check("Remove the duplicate", marked, expected)


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("S -> a\n‸B -> b\n  | c\nB -> d", "S -> a\n"),
        ("S -> T\n\n‸B -> b\n\nT -> t\n", "S -> T\n\nT -> t\n"),
        ("S -> T\n# about B\n‸B -> b # why\nT -> t\n", "S -> T\n# about B\n# why\n\nT -> t\n"),
        ("S -> a\n‸A -> B D\nB -> C\nC -> b B | c\nD -> d\nE -> D\n", "S -> a\nD -> d\nE -> D\n"),
        ("S -> a\n‸A -> B a\nB -> b\n", "S -> a\n"),
        ('s = "+" t; ‸b = "x"; t = "y";\n', 's = "+" t; t = "y";\n'),
        ('s = ( a b ) ;\n‸x = "+" ;\n', "%notation ebnf\ns = ( a b ) ;\n"),
        ("%%\ns : 'a' ;\n‸t : 'b' {\n  f();\n\n} ;\n%%\n", "%%\ns : 'a' ;\n%%\n"),
        ('start: "a"\n?‸lost: "b"\n', '// %notation lark\nstart: "a"\n'),
    ],
)
def test_remove_an_unreachable_rule(marked, expected):
    check("Remove the rule", marked, expected)


@pytest.mark.parametrize(
    "marked", ["S -> a\n‸B -> b\n%accept(B) b\n", 'S -> a\nA -> B "\n‸B -> b\n', "S -> A ;\nA -> a\n‸B -> b ;\n"]
)
def test_a_rule_that_something_else_needs_is_not_removed(marked):
    assert not any(title.startswith("Remove") for title in offered(marked))


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("# S\n3. S -> ‸S a | b\n", "# S\n# grammar-ls: ignore[left-recursion]\n3. S -> S a | b\n"),
        ("// x\n  S -> b\n   | ‸S a\n", "// x\n  // grammar-ls: ignore[left-recursion]\n  S -> b\n   | S a\n"),
        ('(* x *)\ns = ‸s "+" | ;\n', '(* x *)\n(* grammar-ls: ignore[left-recursion] *)\ns = s "+" | ;\n'),
        ("# grammar-ls: ignore[x]\nS -> ‸S a | b\n", "# grammar-ls: ignore[x, left-recursion]\nS -> S a | b\n"),
        ("/* a\n*/ S -> ‸S a | b\n", "/* a\n*/\n/* grammar-ls: ignore[left-recursion] */\nS -> S a | b\n"),
        ("grammar G;\ns : ‸s 'a' | ;\n", "grammar G;\n// grammar-ls: ignore[left-recursion]\ns : s 'a' | ;\n"),
        ("%%\ns : ‸s 'a' | ;\n", "%%\n/* grammar-ls: ignore[left-recursion] */\ns : s 'a' | ;\n"),
        ("parser P:\n rule s: ‸s |\n", "parser P:\n # grammar-ls: ignore[left-recursion]\n rule s: s |\n"),
    ],
)
def test_ignore(marked, expected):
    check("Ignore left-recursion", marked, expected)


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ('s = "a" ‸( b | c ; # x\nt = "x" ;\n', 's = "a" ( b | c ) ; # x\nt = "x" ;\n'),
        ('s = "a" { b ‸[c } ;\n', 's = "a" { b [c] } ;\n'),
        ('s -> ‸"if c then s\n  | x\n', 's -> "if" c then s\n  | x\n'),
        ("grammar G;\ns : A ‸(B | C ;\n", "grammar G;\ns : A (B | C) ;\n"),
    ],
)
def test_close_what_is_open(marked, expected):
    check("Add the missing", marked, expected)


@pytest.mark.parametrize(
    ("title", "marked", "expected"),
    [
        ("Remove the stray `)`", 'n = d [ "." d ]‸);\n', 'n = d [ "." d ];\n'),
        ("Remove the stray `]`", 'n = "+" [ d ] ‸] d ;\n', 'n = "+" [ d ] d ;\n'),
        ('Write ")"', 'n = "(" [ n ] ‸) | "x" ;\n', 'n = "(" [ n ] ")" | "x" ;\n'),
        ("Write ')'", "grammar G;\ns : '(' s ‸) | 'x' ;\n", "grammar G;\ns : '(' s ')' | 'x' ;\n"),
    ],
)
def test_a_bracket_that_closes_nothing(title, marked, expected):
    check(title, marked, expected)


def test_end_a_rule():
    check("End the rule", "grammar G;\ns : A ‸t\nt : A ;\n", "grammar G;\ns : A t;\nt : A ;\n")


def small_fixes():
    """Trying rewrites and decisions on random grammars is slow, and their own tests do that."""
    slow = ("declare-prec", "settle", "try", "go", "bind", "mark")
    return {name: own for name, own in all_actions().items() if own.kind == "quickfix" and not name.startswith(slow)}


@patch("grammar_ls.ide.actions.menu.all_actions", small_fixes)
def every_fix_holds(text):
    """A fix settles its finding, and all but a new reading keep the notation, the comments and the other rules."""
    old = Document(text)
    for finding in old.findings[:4]:
        span = old.grammar.span(finding.place)
        small = finding.code == "duplicate-alternative" or finding.code not in NOT_LL1
        for action in quick_fixes(old, span) if small else menu(old, span)[-1:]:
            if action.findings[:1] != ((finding.code, old.grammar.span(finding.place)),) or in_doubt(old, finding):
                continue
            new = Document(apply_edits(text, resolve(Document(text), action.key).edits))
            # A new `S` shows that `aSb` was meant as three symbols.
            assert new.grammar.notation.name == old.grammar.notation.name or action.title.startswith("Create"), action
            assert count(new, finding) < count(old, finding), action
            assert all(comment in new.text for comment in comments(old.grammar) if "ignore[" not in comment), action
            if action.title.startswith("Ignore"):
                assert bodies(new) == bodies(old), action


def in_doubt(document, finding):
    return finding.code == "ambiguous-notation" or document.grammar.doubt_about(finding.rule)


def kind(finding):
    return finding.code, finding.rule, finding.tokens if finding.code == "undefined-symbol" else ()


def count(document, finding):
    return sum(kind(other) == kind(finding) for other in document.findings)


def bodies(document):
    return [(rule.name.key, [s.key for s in mentions(rule.alternatives)]) for rule in document.grammar.definitions]


@tries(20)
@given(layouts())
@example("S -> ε\nS ->\n  ε | ;\n")
@example("S -> a | |\n S|\n -> b\n")
@example("S -> λ | <<= .\nS -> <<=| λ .\n")
def test_every_fix_holds_in_any_native_layout(text):
    every_fix_holds(text)


@pytest.mark.parametrize("text", [tools.YACC, tools.LARK, tools.YAPPS.replace('"-"', "sing"), tools.LLGEN])
def test_every_fix_holds_in_other_tools_files(text):
    assert Document(text).findings
    every_fix_holds(text)
