import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.document import Document
from grammar_ls.ide.rename.rename import CannotRename, rename
from grammar_ls.text.edits import apply_edits
from tests.support.grammars import bnf_texts, ebnf_texts
from tests.support.reading import rules_of

ANTLR2 = "class P extends Parser;\n"


def renamed(marked, name):
    text = marked.replace("‸", "")
    edits = rename(Document(text), marked.index("‸"), name)
    return apply_edits(text, [edit for own in edits.values() for edit in own])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("%start «‸E»\n%accept(«E») a\n«E» -> «E» + a | E' | \"E\" # E\nE' -> «E»\n", "Expr"),
        ("«<‸list tail>» ::= a «<list  tail>» | b\n", "<the rest>"),
        ("%left +\n%left «‸NEG»\nE -> E + E | - E %prec «NEG» | n\n", "UNARY"),
        ("%left «PLUS»\n%greedy «PLUS»\nE -> E «‸PLUS» E | n\n", "ADD"),
        ("%backtrack «Top»\n«‸Top» -> a b | a c\n", "Stmt"),
        ('%lexical «word»\ns = «‸word» ;\n«word» = l { l } ;\nl = "a".."z" ;\n%accept word\n', "name"),
        ('%lexical word\ns = word ;\nword = «‸l» { «l» } ;\n«l» = "a".."z" ;\n', "letter"),
        ("«‸E'» -> a «E′» | b\n", "Tail"),
        ("S -> a«‸A»b | «A»«A»\n«A» -> a«A» | ε\n", "B'"),
        ("%token «‸id» /[a-z]+/\n%accept x + y\nS -> «id» + «id»\n", "name"),
        ("%accept «id»+«id»\n%reject «id» «id»\nS -> «‸id» + «id»\n", "x"),
        ('s = ( «‸t» "+" \n«t» = "x" «t»* ;\n', "term"),
        ("grammar T;\ns : («e»)=> «‸e» { e($«e».v, $ex); } -> ^(N «e» $«e») ;\n«e» : 'e' { $«e».v = 1; } ;\n", "expr"),
        ("grammar T;\n«‸s» scope { int n; } : t ;\nt : A { $«s»::n = $«s»[0]::n + $s; } ;\n", "top"),
        ("grammar T;\ns : «‸e» { f(\"\\$e\"); } '$e' ;\n«e» : A ;\nt returns [int e] : A { $e = 1; } ;\n", "expr"),
        (
            'grammar T;\ntokens { «N»; }\ns : { LA(1) == «N» }? «‸N» { f("N", Kind.N, TLexer.«N»); } -> «N»[$«N»] ;\n',
            "M",
        ),
        ("grammar T;\ns : «‸A» # One\n  ;\n«A» : [A-Z] ;\nB : «A» 'A' -> type(«A») ;\n", "LETTER"),
        (ANTLR2 + "s : «‸e» { ## = #(#[N], «e», (x, «e»), f(e)); g(#«e», «e»_AST, #«e»_in); } ;\n«e» : A ;\n", "expr"),
        (ANTLR2 + "s : e:«‸e» { f(#e); } ;\n«e» : A { f(#«e», $FOLLOW(«e»)); } ;\n", "expr"),
        (ANTLR2 + "e : A ;\nclass W extends TreeParser;\ns : «‸e» ;\n«e» : A ;\n", "expr"),
        ("%type <n> «e»\n%start «e»\n%%\n«‸e» : «e»[l] 'x' { $«e» = $<n>«e» + $[«e»] + @«e».a + $l + e; } ;\n", "expr"),
        ("class L extends Lexer;\noptions { filter = «X»; }\nprotected «‸X» : . ;\n", "REST"),
        ("parser P:\n rule s: «e»\n rule «‸e»: 'x' {{ return value }}\n", "value"),
        ("%token «N»\n%left «N»\n%%\ns : «‸N» %prec «N» ;\n%%\nint lex() { return «N»; /* N */ }\n", "NUM"),
        ("%lex\n%%\n\\d+ return '«N»'\n/lex\n%%\ns : «‸N» ;\n", "NUM"),
        ('start: «‸x» -> x\n?«x»: "x" «x»~2\n%ignore " "\n', "item"),
        ("%import common.INT -> «N»\nstart: «‸N»\nNS: «N»+\n", "NUM"),
        (
            "parser P:\n rule s: «‸e» t<<«e»>> {{ return f(«e», x.e, 'e', e=«e») }}\n rule «e»: 'x' {{ e = 1 }}\n",
            "expr",
        ),
        ("parser P:\n rule «‸s»: 'x'\n%%\nprint(parse('«s»', s))\n", "goal"),
        ("%start parse, «s»;\n%first begins, «s»;\n«‸s»(int s;) : [ 'a' «s»(s) ]* ;\n", "top"),
        ("%token «A», B;\n%start p, s;\ns : %if (LLsymb == «A») «‸A» | B ;\n", "AA"),
    ],
)
def test_renames_just_the_marked_places(text, name):
    assert renamed(re.sub("[«»]", "", text), name) == re.sub("«.*?»", name, text)


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("‸S -> aSb | SS | ε\n", "Stmt", "Stmt -> a Stmt b | Stmt Stmt | ε\n"),
        ("%accept aab\nS -> ‸aS | b\n", "c", "%accept ccb\nS -> cS | b\n"),
        ("%%\n‸e : 'x' { $e = 1; } ;\n", "an-e", "%%\nan-e : 'x' { $[an-e] = 1; } ;\n"),
        ("grammar T;\ns : e { $‸e.v } ;\ne : A ;\n", " f ", "grammar T;\ns : f { $f.v } ;\nf : A ;\n"),
        ("‸S -> a\n", "S", "S -> a\n"),
    ],
)
def test_the_text_round_a_name_is_adapted_to_the_new_one(text, name, expected):
    assert renamed(text, name) == expected


