from lsprotocol import types

GRAMMAR = "Stmt -> if Stmt Else | ( x | y ) z\nElse -> else Stmt | ε\n"


async def hinted(file):
    text = file.text
    for hint in reversed(await file.request(types.TEXT_DOCUMENT_INLAY_HINT)):
        at = file.offset(hint.position)
        text = f"{text[:at]} {hint.label}{text[at:]}"
    return text


def with_hints(editor, folder, text):
    (folder / "grammar-ls.toml").write_text("hints = true\n")
    return editor.open(text, folder / "hinted.g")


async def test_they_are_off_by_default(editor):
    assert await hinted(editor.open(GRAMMAR)) == GRAMMAR


async def test_each_alternative_shows_what_it_predicts(editor, tmp_path):
    assert await hinted(with_hints(editor, tmp_path, GRAMMAR)) == (
        "Stmt -> if Stmt Else { if } | ( x { x } | y { y } ) z { x y }\nElse -> else Stmt { else } | ε { else $ }\n"
    )


async def test_only_the_range_is_served_and_a_long_set_keeps_what_clashes(editor, tmp_path):
    file = with_hints(editor, tmp_path, "‸Top -> Many | t9‸\nMany -> " + " | ".join(f"t{n}" for n in range(10)))
    assert (await hinted(file)).startswith("Top -> Many { t0 t1 t2 t3 t9 +5 } | t9 { t9 }\nMany -> t0 | t1 |")
