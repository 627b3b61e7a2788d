"""How well error recovery does on real programs from which three tokens are deleted.

    python -m tests.benchmarks.parsing_recovery GRAMMAR PROGRAM... [--method METHOD] [--trials N] [--show N]

The three tokens stand on different lines with four or more between them, and the loss of each alone is an error.
A trial succeeds if each of those three errors is reported, within two tokens of its place, and at most one more.
"""

import argparse
from collections import Counter
from pathlib import Path
from random import Random

from grammar_ls.document import Document


def without(text, tokens):
    for _, spelled, start in tokens:
        text = text[:start] + " " * len(spelled) + text[start + len(spelled) :]
    return text


def deletions(parse, whole, random):
    """Three tokens, each with the index of the token at which its loss is noticed."""
    chosen, lines, indices = {}, set(), []
    for index in random.sample(range(len(whole.tokens)), len(whole.tokens)):
        token = whole.tokens[index]
        line = whole.text.count("\n", 0, token.start)
        apart = line not in lines and all(abs(index - other) > 4 for other in indices)
        if apart and (failure := parse(without(whole.text, [token])).failure):
            chosen[token] = failure.at + (failure.at >= index)
            lines.add(line)
            indices.append(index)
        if len(chosen) == 3:
            return chosen
    return None


def judge(whole, chosen, broken):
    indices = {token.start: index for index, token in enumerate(whole.tokens)}
    reported = [indices.get(broken.token(error.at).start, len(whole.tokens)) for error in broken.errors]
    left = list(reported)
    for place in sorted(chosen.values()):
        near = [at for at in left if abs(at - place) <= 2]
        if not near:
            return "an error is missed" if len(reported) < 3 else "an error is missed, or is elsewhere"
        left.remove(near[0])
    return "good" if len(left) <= 1 else "too many errors"


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("grammar", type=Path)
    arguments.add_argument("programs", type=Path, nargs="+")
    arguments.add_argument("--method", default="auto")
    arguments.add_argument("--start")
    arguments.add_argument("--trials", type=int, default=200)
    arguments.add_argument("--show", type=int, default=0, help="print so many failures")
    options = arguments.parse_args()
    document, random = Document(options.grammar.read_text(encoding="utf-8"), options.grammar), Random(1)

    def parse(text, recover=False):
        return document.parse(text, options.method, options.start, recover=recover)

    programs = [parse(path.read_text(encoding="utf-8", errors="replace")) for path in sorted(options.programs)]
    programs = [own for own in programs if own.accepted and 60 <= len(own.tokens) <= 1_000]
    verdicts, counted = Counter(), 0
    for whole in random.choices(programs, k=options.trials):
        if chosen := deletions(parse, whole, random):
            broken = parse(without(whole.text, chosen), recover=True)
            verdicts[verdict := judge(whole, chosen, broken)] += 1
            counted += len(broken.errors) in (3, 4)
            if verdict != "good" and verdicts.total() - verdicts["good"] <= options.show:
                marks = [(t.start, len(t.text), f"⟦{t.text}⟧") for t in chosen]
                text = whole.text
                for at, size, mark in sorted([*marks, *((broken.token(e.at).start, 0, "✗") for e in broken.errors)])[
                    ::-1
                ]:
                    text = text[:at] + mark + text[at + size :]
                print(verdict, *(line for line in text.splitlines() if "⟦" in line or "✗" in line), sep="\n    ")
    print(f"{len(programs)} programs, method {programs[0].method}: {dict(verdicts)}; 3 or 4 errors in {counted}")


if __name__ == "__main__":
    main()