@pytest.mark.parametrize(
    ("text", "name", "reason"),
    [
        ("S -> a # ‸S\n", "T", "no rule or terminal here"),
        ("‸S -> a\n", "", "empty"),
        ("‸S -> a\n", "a", "already a terminal, on line 1"),
        ("‸S -> E'\nE' -> a\n", "E′", "already a rule, on line 2"),
        ("‸S -> a\n", "two words", "write `<two words>`"),
        ("‸S -> a\n", "a|b", "not a name"),
        ("‸S -> a\n", "12", "not a name"),
        ("‸S -> a\n", "ε", "means empty"),
        ("‸S -> a\n", "Lambda", "means empty"),
        ("S -> a S | ‸b\n", "e", "line 1 would be read differently"),
        ("S -> a ‸+ b\n", "plus", "text of the input"),
        ("%epsilon ‸nil\nS -> nil\n", "none", "means empty"),
        ("S -> ‸A | ab | aS\nA -> abc\n", "Long", "put spaces between the symbols"),
        ("%token w /[a-z]+/\n%accept x\nS -> w | ‸N\n", "x", "sample on line 2"),
        ("grammar T;\n‸s : A ;\n", "S", "a rule begins with a small letter"),
        ("grammar T;\ns : ‸A ;\n", "a", "a token begins with a capital"),
        ("grammar T;\n‸s : A ;\n", "fragment", "keyword of this notation"),
        ("grammar T;\n‸s : A ;\n", "while", "keyword of Java"),
        ("grammar T;\ns : A ‸EOF ;\n", "END", "built into"),
        ("grammar T;\n‸s : t ;\nt : x=A ;\n", "x", "already a label in `t`"),
        ("grammar T;\ns[int n] : ‸e { $n = $e.v; } ;\ne : A ;\n", "n", "`n` already means something else"),
        ("grammar T;\n‸start : A { f($start); } ;\n", "top", "own attribute `$start`"),
        ("grammar T;\ns : ‸String { String x; } ;\n", "Text", "line 2 may also be a name of the program's own"),
        ("grammar T;\ns : ‸A ;\nB : ( A ;\n", "C", "line 3 holds `A` but cannot be read"),
        ("grammar T;\nimport Gone;\n‸s : A ;\n", "t", "was not found"),
        ("grammar T;\ns[int n] : ‸e { f($e.v); } ;\ne : A ;\n", "n", "`n` already means something else"),
        ("grammar T;\ns : ‸e { f($e.v); } ;\ne : A ;\n", "text", "`text` already means something else"),
        ("%%\ns : 'x'[e] { f($e); } | ‸e { f($e); } ;\ne : 'x' ;\n", "f", "the label of that name"),
        ("%%\ns : ‸error ;\n", "fault", "built into"),
        ("%%\ns : ‸e[l] e ;\ne : 'x' ;\n", "l", "`l` already means something else"),
        ("‸start: A\nA: /a/\n", "top", "Lark begins"),
        ("start: ‸x\nx: /a/\n%ignore /b/\n", "myRule", "not a name"),
        ("%import common.INT\nstart: ‸INT\n", "N", "imported by this name"),
        ("parser P:\n rule s: ‸e {{ return v + e }}\n rule e: 'x'\n", "v", "`v` already means something else"),
        ("parser P:\n rule s: ‸e {{ return f'{e}' }}\n rule e: 'x'\n", "v", "plain text of that string"),
        ("parser P:\n rule ‸s: 'x'\n", "pass", "keyword of Python"),
    ],
)
def test_refuses(text, name, reason):
    with pytest.raises(CannotRename, match=re.escape(reason)):
        renamed(text, name)


