import gc
import os
import sys

from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

# Without bytecode, each of the many servers and commands that the tests start would compile the whole package.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

# As in the command line: grammars are many objects with few cycles, and each full pass also visits every test.
gc.set_threshold(50_000, 20, 20)

# Hypothesis parses each of our modules that is loaded, for constants to try. That takes seconds, and makes a test's
# examples depend on the tests that ran before it. It has no setting for this.
providers.is_local_module_file = lambda path: False

_common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=100, **_common)
settings.register_profile("deep", max_examples=5000, **_common)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_collection_finish():
    gc.freeze()
