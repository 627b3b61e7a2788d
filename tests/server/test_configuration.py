import sys

from lsprotocol import types

from tests.support.editor import start_editor

LOST = "S -> a\nB -> b\n"
ERROR, WARNING, INFORMATION, HINT = range(1, 5)
WATCHFUL = [sys.executable, "-c", "from grammar_ls.server import main; main._POLL_SECONDS = 0.05; main.serve()"]
"""A server that looks at the disk more often than once a second."""


def lost_is(level):
    return {"severity": {"unreachable-rule": level}}


async def shows(file, *severities):
    await file.diagnostics(lambda found: tuple(diagnostic.severity for diagnostic in found) == severities)


def changed(editor, settings):
    editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(settings))


def told(editor):
    return [shown.message for shown in editor.client.messages]


async def test_the_editor_is_asked_and_the_file_wins(tmp_path):
    configuration = lost_is("hint") | {"python": "python3", "encoding": "", "hints": None}
    async with start_editor(configuration=configuration, root=tmp_path, command=WATCHFUL) as editor:
        file, untitled = editor.open(LOST, tmp_path / "sub" / "x.g"), editor.open(LOST)
        await shows(file, HINT)

        editor.client.set_configuration(lost_is("information"), section="grammar-ls", scope_uri=file.uri)
        changed(editor, None)
        await shows(file, INFORMATION)
        await shows(untitled, HINT)

        toml = tmp_path / "grammar-ls.toml"
        toml.write_text('severity.unreachable-rule = "error"')
        await shows(file, ERROR)
        await shows(untitled, ERROR)
        assert told(editor) == []

        toml.write_text('stict = true\nseverity.unreachable-rule = "off"')
        await shows(file)
        assert told(editor) == [f"grammar-ls: {toml}: unknown setting `stict`; did you mean `strict`?"]

        toml.unlink()
        await shows(file, INFORMATION)


async def test_an_editor_that_cannot_be_asked_sends_its_settings():
    async with start_editor({}, options=lost_is("error")) as editor:
        file, antlr = editor.open(LOST), editor.open("grammar G;\ns : 'a' 'b' | 'a' 'c' ;\n")
        await shows(file, ERROR)
        await shows(antlr, HINT)

        changed(editor, {"grammar-ls": {"strict": True, "severity": [], "hint": True}, "other": 1})
        await shows(antlr, ERROR)
        await shows(file, ERROR)
        assert told(editor) == ["grammar-ls: the editor's settings: unknown setting `hint`; did you mean `hints`?"]

        changed(editor, {"grammar-ls": 3})
        await shows(antlr, HINT)
        assert told(editor)[-1].endswith("the section `grammar-ls` must be an object")


async def test_sent_settings_need_no_section_and_outlast_an_empty_answer():
    async with start_editor(configuration={}) as editor:
        file = editor.open(LOST)
        changed(editor, lost_is("hint"))
        await shows(file, HINT)

        changed(editor, {"grammar_ls": lost_is("error"), "other": 1})
        await shows(file, WARNING)
        assert told(editor) == [
            "grammar-ls: the editor's settings: unknown section `grammar_ls`; did you mean `grammar-ls`?"
        ]


async def test_workspace_folders_come_and_go(editor, tmp_path):
    (tmp_path / "grammar-ls.toml").write_text('severity.unreachable-rule = "error"')
    (tmp_path / "other.g").write_text("Faraway -> x\n")
    file, folder = editor.open(LOST), types.WorkspaceFolder(tmp_path.as_uri(), "folder")
    for added, removed, severity, names in ([folder], [], ERROR, ["Faraway"]), ([], [folder], WARNING, []):
        event = types.WorkspaceFoldersChangeEvent(added, removed)
        editor.client.workspace_did_change_workspace_folders(types.DidChangeWorkspaceFoldersParams(event))
        found = await editor.request(types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams("Faraway"))
        assert [symbol.name for symbol in found] == names
        await shows(file, severity)
