"""The deciding parser, the general parser under precedence, and the generated parsers build the same trees."""

import subprocess
from itertools import product
from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.analysis.decisions.plan import Plan
from grammar_ls.budget import Budget
from grammar_ls.codegen.module import STYLES, Unfit
from grammar_ls.document import Document
from grammar_ls.output.parses import parse_lines
from grammar_ls.parsers.deciding import DecidingParser
from grammar_ls.parsers.result import CannotRun
from tests.support.derivations import derived
from tests.support.generated import bracketed, generated_parsers, load, outcome, shape, source_of
from tests.support.grammars import decided_texts
from tests.support.language import sentences
from tests.support.operators import operator_text, random_operators, random_sentence, text_of
from tests.support.profiles import tries
from tests.support.system import needs

LEVELS = "%nonassoc <\n%left + -\n%left *\n%right NEG\n%right ^\n"
OPERATORS = f"{LEVELS}E -> E < E | E + E | E - E | E * E | E ^ E | - E %prec NEG | ( E ) | n\n"
LINES = """%backtrack line
line = sum ";" | place "=" sum ";" ;
sum = atom { "+" atom } ;
atom = place | "n" | "{" line "}" ;
place = "v" { "[" sum "]" } ;
"""


def parsers_of(document):
    """Each gives the bracketed tree of an input, or None."""

    def own(method):
        return lambda text: (tree := document.parse(text, method).tree) and bracketed(tree)

    def generated(module):
        def parse(text):
            try:
                return bracketed(module.parse(text))
            except module.ParseError:
                return None

        return parse

    found = {method: own(method) for method in ("descent", "general")}
    for style, recover in product(STYLES, (False, True)):
        if style == "descent" or "%backtrack" not in document.text:
            found[style, recover] = generated(load(source_of(document, style, recover=recover)))
    return found


@pytest.mark.parametrize(
    ("grammar", "trees"),
    [
        (
            OPERATORS,
            {
                "n - n - n": "[[n - n] - n]",
                "n + n * n": "[n + [n * n]]",
                "n ^ n ^ n": "[n ^ [n ^ n]]",
                "- n * n": "[[- n] * n]",
                "- n ^ n": "[- [n ^ n]]",
                "n < n + n < n": None,
            },
        ),
        (
            "%left +\n%left *\n%right !\nE -> B | U | n\nB -> E Op E\nOp -> + | *\nU -> ! E\n",
            {"! n * n + n * ! n": "[[[! n] * n] + [n * [! n]]]"},
        ),
        (
            "%left +\n%left APP\nE -> E + E | E E %prec APP | ( E ) | n\n",
            {"n n n + n ( n )": "[[[n n] n] + [n [( n )]]]"},
        ),
        (
            "%left + *\nS -> S + T | T\nT -> T * n | n\n",
            {"n + n * n * n + n": "[[n + [[n * n] * n]] + n]"},
        ),
        (
            '%right "^"\n%right "-"\nt = "n" | "-" t | t ( "^" t )* ;\n',
            {"- n ^ n ^ n": "[[- n] ^ [n ^ n]]"},
        ),
        (
            '%right "then"\n%left "+"\n%greedy "else"\ne = "if" e "then" e [ "else" e ] | e "+" e | "n" ;\n',
            {"n + if n then if n then n else n + n": "[n + [if n then [if n then n else [n + n]]]]"},
        ),
        ("%greedy else\nS -> if S Else | x\nElse -> ε | else S\n", {"if if x else x": "[if [if x [else x]]]"}),
        (
            "%left +\n%left .\n%backtrack E\nE -> E + E | E . id | E . id ( ) | id | id ( E )\n",
            {"id ( id ) . id ( ) + id . id": "[[[id ( id )] . id ( )] + [id . id]]"},
        ),
        (
            "%left or\n%left and\n%nonassoc between =\n%left +\n"
            "E -> E or E | E and E | E = E | E between E and E | E + E | ( E ) | n\n",
            {
                "n between n and n": "[n between n and n]",
                "n and n between n + n and n + n and n": "[[n and [n between [n + n] and [n + n]]] and n]",
                "n between ( n or n ) and n or n": "[[n between [( [n or n] )] and n] or n]",
            },
        ),
        (
            '%right "and" "or"\n%left "in" "out"\n%left "+"\n'
            'e = e ( "and" | "or" | "+" ) e | e ( "in" | "out" ) e "and" e %prec "in" | "n" ;\n',
            {"n out n + n and n + n and n and n": "[[n out [n + n] and [n + n]] and [n and n]]"},
        ),
        (
            "%right LET\n%left in\n%left +\nE -> let E in E %prec LET | E in E | E + E | n\n",
            {"let n + n in n in n": "[let [n + n] in [n in n]]"},
        ),
        ("%left b\n%greedy b\nS -> S b | ε | c\n", {"b b": "[b b]"}),
        (LINES, {"v [ v + n ] = n ;": "[[v [ [v + n] ]] = n ;]", "v + v ;": "[[v + v] ;]", "n = v ;": None}),
        ('%backtrack s\ns = { "a" "b" } [ "a" "c" ] "a" ;\n', {"a b a c a": "[a b a c a]", "a b a": "[a b a]"}),
    ],
)
def test_trees(grammar, trees):
    for name, parse in parsers_of(Document(grammar)).items():
        assert {text: parse(text) for text in trees} == trees, name


