"""The server, over standard input and output."""

import random
import re
import sys
import time
from statistics import median, quantiles

from tests.benchmarks.client import Client, megabytes, position
from tests.benchmarks.grammars import generate, generate_antlr

URI = "untitled:grammar"
DOCUMENT = {"textDocument": {"uri": URI}}
EMPTY_SERVER = """
from pygls.lsp.server import LanguageServer
server = LanguageServer("empty", "0")
server.feature("textDocument/hover")(lambda params: None)
server.start_io()
"""


def since(client, start):
    return (client.arrived - start) * 1000


def opened(client, text):
    start = time.perf_counter()
    client.open(URI, text)
    client.diagnostics(URI, 1)
    return since(client, start)


def edits(_):
    """Each edit gives a random rule one more alternative, which changes FIRST and FOLLOW, or takes it away again."""
    for title, text, head, spelling in (
        ("1,000 rules", generate(1000), r"r\d+ -> ", "t{} r{} t1 | "),
        ("10,000 rules", generate(10_000), r"r\d+ -> ", "t{} r{} t1 | "),
        ("10,000 rules, with a new terminal", generate(10_000), r"r\d+ -> ", "new{} r{} | "),
        ("ANTLR, 1,400 rules", generate_antlr(1400), "    : ", "T{} r{} T1 | "),
    ):
        places = [(line, found.end()) for line, own in enumerate(text.split("\n")) if (found := re.match(head, own))]
        rng, times = random.Random(1), []
        with Client() as client:
            opening = opened(client, text)
            for line, column in rng.sample(places, 100):
                typed = spelling.format(rng.randrange(100, 500), rng.randrange(len(places)))
                for removed, inserted in (0, typed), (len(typed), ""):
                    version, start = len(times) + 2, time.perf_counter()
                    client.change(URI, version, (line, column), (line, column + removed), inserted)
                    client.diagnostics(URI, version)
                    times.append(since(client, start))
            client.diagnostics(URI, version, explained)
            server, worker = (megabytes(pid, "VmHWM") for pid in (client.process.pid, *client.workers()))
        yield (
            f"{title}: open {opening:.0f} ms; edit {median(times):.1f} ms (1/{opening / median(times):.0f}), "
            f"p95 {quantiles(times, n=20)[-1]:.1f} ms; server {server:.0f} MB, worker {worker:.0f} MB"
        )


def explained(diagnostics):
    return any("example: " in diagnostic["message"] for diagnostic in diagnostics)


def hovers(client, more):
    rng, times = random.Random(1), []
    while more(times):
        start = time.perf_counter()
        client.request("textDocument/hover", DOCUMENT | {"position": position(rng.randrange(10_000), 1)})
        times.append(since(client, start))
        time.sleep(0.002)
    return times


def hover(_):
    with Client([sys.executable, "-c", EMPTY_SERVER]) as client:
        empty = median(hovers(client, lambda times: len(times) < 500))
    with Client() as client:
        opened(client, generate(10_000))
        times = hovers(client, lambda _: not explained(client.published[URI]["diagnostics"]))
    yield (
        f"hover on a rule during the searches, 10,000 rules: {median(times):.2f} ms over {len(times)} requests; "
        f"empty pygls {empty:.2f} ms ({median(times) / empty:.1f}x)"
    )
