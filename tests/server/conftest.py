"""Starting a server takes a second, so most tests share two, and all run on one event loop."""

import inspect

import pytest
import pytest_asyncio

from tests.support.editor import capable, start_editor


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(name, obj):
    if name.startswith("test_") and inspect.iscoroutinefunction(obj):
        pytest.mark.asyncio(loop_scope="session")(obj)


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def _capable():
    commands = ["grammar-ls.rename", "grammar-ls.showTrace"]
    async with start_editor(capable() | {"experimental": {"commands": commands}}) as editor:
        yield editor


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def _plain():
    async with start_editor({}) as editor:
        yield editor


def _tidied(editor):
    yield editor
    for file in list(editor.files.values()):
        file.close()
    for seen in (editor.published, editor.refreshed, editor.client.messages):
        seen.clear()
    assert editor.faults() == []


@pytest.fixture
def editor(_capable):
    """A client that can do everything, with UTF-16 positions."""
    yield from _tidied(_capable)


@pytest.fixture
def plain_editor(_plain):
    """A client that declares no capabilities."""
    yield from _tidied(_plain)
