"""The steps of a parser as a table."""

from collections.abc import Iterator, Sequence
from itertools import chain

from grammar_ls.analysis.cfg import END
from grammar_ls.parsers.result import Parse, Step
from grammar_ls.parsers.wording import shortened
from grammar_ls.text.characters import truncated
from grammar_ls.text.columns import Row, aligned

_LONGEST_TOKEN = 30


def trace_lines(parse: Parse) -> Iterator[str]:
    header: Row
    rows: list[Row]
    if parse.method == "descent":
        header = "token", "action"
        rows = [(_input(parse, step)[0], "  " * step.depth + step.action) for step in parse.steps]
    elif parse.method == "backtrack":
        header = "state", "position", "working stack", "input stack", "move"
        rows = [(s.state, str(s.position + 1), _joined(s.working), _joined(s.stack), s.action) for s in parse.steps]
    elif parse.method == "general":
        header = "position", "token", "item", "from", "action"
        rows = [(str(s.position), _input(parse, s)[0], _joined(s.stack), str(s.origin), s.action) for s in parse.steps]
    else:
        header = "stack", "input", "action"
        rows = [(_joined(step.stack), _joined(_input(parse, step)), step.action) for step in parse.steps]
    yield from aligned([header, *rows])
    if parse.cut:
        yield f"… cut after {len(parse.steps):,} steps"


def step_json(parse: Parse, step: Step) -> dict[str, object]:
    own: dict[str, dict[str, object]] = {
        "descent": {"depth": step.depth},
        "backtrack": {"state": step.state, "working": step.working, "stack": step.stack},
        "general": {"item": " ".join(step.stack), "from": step.origin},
    }
    fields = own.get(parse.method) or {"stack": step.stack, "input": _input(parse, step)}
    return {"action": step.action, "index": step.position} | fields


def _input(parse: Parse, step: Step) -> tuple[str, ...]:
    texts = (parse.tokens[at].text for at in range(step.position, len(parse.tokens)))
    cut = (truncated(text, _LONGEST_TOKEN) for text in texts)
    return shortened(chain(cut, [parse.cfg.spell(END)]))


def _joined(symbols: Sequence[str]) -> str:
    return " ".join(symbols) or "ε"
