"""The result of `compare` as text and as JSON data."""

from collections.abc import Iterator, Sequence
from typing import Any

from grammar_ls.comparison.compare import Result
from grammar_ls.text.escaping import printable
from grammar_ls.text.prose import counted


def comparison_json(result: Result) -> dict[str, Any]:
    differ = result.side is not None
    return {
        "differ": differ,
        "sentence": list(result.sentence) if differ else None,
        "in": None if result.side is None else ("first", "second")[result.side],
        "proved": result.proved,
        "same_up_to": result.same_up_to,
        "remarks": list(result.remarks),
    }


def comparison_lines(result: Result, names: Sequence[str]) -> list[str]:
    """`names` are what the two grammars are called."""
    return [*map(printable, _verdict(result, names)), *(f"Note: {printable(remark)}." for remark in result.remarks)]


def _verdict(result: Result, names: Sequence[str]) -> Iterator[str]:
    if result.side is not None:
        has, lacks = names[result.side], names[1 - result.side]
        which = "this sentence" if result.sentence else "the empty sentence"
        yield f"The languages differ: {has} has {which}, and {lacks} does not{':' if result.sentence else '.'}"
        yield from ["", f"    {' '.join(result.sentence)}", ""] if result.sentence else []
        if result.sentence and result.same_up_to == len(result.sentence) - 1:
            yield "No shorter sentence tells them apart."
    elif result.proved:
        yield f"The languages of {names[0]} and {names[1]} are proved equal."
    else:
        yield f"No difference was found between {names[0]} and {names[1]}, but they are not proved equal."
        listed = f"They have the same sentences of up to {counted(result.same_up_to, 'token')}"
        tried = f"{counted(result.tried, 'longer sentence')} that {'was' if result.tried == 1 else 'were'} tried"
        if result.same_up_to >= 0:
            yield f"{listed}, and both have the {tried}." if result.tried else f"{listed}."
