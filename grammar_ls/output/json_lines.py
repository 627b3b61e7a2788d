"""JSON that is written a line at a time, for data too large to hold at once."""

import json
from collections.abc import Iterable, Iterator


def dumped(value: object, indent: int | None = None) -> str:
    """JSON in ASCII, since PowerShell decodes a program's output with a code page. `##[` would act in a CI log."""
    return json.dumps(value, indent=indent).replace("##[", "#\\u0023[")


def object_lines(fields: Iterable[tuple[str, object]]) -> Iterator[str]:
    """A line for each field. An iterator is written as a list, with a line for each element."""
    pending = "{"
    comma = ""
    for name, value in fields:
        yield pending + comma
        pending, comma = f"  {dumped(name)}: ", ","
        if not isinstance(value, Iterator):
            pending += dumped(value)
            continue
        pending += "["
        for count, element in enumerate(value):
            yield pending + ("," if count else "")
            pending = f"    {dumped(element)}"
        yield pending
        pending = "  ]"
    yield pending
    yield "}"
