import random

from lsprotocol import types

FULL, DELTA = types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA


def decoded(file, data):
    """Each token as its text and its kind."""
    legend = file.editor.capabilities.semantic_tokens_provider.legend
    found, line, column = [], 0, 0
    for down, right, length, kind, modifiers in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right + (0 if down else column)
        text = file.at(types.Range(types.Position(line, column), types.Position(line, column + length)))
        names = [name for bit, name in enumerate(legend.token_modifiers) if modifiers >> bit & 1]
        found.append(":".join([text, legend.token_types[kind], *names]))
    return " ".join(found)


def patched(data, edits):
    data = list(data)
    for edit in sorted(edits, key=lambda edit: -edit.start):
        data[edit.start : edit.start + edit.delete_count] = edit.data or ()
    return data


async def tokens(file):
    return decoded(file, (await file.request(FULL)).data)


async def test_they_show_how_a_compact_rule_is_split(editor):
    assert await tokens(editor.open("S → aSb | T\nT → c\nU → ε\n")) == (
        "S:function a:string S:function b:string T:function T:function c:string U:function:nullable"
    )


async def test_directives_groups_and_wide_characters(editor):
    file = editor.open("%start Ü\r\n%token num\r\n# Ü\r\nÜ → '😀' ( num | Ü )*\r\n")
    assert await tokens(file) == "Ü:function num:string Ü:function '😀':string num:string Ü:function"


async def test_a_range_has_only_its_own_tokens(editor):
    file = editor.open("One -> x Two\nTwo -> y ‸Three z\nThree -> w ‸| v\n")
    answer = await file.request(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE)
    assert decoded(file, answer.data) == "Three:function z:string Three:function w:string"


async def test_a_delta_has_only_the_edit_and_the_mentions_whose_kind_it_changes(editor):
    file = editor.open("Start -> Last x\n" + "".join(f"Rule{n} -> y\n" for n in range(200)) + "Last -> z\n")
    full = await file.request(FULL)
    file.replace("-> z", "-> z | ε")
    delta = await file.request(DELTA, previous_result_id=full.result_id)
    assert sum(len(edit.data) for edit in delta.edits) <= 5 * 7
    assert decoded(file, patched(full.data, delta.edits)).startswith("Start:function Last:function:nullable x")


async def test_an_unknown_earlier_answer_gets_a_full_one(editor):
    file = editor.open("S -> a\n")
    await file.request(FULL)
    assert decoded(file, (await file.request(DELTA, previous_result_id="gone")).data) == "S:function a:string"


async def test_deltas_add_up_to_a_fresh_answer(editor):
    rng = random.Random(1)
    file = editor.open("%start Top\nTop -> Aa Bb ; Aa -> x | ε ;\n# note\n\nBb -> ( Cc y )* ;\r\nCc -> 'é😀' Dd ;\n")
    pieces = ["", "", " ", "\n", " Dd ", "\nDd -> ε ;\n", " | ", ";", "'", "#", "Aa", "\n%token Cc\n", "("]
    answer = await file.request(FULL)
    data = list(answer.data)
    for _ in range(150):
        for _ in range(rng.choice([1, 2])):
            start = rng.randrange(len(file.text))
            end = min(start + rng.choice([0, 0, 1, 8]), len(file.text))
            if "\r" not in file.text[max(start - 1, 0) : end]:
                file.edit((start, end, rng.choice(pieces)))
                await file.diagnostics()
        answer = await file.request(DELTA, previous_result_id=answer.result_id)
        data = patched(data, answer.edits)
        fresh = editor.open(file.text)
        assert data == list((await fresh.request(FULL)).data), file.text
        fresh.close()
