"""Compare grammar-ls with ANTLR 4 on a checkout of antlr/grammars-v4.

    python -m tests.benchmarks.antlr_examples FOLDER --cache ANSWERS --jar antlr4-complete.jar

ANTLR's answers are kept in ANSWERS, so Java is needed for the first run only.
"""

import argparse
import json
import time
from collections import Counter, defaultdict
from pathlib import Path

from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.parsers.lexing.scanner import scanner_of
from grammar_ls.parsers.result import CannotRun
from grammar_ls.text.files import read_file
from tests.benchmarks.antlr_oracle import write_answers


def answers(cache, name, verdict, part):
    rows = map(json.loads, (cache / f"{name}.jsonl").read_text().splitlines())
    return [row for row in rows if row["verdict"] == verdict and part in row.get("file", row.get("parser"))]


def opened(path):
    return Document(read_file(path).text, path)


def check_grammars(root, rows):
    clean = 0
    for row in rows:
        errors = [finding for finding in opened(root / row["file"]).findings if finding.severity == "error"]
        clean += not errors
        if errors:
            print(f"{row['file']}: {len(errors)} errors, as {errors[0].code}: {errors[0].message.splitlines()[0]}")
    print(f"{clean} of the {len(rows)} grammars that ANTLR accepts have no error")


def outcome(document, text, row, parse):
    cfg = document.analysis.cfg
    expected = [token.split(":") for token in row["tokens"].split()]
    tokens = scanner_of(cfg).scan(text, Budget(10**9))
    for token, (name, start, end) in zip(tokens, expected, strict=False):
        same_place = (token.start, token.start + len(token.text)) == (int(start), int(end))
        if not same_place or (name and cfg.numbers.get(name) != token.symbol):
            return f"other tokens: {name} {text[int(start) : int(end)][:30]!r} at {start}, not {token.text[:30]!r}"
    if len(tokens) != len(expected):
        return f"other tokens: {len(tokens)}, not {len(expected)}"
    return "rejected" if parse and not document.parse(text, start=row["start"]).accepted else "same"


def check_examples(root, rows, most, parse):
    by_grammar, totals = defaultdict(list), Counter()
    for row in rows:
        by_grammar[row["parser"]].append(row)
    for parser, own in by_grammar.items():
        document = opened(root / parser)
        for row in own[:most]:
            text, began = (root / row["input"]).read_bytes().decode("utf-8-sig", "replace"), time.process_time()
            try:
                found = outcome(document, text, row, parse)
            except CannotRun as error:
                found = f"cannot run: {error}"
            totals[found.partition(":")[0]] += 1
            if (seconds := time.process_time() - began) > 5 or found != "same":
                print(f"{row['input']} ({len(text):,} characters, {seconds:.1f} s): {found}", flush=True)
    print(f"{totals['same']} of {totals.total()} examples, of {len(by_grammar)} grammars, agree: {dict(totals)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cache", type=Path, required=True)
    parser.add_argument("--jar", help="ANTLR's complete jar")
    parser.add_argument("--only", choices=["grammars", "tokens", "examples"])
    parser.add_argument("--part", default="", help="only grammars whose path holds this text")
    parser.add_argument("--most", type=int, help="examples for each grammar")
    given = parser.parse_args()
    root, cache = given.folder.resolve(), given.cache
    if not (cache / "examples.jsonl").exists():
        write_answers(root, given.jar or parser.error("the first run needs --jar"), cache)
    if given.only in (None, "grammars"):
        check_grammars(root, answers(cache, "grammars", "ok", given.part))
    if given.only != "grammars":
        check_examples(root, answers(cache, "examples", "accepted", given.part), given.most, given.only != "tokens")


if __name__ == "__main__":
    main()