@pytest.mark.parametrize(
    ("grammar", "text", "tree"),
    [
        ("%token N\n%left '+'\n%left '*'\n%%\nv : v '+' v | v '*' v | N ;\n", "N + N * N + N", "[[N + [N * N]] + N]"),
        (
            "%token N\n%left '+'\n%%\nv : v '+' v | v '=' v | N | N N ;\n",
            "N + N + N = N = N",
            "[[N + N] + [N = [N = N]]]",
        ),
        ("%token I E\n%%\ns : I s | I s E s | 'x' ;\n", "I I I x E x", "[I [I [I x E x]]]"),
        ("%token I E\n%%\ns : I s E s | I s | 'x' ;\n", "I I x E I x E x", "[I [I x E [I x E x]]]"),
        ("grammar T;\ns : 'i' s ('e' s)? | 'x' ;\n", "iiixex", "[i [i [i x e x]]]"),
        (
            "grammar T;\ne : <assoc=right> e '^' e | '-' e | e '+' e | 'n' | 'n' '!' ;\n",
            "-n^n^n+n+n",
            "[[[- [n ^ [n ^ n]]] + n] + n]",
        ),
        ("grammar T;\ne : e '*' e | e '|' e | '|' e '|' | 'n' ;\n", "n|n*n|n", "[[n | [n * n]] | n]"),
    ],
)
def test_the_trees_of_other_tools(grammar, text, tree):
    path = Path("T.g4" if grammar.startswith("grammar") else "t.y")
    assert bracketed(Document(grammar, path).parse(text).tree) == tree


def test_the_general_parser_takes_looser_operators_in_a_middle_operand():
    document = Document("%left or\n%left and\n%left between\nE -> E or E | E and E | E between E and E | n\n")
    text = "n between n or n and n and n"
    parse = document.parse(text, "general")
    assert (bracketed(parse.tree), parse.ambiguous) == ("[[n between [n or n] and n] and n]", False)
    assert document.parse(text, "descent").failure.at == 3


def test_a_method_that_cannot_follow_a_decision_names_one_that_can():
    for grammar in (OPERATORS, LINES):
        with pytest.raises(CannotRun, match="`descent` can"):
            Document(grammar).parse("n", "ll1")
    with pytest.raises(Unfit, match="`descent` can"):
        source_of(Document(LINES), "table")


def test_the_trace_shows_climbing_and_trials():
    assert "leave + to the caller" in "".join(parse_lines(Document(OPERATORS).parse("n * n + n", trace=True)))
    actions = [step.action for step in Document(LINES).parse("v = n ;", trace=True).steps]
    assert [action.split(" (")[0] for action in actions if action.startswith(("try", "this", "reuse"))] == [
        "try",
        "this fails",
        "try",
        "reuse place: it read 1 token",
        "this reads 4 tokens",
    ]


def test_an_error_is_at_the_farthest_token():
    document = Document(LINES)
    assert document.parse("v = n + ;").failure.at == 4
    assert outcome(load(source_of(document)), "v = n + ;") == (";", {"v", "n", "{"})


def test_what_can_come_instead_of_a_nonassociative_operator():
    document = Document("%nonassoc <\nE -> E < E | ( E ) | n\n")
    assert document.analysis.cfg.spell_set(document.parse("( n < n < n )").failure.expected) == [")"]


