"""The analysis and `grammar-ls check`, beside Lark, pyformlang and Coco/R."""

import gc
import json
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from lark.grammar import NonTerminal, Rule, Terminal
from lark.parsers.grammar_analysis import calculate_sets
from pyformlang.cfg import CFG, LLOneParser, Production, Variable
from pyformlang.cfg import Terminal as Token

from grammar_ls.analysis.analysis import analyze
from grammar_ls.cli.program import collect_rarely
from grammar_ls.document import Document
from grammar_ls.notations.reading import read
from tests.benchmarks.grammars import bnf, generate, generate_antlr, generate_coco, productions
from tests.benchmarks.keys import grammars

CHECK = [str(Path(sys.executable).with_name("grammar-ls")), "check"]


def timed(runs, *works):
    """The median milliseconds of each. They take turns, so that a busy moment slows all alike."""
    times = [[] for _ in works]
    for _ in range(runs):
        for own, work in zip(times, works, strict=True):
            gc.collect()
            start = time.perf_counter()
            work()
            own.append((time.perf_counter() - start) * 1000)
    return [median(own) for own in times]


def process(*arguments):
    return lambda: subprocess.run(arguments, capture_output=True, text=True, check=False).stdout


def saved(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return str(folder / name)


def sets(_):
    rules = productions(1000)
    yield compare_sets("", rules)
    # Lark is quickest where no FOLLOW set includes another.
    closed = {head: [[*body, "t1"] if body and body[-1] in rules else body for body in rules[head]] for head in rules}
    yield compare_sets(", none ending in a rule", closed)


def compare_sets(shape, rules):
    grammar = read(bnf(rules)).grammar
    flat = [(head, symbols) for head, alternatives in rules.items() for symbols in alternatives]
    lark = [
        Rule(NonTerminal(head), [(NonTerminal if s in rules else Terminal)(s) for s in body]) for head, body in flat
    ]
    formal = {Production(Variable(head), [(Variable if s in rules else Token)(s) for s in body]) for head, body in flat}
    ours, *larks, pyformlang = timed(
        3,
        lambda: analyze(grammar),
        # Lark repeats until nothing changes, so the order of the rules matters. It gets the better one.
        lambda: calculate_sets(lark),
        lambda: calculate_sets(lark[::-1]),
        lambda: LLOneParser(CFG(start_symbol=Variable("r0"), productions=formal)).is_llone_parsable(),
    )
    return (
        f"sets and conflicts, 1,000 rules{shape}: {ours:.1f} ms; Lark {min(larks):.0f} ms ({min(larks) / ours:.0f}x); "
        f"pyformlang {pyformlang:.0f} ms ({pyformlang / ours:.0f}x)"
    )


def whole_process(folder):
    if not shutil.which("cococpp"):
        yield "check against Coco/R: not run, as Debian's coco-cpp is not installed"
        return
    path = saved(folder, "large.g", generate(3000))
    coco = process("cococpp", saved(folder, "r0.atg", generate_coco(3000)), "-frames", "/usr/share/coco-cpp")
    found = json.loads(process(*CHECK, path, "--format", "json")())
    same = {finding["rule"] for finding in found} == set(re.findall(r"LL1 warning in (\w+)", coco()))
    counts = ", ".join(
        f"{sum(bool(f[field]) for f in found)} with `{field}`" for field in ("example", "ambiguous", "k")
    )
    ours, theirs = timed(3, process(*CHECK, path), coco)
    yield f"check, 3,000 rules: {ours:.0f} ms; Coco/R {theirs:.0f} ms ({theirs / ours:.1f}x)"
    yield f"  {len(found)} conflicts, in {'the same' if same else 'OTHER'} rules as Coco/R's; {counts}"


def real(folder, paths=()):
    """`check` on the largest ANTLR 4 grammar, beside ANTLR writing its parser. ANTLR4 names that command."""
    path = max((path for path in grammars(paths, folder) if path.suffix == ".g4"), key=lambda path: path.stat().st_size)
    process(*CHECK, path)()  # This writes the bytecode.
    [ours] = timed(5, process(*CHECK, path))
    yield f"check, {path.name}: {ours:.0f} ms"
    antlr = os.environ.get("ANTLR4", "antlr4").split()
    if not shutil.which(antlr[0]):
        yield "  not compared, as there is no command antlr4"
        return
    lexers = path.parent.glob(path.name.replace("Parser", "Lexer")) if "Parser" in path.name else ()
    [theirs] = timed(3, process(*antlr, "-Xexact-output-dir", "-o", folder / "antlr", *lexers, path))
    yield f"  ANTLR 4 {theirs:.0f} ms ({theirs / ours:.1f}x)"


def parsers(_):
    from tests.benchmarks import parsing

    parsing.against_lark()
    parsing.backtracking()
    return ()


def start(folder):
    clean = saved(folder, "clean.g", generate(10))
    troubled = saved(folder, "troubled.g", generate(10) + "r9 -> t0 r9 | t0 r9 t1 r9\n")
    click, *ours = timed(
        21, process(sys.executable, "-c", "import click"), *(process(*CHECK, f) for f in (clean, troubled))
    )
    for kind, own in zip(("no finding", "an ambiguity"), ours, strict=True):
        yield f"check, 10 rules, {kind}: {own:.0f} ms; `import click` {click:.0f} ms ({own / click:.2f}x)"


def scaling(folder):
    texts = {f"{size:,} rules": generate(size) for size in (100, 1000, 3000, 10_000)}
    texts["ANTLR, 1,400 rules"] = generate_antlr(1400)
    collect_rarely()
    for title, text in texts.items():
        command = [*CHECK, saved(folder, "scaled.g", text)]
        first, whole = timed(3, lambda text=text: Document(text).findings, process(*command))
        yield f"{title}: read and checked in {first:.0f} ms; `check` {whole:.0f} ms, {peak(command):.0f} MB"


def peak(command):
    """Megabytes. A child starts with its parent's peak, so a small process stands between."""
    script = "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], stdout=s.DEVNULL)\n"
    script += "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    return int(process(sys.executable, "-S", "-c", script, *command)()) / 1024
