import pytest
from lsprotocol import types

DANGLING = "Stmt -> if c then Stmt Else | x\n# The tail.\nElse -> else Stmt | ε\n"
LISTS = 'list = "[" ( item { "," item } )? "]" ;\nitem = ( num | num "." )+ | list ;\n'


async def hovered(file):
    answer = await file.request(types.TEXT_DOCUMENT_HOVER)
    return answer and answer.contents.value


def marked(text, before):
    return text.replace(before, f"‸{before}", 1)


async def test_a_rule(editor):
    file = editor.open(marked(DANGLING, "Else |"))
    answer = await file.request(types.TEXT_DOCUMENT_HOVER)
    assert (answer.contents.kind, file.at(answer.range)) == ("markdown", "Else")
    assert answer.contents.value == (
        "```grammar\n# The tail.\nElse -> else Stmt | ε\n```\n\n"
        "- Nullable: yes\n- FIRST: `else` `ε`\n- FOLLOW: `else` `$`\n- Shortest sentence: `ε`\n\n"
        "PREDICT, the next tokens that choose each way:\n\n"
        "- (1) `else Stmt` on **`else`** — clashes\n"
        "- (2) `ε` on **`else`** `$` — clashes on **`else`**"
    )


async def test_plain_text_has_no_markup(plain_editor):
    answer = await plain_editor.open(marked(DANGLING, "Else |")).request(types.TEXT_DOCUMENT_HOVER)
    assert answer.contents.kind == "plaintext"
    assert "(2) “ε” on else $ — clashes on else" in answer.contents.value
    assert not set("`*") & set(answer.contents.value)


@pytest.mark.parametrize(
    ("text", "part", "said"),
    [
        (marked(DANGLING, "| x"), "| x", ["Alternative 2 of `Stmt`: `x`", "PREDICT: `x`"]),
        (marked(DANGLING, "ε"), "| ε", ["Nullable: yes", "FOLLOW of `Else`: `else` `$`", "PREDICT: **`else`** `$`"]),
        ("Opt -> some ‸|\n", "|", ["Alternative 2 of `Opt`: `ε`", "PREDICT: `$`"]),
        (marked(LISTS, "{"), '{ "," item }', ["The loop", 'go round on `","`', 'leave on `"]"`']),
        (marked(LISTS, "?"), '( item { "," item } )?', ['take it on `"["` `num`', 'skip it on `"]"`']),
        (marked(LISTS, "+"), '( num | num "." )+', ["Nullable: no", "go round on `num`", "(1) `num` on **`num`**"]),
        (marked(LISTS, '| num "'), '| num "."', ['Alternative 2 of `( num | num "." )+`']),
        (marked(LISTS, '"["'), '"["', ['`"["` is a terminal', "It can begin `list` and `item`."]),
        (marked(DANGLING, "then"), "then", ["No rule can begin with it."]),
        ("%token ‸num /[0-9]+/\nSum -> num\n", "num", ["a terminal that matches `[0-9]+`", "It can begin `Sum`."]),
        ("S → a‸Sb | c\n", "S", ["Shortest sentence: `c`"]),
        ("Loop‸ -> x Loop\n", "Loop", ["It derives no sentence."]),
        ("‸Half -> x 'y\n", "Half", ["Half -> x 'y", "Some text cannot be read"]),
        ("‸Two -> x\nTwo -> y\n", "Two", ["Two -> x\nTwo -> y", "(2) `y` on `y`"]),
    ],
)
async def test_parts_and_terminals(editor, text, part, said):
    file = editor.open(text)
    answer = await file.request(types.TEXT_DOCUMENT_HOVER)
    assert file.at(answer.range) == part
    assert [phrase for phrase in said if phrase not in answer.contents.value] == [], answer.contents.value


@pytest.mark.parametrize(
    "text",
    ["‸", "Top -> x # a ‸Top\n  | y\n", "Top -> x\n\n‸\n", "<top> -> ‸<missing>\n", "grammar G;\ns : A {‸s();} B ;\n"],
)
async def test_nothing_is_said_about_comments_code_or_space(editor, text):
    assert await hovered(editor.open(text)) is None


