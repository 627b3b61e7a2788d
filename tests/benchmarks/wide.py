"""Every command and request on wide rules, wide sets and many findings, at two sizes that are ten times apart."""

import gc
import time
from functools import partial

from click.testing import CliRunner

from grammar_ls.cli import main
from grammar_ls.cli.program import collect_rarely
from tests.benchmarks.client import Client, position
from tests.benchmarks.interactive import DOCUMENT, URI, since

SIZES = (400, 4000)


def keywords(size):
    return " | ".join(f"k{number}" for number in range(size))


SHAPES = {
    "a wide rule": lambda size: f"s -> word s | ε\nword -> {keywords(size)}\n",
    "wide sets in conflict": lambda size: (
        f"s -> {' '.join(f'o{n}' for n in range(10))} word\nword -> {keywords(size)}\n"
        + "".join(f"o{n} -> word | ε\n" for n in range(10))
    ),
    "many findings": lambda size: (
        f"s -> {' | '.join(f'r{n}' for n in range(size // 4))}\n"
        + "".join(f"r{n} -> k{n} a | k{n} b\n" for n in range(size // 4))
    ),
}
COMMANDS = (
    "analyze",
    "analyze --format json",
    "check",
    "check --format json",
    "fix --diff",
    "format --diff",
    "table",
    "classify",
    "generate",
    "parse k1",
    "report",
    "sentences",
)
AT = {"position": position(1, 1)}
EVERYWHERE = {"range": {"start": position(0, 0), "end": position(60, 0)}}
REQUESTS = {
    "hover": AT,
    "completion": {"position": position(0, 5)},
    "references": AT | {"context": {"includeDeclaration": True}},
    "codeAction": {"range": {"start": position(2, 0), "end": position(2, 0)}, "context": {"diagnostics": []}},
    "semanticTokens/full": {},
    "documentSymbol": {},
    "codeLens": {},
    "inlayHint": EVERYWHERE,
    "foldingRange": {},
    "formatting": {"options": {"tabSize": 4, "insertSpaces": True}},
}


def command(path, words):
    """Milliseconds of CPU time, in this process."""
    name, *options = words.split()
    options += ["-o", str(path.with_suffix(".out"))] * (name in ("generate", "report"))
    collect_rarely()
    gc.collect()
    start = time.process_time()
    CliRunner().invoke(main, [name, str(path), *options], catch_exceptions=False)
    return (time.process_time() - start) * 1000


def commands(folder, text):
    (path := folder / "wide.g").write_text(text, encoding="utf-8")
    return {words: command(path, words) for words in COMMANDS}


def requests(text):
    with Client() as client:
        start = time.perf_counter()
        client.open(URI, text)
        client.diagnostics(URI, 1)
        times = {"open": since(client, start)}
        for method, params in REQUESTS.items():
            start = time.perf_counter()
            client.request(f"textDocument/{method}", DOCUMENT | params)
            times[method] = since(client, start)
    return times


def wide(folder):
    commands(folder, SHAPES["many findings"](20))  # This loads the modules.
    for title, make in SHAPES.items():
        for measure in partial(commands, folder), requests:
            small, large = (measure(make(size)) for size in SIZES)
            figures = (f"{name} {large[name]:.0f} ms ({large[name] / small[name]:.0f}x)" for name in large)
            yield f"{title}, {SIZES[1]:,} against {SIZES[0]}: {', '.join(figures)}"
