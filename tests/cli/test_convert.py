from tests.support.commands import run


def test_it_writes_the_file_and_says_what_it_drops(tmp_path):
    source, target = tmp_path / "list.y", tmp_path / "list.g"
    source.write_text("%%\nlist : list 'x' { add(); } | 'x' ;\n")
    result = run("convert", source, "--to", "ebnf", "-o", target)
    assert (result.exit_code, result.stdout, result.stderr) == (0, "", f"{source}: dropped 1 action\n")
    assert target.read_text() == '%notation ebnf\n\nlist = "x"+ ;\n'


def test_a_broken_grammar_is_refused():
    result = run("convert", "-", "--to", "bnf", input='a = ( "+" ;')
    assert (result.exit_code, result.stdout) == (2, "")
    assert "syntax errors" in result.stderr
