"""Run `fix`, `fix --settle` and the offered actions on many grammars, and look for a traceback or a changed language.

python -m tests.benchmarks.rewrites random 20000 [FIRST_SEED]
python -m tests.benchmarks.rewrites files FOLDER...
python -m tests.benchmarks.rewrites settle FOLDER...     the CPU time of `fix --settle` on each file
"""

import gc
import random
import sys
import time
import traceback
from pathlib import Path

from grammar_ls import limits
from grammar_ls.document import Document
from grammar_ls.opening import open_document
from grammar_ls.rewrites.result import rules_to_fix
from grammar_ls.rewrites.settle import settle
from grammar_ls.settings import Settings
from grammar_ls.text.files import read_file
from tests.support.random_grammars import random_ebnf
from tests.support.rewrite_trials import STEPS, Original, try_actions, try_searches


def trial(name, document, steps):
    """The number of different results that were compared, or None after a fault."""
    try:
        original = Original(document)
        try_searches(document, original, steps)
        try_actions(document, random.Random(name), original)
    except Exception:
        print(f"FAULT in {name}\n{traceback.format_exc(-4)}", flush=True)
        return None
    return len(original.seen) - 1


def report(outcomes):
    start, grammars, results, faults = time.process_time(), 0, 0, 0
    for grammars, count in enumerate(outcomes, 1):
        results, faults = results + (count or 0), faults + (count is None)
        if grammars % 500 == 0:
            print(f"{grammars:,} so far, {results:,} results, {faults} faults", flush=True)
    print(f"{grammars:,} grammars, {results:,} results compared, {faults} faults, {time.process_time() - start:.0f} s")
    return faults


def documents(folders):
    for path in sorted(path for folder in folders for path in Path(folder).rglob("*") if path.is_file()):
        yield str(path), open_document(read_file(path, None).text, path, Settings())


def main(mode, *arguments):
    gc.set_threshold(50_000)
    if mode == "random":
        count, first = int(arguments[0]), int((*arguments, 0)[1])
        limits.REWRITE_STEPS = limits.FIX_STEPS = STEPS
        seeds = range(first, first + count)
        return report(trial(f"seed {seed}", Document(random_ebnf(seed)), STEPS) for seed in seeds)
    if mode == "files":
        limits.FIX_STEPS //= 10
        return report(trial(name, document, None) for name, document in documents(arguments))
    for name, document in documents(arguments):
        start = time.process_time()
        left = rules_to_fix(settle(document).document)
        print(f"{Path(name).name:24} {time.process_time() - start:5.2f} s, {len(left)} rules left open")
    return 0


if __name__ == "__main__":
    sys.exit(bool(main(*sys.argv[1:])))
