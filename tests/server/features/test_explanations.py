import pytest

DANGLING = "Stmt -> if Cond then Stmt Else | x\nElse -> else Stmt | ε\nCond -> yes\n"
EXAMPLE = "`if yes then if yes then x • else`"


def saying(phrase):
    return lambda found: bool(found) and phrase in found[0].message


def messages(file):
    """What each publication for this file said, with its version."""
    own = (params for params in file.editor.published if params.uri == file.uri)
    return [(params.version, " ".join(found.message for found in params.diagnostics)) for params in own]


async def test_an_explanation_comes_after_the_first_diagnostics(editor):
    file = editor.open(DANGLING)
    await file.diagnostics(saying(EXAMPLE))
    (_, first), (_, second) = messages(file)
    assert EXAMPLE not in first
    assert set(first.splitlines()) < set(second.splitlines())


async def test_it_stays_through_edits_that_leave_it_true(editor):
    file = editor.open(DANGLING)
    await file.diagnostics(saying(EXAMPLE))
    for old, new in [("Stmt", "# A note.\nStmt"), ("| x", "| x | y"), ("yes", "yes | yes_or no")]:
        file.replace(old, new)
        await file.diagnostics()
    assert all(EXAMPLE in message for version, message in messages(file) if version > 1)


@pytest.mark.parametrize("change", ["Cond -> no", "Cond -> yes\nyes -> no", "Cond -> no\n%notation ebnf"])
async def test_it_goes_with_the_edit_that_makes_it_false(editor, change):
    file = editor.open(DANGLING)
    await file.diagnostics(saying(EXAMPLE))
    file.replace("Cond -> yes", change)
    await file.diagnostics(saying("`if no then if no then x • else`"))
    assert not any("yes" in message for version, message in messages(file) if version > 1)


async def test_findings_with_one_message_keep_their_own_examples(editor):
    file = editor.open("top = one x* x two x* x ;\n")
    first, second = await file.diagnostics(saying("example"))
    assert "`one • x`" in first.message
    assert "`one x two • x`" in second.message


@pytest.mark.parametrize(
    ("text", "old", "new", "untrue"),
    [
        ("Top -> a b | a c\n", "a c", "a b c", "2 tokens"),
        ("Top -> a One | a Two\nOne -> b\nTwo -> c\n", "-> c", "-> c | b", "2 tokens"),
        ("Top -> x\nLost -> a b | a c\n", "x", "x Lost", "no input"),
        ("Top -> a b | a c\n", "Top", "New -> go Top\nTop", "`• a`"),
    ],
)
async def test_no_later_version_repeats_a_claim_that_may_be_untrue(editor, text, old, new, untrue):
    file = editor.open(text)
    await file.diagnostics(lambda found: any(untrue in diagnostic.message for diagnostic in found))
    file.replace(old, new)
    await file.diagnostics()
    assert untrue not in next(message for version, message in messages(file) if version > 1)


async def test_the_needed_lookahead_stays_while_no_existing_rule_changes(editor):
    file = editor.open("Top -> a b | a c\n")
    await file.diagnostics(saying("2 tokens"))
    for old, new in [("Top", "# A note.\nTop"), (" | ", "\n  | "), ("c\n", "c\nNew -> x\n")]:
        file.replace(old, new)
        await file.diagnostics()
    assert all("2 tokens" in message for version, message in messages(file) if version > 1)


async def test_a_lost_sentence_comes_after_the_first_diagnostics_and_goes_with_its_cause(editor):
    file = editor.open("%greedy id\nCall -> go Args id\nArgs -> id Args | ε\n")
    [found] = await file.diagnostics(saying("lost sentence"))
    assert (found.code, found.severity, file.at(found.range)) == ("lost-sentence", 2, "id")
    assert messages(file)[0] == (1, "")
    file.replace("Args id", "Args stop")
    assert await file.codes() == ["unused-directive"]


async def test_the_chain_comes_with_the_explanation_and_moves_with_the_text(editor):
    file = editor.open(DANGLING)
    await file.diagnostics(saying(EXAMPLE))
    file.replace("yes", "yes\n\n")
    [found] = await file.diagnostics()
    assert [file.at(related.location.range) for related in found.related_information] == ["ε", "Else"]
