"""Typing into large grammars key by key, beside an empty round trip."""

import random
import re
import sys
import time
from statistics import median, quantiles

from grammar_ls.document import Document
from grammar_ls.grammar.model import Rule
from grammar_ls.text.files import read_file
from tests.benchmarks.client import Client, position
from tests.benchmarks.grammars import generate_sql
from tests.benchmarks.interactive import EMPTY_SERVER, hovers, since

TYPED = " | newrule ABC"
RULES = 12
"""How many rules of each grammar are typed into."""
LARGEST = 5
"""How many grammars of a folder are taken."""
ENDINGS = (".g", ".g4", ".y", ".lark", ".atg")


def grammars(paths, folder):
    """The seeded grammar, each given file, and the largest grammars of each given folder."""
    (seeded := folder / "Seeded.g4").write_text(generate_sql(), encoding="utf-8")
    yield seeded
    for path in paths:
        files = [path] if path.is_file() else [file for file in path.rglob("*") if file.suffix in ENDINGS]
        files = [file for file in files if not re.search(r"(?m)^\s*lexer grammar", read_file(file).text)]
        yield from sorted(files, key=lambda file: -file.stat().st_size)[:LARGEST]


def rule_ends(document):
    """The line and column after the last alternative of some rules, from the bottom of the file up."""
    grammar = document.grammar
    rules = [block for block in grammar.blocks if isinstance(block, Rule) and not block.broken]
    rules = random.Random(1).sample(rules, min(RULES, len(rules)))
    offsets = [grammar.offset(rule) + rule.alternatives[-1].end for rule in rules]
    return [grammar.lines.position(offset, "utf-16") for offset in sorted(offsets, reverse=True)]


def after_a_key(uri, line, column):
    """What an editor asks for after each key."""
    document, at = {"textDocument": {"uri": uri}}, position(line, column)
    return {
        "codeAction": document | {"range": {"start": at, "end": at}, "context": {"diagnostics": [], "triggerKind": 2}},
        "hover": document | {"position": position(line, column - 1)},
        "completion": document | {"position": at},
        "semanticTokens/full/delta": document,
        "codeLens": document,
    }


def type_into(client, uri, ends):
    """The milliseconds of each key, and of each kind of request after it."""
    keys, requests, version = [], {}, 1
    tokens = client.request("textDocument/semanticTokens/full", {"textDocument": {"uri": uri}})["result"]
    for line, start in ends:
        for column, key in enumerate(TYPED, start):
            version, began = version + 1, time.perf_counter()
            client.change(uri, version, (line, column), (line, column), key)
            client.diagnostics(uri, version)
            keys.append(since(client, began))
            for method, params in after_a_key(uri, line, column + 1).items():
                delta = {"previousResultId": tokens["resultId"]} if "delta" in method else {}
                began = time.perf_counter()
                result = client.request(f"textDocument/{method}", params | delta)["result"]
                requests.setdefault(method.partition("/")[0], []).append(since(client, began))
                tokens = result if delta else tokens
        client.change(uri, version := version + 1, (line, start), (line, start + len(TYPED)), "")
        client.diagnostics(uri, version)
    return keys, requests


def keys(folder, paths=()):
    with Client([sys.executable, "-c", EMPTY_SERVER]) as client:
        empty = median(hovers(client, lambda times: len(times) < 500))
    yield f"an empty round trip: {empty:.2f} ms"
    for path in grammars(paths, folder):
        document, uri = Document(read_file(path).text, path), path.resolve().as_uri()
        if not (ends := rule_ends(document)):
            continue
        with Client() as client:
            client.open(uri, document.text)
            count = len(client.diagnostics(uri, 1))
            # Someone who types into a file has had it open for a while, so its conflicts are explained.
            if any(finding.conflict for finding in document.findings):
                client.diagnostics(uri, 1, lambda found: any("example" in each["message"] for each in found))
            times, requests = type_into(client, uri, ends)
        key, slow = median(times), quantiles(times, n=20)[-1]
        asked = median(map(sum, zip(*requests.values(), strict=True)))
        yield (
            f"{path.name}, {len(document.grammar.rules)} rules, {count} findings: key {key:.1f} ms "
            f"({key / empty:.0f} round trips), p95 {slow:.1f} ms ({slow / key:.1f}x); "
            f"requests after it {asked:.1f} ms ({asked / key:.2f}x)"
        )
        yield "  " + ", ".join(f"{method} {median(own):.1f}" for method, own in requests.items())
