import pytest

from grammar_ls.document import Document
from grammar_ls.notations.imports import load_from_disk
from grammar_ls.notations.sharing import sharing
from tests.support.reading import text_at


@pytest.fixture
def open_first(tmp_path):
    """Write the files, and open the first."""

    def open_first(files, load=load_from_disk):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        name, text = next(iter(files.items()))
        return Document(text, tmp_path / name, load=load)

    return open_first


def homes(document):
    return {key: document.grammar.file_of(own[0]).path.name for key, own in document.grammar.rules.items()}


def said(document):
    return [(finding.severity, finding.message) for finding in document.findings]


def test_the_nearest_definition_of_a_rule_wins_depth_first(open_first):
    document = open_first(
        {
            "T.g": "parser grammar T;\nimport A, B;\ns : a b c ;\na : X ;",
            "A.g": "parser grammar A;\nimport C;\na : Y ;",
            "B.g": "parser grammar B;\nb : Y ;\nc : Y ;",
            "C.g4": "parser grammar C;\nc : Z ;",
        }
    )
    assert (homes(document), said(document)) == ({"s": "T.g", "a": "T.g", "c": "C.g4", "b": "B.g"}, [])


def test_a_cycle_of_imports_ends(open_first):
    document = open_first({"A.g": "grammar A;\nimport B, A;\na : b ;", "B.g": "grammar B;\nimport A, B;\nb : 'x' ;"})
    assert (homes(document), said(document)) == ({"a": "A.g", "b": "B.g"}, [])


def test_a_vocabulary_gives_tokens_and_no_rules(open_first):
    document = open_first(
        {
            "W.g": "tree grammar W;\noptions { tokenVocab=T; }\ns : ^('+' ID IMPLIED) | MINUS ;",
            "T.g": "grammar T;\ne : ID '+' IMPLIED ;\nPLUS : '+' ;\nID : 'a'+ ;",
        }
    )
    assert (homes(document), document.grammar.aliases) == ({"s": "W.g"}, {'"+"': "PLUS"})
    assert [finding.tokens for finding in document.findings] == [("MINUS",)]


def test_a_generated_list_of_tokens_serves_when_the_grammar_is_absent(open_first):
    tokens = "T__4=4\nID=5\nPLUS=6\n'('=4\n'+'=6\n"
    document = open_first({"P.g": "parser grammar P;\noptions { tokenVocab=L; }\ns : ID '+' ;", "L.tokens": tokens})
    assert (list(document.grammar.tokens), document.grammar.aliases) == (["ID", "PLUS"], {'"+"': "PLUS"})


def test_antlr2_lists_of_tokens(open_first):
    tokens = '// $ANTLR\nL    // name\nID("a name")=4\nIF="if"=5\n"do"=6\n'
    document = open_first(
        {"p.g": "class P extends Parser;\noptions { importVocab=L; }\ns : ID ;", "LTokenTypes.txt": tokens}
    )
    assert (list(document.grammar.tokens), document.grammar.aliases) == (["ID", "IF"], {'"if"': "IF"})


def test_maven_keeps_imports_in_a_folder_of_their_own(open_first):
    document = open_first({"antlr3/x/T.g": "grammar T;\nimport A;\ns : a ;", "antlr3/imports/A.g": "grammar A;\na : ;"})
    assert homes(document) == {"s": "T.g", "a": "A.g"}


def test_antlr2_finds_a_class_and_a_vocabulary_by_their_names(open_first):
    document = open_first(
        {
            "sub.g": "class Sub extends Base;\ns : a B | a C ;",
            "base.g": "class Base extends Parser;\noptions { k=2; importVocab=Words; }\ns : a ;\na : A ;",
            "lexer.g": "class L extends Lexer;\noptions { exportVocab=Words; }\nA : 'a' ;",
        }
    )
    assert (homes(document), list(document.grammar.tokens)) == ({"s": "sub.g", "a": "base.g"}, ["A"])
    assert [finding.severity for finding in document.findings] == ["hint"], "`k` is inherited"


def test_llgen_joins_the_files_of_a_folder_but_not_another_grammar(open_first):
    document = open_first(
        {
            "main.g": "%start parse, s;\ns : e ';' ;",
            "expr.g": "%token ID, NUM;\ne : ID | NUM ;",
            "other.g": "%start other, s;\ns : t ;\nt : 'x' ;\nu : ;",
            "course.g": "E -> a",
        }
    )
    assert (homes(document), said(document)) == ({"s": "main.g", "e": "expr.g"}, [])


def test_a_missing_file_gets_one_message(open_first):
    document = open_first({"T.g": "grammar T;\nimport Gone;\ns : a b C D ;"})
    message = "cannot find `Gone.g` beside this file, so its rules are taken for terminals"
    assert said(document) == [("warning", message)]


def test_a_file_that_an_import_lacks_is_reported_at_the_import(open_first):
    document = open_first({"T.g": "grammar T;\nimport A;\ns : a b ;", "A.g": "grammar A;\nimport Gone;\na : ;"})
    (finding,) = document.findings
    assert "`Gone.g` beside `A.g`" in finding.message
    assert text_at(document, finding.place) == "A"


