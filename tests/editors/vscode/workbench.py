"""Driving VS Code as a person does. Each step waits for its outcome, never for a fixed time."""

import re
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import TimeoutError as TimedOut
from playwright.sync_api import expect

from tests.support.project import PROJECT
from tests.support.system import PATIENCE

VSIX = PROJECT / "editors" / "vscode" / "grammar-ls.vsix"


def retry(action, outcome):
    """Repeat a gesture that the editor drops when something changes under it, until its outcome is on screen."""
    # Each wait is longer, so that a slow machine is not interrupted for ever.
    for share in (0.03, 0.1, 0.3):
        action()
        with suppress(AssertionError):
            return expect(outcome).to_be_visible(timeout=share * PATIENCE * 1000)
    action()
    return expect(outcome).to_be_visible()


class Workbench:
    def __init__(self, context, address, folder):
        self.address = address
        self.folder = folder
        self.requests = []
        context.on("request", lambda request: self.requests.append(request.url))
        self.page = page = context.new_page()
        self.keyboard = page.keyboard
        self.editor = page.locator(".editor-group-container").first
        self.beside = page.locator(".editor-group-container").nth(1).locator(".view-lines")
        self.squiggles = self.editor.locator(".squiggly-error")
        self.status = page.locator('[id="grammar-ls.grammar-ls.verdict"]')
        self.position = page.locator('[id="status.editor.selection"]')
        self.webview = page.frame_locator("iframe.webview").frame_locator("#active-frame")
        page.goto(f"{address}/?folder={folder}")
        expect(page.get_by_role("treeitem", name="pygls.py")).to_be_visible()
        self.command("View: Toggle Primary Side Bar Visibility")

    def pick(self, query, label):
        """Type into the quick input, and take the entry with this label."""
        row = self.page.locator(".quick-input-list .label-name", has_text=label).first

        def take(seconds):
            self.keyboard.press("Escape")
            self.keyboard.press("F1")
            self.page.locator(".quick-input-box input").fill(query, timeout=seconds * 1000)
            row.click(timeout=seconds * 1000)

        # The quick input closes at any step if an editor or a webview takes the focus meanwhile.
        for share in (0.05, 0.1, 0.3):
            with suppress(TimedOut):
                return take(share * PATIENCE)
        return take(PATIENCE)

    def command(self, title):
        self.pick(f">{title}", re.compile(f"^{re.escape(title)}$"))

    def choose(self, title, label):
        """Run a command, and take an entry of the list that it shows."""
        self.command(title)
        self.page.locator(".quick-input-list .label-name", has_text=re.compile(f"^{re.escape(label)}$")).click()

    def toast(self, text):
        return self.page.locator(".notification-toast", has_text=text)

    def open(self, name, text):
        (self.folder / name).write_text(text, "utf-8")
        self.pick(str(self.folder / name), Path(name).name)
        expect(self.editor.locator(".tab.active")).to_contain_text(Path(name).name)
        self.shows(text.splitlines()[0])

    def shows(self, text):
        expect(self.editor.locator(".view-lines")).to_contain_text(text)

    def go(self, line, column):
        self.pick(f":{line}:{column}", f"line {line}")
        expect(self.position).to_contain_text(f"Ln {line}, Col {column}")

    def hover(self, line, column, text):
        hover = self.editor.locator(".monaco-hover:visible", has_text=text)

        def ask():
            self.go(line, column)
            self.keyboard.press("Control+K")
            self.keyboard.press("Control+I")

        retry(ask, hover)
        return hover

    def photograph(self, element, path):
        """Save a picture of the window, down to the end of an element."""
        box, size = element.bounding_box(), self.page.viewport_size
        self.page.screenshot(path=path, clip=size | {"x": 0, "y": 0, "height": box["y"] + box["height"] + 12})

    def open_menu(self, row):
        """Ask for the code actions at the cursor. The editor drops the request if the cursor has only just moved."""
        retry(lambda: self.keyboard.press("Control+."), row)

    def take_first_fix(self):
        """Go to the next problem, and take the entry on which the menu of quick fixes opens."""
        status = self.status.inner_text()
        for key in ("Escape", "Control+Home", "F8", "Escape"):
            self.keyboard.press(key)
        self.open_menu(self.page.locator(".action-widget .monaco-list-row.focused"))
        self.keyboard.press("Enter")
        expect(self.status).not_to_have_text(status)

    def apply(self, line, column, title, selected=0):
        row = self.page.locator(".action-widget .monaco-list-row", has_text=title).first
        self.go(line, column)
        for _ in range(selected):
            self.keyboard.press("Shift+ArrowRight")
        self.open_menu(row)
        # The menu ignores the mouse until it has moved.
        box = row.bounding_box()
        self.page.mouse.move(box["x"] + 40, box["y"] + box["height"] / 2, steps=3)
        row.click()

    def close_editors(self):
        tabs = self.page.locator(".tabs-container .tab")
        self.page.locator(".part.titlebar").click(position={"x": 300, "y": 10})
        while count := tabs.count():
            tabs.last.click()
            expect(tabs.last).to_have_class(re.compile(r"\bactive\b"))
            self.command("View: Revert and Close Editor")
            expect(tabs).to_have_count(count - 1)