def test_backtracking_is_linear_and_takes_deep_input():
    document = Document(LINES)
    cfg, spent = document.analysis.cfg, []
    for depth in (500, 1_000):
        text = "v [ { " * depth + "n ;" + " } ] = n ;" * depth
        terminals, budget = [token.symbol for token in document.parse(text).tokens], Budget(10**6)
        assert DecidingParser(Plan(document.analysis)).accepts(cfg.start[0], terminals, budget)
        spent.append(budget.spent)
    assert spent[1] <= 2 * spent[0]
    assert load(source_of(document)).parse(text).rule == "line"


def test_only_a_grammar_that_backtracks_carries_the_code():
    source = source_of(Document(OPERATORS))
    assert "memo" not in source
    assert "memo" in source_of(Document(LINES))
    method = source[source.index("def parse_E") : source.index("def parse(")].rpartition('"""')[2]
    assert len(method.splitlines()) < 35


@tries(50)
@given(decided_texts(), st.randoms(use_true_random=True))
def test_a_deciding_parser_accepts_only_sentences_and_the_generated_ones_agree(text, random):
    document = Document(text)
    cfg, language = document.analysis.cfg, sentences(document.grammar, 5)["S"]
    if Plan(document.analysis).obstacles:
        return
    modules = [load(source_of(document, recover=True)), *generated_parsers(document, "S")]
    modules += [load(source_of(document))] * (len(modules) == 1)
    some = random.sample(sorted(language), min(len(language), 8))
    for words in [*some, *(tuple(random.choices("abc", k=size)) for size in range(6))]:
        parse = document.parse(" ".join(words), "descent")
        if parse.accepted:
            assert words in language
            assert derived(cfg, parse.start, parse.derivation) == words
        for module in modules:
            found = outcome(module, " ".join(words))
            assert found == shape(parse.tree) if parse.accepted else found[0] == parse.token(parse.failure.at).text
        general = document.parse(" ".join(words), "general")
        assert general.accepted == (words in language) or "nonassoc" in text
        assert not general.accepted or derived(cfg, parse.start, general.derivation) == words


BISON = r"""%%{
#include <stdio.h>
#define YYSTYPE char *
int asprintf(char **, const char *, ...);
static const char *input;
static int yylex(void) { return *input ? *input++ : 0; }
static void yyerror(const char *message) { puts("None"); }
%%}
%s
%%%%
top : e { puts($1); } ;
e : %s ;
%%%%
int main(int count, char **words) { while (*++words) { input = *words; yyparse(); } }
"""


def bison_trees(folder, lines, alternatives, inputs):
    def spelled(symbols):
        return " ".join(symbol if symbol[0] in "eP" else f"'{symbol}'" for symbol in symbols)

    def action(symbols):
        shape = " ".join("%s" if symbol == "e" else symbol for symbol in symbols)
        values = "".join(f", ${at}" for at, symbol in enumerate(symbols, 1) if symbol == "e")
        return f'{{ asprintf(&$$, "{f"[{shape}]" if symbols[1:] else shape}"{values}); }}'

    bodies = (f"{spelled(own)}{f' %prec {named}' * bool(named)} {action(own)}" for own, named in alternatives)
    (folder / "e.y").write_text(
        BISON % ("\n".join(f"%{kind} {spelled(own)}" for kind, own in lines), " | ".join(bodies))
    )
    subprocess.run("bison -Werror=conflicts-sr e.y -o e.c && cc -w e.c -o e", shell=True, cwd=folder, check=True)
    done = subprocess.run([folder / "e", *(text.replace(" ", "") for text in inputs)], capture_output=True, text=True)
    return done.stdout.splitlines()


@needs("bison", "cc")
@pytest.mark.parametrize("seed", range(4))
def test_trees_under_precedence_are_those_of_bison(seed, tmp_path):
    random = Random(seed)
    lines, alternatives = random_operators(random)
    document = Document(operator_text(lines, alternatives, helpers=seed % 2))
    cfg = document.analysis.cfg
    inputs = [text_of(cfg, random_sentence(cfg, cfg.start[0], random, random.randint(3, 12))) for _ in range(30)]
    trees = bison_trees(tmp_path, lines, alternatives, inputs)
    for name, parse in parsers_of(document).items():
        assert [str(parse(text)) for text in inputs] == trees, name
