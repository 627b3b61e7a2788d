import json
import re
import zipfile

import pytest
from playwright.sync_api import expect

from tests.editors.browser import IMAGES
from tests.editors.vscode.workbench import VSIX
from tests.support.project import PROJECT

DANGLING_ELSE = "Stmt -> if cond then Stmt Else | print\nElse -> else Stmt | ε\n"
EXAMPLE = "if cond then if cond then print • else"


def test_the_bundle_is_pure_python():
    with zipfile.ZipFile(VSIX) as archive:
        names = archive.namelist()
        assert not [name for name in names if re.search(r"\.(so|pyd|dll|dylib|exe|pyc)$", name)]
        assert not [name for name in names if str(PROJECT).encode() in archive.read(name)]
    assert any(re.search(r"pygls-.*\.dist-info/METADATA$", name) for name in names)


def test_the_bundle_has_the_pictures_of_the_walkthrough():
    with zipfile.ZipFile(VSIX) as archive:
        [walkthrough] = json.loads(archive.read("extension/package.json"))["contributes"]["walkthroughs"]
        pictures = {f"extension/{step['media']['image']}" for step in walkthrough["steps"] if "image" in step["media"]}
        assert pictures
        assert pictures <= set(archive.namelist())


def test_squiggle_hover_and_quick_fix(code):
    code.open("sums.g", "Sum -> Sum + num | num\n")
    expect(code.squiggles).to_have_count(1)
    expect(code.status).to_contain_text("BNF · 1 rule · not LL(1)")
    expect(code.hover(1, 2, "FIRST")).to_contain_text("FOLLOW")
    code.apply(1, 9, "Remove immediate left recursion")
    code.shows("| ε")
    expect(code.squiggles).to_have_count(0)
    expect(code.status).to_contain_text("2 rules · LL(1)")


def test_a_conflict_has_an_example(code, request):
    code.open("statements.g", DANGLING_ELSE)
    expect(code.squiggles).to_have_count(1)
    expect(code.editor.locator(".codelens-decoration")).to_have_text("BNF · 2 rules · not LL(1): 1 conflict")
    hover = code.hover(2, 10, EXAMPLE)
    for part in ("help:", "first-follow-conflict", "can follow"):
        expect(hover.get_by_text(part).first).to_be_in_viewport()
    if request.config.getoption("--screenshot"):
        code.photograph(hover, IMAGES / "conflict.png")


def test_make_ll1(code):
    code.open("calls.g", "Ref -> w | Call\nCall -> w p\n")
    expect(code.squiggles).to_have_count(1)
    code.apply(1, 8, re.compile(r"Make .*LL\(1\)"))
    expect(code.status).to_contain_text("· LL(1)")
    expect(code.squiggles).to_have_count(0)


def test_an_untitled_buffer(code):
    code.command("File: New Untitled Text File")
    expect(code.editor.locator(".tab.active")).to_contain_text("Untitled")
    code.command("Change Language Mode")
    code.page.get_by_placeholder("Select Language Mode").fill("Grammar")
    code.page.locator(".quick-input-list .monaco-list-row", has_text="(grammar)").click()
    code.editor.locator(".view-lines").click()
    code.keyboard.insert_text("S -> S a | b")
    expect(code.squiggles).to_have_count(1)
    expect(code.status).to_contain_text("not LL(1)")


def test_comments_follow_the_file(code):
    for name, first, sign in (("hash.g", "# Hello", "#"), ("slashes.g", "grammar G;", "//")):
        code.open(name, f"{first}\ns : 'a' ;\n")
        expect(code.status).to_contain_text("ANTLR" if sign == "//" else "BNF")
        code.go(2, 1)
        code.keyboard.press("Control+/")
        code.shows(f"{sign} s :")


def test_the_lens_opens_a_trace(code):
    code.open("trace.g", "L -> item L | ε\n%accept item item\n")
    code.editor.locator(".codelens-decoration a", has_text=re.compile("trace", re.I)).click()
    expect(code.page.locator(".editor-group-container").last.locator(".view-lines")).to_contain_text("item item $")


def test_preview(code):
    code.open("preview.g", "List -> Item List | ε\nItem -> apple\n")
    expect(code.status).to_contain_text("2 rules")
    earlier = len(code.requests)
    code.command("Grammar: Open Preview")
    page = code.webview
    expect(page.locator("#rules .rule")).to_have_count(2)

    page.locator("#try").fill("apple pear")
    expect(page.locator("#outcome")).to_contain_text(re.compile("rejected", re.I))

    code.editor.locator(".view-lines").click()
    code.go(2, 14)
    code.keyboard.insert_text(" | Fruit\nFruit -> pear")
    expect(page.locator("#rules .rule")).to_have_count(3)
    expect(page.locator("#outcome")).to_contain_text(re.compile("accepted", re.I))
    expect(page.locator("#try")).to_have_value("apple pear")

    page.locator("#rules .rule").nth(1).locator("[data-range]").first.click()
    expect(code.position).to_contain_text("Ln 2, Col 5 (4 selected)")
    expect(code.editor.locator(".monaco-editor.focused")).to_be_visible()

    code.keyboard.insert_text("Item -> Item\nItem")
    expect(page.locator("#verdict")).to_contain_text("1 left-recursive rule")
    editor_colour = code.editor.locator(".monaco-editor").first.evaluate("e => getComputedStyle(e).backgroundColor")
    expect(page.locator("body")).to_have_css("background-color", editor_colour)

    assert all(frame.url.startswith((code.address, "about:")) for frame in code.page.frames)
    assert [url for url in code.requests[earlier:] if not url.startswith((code.address, "blob:", "data:"))] == []


@pytest.fixture
def configure(home):
    file = home / "data" / "Machine" / "settings.json"
    yield lambda settings: file.write_text(json.dumps(settings))
    file.write_text("{}")


def test_settings_apply_at_once_and_the_projects_file_wins(code, configure):
    (code.folder / "lax").mkdir()
    (code.folder / "lax" / "grammar-ls.toml").write_text("strict = true\n")
    code.open("lax/G.g", "grammar G;\ns : 'a' 'b' | 'a' 'c' ;\n")
    expect(code.squiggles).to_have_count(1)
    configure({"grammar-ls.strict": False, "grammar-ls.severity": {"first-first-conflict": "warning"}})
    expect(code.editor.locator(".squiggly-warning")).to_have_count(1)
    expect(code.page.locator(".notification-toast")).to_have_count(0)


def test_without_python_it_says_so_and_recovers(code, configure):
    code.open("python.g", "S -> S a | a\n")
    expect(code.squiggles).to_have_count(1)
    configure({"grammar-ls.python": "/no/such/python"})
    toast = code.page.locator(".notification-toast", has_text="needs Python 3.11 or newer")
    expect(toast.get_by_role("button", name="Open Setting")).to_be_visible()
    expect(code.status).to_contain_text("not running")
    expect(code.squiggles).to_have_count(0)
    configure({})
    expect(code.status).to_contain_text("not LL(1)")
    code.command("Notifications: Clear All Notifications")


def test_the_workspace_chooses_no_program_and_shadows_no_module(code, home):
    code.open("shadow.g", DANGLING_ELSE)
    code.command("Grammar: Restart Server")
    # The example comes from the worker process.
    code.hover(2, 10, EXAMPLE)
    assert not (home / "ran").exists()
    code.command("Grammar: Show Log")
    expect(code.page.locator(".part.panel .view-lines")).to_contain_text("is Python 3.")
    code.command("View: Toggle Panel Visibility")
