import asyncio

from tests.support.system import PATIENCE

WHOLE = "grammar Whole;\nimport Part;\nstart : 'a' 'b' | other ;\n"
FINE = "parser grammar Part;\nother : 'c' ;\n"
CLASHING = FINE.replace("'c'", "'a'")


def clashes(diagnostics):
    return [diagnostic.code for diagnostic in diagnostics] == ["first-first-conflict"]


def opened(editor, folder):
    (folder / "Whole.g").write_text(WHOLE)
    (folder / "Part.g").write_text(FINE)
    return editor.open(WHOLE, folder / "Whole.g")


async def test_an_importing_file_follows_an_unsaved_import_until_that_is_closed(editor, tmp_path):
    (tmp_path / "grammar-ls.toml").write_text("strict = true")
    whole = opened(editor, tmp_path)
    assert await whole.codes() == []
    part = editor.open(FINE, tmp_path / "Part.g")
    part.replace("'c'", "'a'")
    # The places that explain a conflict come from the worker, and a mere hint gets none.
    [found] = await whole.diagnostics(lambda found: clashes(found) and len(found[0].related_information) > 1)
    assert part.uri in [related.location.uri for related in found.related_information]
    part.close()
    await whole.diagnostics(lambda found: not found)


async def test_a_change_on_the_disk_is_seen_and_the_client_is_told_to_ask_again(editor, tmp_path):
    whole = opened(editor, tmp_path)
    assert await whole.codes() == []
    editor.refreshed.clear()
    (tmp_path / "Part.g").write_text(CLASHING + "\n")
    await whole.diagnostics(clashes)
    async with asyncio.timeout(PATIENCE):
        while set(editor.refreshed) != {"semanticTokens", "inlayHint", "codeLens"}:
            await asyncio.sleep(0.02)
