"""What a user can set, from the editor, a `grammar-ls.toml` or the command line."""

import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple

from grammar_ls.checks.families import CODES
from grammar_ls.grammar.rulings import SEVERITIES
from grammar_ls.grammar.rulings import Severity as Severity
from grammar_ls.text.files import FileError, read_file

FILE_NAME = "grammar-ls.toml"

_LEVELS = (*SEVERITIES, "off")


class Settings(NamedTuple):
    severity: Mapping[str, Severity | Literal["off"]] = {}
    strict: bool = False
    """Hold other tools' files to LL(1) too."""
    encoding: str | None = None
    hints: bool = False
    """Show each alternative's PREDICT set in the editor."""


class Given(NamedTuple):
    """The valid settings of one source, and a message for each that is not."""

    values: Mapping[str, Any] = {}
    problems: tuple[str, ...] = ()


def combined(*sources: Given) -> Settings:
    """A later source wins: key by key, and in `severity` code by code."""
    values: dict[str, Any] = {}
    for source in sources:
        values |= {**source.values, "severity": values.get("severity", {}) | source.values.get("severity", {})}
    return Settings(**values)


def nearest_file(folder: Path) -> Path | None:
    """The settings file in this folder, or else in the nearest one above it."""
    folder = Path(os.path.normpath(folder.absolute()))
    # `os.path.isfile` takes a folder that may not be entered for one without the file.
    return next((path for above in (folder, *folder.parents) if os.path.isfile(path := above / FILE_NAME)), None)  # noqa: PTH113


def from_file(path: Path) -> Given:
    """Each message begins with the file's name."""
    import tomllib

    try:
        data = tomllib.loads(read_file(path).text)
    except FileError as error:
        return Given(problems=(str(error),))
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
        return Given(problems=(f"{path}: not valid TOML: {cause[:1].lower()}{cause[1:]}",))
    return from_data(data, str(path))


def from_data(data: Mapping[str, object], source: str) -> Given:
    """Check what TOML or JSON gave. Each message begins with `source`."""
    values: dict[str, Any] = {}
    problems: list[str] = []
    for key, value in data.items():
        if key == "severity" and isinstance(value, dict):
            faults = {code: _severity_problem(code, level) for code, level in value.items()}
            values[key] = {code: value[code] for code, fault in faults.items() if not fault}
            problems += filter(None, faults.values())
        elif problem := _problem(key, value):
            problems.append(problem)
        else:
            values[key] = value
    return Given(values, tuple(f"{source}: {problem}" for problem in problems))


def _problem(key: str, value: object) -> str | None:
    if key in CODES:
        return f"`{key}` is a diagnostic's code, and belongs in the table `severity`"
    if key not in Settings._fields:
        return f"unknown setting `{key}`; {_advice(key, Settings._fields)}"
    if key == "severity":
        return f'`severity` must be a table of codes, such as `unreachable-rule = "off"`, but is {_shown(value)}'
    if key != "encoding":
        return None if isinstance(value, bool) else f"`{key}` must be true or false, but is {_shown(value)}"
    try:
        "".encode(value)  # type: ignore[arg-type]
    except (LookupError, TypeError, ValueError):
        return f'`encoding` must be a name such as "utf-8", "cp1252" or "gb18030", but is {_shown(value)}'
    return None


def _severity_problem(code: str, level: object) -> str | None:
    if code in Settings._fields:
        return f"`{code}` stands inside the table `severity`; move it above that table"
    if code not in CODES:
        return f"unknown code `{code}` in `severity`; {_advice(code, CODES)}"
    if level not in _LEVELS:
        return f"the severity of `{code}` cannot be {_shown(level)}; {_advice(str(level), _LEVELS)}"
    return None


def _advice(word: str, known: Collection[str]) -> str:
    from difflib import get_close_matches

    word = word.casefold()[:100]
    near = [name for name in known if len(word) > 2 and name.startswith(word)] or get_close_matches(word, known, 1, 0.7)
    return f"did you mean `{near[0]}`?" if near else f"expected one of {', '.join(f'`{name}`' for name in known)}"


def _shown(value: object) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "a table"
    return f'"{value[:40]}"' if isinstance(value, str) else "a number" if type(value) is int else str(value).lower()