def across(folder, files, name):
    """The files that change, each with its last line."""
    for file, text in files.items():
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_text(text.replace("‸", ""))
    [(file, marked)] = [entry for entry in files.items() if "‸" in entry[1]]
    edits = rename(Document(marked.replace("‸", ""), folder / file), marked.index("‸"), name)
    return {other.path.name: apply_edits(other.text, own).splitlines()[-1] for other, own in edits.items()}


VOCABULARY = {
    "L.g": "lexer grammar L;\nID : 'a' ;",
    "P.g": "parser grammar P;\noptions { tokenVocab = L; }\ne : ID ;",
    "W.g": "tree grammar W;\noptions { tokenVocab = P; }\ne : ID NODE ;",
    "Other.g": "grammar Other;\ne : ID ;",
}


def marking(files, file, word):
    return files | {file: files[file].replace(f"{word} ", f"‸{word} ", 1)}


@pytest.mark.parametrize("file", ["L.g", "P.g", "W.g"])
def test_a_token_is_renamed_in_every_file_that_shares_it(tmp_path, file):
    changed = across(tmp_path, marking(VOCABULARY, file, "ID"), "N")
    assert changed == {"L.g": "N : 'a' ;", "P.g": "e : N ;", "W.g": "e : N NODE ;"}


def test_a_vocabulary_shares_no_rules(tmp_path):
    assert across(tmp_path, marking(VOCABULARY, "P.g", "e :"), "f") == {"P.g": "f : ID ;"}


def test_a_name_that_another_file_has_is_taken(tmp_path):
    with pytest.raises(CannotRename, match=r"line 3 of `W\.g`"):
        across(tmp_path, marking(VOCABULARY, "L.g", "ID"), "NODE")


def test_every_importer_follows(tmp_path):
    files = {
        "antlr3/imports/B.g": "parser grammar B;\n‸e : X ;",
        "antlr3/one/A.g": "grammar A;\nimport B;\ns : e ;",
        "antlr3/two/C.g": "grammar C;\nimport B;\ne : Y ;",
    }
    assert across(tmp_path, files, "f") == {"B.g": "f : X ;", "A.g": "s : f ;", "C.g": "f : Y ;"}


