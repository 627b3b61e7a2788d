"""Ask ANTLR 4 about a checkout of antlr/grammars-v4: which grammars it accepts, and which of their examples."""

import json
import re
import subprocess
from pathlib import Path

NOT_INPUT = (".tree", ".errors", ".trq")


class Antlr:
    """One Java process that answers line by line. antlr_oracle.java has the questions."""

    def __init__(self, jar, cache):
        command = ["java", "-Xmx5g", "-cp", jar, Path(__file__).with_suffix(".java"), cache / "vocab"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def ask(self, *words):
        print(*words, sep="\t", file=self.process.stdin, flush=True)
        return self.process.stdout.readline().rstrip("\n").split("\t")


def write_answers(root, jar, cache):
    """Write grammars.jsonl and examples.jsonl."""
    cache.mkdir(parents=True, exist_ok=True)
    antlr, grammars, examples = Antlr(jar, cache), [], []
    for folder in sorted(file.parent for file in root.rglob("desc.xml") if "_scripts" not in file.parts):
        texts = {file: file.read_text("utf-8", "replace") for file in sorted(folder.glob("*.g4"))}
        loaded = {}
        # A lexer must be loaded before the parser that takes its tokens.
        for file in sorted(texts, key=lambda file: ("lexer grammar" not in texts[file], "tokenVocab" in texts[file])):
            verdict, kind, code, errors = [*antlr.ask("load", file), "", ""][:4]
            loaded[file] = {"verdict": verdict, "kind": kind, "code": code == "code", "errors": errors}
            grammars.append({"file": str(file.relative_to(root)), **loaded[file]})
        for lexer, parser, start, example in _runs(folder, texts, loaded):
            verdict, tokens = antlr.ask("parse", lexer, parser, start, example)
            files = {"lexer": lexer, "parser": parser, "input": example}
            paths = {role: str(file.relative_to(root)) for role, file in files.items()}
            examples.append({**paths, "start": start, "verdict": verdict, "tokens": tokens})
    antlr.process.communicate()
    for name, rows in (("grammars", grammars), ("examples", examples)):
        (cache / f"{name}.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))


def _runs(folder, texts, loaded):
    """The examples of a folder, unless its grammar needs code in a target language."""
    settings = "".join(file.read_text() for file in (folder / "desc.xml", folder / "pom.xml") if file.exists())

    def setting(*tags):
        return next((found[1].strip() for tag in tags if (found := re.search(f"<{tag}>([^<]+)<", settings))), None)

    parsers = [file for file, facts in loaded.items() if facts["verdict"] == "ok" and facts["kind"] != "lexer"]
    name = setting("grammar-name", "grammarName")
    for parser in ([file for file in parsers if file.stem in (name, f"{name}Parser")] or parsers)[:1]:
        vocabulary = re.search(r"tokenVocab\s*=\s*'?(\w+)", texts[parser])
        lexer = folder / f"{vocabulary[1]}.g4" if vocabulary and loaded[parser]["kind"] == "parser" else parser
        if loaded.get(lexer, {}).get("verdict") != "ok" or loaded[lexer]["code"] or loaded[parser]["code"]:
            return
        bare = re.sub(r"(?s)'(?:\\.|[^'\\\n])*'|/\*.*?\*/|//[^\n]*", "", texts[parser])
        rules = dict(re.findall(r"(?<![\w@])([a-z]\w*)\s*:([^;]*);", bare))
        closed = (rule for rule, body in rules.items() if re.search(r"\bEOF\b", body))
        starts = [rule for rule in (setting("entry-point"), setting("entryPoint"), *closed, *rules) if rule in rules]
        pattern = setting("inputs") or "examples"
        pattern = pattern + "/*" * pattern.endswith("**") if "*" in pattern else pattern.rstrip("/") + "/**/*"
        files = sorted(file for file in folder.glob(pattern) if file.is_file() and file.suffix not in NOT_INPUT)
        yield from ((lexer, parser, start, file) for start in starts[:1] for file in files)
