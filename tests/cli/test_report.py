from grammar_ls.report import sections
from tests.support.commands import run
from tests.support.project import example


def test_the_page_is_written_or_printed_and_the_grammar_is_spared(tmp_path, monkeypatch):
    monkeypatch.setattr(sections, "drawn", lambda source: None)
    grammar, page = tmp_path / "else.g", tmp_path / "else.html"
    grammar.write_text(example("dangling-else"), "utf-8")
    assert run("report", grammar, "-o", page).exit_code == 0
    assert page.read_text("utf-8") == run("report", grammar).stdout_bytes.decode()
    assert "<title>else.g" in page.read_text("utf-8")
    for output, message in ((grammar, "would overwrite the grammar"), (tmp_path / "no" / "a.html", "a.html")):
        refused = run("report", grammar, "-o", output)
        assert (refused.exit_code, message in refused.stderr) == (2, True)
    assert grammar.read_text("utf-8") == example("dangling-else")
