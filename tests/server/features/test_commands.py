import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

LIST = "L -> old L | ε\nM -> m\n%accept item item\n%reject m\n%accept(M) m\n"


@pytest.fixture
def run(editor):
    """Runs a command on text that has been edited since it was opened."""
    file = editor.open(LIST)
    file.replace("old", "item")
    return lambda name, **fields: editor.execute(f"grammar-ls.{name}", {"uri": file.uri, **fields})


async def test_the_commands_are_offered(editor):
    offered = editor.capabilities.execute_command_provider.commands
    assert {"grammar-ls.table", "grammar-ls.parse", "grammar-ls.report"} <= set(offered)


async def test_table(run):
    assert "1  L → item L  item" in (await run("table"))["text"]
    assert (await run("table", method="lalr"))["text"].endswith("LALR(1) table · 4 states · no conflicts")
    assert await run("table", method=None) == await run("table", method="ll1")


async def test_parse(run):
    good, bad = await run("parse", input="item item"), await run("parse", input="item m")
    assert (good["accepted"], bad["accepted"]) == (True, False)
    assert "item item $" in good["text"]
    assert "└─ L" in good["text"]
    assert "`m`" in bad["text"]
    assert (await run("parse", input="m", start="M"))["accepted"]
    assert (await run("parse", input=""))["accepted"]


async def test_report(run):
    page = (await run("report"))["html"]
    assert "L → item L" in page
    assert "data-range=" not in page
    embedded = (await run("report", input="item item item", embedded=True))["html"]
    assert '"title":"item item item"' in embedded
    assert 'data-range="0 5 0 11"' in embedded


@pytest.mark.parametrize(
    ("name", "fields", "message"),
    [
        ("table", {"method": "ll2"}, "`method` must be one of ll1, lr0, slr, lalr, lr1"),
        ("table", {"kind": "lr0"}, "has no field `kind`, only uri, method"),
        ("generate", {"style": "lr"}, "`style` must be one of descent, table"),
        ("convert", {"to": "yacc"}, "`to` must be one of bnf, ebnf"),
        ("sentences", {"count": True}, "`count` must be a whole number"),
        ("parse", {}, "`input` must be a string"),
        ("parse", {"input": 7}, "`input` must be a string"),
        ("report", {"embedded": "yes"}, "`embedded` must be true or false"),
        ("report", {"uri": "untitled:closed"}, "is not open"),
    ],
)
async def test_a_wrong_argument_is_named(run, name, fields, message):
    with pytest.raises(JsonRpcInvalidParams, match=message):
        await run(name, **fields)


async def test_what_cannot_run_says_why(editor, run):
    with pytest.raises(JsonRpcException, match="`Nope`"):
        await run("parse", input="m", start="Nope")
    file = editor.open("G28 X0 Y0\nG1 X10 Y10 F3000\nM104 S200\n")
    with pytest.raises(JsonRpcException, match="G-code"):
        await editor.execute("grammar-ls.report", {"uri": file.uri})


async def test_a_table_of_broken_text_says_so(editor):
    file = editor.open("%notation ebnf\nS = a B ;\nB = ( b ;\n")
    assert (await editor.execute("grammar-ls.table", {"uri": file.uri}))["text"].startswith("Some text could not be")


async def traces(file):
    lenses = await file.request(types.TEXT_DOCUMENT_CODE_LENS)
    return [(lens.range.start.line, [*lens.command.arguments]) for lens in lenses if lens.command.title == "Show trace"]


async def test_each_accept_line_has_a_lens_if_the_client_can_show_a_trace(editor, plain_editor):
    assert await traces(plain_editor.open(LIST)) == []
    file = editor.open(LIST)
    assert await traces(file) == [
        (2, [{"uri": file.uri, "input": "item item"}]),
        (4, [{"uri": file.uri, "input": "m", "start": "M"}]),
    ]


async def test_a_parse_has_its_trace_last(run):
    text = (await run("parse", input="item"))["text"]
    assert text.startswith("accepted")
    assert text.index("└─ L") < text.index("\nTrace\n") < text.index("item $")


async def test_generate(editor, run):
    module = {"__name__": __name__}
    exec((await run("generate", recover=True))["text"], module)
    assert module["parse"]("item").children[0].text == "item"
    assert "parse_with_errors" in module
    assert "table-driven" in (await run("generate", style="table"))["text"]
    file = editor.open("S -> a E\nE -> E + n | n\n")
    with pytest.raises(JsonRpcException, match=r"No parser was written: .* first quick fix in `E`"):
        await editor.execute("grammar-ls.generate", {"uri": file.uri})


async def test_compare_with_the_saved_version_and_with_other_grammars(editor, tmp_path):
    for name in ("a.g", "b.g"):
        (tmp_path / name).write_text("S -> a S | a\n")
    file = editor.open("S = a+ ;\n", tmp_path / "a.g")

    async def compare(other=None):
        return await editor.execute("grammar-ls.compare", {"uri": file.uri, "other": other})

    assert "proved equal" in (await compare())["text"]
    assert not (await compare((tmp_path / "b.g").as_uri()))["differ"]
    unsaved = editor.open("S -> a\n", tmp_path / "b.g")
    assert "a.g has this sentence, and b.g does not:\n\n    a a" in (await compare(unsaved.uri))["text"]
    untitled = editor.open("S -> b\n")
    assert (await compare(untitled.uri))["differ"]
    with pytest.raises(JsonRpcException, match=r"gone\.g: no such file"):
        await compare((tmp_path / "gone.g").as_uri())
    with pytest.raises(JsonRpcException, match="no saved version"):
        await editor.execute("grammar-ls.compare", {"uri": untitled.uri})


async def test_sentences_and_convert(run):
    assert (await run("sentences", count=3))["text"] == "ε\nitem\nitem item"
    assert (await run("sentences", start="M", cover=True))["text"] == "m"
    assert "L =" in (await run("convert", to="ebnf"))["text"]
