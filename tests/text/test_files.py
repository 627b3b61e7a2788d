import io
import os

import pytest

from grammar_ls import limits
from grammar_ls.text.decoding import Encoding
from grammar_ls.text.files import FileError, read_file, read_stream, write_file
from tests.support.system import on_posix


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "g.g"
    path.write_bytes(b"S -> a\n")
    return path


def test_encoding_mark_and_line_ends_survive(path):
    path.write_bytes("S → a\r\nT → b\r".encode("utf-16"))
    text, encoding = read_file(path)
    write_file(path, text.replace("a", "ε"), encoding)
    assert path.read_bytes() == "S → ε\r\nT → b\r".encode("utf-16")


def test_errors_name_the_file_and_the_cause(path):
    with pytest.raises(FileError, match=r"absent\.g: no such file"):
        read_file(path.with_name("absent.g"))
    with pytest.raises(FileError, match=r"g\.g: unknown encoding 'nope'"):
        read_file(path, "nope")


def test_an_endless_stream_is_cut_and_never_written_back(path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_SIZE", 10)
    stream = io.BytesIO("😀".encode() * 1000)
    text, encoding = read_stream(stream, "-")
    assert (text, stream.tell()) == ("😀" * 11, 48)
    with pytest.raises(FileError, match="more than 10 characters"):
        write_file(path, text, encoding)
    assert path.read_bytes() == b"S -> a\n"


def test_a_character_that_the_encoding_lacks(path):
    with pytest.raises(FileError, match=r"g\.g: .*cp1252, cannot hold 'ε' \(U\+03B5\)"):
        write_file(path, "S -> ε", Encoding("cp1252"))
    assert path.read_bytes() == b"S -> a\n"


@on_posix
def test_links_and_permissions_stay(path):
    path.chmod(0o640)
    link = path.with_name("link.g")
    link.symlink_to(path.name)
    write_file(link, "new", Encoding())
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_a_read_only_file_is_refused(path):
    path.chmod(0o444)
    with pytest.raises(FileError, match="read-only"):
        write_file(path, "new", Encoding())
    assert path.read_bytes() == b"S -> a\n"


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_file(path, "new", Encoding())
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], b"S -> a\n")


def test_a_new_file(tmp_path):
    write_file(tmp_path / "new.g", "ε\n", Encoding())
    assert (tmp_path / "new.g").read_bytes() == "ε\n".encode()
