"""Someone who takes the preferred fix each time arrives at a right parser."""

import pytest
from lsprotocol import types

from grammar_ls.document import Document
from tests.support.generated import bracketed, load, source_of

CLICKS = 10

DRAFTS = {
    "operators": ("E -> E + E | E - E | E * E | ( E ) | n\n", "n - n - n * n", "[[n - n] - [n * n]]"),
    "levels written by hand": (
        "Sum -> Sum + Term | Sum - Term | Term\nTerm -> Term * Atom | Term / Atom | Atom\nAtom -> n | ( Sum )\n",
        "n - n - n / n / n",
        "[[n - n] - [[n / n] / n]]",
    ),
    "dangling else": (
        "Stmt -> if Cond then Stmt | if Cond then Stmt else Stmt | go\nCond -> yes | no\n",
        "if yes then if no then go else go",
        "[if yes then [if no then go [else go]]]",
    ),
    "operators in groups": (
        """%token NUM /[0-9]+/
expr = expr ( "+" | "-" ) expr | expr ( "*" | "/" ) expr | "-" expr | expr "^" expr | "(" expr ")" | NUM ;
""",
        "1 - 2 ^ 3 ^ 4 / 5 + 6",
        "[[1 - [[2 ^ [3 ^ 4]] / 5]] + 6]",
    ),
    "operators behind helpers": (
        """expr -> literal | unary | binary | grouping ;
literal -> "true" | "1" | "2" ;
grouping -> "(" expr ")" ;
unary -> ( "-" | "!" ) expr ;
binary -> expr operator expr ;
operator -> "==" | "<" | "+" | "-" | "*" ;
""",
        "- 1 + 2 * 2 == 1",
        "[[[- 1] + [2 * 2]] == 1]",
    ),
    "assignment beside a call": (
        """%token ID /[a-z]+/
stmt = assign | call ;
assign = target "=" ID ";" ;
call = target "(" [ ID { "," ID } ] ")" ";" ;
target = ID { "." ID } ;
""",
        "a.b(c, d);",
        "[[a . b] ( c , d ) ;]",
    ),
    "character-level rules": (
        """sum = sum "+" sum | sum "*" sum | name | number | "let" name name ;
name = letter { letter | digit } ;
number = digit { digit } ;
letter = "a".."z" ;
digit = "0".."9" ;
""",
        "x1 + 20 * let lettuce b",
        "[x1 + [20 * [let lettuce b]]]",
    ),
    "a regular expression for a rule": (
        "<list> ::= <list> + <ident> | <ident>\n<ident> ::= [a-z][a-z0-9]*\n",
        "ab + c1",
        "[ab [+ c1]]",
    ),
    "slips and undeclared keywords": (
        "%token id num\nProgram -> Statment Program | ε\nStatement -> print Expr ; | let id = Expr ;\n"
        "Expr -> Expr + Expr | Expr * Expr | id | num\n",
        "let id = num + id * num ; print id ;",
        "[[let id = [num + [id * num]] ;] [print id ;]]",
    ),
    "a whole language in BNF": (
        """%token id /[a-z]+/ num /[0-9]+/
<program> ::= <stmts>
<stmts> ::= <stmts> <stmt> | <stmt>
<stmt> ::= id := <expr> ; | id ( <args> ) ; | begin <stmts> end | while <expr> do <stmt>
         | if <expr> then <stmt> | if <expr> then <stmt> else <stmt>
<args> ::= <expr> | <expr> , <args>
<expr> ::= <expr> or <expr> | <expr> and <expr> | <expr> = <expr> | <expr> + <expr> | <expr> * <expr>
         | not <expr> | ( <expr> ) | id | num
""",
        "if a or b and c then if d then x := 1 + 2 * 3; else f(x);",
        "[if [a or [b and c]] then [if d then [x [:= [1 + [2 * 3]] ;]] [else [f [( x ) ;]]]]]",
    ),
    "a whole language in EBNF": (
        """program = { stmt } ;
stmt = "if" "(" expr ")" stmt [ "else" stmt ] | "{" { stmt } "}" | "var" name name [ "=" expr ] ";" | expr ";" ;
expr = expr ":=" expr | expr "?" expr ":" expr | expr "<" expr | expr ( "+" | "-" ) expr | expr "*" expr
     | "-" expr | expr "(" [ expr { "," expr } ] ")" | expr "[" expr "]" | "(" expr ")" | name | number ;
name = letter { letter } ;
number = digit { digit } ;
letter = "a".."z" ;
digit = "0".."9" ;
""",
        "if (a) if (b < 10) x := y := -f(1) - 2; else z[0];",
        "[if ( a ) [if ( [b < 10] ) [[x := [y := [[- [f ( 1 )]] - 2]]] ;] else [[z [ 0 ]] ;]]]",
    ),
}


async def click(file, diagnostic):
    context = types.CodeActionContext([diagnostic])
    menu = await file.request(types.TEXT_DOCUMENT_CODE_ACTION, range=diagnostic.range, context=context)
    titles = [action.title for action in menu if not action.disabled]
    assert [action.title for action in menu if action.is_preferred] == titles[:1], (diagnostic.message, titles)
    assert not titles[0].startswith("Ignore")
    assert len(titles) <= 5, titles
    file.editor.apply((await file.editor.request(types.CODE_ACTION_RESOLVE, menu[0])).edit)


@pytest.mark.parametrize(("draft", "sample", "expected"), DRAFTS.values(), ids=DRAFTS)
async def test_the_preferred_fixes_lead_to_a_parser(editor, draft, sample, expected):
    file, clicks = editor.open(draft), 0
    while problems := [own for own in await file.diagnostics() if own.severity <= types.DiagnosticSeverity.Warning]:
        await click(file, problems[0])
        assert (clicks := clicks + 1) <= CLICKS, file.text
    assert clicks > 0
    document = Document(file.text)
    assert document.explained() == [], file.text
    assert bracketed(load(source_of(document)).parse(sample)) == expected, file.text
