import gc
import os
import sys

import pytest
from hypothesis.internal.conjecture import providers

from tests.support.profiles import load_profile

# Without bytecode, each of the many servers and commands that the tests start would compile the whole package.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

# As in the command line: grammars are many objects with few cycles, and each full pass also visits every test.
gc.set_threshold(50_000, 20, 20)

# Hypothesis parses each of our modules that is loaded, for constants to try. That takes seconds, and makes a test's
# examples depend on the tests that ran before it. It has no setting for this.
providers.is_local_module_file = lambda path: False

load_profile()

# Only test modules get telling messages from their assertions by default.
pytest.register_assert_rewrite("tests.support.reading", "tests.support.rewriting", "tests.support.choosing")


def pytest_collection_modifyitems(items):
    # The longest tests go first, or else one process would still be running them when the others have ended.
    items.sort(key=lambda item: item.path.name != "test_document.py")


def pytest_collection_finish():
    gc.freeze()
