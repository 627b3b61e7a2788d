"""Compare which inputs grammar-ls and Lark accept.

    python -m tests.benchmarks.lark_inputs FILE...

A file is a `.lark` file, or a Python program that holds grammars as strings. The inputs are random sentences of the
productions that Lark builds, half of them with one character changed. Lark runs its LALR(1) parser if the program
asks for that, and otherwise its default parser.
"""

import ast
import random
import re
import string
import sys
from importlib import import_module
from pathlib import Path

import lark

from grammar_ls.document import Document
from grammar_ls.parsers.result import CannotRun

INPUTS = 100
_CATEGORIES = {"CATEGORY_DIGIT": string.digits, "CATEGORY_WORD": "abcXY_09", "CATEGORY_SPACE": " \n"}


def sample(pattern, rng):
    """A text for a parsed regular expression, which its lookarounds may refuse."""
    return "".join(_sample_of(str(kind), value, rng) for kind, value in pattern)


def _sample_of(kind, value, rng):
    if kind == "LITERAL":
        return chr(value)
    if kind in ("ANY", "NOT_LITERAL") or (kind == "IN" and str(value[0][0]) == "NEGATE"):
        return rng.choice("abz1 +")
    if kind == "IN":
        return sample([rng.choice(value)], rng)
    if kind == "RANGE":
        return chr(rng.randint(*value))
    if kind == "CATEGORY":
        return rng.choice(_CATEGORIES.get(str(value), "q"))
    if kind in ("MAX_REPEAT", "MIN_REPEAT"):
        return "".join(sample(value[2], rng) for _ in range(rng.randint(value[0], min(value[1], value[0] + 3))))
    if kind in ("BRANCH", "SUBPATTERN"):
        return sample(rng.choice(value[1]) if kind == "BRANCH" else value[3], rng)
    return ""


def inputs(parser, rng):
    patterns = {own.name: import_module("re._parser").parse(own.pattern.to_regexp()) for own in parser.terminals}
    bodies, depth = {}, dict.fromkeys(patterns, 0)
    for rule in parser.rules:
        bodies.setdefault(rule.origin.name, []).append([symbol.name for symbol in rule.expansion])

    def height(body):
        return 1 + max((depth.get(name, 1_000) for name in body), default=0)

    for _ in bodies:
        depth |= {name: min(map(height, own)) for name, own in bodies.items()}

    def words(name, room):
        if name not in bodies:
            return [sample(patterns[name], rng)]
        fitting = [body for body in bodies[name] if height(body) <= max(room, depth[name])]
        return [word for child in rng.choice(fitting) for word in words(child, room - 1)]

    for number in range(INPUTS):
        text = (" " if parser.ignore_tokens else "").join(words("start", depth["start"] + rng.randint(0, 8)))
        at = rng.randrange(len(text) + 1)
        yield text[:at] + rng.choice(["", *text[:20], "?"]) + text[at + rng.randint(0, 1) :] if number % 2 else text


def grammars(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".py":
        return [(text, "earley")]
    strings = (node.value for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Constant))
    method = "lalr" if "lalr" in text else "earley"
    return [(own, method) for own in strings if isinstance(own, str) and "start" in own and ":" in own]


def verdicts(document, parser, text):
    try:
        parser.parse(text)
        theirs = True
    except lark.UnexpectedInput:
        theirs = False
    try:
        return document.parse(text).accepted, theirs
    except CannotRun:
        return None, theirs


def compare(path):
    for text, method in grammars(path):
        try:
            parser = lark.Lark(text, parser=method, source_path=str(path))
        except (lark.LarkError, OSError, AssertionError):
            continue
        if re.search(r"(?m)^\s*%declare", text):
            print(f"{path}: skipped, as the program makes some of its tokens")
            continue
        document = Document(text, path.with_suffix(".lark"))
        results = [(own, *verdicts(document, parser, own)) for own in inputs(parser, random.Random(1))]
        other = sorted((result for result in results if result[1] != result[2]), key=lambda result: len(result[0]))
        accepted = sum(theirs for _, _, theirs in results)
        print(f"{path}: {method}, Lark accepts {accepted} of {INPUTS}, {len(other)} differ", *other[:2], flush=True)


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        compare(Path(argument))