async def test_long_sets_are_shortened_but_keep_what_clashes(editor):
    many = " | ".join(f"t{number}" for number in range(100, 200))
    text = await hovered(editor.open(f"‸Top -> Many | t199 x\nMany -> {many}\n"))
    assert "`t118` **`t199`** and 80 more — clashes on **`t199`**" in text
    assert "and 88 more alternatives" in await hovered(editor.open(f"‸Many -> {many}\n"))


async def test_text_cannot_break_out_of_its_code(editor):
    text = await hovered(editor.open("# ``` <img>\n‸Top -> '`<b>`'\n"))
    assert "````grammar\n# ``` <img>\n" in text
    assert "FIRST: ``'`<b>`'``" in text


async def test_an_imported_rule_names_its_file(editor, tmp_path):
    (tmp_path / "Part.g").write_text("parser grammar Part;\nother : 'c' ;\n")
    text = await hovered(editor.open("grammar Whole;\nimport Part;\nstart : ‸other ;\n", tmp_path / "Whole.g"))
    assert "other : 'c' ;\n```\n\nFrom `Part.g`." in text


async def test_a_conflict_has_what_its_diagnostic_lacks_and_nothing_that_it_says(editor):
    file = editor.open(marked(DANGLING, "else"))
    [diagnostic] = await file.diagnostics(lambda found: "ambiguous" in found[0].message)
    text = await hovered(file)
    assert "Why `else ∈ FOLLOW(Else)`:" in text
    assert "ambiguous" not in text
    assert [line for line in diagnostic.message.splitlines() if line in text] == []
    assert text.endswith("`else` is a terminal.")


async def test_of_nested_conflicts_the_inner_one_is_explained(editor):
    file = editor.open('top = ( "a" ‸"b"* end )* "a" ;\nend = last ;\nlast = "b" ;\n')
    await file.diagnostics(lambda found: all("example" in diagnostic.message for diagnostic in found))
    text = await hovered(file)
    assert text.count("Why") == 1
    assert '`"b" ∈ FOLLOW("b"*)`' in text


async def test_a_sample_has_its_tree_or_the_reason_for_none(editor):
    grammar = "List -> List item | item\n"
    assert await hovered(editor.open(f"{grammar}%acc‸ept item item\n")) == (
        "Accepted:\n\n```text\nList\n├─ List\n│  └─ item\n└─ item\n```"
    )
    assert "Rejected at token 2" in await hovered(editor.open(f"{grammar}%reject item ‸nope\n"))
    assert await hovered(editor.open(f"{grammar}%accept item ‸nope\n")) is None
    assert "FIRST" in await hovered(editor.open(f"{grammar}%accept(‸List) item\n"))


async def test_an_ambiguous_left_recursion_leaves_room_for_its_diagnostic(plain_editor):
    file = plain_editor.open("Sum -> ‸Sum + Sum | n\n")
    await file.diagnostics(lambda found: "ambiguous" in found[0].message)
    assert await hovered(file) == "The rule Sum\n\n- Nullable: no\n- FIRST: n\n- FOLLOW: + $"


OPERATORS = "%left + -\n%right ^\n%left NEG\nE -> E + E | E - E | E ^ E | - E %prec NEG | n\n"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("%greedy else\n" + marked(DANGLING, "else"), "The conflict on `else` is settled by `%greedy else`"),
        ("%greedy else\n" + marked(DANGLING, "Else |"), "is settled by `%greedy else`: the parser goes on."),
        ("%backtrack S\nS -> a b | ‸a c\n", "The conflict on `a` is settled by `%backtrack S`"),
        (marked(OPERATORS, "E ->"), "The left recursion is settled by precedence."),
        (marked(OPERATORS, "^ E"), "level 2 of 3, and groups to the right. It binds tighter than `+` and looser than"),
        (marked(OPERATORS, "NEG |"), "`NEG` is a name for `%prec`. It has precedence level 3 of 3"),
        (marked(OPERATORS, "%right"), "`%right`: "),
        ('%lexical n\ns = ‸n ;\nn = d { d } ;\nd = "0".."9" ;\n', "`n` is a token that the scanner reads."),
        ('%lexical n\ns = n ;\nn = ‸d { d } ;\nd = "0".."9" ;\n', "`d` spells a part of a token"),
    ],
)
async def test_decisions_and_token_rules(editor, text, said):
    assert said in await hovered(editor.open(text))
