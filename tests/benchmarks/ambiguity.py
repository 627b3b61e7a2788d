"""Prove small grammars ambiguous, beside `bison -Wcounterexamples`: `python -m tests.benchmarks.ambiguity`.

Each tool runs as a whole process on each grammar. A time is the least CPU time of several runs.
"""

import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from tests.support import ambiguous

RUNS = 3


def timed(command, folder):
    """The output and the CPU time. A run that takes seconds is not repeated."""
    times = []
    while len(times) < RUNS and sum(times) < 2:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, env=os.environ | {"LC_ALL": "C"})
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return done, min(times)


def ours(name, folder):
    (folder / "g.g").write_text(ambiguous.text(name), "utf-8")
    done, seconds = timed([sys.executable, "-m", "grammar_ls", "check", "--format", "json", "g.g"], folder)
    return any(finding["ambiguous"] is not None for finding in json.loads(done.stdout)), seconds


def bisons(name, folder):
    """Bison prints `Example:` for one sentence with two derivations, and `First example:` when it found none."""
    (folder / "g.y").write_text(ambiguous.for_bison(name), "utf-8")
    done, seconds = timed(["bison", "-Wcounterexamples", "-fsyntax-only", "g.y"], folder)
    return "  Example: " in done.stderr, seconds


def main():
    if not shutil.which("bison"):
        sys.exit("this needs bison 3.7 or later")
    print(f"{'':36}{'grammar-ls':>18}{'Bison':>18}")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name in ambiguous.GRAMMARS:
            rows.append(row := [tool(name, Path(folder)) for tool in (ours, bisons)])
            cells = (f"{'proved' if proved else 'no':>9}{seconds:7.3f} s" for proved, seconds in row)
            print(f"{name:36}{''.join(cells)}", flush=True)
    for title, results in zip(("grammar-ls", "Bison"), zip(*rows, strict=True), strict=True):
        proved, times = zip(*results, strict=True)
        print(
            f"{title}: {sum(proved)} of {len(rows)} proved; "
            f"median {median(times):.3f} s, longest {max(times):.3f} s, total {sum(times):.2f} s"
        )


if __name__ == "__main__":
    main()
