import pytest

from grammar_ls.document import Document
from grammar_ls.report.page import report_html
from tests.editors.browser import chromium, new_context


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def report(browser, tmp_path):
    """Opens the report on a text. The page must ask for nothing, and log no error."""
    troubles, contexts = [], []

    def opened(text, name="test.g", **options):
        file = tmp_path / f"{len(contexts)}.html"
        file.write_text(report_html(Document(text), name), "utf-8")
        contexts.append(new_context(browser, offline=True, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", troubles.append)
        page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == file.as_uri() or troubles.append(request.url))
        page.goto(file.as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert troubles == []
