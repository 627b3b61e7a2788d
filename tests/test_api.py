import doctest

import pytest

import grammar_ls
from grammar_ls import FileError, analyze, check, fix
from tests.support.project import DOCS, example


def test_everything_listed_is_there():
    assert [getattr(grammar_ls, name).__name__ for name in grammar_ls.__all__] == grammar_ls.__all__
    assert not hasattr(grammar_ls, "Document")


def test_the_manual_is_true():
    failed, tried = doctest.testfile(str(DOCS / "python.md"), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_check_gives_places_and_explanations():
    [found] = check("S -> x A\nA -> a b | a c\n")
    assert (found.code, found.severity, found.rule, found.tokens) == ("first-first-conflict", "error", "A", ("a",))
    assert (found.line, found.column, found.end_line, found.end_column) == (2, 12, 2, 15)
    assert (found.example, found.ambiguous, found.k) == (("x", "a"), None, 2)


def test_strict_holds_another_tool_to_ll1():
    text = "grammar G;\ns : 'a' 'b' | 'a' 'c' ;\n"
    assert [[found.severity for found in check(text, strict=strict)] for strict in (False, True)] == [
        ["hint"],
        ["error"],
    ]


def test_a_path_is_read_with_its_settings_and_is_not_written(tmp_path):
    (tmp_path / "grammar-ls.toml").write_text('[severity]\nleft-recursion = "warning"\n')
    (path := tmp_path / "list.g").write_text("L -> L x | x\n", encoding="utf-16")
    before = path.read_bytes()
    assert [found.severity for found in check(path)] == ["warning"]
    assert fix(path).ll1
    assert path.read_bytes() == before


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FileError, match=r"none\.g: no such file"):
        analyze(tmp_path / "none.g")


def test_fix_says_what_remains():
    text = example("dangling-else")
    fixed = fix(text)
    assert (fixed.text, fixed.steps, fixed.ll1) == (text, (), False)
    assert [found.ambiguous is not None for found in fixed.remaining] == [True]


def test_settle_convert_and_compare():
    text = "E -> E + E | n\n"
    settled = grammar_ls.fix(text, settle=True)
    assert ("%left +" in settled.text, settled.remaining) == (True, ())
    assert grammar_ls.compare(text, grammar_ls.convert(text, "ebnf").text).proved
    found = grammar_ls.compare("E -> n", text)
    assert (found.differ, found.sentence, found.found_in, found.same_up_to) == (True, ("n", "+", "n"), "second", 2)


@pytest.mark.parametrize(
    "call",
    [
        grammar_ls.sentences,
        lambda text: grammar_ls.compare("S -> a", text),
        lambda text: grammar_ls.convert(text, "bnf"),
    ],
)
def test_a_grammar_that_cannot_be_read_has_no_language(call):
    with pytest.raises(ValueError, match=r"read|syntax"):
        call('a = ( "b" ;')
