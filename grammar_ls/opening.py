"""A document from a file or a text, with the settings of its project."""

from functools import partial
from pathlib import Path

from grammar_ls.document import Document
from grammar_ls.notations.imports import load_from_disk
from grammar_ls.settings import Given, Settings, combined, from_file, nearest_file
from grammar_ls.text.files import FileError


def project_settings(folder: Path, strict: bool = False, encoding: str | None = None) -> Settings:
    """The flags that were given, over the nearest settings file. Raises FileError if that file is wrong."""
    try:
        file = nearest_file(folder)
    except OSError:  # The working folder is gone.
        file = None
    project = from_file(file) if file else Given()
    if project.problems:
        # To go on without a setting could pass a grammar that it was meant to stop.
        first, *others = project.problems
        raise FileError("; also ".join([first, *(problem.removeprefix(f"{file}: ") for problem in others[:4])]))
    flags: dict[str, object] = {"strict": strict, "encoding": encoding}
    return combined(project, Given({flag: value for flag, value in flags.items() if value}))


def open_document(text: str, path: Path | None, settings: Settings) -> Document:
    """Imported files come from the disk."""
    return Document(text, path, settings, partial(load_from_disk, encoding=settings.encoding))
