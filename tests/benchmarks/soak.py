"""Random edits with requests in between: `python -m tests.benchmarks.soak [EDITS]`. Linux only.

It fails unless every request is answered, the memory stays flat and the end equals a fresh read.
"""

import random
import sys
import tempfile
import time
from pathlib import Path

from grammar_ls.text.edits import Edit
from grammar_ls.text.lines import LineIndex
from tests.benchmarks.client import Client, megabytes, position
from tests.benchmarks.grammars import generate

RULES = 300
GROWTH = 1.1
"""Of the memory, from the second tenth of the run to the last."""
PIECES = [*" \n|()*?;'\"#εé😀", "", "", " -> ", " r1 ", " r20 ", " t3 ", " | ε", "\nfresh -> r2 ", "\n%accept t3 t4\n"]
REFUSALS = {-32800, -32801, -32803}
"""Cancelled, content modified, and refused with a reason."""


def edits(rng, original):
    """Bursts of edits, each later undone, so that the file stays a grammar. Words are typed that never come again."""
    text, undo = original, []
    while True:
        if undo and rng.random() < len(undo) / 12:
            edit = undo.pop()
        else:
            start = rng.randrange(len(text) + 1)
            end = min(start + rng.choice([0, 0, 1, 3, 40]), len(text))
            edit = Edit(start, end, rng.choice(PIECES) if rng.random() < 0.8 else f" w{rng.randrange(10**6)} ")
            undo.append(Edit(start, start + len(edit.text), text[start:end]))
        text = text[: edit.start] + edit.text + text[edit.end :]
        yield edit


def question(rng, uri, line, column):
    document, here = {"textDocument": {"uri": uri}}, position(line, column)
    at = document | {"position": here}
    around = document | {"range": {"start": here, "end": position(line + 20, 0)}}
    questions = {
        **dict.fromkeys(["hover", "completion", "definition", "documentHighlight", "prepareRename"], at),
        **dict.fromkeys(["codeLens", "documentSymbol", "foldingRange"], document),
        **dict.fromkeys(["inlayHint", "semanticTokens/range"], around),
        "references": at | {"context": {"includeDeclaration": True}},
        "codeAction": document | {"range": {"start": here, "end": here}, "context": {"diagnostics": []}},
        "formatting": document | {"options": {"tabSize": 4, "insertSpaces": True}},
    }
    if rng.random() < 0.02:
        return "workspace/executeCommand", {"command": "grammar-ls.parse", "arguments": [{"uri": uri, "input": "t3"}]}
    method = rng.choice(list(questions))
    return f"textDocument/{method}", questions[method]


class Tokens:
    """Semantic tokens, kept up to date by deltas as an editor keeps them."""

    def __init__(self, client, uri):
        self.client, self.document = client, {"textDocument": {"uri": uri}}
        answer = client.request("textDocument/semanticTokens/full", self.document)["result"]
        self.id, self.data = answer["resultId"], answer["data"]

    def update(self):
        params = self.document | {"previousResultId": self.id}
        answer = self.client.request("textDocument/semanticTokens/full/delta", params)["result"]
        for edit in reversed(answer["edits"]):
            self.data[edit["start"] : edit["start"] + edit["deleteCount"]] = edit["data"]
        self.id = answer["resultId"]


def settled(client, uri, version):
    """The diagnostics, once the explanations have had time to come."""
    client.diagnostics(uri, version)
    time.sleep(10)
    client.request("textDocument/codeLens", {"textDocument": {"uri": uri}})
    return repr(client.diagnostics(uri, version)).replace(uri, "")


def soak(client, folder, count):
    (folder / "grammar-ls.toml").write_text("hints = true\n")
    rng, uri, lines = random.Random(1), (folder / "soak.g").as_uri(), LineIndex(generate(RULES))
    client.open(uri, lines.text)
    tokens, asked, errors, memory = Tokens(client, uri), [], [], []
    for version, edit in zip(range(2, count + 2), edits(rng, lines.text), strict=False):
        start, end = (lines.position(offset, "utf-16") for offset in edit[:2])
        client.change(uri, version, start, end, edit.text)
        lines = lines.edited(edit)
        asked.append(client.send(*question(rng, uri, *start)))
        if rng.random() < 0.1:
            client.notify("$/cancelRequest", {"id": asked[-1]})
        if rng.random() < 0.7:
            tokens.update()
        if rng.random() < 0.01:
            time.sleep(0.2)  # Long enough for the searches to start.
        if version % 100 == 0 or version == count + 1:
            errors += [answer["error"] for answer in map(client.answer, asked) if "error" in answer]
            asked.clear()
        if version % (count // 10) == 0:
            memory.append(sum(map(megabytes, [client.process.pid, *client.workers()])))
    print(f"{count:,} edits; as many requests answered, {len(errors)} of them cancelled or refused")
    print("MB of the server and its worker after each tenth:", *(f"{size:.0f}" for size in memory))
    assert [error for error in errors if error["code"] not in REFUSALS] == client.faults == [], client.faults[:1]
    assert memory[-1] <= GROWTH * memory[1]

    tokens.update()
    ended, fresh = settled(client, uri, count + 1), (folder / "fresh.g").as_uri()
    client.open(fresh, lines.text)
    assert ended == settled(client, fresh, 1)
    assert tokens.data == Tokens(client, fresh).data
    print("the diagnostics and the tokens equal those of a fresh read")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, Client() as client:
        soak(client, Path(folder), int(sys.argv[1]) if sys.argv[1:] else 10_000)
