from contextlib import nullcontext

import pytest
from lsprotocol import types

from tests.support.editor import capable, start_editor

DANGLING = "Stmt -> if c then Stmt Else | x\nElse -> else Stmt | ε\n"


async def test_a_conflict_has_its_range_and_related_places(editor):
    file = editor.open(DANGLING)
    [found] = await file.diagnostics()
    assert (found.code, found.severity, found.source) == ("first-follow-conflict", 1, "grammar-ls")
    assert found.message.startswith("dangling else, a FIRST/FOLLOW conflict in `Else`")
    assert file.at(found.range) == "else Stmt"
    assert file.at(found.related_information[0].location.range) == "ε"


async def test_an_edit_publishes_its_version(editor):
    file = editor.open("S -> a b | a c\n")
    assert await file.codes() == ["first-first-conflict"]
    file.replace("a c", "d c")
    assert await file.codes() == []


async def test_the_whole_text_can_be_replaced(editor):
    file = editor.open("S -> a\n")
    file.send([types.TextDocumentContentChangeWholeDocument("S -> S a | b\n")])
    assert await file.codes() == ["left-recursion"]


async def test_closing_clears(editor):
    file = editor.open("S -> a b | a c\n")
    assert await file.codes() == ["first-first-conflict"]
    file.close()
    assert await editor.until(
        lambda: next((p for p in editor.published if p.uri == file.uri and not p.diagnostics), None)
    )


async def test_an_unreachable_rule_is_faded(editor, plain_editor):
    text = "S -> a\nLost -> b\n"
    [found] = await editor.open(text).diagnostics()
    assert list(found.tags) == [types.DiagnosticTag.Unnecessary]
    [found] = await plain_editor.open(text).diagnostics()
    assert found.tags is None


async def test_the_last_diagnostic_counts_the_rest_and_errors_are_kept(editor):
    lost = "".join(f"Lost{number} -> b\n" for number in range(1_200))
    found = await editor.open(f"S -> Last\n{lost}Last -> a b | a c\n").diagnostics()
    assert len(found) == 1_001
    assert [diagnostic.code for diagnostic in found[-2:]] == ["first-first-conflict", "limit-exceeded"]
    assert found[-1].message.startswith("201 more findings not shown")


@pytest.mark.parametrize("unit", ["utf-8", "utf-16", "utf-32"])
async def test_positions_in_every_unit_and_line_end(editor, unit):
    async with nullcontext(editor) if unit == "utf-16" else start_editor(capable(unit)) as editor:
        assert editor.capabilities.position_encoding == unit
        for end in ("\n", "\r\n", "\r"):
            file = editor.open(f"# a\fb \u2028 😀{end}Satz → '😀' Ü{end}Ü → 'é😀' x | 'ß' y{end}")
            assert await file.codes() == []
            file.replace("'ß'", "'é😀'")
            [found] = await file.diagnostics()
            assert file.at(found.range) == "'é😀' y"
            assert file.at(found.related_information[0].location.range) == "'é😀' x"
