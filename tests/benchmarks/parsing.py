"""The speed of parsers: a generated JSON parser beside Lark's, backtracking on deep input, and wide rules.

Run `python -m tests.benchmarks.parsing`. Each time is the least CPU time of several runs.
"""

import json
from random import Random
from time import process_time

from grammar_ls.cli.program import collect_rarely
from grammar_ls.document import Document
from tests.support.generated import load, source_of

STRING, NUMBER = r'"(?:[^"\\]|\\.)*"', r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"
JSON = f"""
%token string /{STRING}/
%token number /{NUMBER}/
value = object | array | string | number | "true" | "false" | "null" ;
object = "{{" [ member {{ "," member }} ] "}}" ;
member = string ":" value ;
array = "[" [ value {{ "," value }} ] "]" ;
"""
LARK_JSON = f"""
value: object | array | STRING | NUMBER | "true" | "false" | "null"
object: "{{" (member ("," member)*)? "}}"
member: STRING ":" value
array: "[" (value ("," value)*)? "]"
STRING: /{STRING}/
NUMBER: /{NUMBER}/
%ignore /\\s+/
"""
BACKTRACKING = """%backtrack line
lines = { line } ;
line = sum ";" | place "=" sum ";" ;
sum = atom { "+" atom } ;
atom = place | "n" | "{" line "}" ;
place = "v" { "[" sum "]" } ;
"""


def seconds(*works, runs=5):
    """The works take turns, so that a busy machine slows each alike."""
    times = [[] for _ in works]
    for _ in range(runs):
        for work, own in zip(works, times, strict=True):
            start = process_time()
            work()
            own.append(process_time() - start)
    return [min(own) for own in times]


def json_text(size=300_000):
    random, records = Random(1), []

    def value(depth):
        kind = random.randrange(6 if depth else 4)
        if kind == 4:
            return [value(depth - 1) for _ in range(random.randrange(6))]
        if kind == 5:
            return {f"key{number}": value(depth - 1) for number in range(random.randrange(6))}
        return ("word " * random.randrange(1, 5), random.randrange(10**6), random.random(), None)[kind]

    while len(text := json.dumps(records, indent=1)) < size:
        records += [value(4) for _ in range(200)]
    return text


def against_lark():
    from lark import Lark

    text, lark = json_text(), Lark(LARK_JSON, start="value", parser="lalr", keep_all_tokens=True)
    descent, table = (load(source_of(Document(JSON), style)) for style in ("descent", "table"))
    theirs, *ours = seconds(lambda: lark.parse(text), lambda: descent.parse(text), lambda: table.parse(text), runs=9)
    print(f"JSON, {len(text) // 1000} KB: Lark's LALR parser {theirs * 1000:.0f} ms")
    for style, own in zip(("descent", "table"), ours, strict=True):
        print(f"  generated, {style}: {own * 1000:.0f} ms, {theirs / own:.1f} times as fast")


def growth(title, work, small, large):
    one, other = seconds(lambda: work(small), lambda: work(large), runs=3)
    print(f"{title}: {one * 1000:.0f} ms, then {other * 1000:.0f} ms, {other / one:.1f} times")


def backtracking():
    document = Document(BACKTRACKING)
    module = load(source_of(document))
    for shape, text in [
        ("nested 1,000 and 10,000 deep", lambda size: "v [ { " * size + "n ;" + " } ] = n ;" * size),
        ("1,000 and 10,000 lines", lambda size: "v [ v + n ] = n + v ;\n" * size),
    ]:
        growth(f"%backtrack, {shape}, parse", document.parse, text(1_000), text(10_000))
        growth(f"%backtrack, {shape}, generated", module.parse, text(1_000), text(10_000))


def wide_rules():
    collect_rarely()

    def grammar(size):
        return f"L -> S L | ε\nS -> {' | '.join(f'key{n} x' for n in range(size))}\n"

    def text(size):
        return " ".join(f"key{n} x" for n in range(size))

    for method in ("ll1", "general"):
        title = f"1,000 and 10,000 keywords, parse --method {method}"
        growth(title, lambda size, method=method: Document(grammar(size)).parse(text(size), method), 1_000, 10_000)
    for style in ("descent", "table"):
        title = f"1,000 and 10,000 keywords, generate --style {style}"
        growth(title, lambda size, style=style: source_of(Document(grammar(size)), style), 1_000, 10_000)


if __name__ == "__main__":
    against_lark()
    backtracking()
    wide_rules()