@pytest.mark.parametrize("name", ["'../L'", "'\0'", "L" * 5000])
def test_a_name_never_leads_out_of_the_folder(open_first, name):
    text = f"parser grammar P;\noptions {{ tokenVocab={name}; }}\ns : A ;"
    document = open_first({"in/P.g": text, "L.g": "lexer grammar L;\nA : 'a' ;"})
    assert (document.grammar.imports, len(document.findings)) == ((), 1)


def test_a_change_in_another_file_refreshes_this_one_and_keeps_what_it_left_alone(open_first, tmp_path):
    buffers = {}
    files = {"T.g": "grammar T;\nimport A;\ns : a | b ;", "A.g": "grammar A;\na : 'x' ;\nb : 'y' ;\n"}
    before = open_first(files, lambda path: buffers.get(path) or load_from_disk(path))
    assert said(before) == []
    buffers[tmp_path / "A.g"] = files["A.g"].replace("'y'", "'x'")
    after = before.edited(before.text)
    assert [finding.code for finding in after.findings] == ["first-first-conflict"]
    assert after.grammar.rules["a"][0] is before.grammar.rules["a"][0]


def test_a_document_depends_on_missing_files_too(open_first, tmp_path):
    document = open_first({"T.g": "grammar T;\nimport A;\ns : a ;"})
    assert [document.depends_on(tmp_path / name) for name in ("A.g", "B.g", "T.g")] == [True, False, False]
    assert len(document.findings) == 1
    (tmp_path / "A.g").write_text("grammar A;\na : ;")
    assert said(document.edited(document.text)) == []


def test_an_llgen_file_depends_on_every_grammar_file_of_its_folder(open_first, tmp_path):
    document = open_first({"main.g": "%start parse, s;\ns : ;"})
    assert [document.depends_on(tmp_path / name) for name in ("new.g", "new.c", "below/new.g")] == [True, False, False]


def test_llgen_takes_a_file_of_plain_rules_that_it_needs(open_first):
    files = {"main.g": "%start parse, s;\ns : e ;", "b.g": "e : [ t ] ;", "a.g": "t : 'x' ;", "c.g": "u : 'y' ;"}
    document = open_first(files)
    assert (homes(document), said(document)) == ({"s": "main.g", "e": "b.g", "t": "a.g"}, [])


def test_unreadable_text_in_an_import_is_pointed_out(open_first):
    document = open_first({"T.g": "grammar T;\nimport A;\ns : a ;", "A.g": "grammar A;\na : ( ;"})
    assert said(document) == [("error", "line 2 of `A.g` cannot be read: expected `)` to close this `(`")]


def test_there_is_no_verdict_while_rules_are_missing(open_first):
    assert not open_first({"T.g": "grammar T;\nimport Gone;\ns : a | b ;"}).analysis.ll1


def test_an_imported_grammar_sees_the_whole_that_it_is_part_of(open_first):
    document = open_first(
        {
            "A.g": "parser grammar A;\na : b c X? ;",
            "B.g": "parser grammar B;\nimport A;\nb : Y ;",
            "C.g": "parser grammar C;\nc : Y ;",
            "T.g": "grammar T;\nimport B, C;\ns : a X ;",
        }
    )
    assert homes(document) == {"a": "A.g", "b": "B.g", "s": "T.g", "c": "C.g"}
    assert [finding.code for finding in document.findings] == ["first-follow-conflict"]


def test_a_g4_file_is_antlr4_without_any_other_sign(open_first):
    assert open_first({"T.g4": "grammar T;\ne : e 'x' | 'y' ;"}).grammar.notation.name == "antlr4"


def test_a_part_in_mavens_imports_folder_sees_the_grammar_above_it(tmp_path):
    (tmp_path / "imports").mkdir()
    (tmp_path / "Whole.g").write_text("grammar Whole;\nimport Part;\ntop : part ;\nword : 'w' ;\n")
    assert Document("parser grammar Part;\npart : word ;\n", tmp_path / "imports" / "Part.g").findings == []


def test_a_link_leads_to_the_files_beside_its_target(tmp_path):
    source, other = tmp_path / "source", tmp_path / "other"
    source.mkdir()
    other.mkdir()
    (source / "L.g4").write_text("lexer grammar L;\nID : [a-z]+ ;\n")
    (source / "P.g4").write_text("parser grammar P;\noptions { tokenVocab=L; }\ntop : ID ;\n")
    (other / "Words.g4").symlink_to(source / "L.g4")
    (other / "P.g4").symlink_to(source / "P.g4")
    lexer, parser = (Document((other / name).read_text(), other / name) for name in ("Words.g4", "P.g4"))
    assert (parser.findings, parser.grammar.path) == ([], other / "P.g4")
    files = sharing(lexer.grammar, "ID", load_from_disk).files
    assert [file.path.name for file in files] == ["Words.g4", "P.g4"]
