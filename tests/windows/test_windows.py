"""The command line, a generated parser and the server, on Python for Windows."""

import asyncio
import json
import os
from subprocess import PIPE, Popen

from lsprotocol import types

from tests.support.editor import start_editor


def test_this_is_windows_with_a_code_page(run):
    assert run("-c", "import sys; print(sys.platform, sys.stdout.encoding != 'utf-8')").stdout == b"win32 True\r\n"


def test_an_input_is_not_expanded(cli, tmp_path):
    (tmp_path / "regex.g").write_text("R -> r S\nS -> * | ~ | %OS% | ε\n".replace("%OS%", '"%OS%"'), "utf-8")
    for text in ("r*", "r %OS%"):
        result = cli("parse", "regex.g", text, "--format=json")
        assert json.loads(result.stdout)["accepted"], result.stdout


def test_paths_are_expanded(cli, tmp_path):
    for name in ("a.g", "b.g", "[a].g"):
        (tmp_path / name).write_text("S -> S a | a\n")
    (tmp_path / "input.txt").write_text("a a")

    def checked(pattern):
        return [finding["file"] for finding in json.loads(cli("check", pattern, "--format=json").stdout)]

    assert checked("?.g") == ["a.g", "b.g"]
    assert checked("[a].g") == ["[a].g"]
    assert cli("parse", "%STEM%.*", "--input", "in*.txt", STEM="b").returncode == 0
    assert b"*.g matches 3 files" in cli("analyze", "*.g").stderr


def test_text_is_utf8_and_json_is_ascii(cli):
    grammar = "É -> ü É | ε\n".encode()
    assert "ε" in cli("analyze", "-", input=grammar).stdout.decode()
    for command in (["analyze", "-"], ["table", "-"], ["parse", "-", "ü"]):
        output = cli(*command, "--format=json", input=grammar).stdout
        assert "É" in str(json.loads(output.decode("ascii")))


def test_fix_keeps_crlf(cli, tmp_path):
    (tmp_path / "a.g").write_bytes(b"E -> E + n | n\r\n")
    assert cli("fix", "a.g").returncode == 0
    text = (tmp_path / "a.g").read_bytes()
    assert text.count(b"\r\n") == text.count(b"\n") == 2


def test_a_generated_parser_on_code_page_streams(cli, run, tmp_path):
    (tmp_path / "a.g").write_text('S -> "λx" S | ε\n', "utf-8")
    assert cli("generate", "a.g", "-o", "parser.py").returncode == 0
    for result in (run("parser.py", "λx"), run("parser.py", input="λx".encode())):
        assert (result.returncode, result.stderr) == (0, b"")
        assert "λx" in result.stdout.decode()


def test_a_closed_pipe_ends_quietly(python, tmp_path):
    (tmp_path / "a.g").write_text("".join(f"R{n} -> t{n} R{(n + 1) % 3000} | u{n}\n" for n in range(3000)))
    reader = "p = Popen(sys.argv[1:], stdin=PIPE, stdout=PIPE); p.stdout.read(1); p.stdout.close(); sys.exit(p.wait())"
    code = f"import sys; from subprocess import *; sys.argv[1] = sys.executable; {reader}"
    command = [*python, "-c", code, "python", "-m", "grammar_ls", "analyze", "a.g"]
    with Popen(command, cwd=tmp_path, stdin=PIPE, stdout=PIPE, stderr=PIPE) as process:
        assert (process.communicate(timeout=120)[1], process.returncode) == (b"", 1)


def test_dot_in_the_working_folder_is_not_run(cli, tmp_path):
    (tmp_path / "dot.bat").write_text("echo > ran\n")
    assert b"</html>" in cli("report", "-", input=b"S -> a").stdout
    assert not (tmp_path / "ran").exists()


class WindowsFile:
    """A file as an editor on Windows names it. Wine shows the root folder as drive Z."""

    def __init__(self, path):
        self.path = path

    def as_uri(self):
        return self.path.as_uri() if os.name == "nt" else self.path.as_uri().replace("file://", "file:///z%3A")


async def test_a_server_round_trip(python, tmp_path):
    async with start_editor(command=[*python, "-m", "grammar_ls", "serve"]) as editor:
        (tmp_path / "grammar-ls.toml").write_text('severity.first-first-conflict = "warning"')
        file = editor.open("S -> do R\r\nR -> ‸w | w p\r\n", WindowsFile(tmp_path / "é a.g"))
        # The example comes from the worker process.
        [found] = await file.diagnostics(lambda found: "`do" in found[0].message)
        assert found.severity == types.DiagnosticSeverity.Warning
        actions = await file.request(types.TEXT_DOCUMENT_CODE_ACTION, context=types.CodeActionContext([]))
        editor.apply((await editor.request(types.CODE_ACTION_RESOLVE, actions[0])).edit)
        assert await file.codes() == []
        assert file.text.count("\r\n") == file.text.count("\n")

        slow = asyncio.ensure_future(editor.execute("grammar-ls.report", {"uri": file.uri}))
        assert (await editor.execute("grammar-ls.parse", {"uri": file.uri, "input": "do w p"}))["accepted"]
        assert "</html>" in (await slow)["html"]
