"""Noticing changes to files on the disk."""

from pathlib import Path

Stamp = tuple[int, int, int] | None
"""The modification time, size and inode of a file or folder. None if it does not exist."""


def stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
