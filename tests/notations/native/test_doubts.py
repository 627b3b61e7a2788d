import pytest

from grammar_ls.document import Document
from grammar_ls.text.edits import Edit, apply_edits
from tests.support.reading import marks, rules_of


def settled(text):
    """The text after each remedy of its one doubt."""
    grammar = Document(text).grammar
    [remark] = grammar.remarks
    return [
        (directive and f"{directive}\n") + apply_edits(text, [Edit(*grammar.span(at), new) for at, new in replacements])
        for _, directive, replacements in remark.remedies
    ]


@pytest.mark.parametrize(
    ("text", "marked", "readings"),
    [
        ("S -> ab | ac", "ab", ["S: ab | ac", "S: a·b | a·c"]),
        ("S -> SS+ | a", "+", ["S: S·S·+ | a", "S: SS+ | a"]),
        (
            "S -> A B\nA -> aA | c\nB -> b B | c",
            "aA",
            ["S: A·B / A: aA | c / B: b·B | c", "S: A·B / A: a·A | c / B: b·B | c"],
        ),
        ("list = ID { COMMA ID }", "{", ["list: ID·{ COMMA ID }", "list: ID·{·COMMA·ID·}"]),
        ("S -> [ S ] | x", "[", ["S: [·S·] | x", "S: [ S ] | x"]),
        ("S -> ( a | b ) c", "(", ["S: ( a | b )·c", "S: (·a | b·)·c"]),
        ("e = t '+' e | t * e", "*", ["e: t·'+'·e | t *·e", "e: t·'+'·e | t·*·e"]),
        ("e = t '+' e | t % e", "%", ["e: t·'+'·e | t·%·e", "e: t·'+'·e | t·%·e"]),
        ('S -> "a" +', "+", ['S: "a"·+', 'S: "a" +']),
        ("S -> a S | e", "e", ["S: a·S | ", 'S: a·S | "e"']),
        ("S -> a S | BLANK", "BLANK", ["S: a·S | ", 'S: a·S | "BLANK"']),
        ("S -> a S | @", "@", ['S: a·S | "@"', "S: a·S | "]),
        ("S -> a S #\nS -> b", "#", ['S: a·S·"#" | b', "S: a·S | b"]),
        ("S -> a T ;\nS -> b T ;\nT -> c", ";", ["S: a·T | b·T / T: c", 'S: a·T·";" | b·T·";" / T: c']),
        ('S -> " text "', '" text "', ['S: " text "', "S: '\"'·text·'\"'"]),
        ("S -> a S | ^", "^", ['S: a·S | "^"', "S: a·S | "]),
        ("L -> item L\nL -> null", "null", ['L: item·L | "null"', "L: item·L | "]),
        ("S -> a S | Ɛ", "Ɛ", ["S: a·S | ", 'S: a·S | "Ɛ"']),
        ("S -> a ∣ b | c", "∣", ["S: a | b | c", 'S: a·"∣"·b | c']),
        ("L -> L item | nil", "nil", ['L: L·item | "nil"', "L: L·item | "]),
        ("T -> T * x / x", "/", ["T: T·*·x·/·x", "T: T·*·x | x"]),
        ("S -> aS / b", "/", ["S: a·S·/·b", "S: a·S | b"]),
        ("Sum -> + n {Sum.v = 1}", "{Sum.v = 1}", ["Sum: +·n·{·Sum·.·v·=·1·}", "Sum: +·n"]),
        ("sum -> sum + n => add | n", "=> add", ["sum: sum·+·n·=>·add | n", "sum: sum·+·n | n"]),
        ("sum -> - sum => Neg(sum) | n", "=> Neg(sum)", ["sum: -·sum·=>·Neg·(·sum·) | n", "sum: -·sum | n"]),
        ("s : a ;\na : b ;\nb : c ;\nc : d ;\nd : '+' |", "|", ["s: a / a: b / b: c / c: d / d: '+' | "]),
        ("S -> a S (1)\nS -> b (2)", "(1)", ["S: a·S·(·1·) | b·(·2·)", "S: a·S | b"]),
        ("S -> a T,\nT -> b,\nT -> c", ",", ["S: a·T·, / T: b·, | c", "S: a·T / T: b | c"]),
        ("S -> a T, T -> b", ", ", ["S: a·T·,·T·->·b", "S: a·T / T: b"]),
        ("item:\n  open item\n  word", "word", ["item: open·item·word", "item: open·item | word"]),
        ("Id -> x /[a-z]/", "/[a-z]/", ["Id: x·/·[a-z]·/"]),
        ("%Terminals a\n%union a\nS -> a", "%Terminals a", ["S: a"]),
        ("list -> id ( , id )*", "*", ["list: id·(·,·id·)·*", "list: id·( , id )*"]),
        ("list -> id { , id }", "{", ["list: id·{·,·id·}", "list: id·{ , id }"]),
        ("list = ID ( SEP ID ) *", "(", ["list: ID·(·SEP·ID·)·*", "list: ID·( SEP ID ) *"]),
        ("st -> if ( c ) [ else st ]", "[", ["st: if·(·c·)·[·else·st·]", "st: if·( c )·[ else st ]"]),
        ("e -> t '+' e | t * e", "'+'", ["e: t·'+'·e | t·*·e", "e: t·'+'·e | t *·e"]),
        ("S -> Stmt ; S | x", "Stmt", ["S: S·t·m·t·;·S | x", "S: Stmt·;·S | x"]),
        ("S -> aS | goto", "goto", ["S: a·S | g·o·t·o", "S: aS | goto"]),
        ("S -> SS S | a", "SS", ["S: S·S·S | a", "S: SS·S | a"]),
        ("a ::=\n | x b\nb ::=\n | y", "|", ["a:  | x·b / b:  | y", "a: x·b / b: y"]),
        ("digit -> 0 | ... | 3", "...", ["digit: 0 | ... | 3", "digit: 0 | 1 | 2 | 3"]),
        ("digit -> 0..2", "..2", ["digit: 0·..·2", "digit: 0 | 1 | 2"]),
        ("top = `top` x | y", "`top`", ["top: `top`·x | y", "top: top·x | y"]),
        ("pair -> a \\\n  b", "\\", ["pair: a·\\·b", "pair: a·b"]),
        ("pair -> a \\| b", "\\|", ["pair: a·\\ | b", 'pair: a·"|"·b']),
        ("r1: S -> a S\nr2: S -> b", "r1: ", ["r1: S·->·a·S / r2: S·->·b", "S: a·S | b"]),
        ("S -> a S -- one more\n | b", "-- one more", ["S: a·S·--·one·more | b", "S: a·S | b"]),
        ("S -> a | b ; the only rule", "; the only rule", ["S: a | b·;·the·only·rule", "S: a | b"]),
        ("S -> a | b % The only rule", "% The only rule", ["S: a | b·%·The·only·rule", "S: a | b"]),
        ("list -> item ... | x", "...", ["list: item·... | x"]),
        ('code = 3 * "x", "+" ;', "*", ['code: 3 *·"x"·"+"']),
        ("list -> item* , stop", ",", ["list: item*·stop", "list: item·*·,·stop"]),
        ("digit : 0 | . . . | 3", ". . .", ["digit: 0 | .·.·. | 3", "digit: 0 | 1 | 2 | 3"]),
        ("S -> a S [0.9]\nS -> b [0.1]", "[0.9]", ["S: a·S·[·0·.·9·] | b·[·0·.·1·]", "S: a·S | b"]),
        ("top -> one of + - x", "one of", ["top: one·of·+·-·x"]),
        ("top -> x1 | x2 | ... | xn", "...", ["top: x1 | x2 | ... | xn"]),
        ("E -> T E1\nE1 -> + T El", "El", ["E: T·E1 / E1: +·T·E·l", "E: T·E1 / E1: +·T·El"]),
        ("S -> a |\n  | b", "|", ["S: a |  | b", "S: a | b"]),
        ("E -> n | E // E | ( E )", "//", ["E: n | E", 'E: n | E·"//"·E | (·E·)']),
        ("E -> n | # E | - E", "#", ["E: n | ", 'E: n | "#"·E | -·E']),
        ("S → aSb, ab, ε", ",", ["S: a·S·b·,·a·b·,", "S: a·S·b | a·b | "]),
        ("S -> A.B.c", ".", ["S: A·.·B·.·c", "S: A·B·c"]),
        ("S -> a, S, b | c", ",", ["S: a·,·S·,·b | c", "S: a·S·b | c"]),
        ("S -> a S (one more)\nS -> b", "(one more)", ["S: a·S·(·one·more·) | b", "S: a·S | b"]),
        ("L -> a L b\nL -> x (epsilon)", "(epsilon)", ["L: a·L·b | x·(·epsilon·)", "L: a·L·b | x"]),
        ("Many -> x Many | {}", "{}", ["Many: x·Many | {·}", "Many: x·Many | "]),
        ("Many -> x Many | ()", "()", ["Many: x·Many | (·)", "Many: x·Many | "]),
        ("L -> x L | empty | K\nK -> ε", "empty", ['L: x·L | "empty" | K / K: ', "L: x·L |  | K / K: "]),
        ('c = [a-z] [xyz] "+"', "[xyz]", ['c: [a-z]·[xyz]·"+"', 'c: [a-z]·( "x" | "y" | "z" )·"+"']),
        ("d = '#' ['0'-'9']", "['0'-'9']", ["d: '#'·['0'-'9']", "d: '#'·('0'-'9')"]),
        ("""c = any - "'" | '+'""", '- "\'"', ["""c: any·-·"'" | '+'"""]),
        ("S -> a S | \\epsilon", "\\epsilon", ["S: a·S | \\·epsilon", "S: a·S | "]),
        ("S -> a S | (empty)", "(empty)", ["S: a·S | (·empty·)", "S: a·S | "]),
        ("S -> a S \\mid b", "\\mid", ["S: a·S·\\·mid·b", "S: a·S | b"]),
        ("S -> a S | ∅", "∅", ['S: a·S | "∅"', "S: a·S | "]),
        ("Homework 3\nN = {S}\n\nS -> a", "Homework 3", ["S: a"]),
    ],
)
def test_each_reading_has_a_remedy(text, marked, readings):
    assert marks(text, "ambiguous-notation") == [("ambiguous-notation", marked)]
    assert rules_of(text).replace('"', "") == readings[0].replace('"', "")
    assert sorted(rules_of(after) for after in settled(text)) == sorted(readings)
    assert [marks(after, "ambiguous-notation") for after in settled(text)] == [[]] * len(readings)


