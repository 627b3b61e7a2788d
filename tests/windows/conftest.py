"""These tests run natively on Windows. Elsewhere `run` starts them under Wine, and plain `pytest` leaves them out."""

import os
import subprocess
import sys

import pytest

WINE_PYTHON = os.environ.get("WINDOWS_PYTHON")
collect_ignore_glob = [] if WINE_PYTHON or os.name == "nt" else ["test_*.py"]


@pytest.fixture
def python():
    return ["wine", WINE_PYTHON] if WINE_PYTHON else [sys.executable]


@pytest.fixture
def run(python, tmp_path):
    """Runs Python in `tmp_path`. Under Wine, it needs pipes for all three standard streams."""

    def started(*arguments, input=b"", **variables):
        env = os.environ | variables
        return subprocess.run(
            [*python, *arguments], input=input, capture_output=True, cwd=tmp_path, env=env, timeout=120
        )

    return started


@pytest.fixture
def cli(run):
    return lambda *arguments, **options: run("-m", "grammar_ls", *arguments, **options)
