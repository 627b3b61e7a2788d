import pytest

from grammar_ls.report.drawing import drawn
from tests.support.system import on_posix


@on_posix
@pytest.mark.parametrize(("path", "runs"), [(".", False), (":/nowhere", False), ("{}", True)])
def test_dot_is_taken_only_from_a_full_path(tmp_path, monkeypatch, path, runs):
    (tmp_path / "dot").write_text("#!/bin/sh\necho >ran\n")
    (tmp_path / "dot").chmod(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", path.format(tmp_path))
    drawn.__wrapped__("digraph {}")
    assert (tmp_path / "ran").exists() == runs
