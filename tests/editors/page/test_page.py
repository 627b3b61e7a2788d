"""The report in real Chromium."""

import pytest
from playwright.sync_api import expect

from tests.benchmarks.grammars import generate
from tests.editors.browser import IMAGES
from tests.support.project import example


def state(page):
    """The stack, the current token, the action, and the table cell that it comes from."""
    stack, token, action, cell = (
        " ".join(page.locator(selector).all_text_contents())
        for selector in ("#stack li", "#tokens .current", "#action", "#cell td.current")
    )
    return stack, token, " ".join(action.split()), cell


def tree(page):
    return " ".join(page.locator("#tree g:not(.unborn) text:first-of-type").all_text_contents())


def test_the_predictive_parser_step_by_step(report):
    page = report(example("factored"))
    seen = []
    for _ in range(10):
        seen.append(state(page))
        page.click("#next", force=True)  # It does nothing at the last step.
    assert seen == [
        ("E $", "int", "expand by 1: E → T X", "1"),
        ("T X $", "int", "expand by 5: T → int Y", "5"),
        ("int Y X $", "int", "match int", ""),
        ("Y X $", "*", "expand by 6: Y → * T", "6"),
        ("* T X $", "*", "match *", ""),
        ("T X $", "int", "expand by 5: T → int Y", "5"),
        ("int Y X $", "int", "match int", ""),
        ("Y X $", "$", "expand by 7: Y → ε", "7"),
        ("X $", "$", "expand by 3: X → ε", "3"),
        ("$", "$", "accept", ""),
    ]
    assert tree(page) == "E T int Y * T int Y ε X ε"
    page.click("#first")
    assert tree(page) == "E"
    page.click("#next")
    assert tree(page) == "E T X"


def test_the_shift_reduce_parser_step_by_step(report):
    page = report("E -> E + n | n\n%accept n + n\n")
    expect(page.locator("#note")).to_contain_text("general parser")
    page.select_option("#way", label="bottom-up")
    seen = []
    for _ in range(6):
        seen.append((*state(page), tree(page)))
        page.click("#next", force=True)  # It does nothing at the last step.
    assert seen == [
        ("0", "n", "shift n, go to 2", "s2", ""),
        ("0 n2", "+", "reduce by 2: E → n, go to 1", "r2", "n"),
        ("0 E1", "+", "shift +, go to 3", "s3", "E n"),
        ("0 E1 +3", "n", "shift n, go to 4", "s4", "E n +"),
        ("0 E1 +3 n4", "$", "reduce by 1: E → E + n, go to 1", "r1", "E n + n"),
        ("0 E1", "$", "accept", "acc", "E E n + n"),
    ]


def test_by_keyboard_alone(report):
    page = report(example("expressions"))
    for key in ("Tab", "Tab", "Tab", "Enter", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    expect(page.locator("#count")).to_have_text("step 2 of 17")
    for key in ("Tab", "ArrowDown", "Tab", "Tab", "End"):
        page.keyboard.press(key)
    assert state(page) == ("T' E' $", "6", "error", "")
    expect(page.locator("#outcome")).to_contain_text("rejected at 1:7")
    page.keyboard.type("/T'")
    expect(page.locator(".rule:visible")).to_have_count(1)


@pytest.mark.parametrize("samples", ["", "%reject a\n", "%accept(Nope) a\n", "%accept\n", "%accept ?\n"])
def test_samples_without_steps_break_nothing(report, samples):
    page = report(f"S -> S S | a a | ε\n{samples}")
    page.keyboard.press("ArrowRight")
    assert page.locator("#stepper").is_visible() == bool(samples)


def test_the_grammar_stays_text(report):
    words = ["</script>", "<!--<script>", "<img/src=x/onerror=alert(1)>", "&lt;", "</text></svg>"]
    quoted = " ".join(f'"{word}"' for word in words)
    page = report(f"S -> {quoted} | {quoted} T\nT -> ε\n%accept {' '.join(words)}\n", name="</title><b>.g")
    page.click("#last")
    assert page.title().startswith("</title><b>.g")
    assert page.locator("#tokens li").all_text_contents() == [*words, "$"]
    for part in (".finding pre", ".trees", "#tree", ".railroad", ".productions", "#table-ll1", "#automaton-lr0"):
        text = page.locator(part).first.text_content()
        assert all(word in text for word in words), part
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_light_and_dark(report):
    def is_dark(page):
        return int(page.evaluate("getComputedStyle(document.body).backgroundColor")[4:].split(",")[0]) < 128

    for scheme in ("light", "dark"):
        page = report(example("sets"), color_scheme=scheme)
        assert is_dark(page) == (scheme == "dark")
        page.click("#theme")
        assert is_dark(page) == (scheme == "light")


def test_a_narrow_window_scrolls_only_down(report):
    page = report(example("dangling-else") + "%accept if c then x\n", viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_thousand_rules(report):
    page = report(generate(1000))
    expect(page.locator(".rule")).to_have_count(1000)
    page.click("nav >> text=Tables")
    expect(page.locator("#tables h2")).to_be_in_viewport()
    page.fill("#filter", "r500")
    expect(page.locator(".rule:visible")).to_have_count(1)
    link = page.locator(".rule:visible .railroad a").first
    target = page.locator(f'.rule[data-rule="{link.text_content()}"]')
    link.click()
    expect(target).to_be_in_viewport()
    expect(target).to_be_focused()


def test_a_step_with_its_cell_and_tree_fits_a_screen(report, request):
    page = report(example("expressions"), name="expressions.g", viewport={"width": 1100, "height": 900})
    page.get_by_role("link", name="Steps").click()
    page.fill("#step", "10")
    assert state(page) == ("T' E' $", "*", "expand by 5: T' → * F T'", "5")
    for part in ("#stack", "#cell .current", "#tree .current"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    if request.config.getoption("--screenshot"):
        page.screenshot(path=IMAGES / "report.png")
