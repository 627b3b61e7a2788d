"""Compare the rules in which grammar-ls finds a conflict with those that the file's own tool complains of.

    python tests/benchmarks/compare_tools.py FILE...

It needs Debian's `antlr3`, `antlr`, `coco-cpp` and `yapps2`, and works on a copy of each file's folder.
An ANTLR 3 grammar is first set to `k=1` without backtracking.
A conflict counts on our side when it is a warning or an error.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from grammar_ls.document import Document
from grammar_ls.grammar.declarations import GrammarName
from grammar_ls.grammar.model import Rule
from grammar_ls.text.edits import Edit, apply_edits
from grammar_ls.text.files import read_file

CODES = ("left-recursion", "nullable-ambiguity", "first-first-conflict", "first-follow-conflict")


def ours(document):
    return {finding.rule for finding in document.findings if finding.code in CODES and finding.severity != "hint"}


def run(command, path):
    done = subprocess.run([*command, path.name], cwd=path.parent, capture_output=True, timeout=300, check=False)
    return (done.stdout + done.stderr).decode(errors="replace")


def rules_on(document, lines):
    """The parser rules that hold these lines. The tools also complain of lexer rules."""
    starts = [0, *(end.end() for end in re.finditer("\n", document.text))]
    blocks = (document.grammar.block_at(starts[int(line)] - 1) for line in lines if int(line) < len(starts))
    return {block.name.text for block in blocks if isinstance(block, Rule)}


def antlr2(document):
    output = run(["runantlr"], document.path)
    lines = re.findall(r":(\d+):(?:\d+:)? *(?:warning:(?:nondeterminism|empty alt)|infinite recursion)", output)
    return rules_on(document, lines), re.search(r".*(?:\berror: |Exiting due to errors).*", output)


def antlr3(document):
    output = run(["antlr3"], document.path)
    lines = re.findall(r"\((?:200|201|203|211)\): [^:]*:(\d+)", output)
    recursive = re.findall(r"\w+", " ".join(re.findall(r"\[(.*?)\]", " ".join(re.findall(r"\(210\).*", output)))))
    return rules_on(document, lines).union(recursive), re.search(r"error\((?:[1-9]|1\d\d)\).*", output)


def yapps(document):
    output = run(["yapps2"], document.path)
    return set(re.findall(r"(?:Error|Warning) in rule (\w+)", output)), re.search(
        r".*(?:Traceback|Trying to).*", output
    )


def coco(document):
    output = run(["cococpp", "-frames", "/usr/share/coco-cpp"], document.path)
    return set(re.findall(r"LL1 warning in (\w+)", output)), re.search(r"\b[1-9]\d* errors detected", output)


TOOLS = {"antlr2": antlr2, "antlr3": antlr3, "coco": coco, "yapps": yapps}


def with_one_token(document):
    """The text of an ANTLR 3 grammar with `k=1` as its only option for lookahead and code."""
    grammar = document.grammar
    block, _ = next(grammar.declared(GrammarName))
    at = grammar.offset(block) + len(block.text)
    options = re.compile(r"(?:\s|//.*|/\*(?s:.*?)\*/)*+options\s*\{").match(document.text, at)
    edit = Edit(options.end(), options.end(), "k = 1 ;") if options else Edit(at, at, "options { k = 1 ; }\n")
    others = re.compile(r"\b(?:backtrack|memoize|language|k(?! = 1 ;))\s*=\s*[\w'*]+\s*;")
    text = re.sub(r"\boptions\s*\{[^}]*\}", lambda found: others.sub("", found[0]), apply_edits(document.text, [edit]))
    return re.sub(r"\boptions\s*\{\s*\}", "options { k=1; }", text)


def compare(path, folder):
    for sibling in path.parent.glob("*.g"):
        shutil.copy(sibling, folder)
    document = Document(read_file(path).text.replace("\r\n", "\n").replace("\r", "\n") + "\n", path)
    notation, text, name = document.grammar.notation.name, document.text, path.name
    if notation not in TOOLS:
        return f"skipped: read as {notation}"
    if notation == "antlr3":
        text, name = with_one_token(document), f"{next(document.grammar.declared(GrammarName))[1].name}.g"
    (folder / name).write_text(text, encoding="utf-8")
    document = Document(text, folder / name)
    theirs, refusal = TOOLS[notation](document)
    if refusal and not theirs:
        return f"{notation} refuses it: {refusal[0][:100]}"
    found = ours(document)
    if found == theirs:
        return f"{notation} agrees on {len(found)} of {len(document.grammar.definitions)} rules"
    only = f"only ours {sorted(found - theirs)}, only theirs {sorted(theirs - found)}"
    return f"{notation} differs: {len(found & theirs)} in both, {only}"


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            print(f"{argument}: {compare(Path(argument), Path(scratch))}", flush=True)
