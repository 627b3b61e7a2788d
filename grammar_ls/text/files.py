"""Read and write files without ever losing text."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from grammar_ls import limits
from grammar_ls.text.decoding import Encoding, FileError, SourceFile, decode, encode

__all__ = ["FileError", "read_file", "read_stream", "write_file"]

_WIDEST_CHARACTER = 4


def read_file(path: Path, encoding: str | None = None) -> SourceFile:
    """The text of a file, with its line ends as they are. A file past the limit is cut just after it."""
    with _naming(str(path)):
        stream = path.open("rb")
    with stream:
        return read_stream(stream, str(path), encoding)


def read_stream(stream: BinaryIO, name: str, encoding: str | None = None) -> SourceFile:
    """Like `read_file`. Messages call the stream `name`."""
    most = _WIDEST_CHARACTER * (limits.FILE_SIZE + 2)
    with _naming(name):
        data = stream.read(most)
        source = decode(data, encoding) if len(data) < most else SourceFile(data.decode(errors="replace"), Encoding())
    if len(source.text) <= limits.FILE_SIZE:
        return source
    loss = f"it has more than {limits.FILE_SIZE:,} characters"
    return SourceFile(source.text[: limits.FILE_SIZE + 1], source.encoding._replace(loss=loss))


def write_file(path: Path, text: str, encoding: Encoding) -> None:
    """Replace or create a file in one step. A link stays a link, and the permissions stay."""
    with _naming(str(path)):
        data = encode(text, encoding)
        try:
            old = path.stat()
        except FileNotFoundError:
            old = None
        if old and not stat.S_ISREG(old.st_mode):
            # A pipe or a device must be written to, not replaced.
            path.write_bytes(data)
        elif old and not (old.st_mode & 0o222 and os.access(path, os.W_OK)):
            raise PermissionError(errno.EACCES, "the file is read-only")
        else:
            _replace(Path(os.path.realpath(path)), data, old)


def _replace(target: Path, data: bytes, old: os.stat_result | None) -> None:
    temporary = target.with_name(f".grammar-ls-{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as stream:
            if old:
                _copy_permissions(old, temporary)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _copy_permissions(old: os.stat_result, path: Path) -> None:
    # Only a privileged user may give a file away, and Windows has no owners of this kind.
    with suppress(OSError, AttributeError):
        os.chown(path, old.st_uid, old.st_gid)
    path.chmod(stat.S_IMODE(old.st_mode))


@contextmanager
def _naming(name: str) -> Iterator[None]:
    """Turn whatever goes wrong into a `FileError` that begins with `name`."""
    try:
        yield
    except OSError as error:
        cause = error.strerror or str(error)
        raise FileError(f"{name}: {cause[:1].lower()}{cause[1:]}") from None
    except (FileError, ValueError) as error:
        raise FileError(f"{name}: {error}") from None
