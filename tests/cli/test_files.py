from click.testing import CliRunner

from grammar_ls.cli import main


def test_the_help_of_a_refusal_has_its_own_line():
    result = CliRunner().invoke(main, ["sentences", "-"], input="G28 X0 Y0\nG1 X10 Y10 F3000\nM104 S200\n")
    assert result.exit_code == 2
    assert [line.split(":")[0] for line in result.stderr.splitlines()] == ["Error", "help"]
