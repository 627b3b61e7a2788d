"""Finishing the job without a terminal."""

import re
import runpy

from playwright.sync_api import expect

from tests.editors.browser import IMAGES
from tests.support.generated import bracketed

DRAFT = """\
stmt -> if expr then stmt | if expr then stmt else stmt | id = expr
expr -> expr + expr | expr * expr | ( expr ) | id
"""


def test_a_first_draft_becomes_a_parser_by_preferred_fixes(code):
    code.open("first-draft.g", DRAFT)
    expect(code.status).to_contain_text("not LL(1)")
    code.choose("Grammar: Generate Parser", "Recursive descent")
    expect(code.toast("No parser was written")).to_contain_text("first quick fix")
    code.command("Notifications: Clear All Notifications")

    for _ in range(10):
        if "not LL(1)" not in code.status.inner_text():
            break
        code.take_first_fix()
    expect(code.status).to_contain_text("settled")
    expect(code.squiggles).to_have_count(0)

    code.choose("Grammar: Generate Parser", "Recursive descent")
    expect(code.beside).to_contain_text("A recursive-descent parser for first-draft.g")
    file = code.folder / "first_draft_parser.py"
    tree = runpy.run_path(file)["parse"]("id = id + id * id + id")
    assert bracketed(tree) == "[id = [[id + [id * id]] + id]]"

    file.write_text("# my own")
    for answer in ("Cancel", "Replace"):
        assert file.read_text() == "# my own"
        code.editor.locator(".view-lines").click()
        code.choose("Grammar: Generate Parser", "Recursive descent")
        code.page.locator(".monaco-dialog-box").get_by_role("button", name=answer).click()
    expect(code.beside).to_contain_text("A recursive-descent parser")


def test_a_new_grammar_parses_a_program_and_then_a_file(code, request):
    code.command("Grammar: New Grammar")
    expect(code.status).to_contain_text("settled")
    code.command("Grammar: Open Preview")
    page = code.webview
    expect(page.locator("#try")).to_be_in_viewport()
    page.locator("#try").fill("n = 2 * (3 + ;\nif (n < 9) print n;\nprint n n;")
    expect(page.locator("#input-verdict")).to_have_text("rejected: 2 errors")
    expect(page.locator("#input-marks mark")).to_have_text([";", "n"])
    if request.config.getoption("--screenshot"):
        code.page.screenshot(path=IMAGES / "preview.png")
    page.locator("#input-tree .rule-name", has_text="statement").nth(1).click()
    expect(code.position).to_contain_text("Ln 8,")

    (code.folder / "program.txt").write_text("print 1;\r\nprint 2;\r\n")
    page.locator("#choose-file").click()
    code.page.locator(".quick-input-list .label-name", has_text="program.txt").click()
    expect(page.locator("#input-verdict")).to_have_text("accepted")
    expect(page.locator("#try")).to_have_value("print 1;\nprint 2;\n")
    page.locator("#type-input").click()
    expect(page.locator("#try")).to_be_editable()

    page.locator("#choose-file").click()
    code.page.locator(".quick-input-list .label-name", has_text="program.txt").click()
    expect(page.locator("#input-file")).to_be_visible()
    code.editor.locator(".view-lines").click()
    code.pick(str(code.folder / "program.txt"), "program.txt")
    code.shows("print 2;")
    code.go(2, 8)
    code.keyboard.type("+")
    expect(page.locator("#input-errors")).to_contain_text("2:9")


def test_compare_sentences_and_convert(code):
    (code.folder / "other.g").write_text("List = item+ ;\n")
    code.open("compared.g", "List -> item List | item\n")
    expect(code.status).to_contain_text("1 rule")
    code.choose("Grammar: Compare Language with File…", "other.g")
    expect(code.beside).to_contain_text("proved equal")
    code.go(1, 25)
    code.keyboard.insert_text(" | ε")
    code.command("Grammar: Compare Language with Saved")
    expect(code.beside).to_contain_text("the edited text has the empty sentence")
    code.choose("Grammar: List Sentences", "The shortest")
    expect(code.beside).to_contain_text("item item item")
    code.choose("Grammar: Convert to BNF or EBNF", "EBNF")
    expect(code.beside).to_contain_text("List =")


def test_extract_goes_on_to_rename(code):
    code.open("extract.g", "S -> begin x y end\n")
    expect(code.status).to_contain_text("1 rule")
    code.apply(1, 12, "Extract into", selected=3)
    box = code.page.locator(".rename-input")
    box.fill("Body")
    box.press("Enter")
    code.shows("S -> begin Body end")
    code.shows("Body -> x y")


def test_quotes_do_not_close_themselves_in_a_pattern(code):
    code.open("quotes.g", "S -> text\n")
    expect(code.status).to_contain_text("1 rule")
    code.go(2, 1)
    line = '%token text /"[^"]*"/'
    code.keyboard.type(line, delay=30)
    expect(code.editor.locator(".view-line", has_text="%token")).to_have_text(line)


def test_a_code_links_to_its_explanation(code):
    code.open("link.g", "S -> S a | b\n")
    expect(code.squiggles).to_have_count(1)
    code.hover(1, 6, "left-recursion").locator(".code-link").click()
    expect(code.webview.get_by_role("heading", name=re.compile("^left-recursion"))).to_be_in_viewport()
