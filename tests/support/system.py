"""What tests need of the machine: programs, a kind of system, and time."""

import os
import shutil
import time

import pytest

PATIENCE = int(os.environ.get("PATIENCE", 90))
"""Seconds after which a test fails rather than hangs."""

on_posix = pytest.mark.skipif(os.name != "posix", reason="needs the links, modes, names or shell of POSIX")


def needs(*programs):
    return pytest.mark.skipif(not all(map(shutil.which, programs)), reason=f"needs {' and '.join(programs)}")


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)
    return result
