"""Measure every ratio of docs/performance.md, peers included: `python -m tests.benchmarks`. Linux only."""

import os
import platform
import tempfile
from pathlib import Path

from tests.benchmarks import batch, interactive

with tempfile.TemporaryDirectory() as name:
    # An installed package has its bytecode, whatever the environment says about writing any.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(Path(name, "bytecode"))
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for measure in batch.sets, batch.whole_process, batch.start, batch.scaling, interactive.edits, interactive.hover:
        for line in measure(Path(name)):
            print(line, flush=True)
