"""Measure the figures of docs/performance.md, peers included: `python -m tests.benchmarks --help`. Linux only."""

import argparse
import os
import platform
import tempfile
import time
from importlib import import_module
from pathlib import Path

SECTIONS = {
    "keys": "keys.keys",
    "wide": "wide.wide",
    "real": "batch.real",
    "parsers": "batch.parsers",
    "sets": "batch.sets",
    "process": "batch.whole_process",
    "start": "batch.start",
    "size": "batch.scaling",
    "edits": "interactive.edits",
    "hover": "interactive.hover",
}
"""The module and function of each. It is given a folder for its files, and yields lines."""
WITH_GRAMMARS = ("keys", "real")

parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description="Measure the speed of grammar-ls.")
parser.add_argument(
    "grammars", nargs="*", type=Path, help="files of real grammars, or folders to take the largest from"
)
parser.add_argument("--only", metavar="SECTION,...", default=",".join(SECTIONS), help=f"of {', '.join(SECTIONS)}")
options = parser.parse_args()
if unknown := set(options.only.split(",")) - SECTIONS.keys():
    parser.error(f"there is no section {min(unknown)}")
if missing := [path for path in options.grammars if not path.exists()]:
    parser.error(f"{missing[0]} does not exist")

with tempfile.TemporaryDirectory() as name:
    # An installed package has its bytecode, whatever the environment says about writing any.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(Path(name, "bytecode"))
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for section in options.only.split(","):
        module, function = SECTIONS[section].split(".")
        measure, began = getattr(import_module(f"tests.benchmarks.{module}"), function), time.perf_counter()
        print(f"\n[{section}]")
        for line in measure(Path(name), *[options.grammars] * (section in WITH_GRAMMARS)):
            print(line, flush=True)
        print(f"({time.perf_counter() - began:.0f} s)")