@pytest.mark.parametrize(
    ("notation", "text", "typed"),
    [
        ("ebnf", 'sum = term ( "+" term )* ;\n', 'term = ( "(" sum ")" | [ "-" ] num ) ;'),
        ("ebnf", 'a = "(" b ")" ;\nb = { x } "," ;\n', "c = x + y < z"),
        ("bnf", "E -> T + E | T\nT -> ( E ) | id\n", 'F -> x* "+" [ y ]'),
        ("ebnf", "item -> ID args?\n", "args -> item (COMMA item)*"),
        ("compact", "S -> aSb | A\nA -> cA | ε\n", "Rest -> x y"),
    ],
)
def test_typing_one_more_rule_never_flips_the_notation(notation, text, typed):
    assert {Document(text + typed[:length]).grammar.notation.name for length in range(len(typed) + 1)} == {notation}


def test_a_file_whose_rules_all_begin_with_a_comment_sign_is_not_passed_in_silence():
    text = "# list = 'x' list | 'y'\n#other = z | w\n"
    assert marks(text) == [("ambiguous-notation", "# ")]
    assert [rules_of(after) for after in settled(text)] == ["list: 'x'·list | 'y' / other: z | w"]


@pytest.mark.parametrize(
    "text",
    [
        "T -> T * F\nT -> T / F\nT -> F\nF -> id",
        "S\n  -> a T\n  -> b\nT\n  -> c",
        "pair =\n  key\n  value ;",
        "Path -> name / Path | name",
        "expr -> id => expr | id",
        "op -> <= | => | =",
        "Unary -> Sign Unary | id\nSign -> ! | - | ~",
        "Value -> - Value | null | true",
        "Block -> { Step } | x\nStep -> id . id = id ;",
        "Type -> array [ 1..n ] of Type | ( Type )",
        "Exp -> nil | ... | Exp + Exp",
        "S -> aSb | xyzzy | Sab c",
        "Step -> -- Step | Step -- | id -- id",
        "prog -> head ; begin body end\nbody -> x",
        "Twice -> 2 * Twice | x",
        "Cond -> x ? Cond : Cond ? y | z",
        "Params -> id , ... | id",
        "type: atom -> type | atom\natom: x\nkind: y",
        "top : list ;\nlist :\n  | list x ;",
        "Items -> Items Item ,\nItems -> x\nItem -> (1)",
    ],
)
def test_ordinary_uses_of_those_signs_raise_no_doubt(text):
    assert marks(text, "ambiguous-notation") == []


