"""Fuzz the readers with atheris: `python -m tests.benchmarks.fuzz FOLDER -max_total_time=900`.

The seeds are the examples and the grammars in the tests. Inputs that fail are saved in FOLDER.
"""

import ast
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

import atheris

ROOT = Path(__file__).parents[2]

with atheris.instrument_imports(include=["grammar_ls"]):
    from grammar_ls import notations
    from grammar_ls.document import Document
    from grammar_ls.text.decoding import FileError, decode
    from tests.test_document import assert_follows

    for module in pkgutil.walk_packages(notations.__path__, "grammar_ls.notations."):
        import_module(module.name)


def seeds():
    yield from (path.read_text(encoding="utf-8") for path in (ROOT / "docs/examples").glob("*.g"))
    for path in [*(ROOT / "tests/notations").rglob("*.py"), *(ROOT / "tests/support").glob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and len(node.value) > 15:
                yield node.value


def read(data):
    """Any bytes can be read, and typing the last part of the text gives what reading all of it does."""
    try:
        text = decode(data).text
    except FileError:
        return
    at = sum(data) % (len(text) + 1)
    document = assert_follows(Document(text[:at] + text[at + 1 + len(data) % 5 :]), text)
    for finding in document.findings:
        start, end = document.grammar.span(finding.place)
        assert 0 <= start <= end <= len(text)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    (inputs := folder / "inputs").mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds()):
        (inputs / f"seed{number}").write_bytes(seed.encode(errors="replace"))
    options = ["-max_len=1000", "-timeout=20", f"-artifact_prefix={folder}/", *sys.argv[2:]]
    atheris.Setup([sys.argv[0], str(inputs), *options], read)
    atheris.Fuzz()