def test_an_antlr2_subclass_follows(tmp_path):
    files = {"base.g": ANTLR2 + "‸e : X ;", "sub.g": "class Q extends P;\ns : e ;"}
    assert across(tmp_path, files, "f") == {"base.g": "f : X ;", "sub.g": "s : f ;"}


@pytest.mark.parametrize("file", ["main.g", "part.g"])
def test_llgen_siblings_follow(tmp_path, file):
    files = {"main.g": "%start p, s;\ns : x ;", "part.g": "x : 'a' ;"}
    assert across(tmp_path, marking(files, file, "x"), "y") == {"main.g": "s : y ;", "part.g": "y : 'a' ;"}


def test_a_generated_token_file_is_not_edited(tmp_path):
    with pytest.raises(CannotRename, match="generated"):
        across(tmp_path, marking({"P.g": VOCABULARY["P.g"], "L.tokens": "ID=4\n"}, "P.g", "ID"), "N")


WORDS = ["X", "S'", "A1", "Expr", "e", "id", "aS", "ab", "A-B", "<x y>", "eps", "é", "grammar", "rule", "start"]
NEW_NAMES = st.sampled_from([*WORDS, *"xB_"]) | st.text("SAabx'-<> |_1", max_size=3)
COMPACT = bnf_texts().map(lambda text: re.sub(r"(?<=\w) (?=\w)", "", text))


@given(bnf_texts() | ebnf_texts() | COMPACT, st.sampled_from("SABa"), NEW_NAMES)
def test_the_result_is_the_same_grammar_but_for_the_name(text, old, new):
    before = rules_of(text)
    word = rf"(?<![^\s·(\[{{]){old}(?![^\s·:?*+)\]}}])"
    places = [
        match.start() for match in re.finditer(old, text) if match.start() > text.find("ebnf\n") + 3 or old == "S"
    ]
    if not places or not re.search(word, before):
        return
    try:
        after = renamed(f"{text[: places[0]]}‸{text[places[0] :]}", new)
    except CannotRename:
        assert new != "X" or old == "a"
    else:
        glued = Document(text).grammar.notation.name == "bnf" and re.search(r"\w\w", text)
        assert glued or rules_of(after) == re.sub(word, lambda _: " ".join(new.split()), before)
        assert Document(after).analysis.ll1 == Document(text).analysis.ll1


TOOLS = {
    "grammar T;\n": "{0} : {1} {{ f(${1}.v); }} -> {1} | 'x' ;\n",
    ANTLR2: "{0} : {1} {{ f(#{1}); }} | X ;\n",
    "%start aa\n%%\n": "{0} : {1} {{ ${0} = ${1}; }} | 'x' ;\n",
    "start: aa\n%ignore /y/\n": '{0}: {1} | "x"\n',
    "parser P:\n": " rule {0}: {1} {{{{ return {1} }}}} | 'x'\n",
    "%start p, aa;\n": "{0} : [ {1} ]* | 'x' ;\n",
}


@given(
    st.sampled_from([*TOOLS]),
    st.lists(st.sampled_from(["aa", "bb", "cc"]), min_size=3, max_size=3),
    NEW_NAMES,
    st.data(),
)
def test_in_a_tools_file_every_mention_is_renamed_and_can_be_renamed_back(header, bodies, new, data):
    text = header + "".join(TOOLS[header].format(*rule) for rule in zip(["aa", "bb", "cc"], bodies, strict=True))
    at = data.draw(st.sampled_from([match.start() for match in re.finditer("aa", text)]))
    try:
        after = renamed(f"{text[:at]}‸{text[at:]}", new)
    except CannotRename:
        assert new != "ab"
        return
    if (new := new.strip()).isidentifier():
        assert after == text.replace("aa", new)
        first = text.index("aa")
        assert renamed(f"{after[:first]}‸{after[first:]}", "aa") == text
    assert not Document(after).grammar.broken