def test_one_slip_does_not_hide_a_word_that_means_empty():
    text = "".join(f"List{number} -> x List{number} | null\n" for number in range(5)) + "Last -> null y\n"
    assert marks(text, "ambiguous-notation") == [("ambiguous-notation", "null")]


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("S -> S E | d\nE -> e", {"E"}),
        ("S -> A B\nA -> a (1)\nB -> b (2)\nB -> c (3)", {"A", "B"}),
        ("S -> ( L ) | + S\nL -> x* | y", {"L"}),
        ("Homework\n\nS -> a", set()),
    ],
)
def test_a_doubt_names_its_rules(text, rules):
    grammar = Document(text).grammar
    assert grammar.remarks
    assert {key for key in grammar.rules if grammar.doubt_about(key)} == rules


@pytest.mark.parametrize(
    ("body", "pattern"),
    [
        ("[a-z][a-z0-9]*", "[a-z][a-z0-9]*"),
        ('[0-9]+ ( "." [0-9]+ )?', "[0-9]+(\\.[0-9]+)?"),
        ('"[^"]*"', '"[^"]*"'),
        ("\\d+", "\\d+"),
        ("/[a-z]+/", "[a-z]+"),
    ],
)
def test_a_regular_expression_in_bnf_can_be_turned_into_a_token(body, pattern):
    [after] = settled(f"S ::= word , word\nword ::= {body}\n")
    assert (after, marks(after)) == (f"S ::= word , word\n%token word /{pattern}/\n", [])


@pytest.mark.parametrize(
    ("before", "typed"),
    [
        ("T ::= ( E ) | id\n", "E ::= T+E"),
        ("T -> id\n", "E -> E+T | T"),
        ("S -> aSb | E\n", "E -> E+a"),
    ],
)
def test_half_an_operator_rule_does_not_flip_the_notation(before, typed):
    notation = Document(before + typed).grammar.notation
    assert {Document(before + typed[:n]).grammar.notation for n in range(1, len(typed))} == {notation}
