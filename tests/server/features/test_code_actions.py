import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

RECURSIVE = "Sum -> ‸Sum + num | num\n"
HIDDEN = "Ref -> w | ‸Call\nCall -> w p\n"


async def actions(file, only=None):
    return await file.request(types.TEXT_DOCUMENT_CODE_ACTION, context=types.CodeActionContext([], only))


async def titled(file, title, only=None):
    return next(action for action in await actions(file, only) if action.title.startswith(title))


async def choose(file, action):
    resolved = await file.editor.request(types.CODE_ACTION_RESOLVE, action)
    file.editor.apply(resolved.edit)
    return resolved


async def test_a_rewrite_answers_its_diagnostic(editor):
    file = editor.open(RECURSIVE)
    [action] = [action for action in await actions(file) if action.title.startswith("Remove immediate")]
    assert (action.kind, [found.code for found in action.diagnostics]) == ("quickfix", ["left-recursion"])
    assert (await actions(file))[0].title == action.title
    await choose(file, action)
    assert await file.codes() == []


async def test_a_quick_fix(editor):
    file = editor.open("Program -> ‸Statment\nStatement -> x\n")
    await choose(file, await titled(file, "Change to"))
    assert file.text == "Program -> Statement\nStatement -> x\n"


@pytest.mark.parametrize("only", ["quickfix", "refactor", "refactor.rewrite"])
async def test_only_the_kinds_that_are_asked_for(editor, only):
    found = await actions(editor.open(RECURSIVE), [only])
    assert "Remove immediate left recursion from `Sum`" in [action.title for action in found]
    assert all(action.kind.startswith(only) for action in found)


async def test_no_action_runs_on_save(editor):
    assert list(await actions(editor.open(RECURSIVE), ["source.fixAll", "ref"])) == []


async def test_a_costly_action_gets_its_edits_when_it_is_chosen(editor):
    file = editor.open(HIDDEN)
    action = await titled(file, "Make LL(1)")
    assert action.edit is None
    editor.apply((await editor.request(types.CODE_ACTION_RESOLVE, action)).edit)
    assert await file.codes() == []


async def test_a_client_that_cannot_resolve_gets_the_edits_at_once(plain_editor):
    file = plain_editor.open(HIDDEN)
    assert all(action.edit and not action.disabled for action in await actions(file))
    plain_editor.apply((await titled(file, "Make LL(1)")).edit)
    assert await file.codes() == []


async def test_an_action_for_an_earlier_version_is_refused(editor):
    file = editor.open(HIDDEN)
    action = await titled(file, "Make LL(1)")
    file.replace("Ref", "\nRef")
    with pytest.raises(JsonRpcException, match="has changed"):
        await editor.request(types.CODE_ACTION_RESOLVE, action)


@pytest.mark.parametrize("text", [RECURSIVE, "Program -> ‸Statment\nStatement -> x\n"])
async def test_no_edit_is_listed_and_none_reaches_another_text(editor, tmp_path, text):
    file = editor.open(text, tmp_path / "a.g")
    listed = await actions(file)
    assert [action.title for action in listed if action.edit or action.command] == []
    # Opened again, it has the same version as before.
    file.close()
    editor.open("\n" + text, tmp_path / "a.g")
    for action in listed:
        with pytest.raises(JsonRpcException, match="has changed"):
            await editor.request(types.CODE_ACTION_RESOLVE, action)


async def test_extract_goes_on_to_rename(editor):
    file = editor.open("S -> '😀' ‸b c‸ d\n")
    command = (await choose(file, await titled(file, "Extract"))).command
    [argument] = command.arguments
    assert (command.command, argument["uri"]) == ("grammar-ls.rename", file.uri)
    found = await file.request(types.TEXT_DOCUMENT_PREPARE_RENAME, position=types.Position(**argument["position"]))
    assert found.placeholder == "S'"


async def test_a_chosen_action_that_finds_nothing_says_why(editor):
    file = editor.open("grammar G;\ns : A ‸t ;\nt : B {act();} ;\n")
    resolved = await editor.request(types.CODE_ACTION_RESOLVE, await titled(file, "Inline"))
    assert resolved.edit is None
    assert resolved.disabled.reason in editor.client.messages[-1].message


async def test_a_disabled_action_goes_only_to_a_client_that_shows_it(editor, plain_editor):
    text, title = "Loop -> ‸Loop x\n", "Remove immediate left recursion from `Loop`"
    assert (await titled(editor.open(text), title)).disabled.reason
    assert title not in [action.title for action in await actions(plain_editor.open(text))]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (RECURSIVE, "Remove immediate"),
        ("‸Sum -> Sum + num | num\n", "Remove immediate"),
        ("Top -> x y | ‸x y\n", "Remove"),
        ("‸Program -> go Statment Statment\nStatement -> x\n", "Change to"),
    ],
)
async def test_anywhere_on_the_line_the_mend_comes_first_and_ignoring_last(editor, text, first):
    titles = [action.title for action in await actions(editor.open(text))]
    assert titles[0].startswith(first), titles
    assert titles[-1].startswith("Ignore"), titles
    assert len(set(titles)) == len(titles)
