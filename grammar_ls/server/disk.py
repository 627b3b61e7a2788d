"""Files that are not open in the editor."""

from pathlib import Path

Stamp = tuple[int, int, int] | None
"""Differs once a file or folder has changed. None if there is none."""


def stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
