import pytest
from lsprotocol import types

LEXER = "lexer grammar L;\nID : LETTER+ ;\nfragment LETTER : 'a'..'z' ;\n"
PARSER = "parser grammar P;\noptions { tokenVocab = L; }\ns : ‸ID { use($ID.text); } ;\n"


def shown(file, ranges):
    """The text with each range in «»."""
    text = file.text
    for where in sorted(ranges, key=lambda where: -file.offset(where.start)):
        start, end = file.offset(where.start), file.offset(where.end)
        text = f"{text[:start]}«{text[start:end]}»{text[end:]}"
    return text


def unmarked(text):
    return text.replace("«", "").replace("»", "")


async def references(file, declarations=True):
    return await file.request(types.TEXT_DOCUMENT_REFERENCES, context=types.ReferenceContext(declarations))


@pytest.mark.parametrize(
    "text",
    [
        "S -> '😀' ‸A\n«A» -> a\n«A» -> b\n",
        "S -> aA‸'b | ε\nA -> a\n«A'» -> b\n",
        "<s> ::= <list ‸tail>\n«<list  tail>» ::= a\n",
        '%token «num»\ns = num‸ ( "+" s\nt = "x" ;\n',
        "%start ‸T\nS -> a\n«T» -> b\n",
        "%accept(‸T) b\nS -> T\n«T» -> b\n",
        "grammar T;\ns : e { f($‸e.v); } ;\n«e» : 'x' ;\n",
        "grammar T;\ns : ‸'+' ;\n«PLUS» : '+' ;\n",
        "class P extends Parser;\ne : A ;\nclass W extends TreeParser;\ns : ‸e ;\n«e» : A ;\n",
        "%token «N»\n%%\ns : ‸N ;\n",
        "start: ‸W\n«W»: /a+/\n",
        "parser P:\n  rule s: e {{ return ‸e }}\n  rule «e»: 'x'\n",
        "%start parse, ‸s;\n«s» : [ 'a' ]* ;\n",
    ],
)
async def test_definition(editor, text):
    file = editor.open(unmarked(text))
    links = await file.request(types.TEXT_DOCUMENT_DEFINITION)
    assert shown(file, [link.target_selection_range for link in links]) == text.replace("‸", "")


async def test_a_link_spans_the_clicked_symbol_and_the_whole_rule(editor):
    file = editor.open("S -> a‸Ab\nA -> a\n  | bA  # why\n")
    [link] = await file.request(types.TEXT_DOCUMENT_DEFINITION)
    assert (file.at(link.origin_selection_range), file.at(link.target_range)) == ("A", "A -> a\n  | bA")


async def test_a_plain_client_gets_locations(plain_editor):
    file = plain_editor.open("S -> ‸A\nA -> a\n")
    assert await file.request(types.TEXT_DOCUMENT_DEFINITION) == [
        types.Location(file.uri, types.Range(types.Position(1, 0), types.Position(1, 1)))
    ]


@pytest.mark.parametrize("text", ["S -> ‸a\n", "S -> A # ‸A\nA -> a\n", "S -‸> a\n", "‸"])
async def test_no_definition(editor, text):
    assert await editor.open(text).request(types.TEXT_DOCUMENT_DEFINITION) is None


@pytest.mark.parametrize(
    "text",
    [
        "%start «E'»\nE -> T «E′» # E'\n«‸E'» -> + T «E'» | \"E'\"\n",
        '%notation bnf\nS -> a «‸+» b | «"+"» c\n',
        "«S» -> a«‸S»b«S» | ε\n",
        "grammar T;\ntokens { «PLUS» = '+'; }\ns : «‸'+'» «PLUS» { f($«PLUS»); } -> ^(«PLUS») ;\n",
        "grammar T;\ns : («e»)=> «‸e» { e($«e».v); } | x=«e» -> «e» ;\n«e» : 'e' ;\n",
        "start: «‸x»~3\n«x»: /x/\n%ignore /y/\n",
    ],
)
async def test_references_and_highlights(editor, text):
    file = editor.open(unmarked(text))
    assert shown(file, [location.range for location in await references(file)]) == text.replace("‸", "")
    highlights = await file.request(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    assert shown(file, [highlight.range for highlight in highlights]) == text.replace("‸", "")


async def test_definitions_are_told_from_uses(editor):
    file = editor.open("S -> ‸A\nA -> a A\n")
    assert shown(file, [found.range for found in await references(file, False)]) == "S -> «A»\nA -> a «A»\n"
    kinds = [found.kind for found in await file.request(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)]
    assert [types.DocumentHighlightKind(kind).name for kind in kinds] == ["Read", "Write", "Read"]


async def test_across_files(editor, tmp_path):
    (tmp_path / "L.g").write_text(LEXER)
    (tmp_path / "W.g").write_text("tree grammar W;\noptions { tokenVocab = P; }\ns : ID ;\n")
    (tmp_path / "Other.g").write_text("grammar Other;\ns : ID ;\nID : 'x' ;\n")
    file = editor.open(PARSER, tmp_path / "P.g")
    [link] = await file.request(types.TEXT_DOCUMENT_DEFINITION)
    assert (link.target_uri, link.target_range.start.line) == ((tmp_path / "L.g").as_uri(), 1)
    assert [found.uri[-3:] for found in await references(file)] == ["P.g", "P.g", "L.g", "W.g"]

    lexer = editor.open("// unsaved\n" + LEXER.replace("ID", "‸ID"), tmp_path / "L.g")
    [link] = await file.request(types.TEXT_DOCUMENT_DEFINITION)
    assert lexer.at(link.target_range) == "ID : LETTER+ ;"
    assert sorted(found.uri[-3:] for found in await references(lexer)) == ["L.g", "P.g", "P.g", "W.g"]


async def test_references_reach_the_decisions(editor):
    file = editor.open("%left -\n%greedy -\nE -> E ‸- E | E E %prec - | n\n")
    assert len(await references(file)) == 4
