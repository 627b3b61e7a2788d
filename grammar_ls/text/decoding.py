"""Detecting a file's encoding, decoding it, and encoding it again to the same bytes."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple


class FileError(Exception):
    """A file cannot be read or written. The message is one line that names the cause."""


class Encoding(NamedTuple):
    codec: str = "utf-8"
    mark: bytes = b""
    """The byte-order mark that the file begins with."""
    loss: str = ""
    """Why the text does not stand for all the bytes, if it does not. Such a text is never written back."""


class SourceFile(NamedTuple):
    text: str
    encoding: Encoding


# The UTF-32 marks come first, because one of them begins with a UTF-16 mark.
_WITH_BOM = (
    Encoding("utf-32-le", codecs.BOM_UTF32_LE),
    Encoding("utf-32-be", codecs.BOM_UTF32_BE),
    Encoding("utf-8", codecs.BOM_UTF8),
    Encoding("utf-16-le", codecs.BOM_UTF16_LE),
    Encoding("utf-16-be", codecs.BOM_UTF16_BE),
    Encoding("gb18030", b"\x84\x31\x95\x33"),
)
_EAST_ASIAN = ("gb18030", "cp932", "cp949", "big5", "euc_jp")
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "koi8_r", *_EAST_ASIAN)
_TYPOGRAPHY = "‘’“”„«»–—…·´\xa0\xad"
_SAMPLE_BYTES = 100_000
"""How much of a file the detection looks at."""


def decode(data: bytes, encoding: str | None = None) -> SourceFile:
    """The text of `data`, without its mark. Only a named `encoding` can fail."""
    marked = next((known for known in _WITH_BOM if data.startswith(known.mark)), None)
    if encoding:
        return _decode_named(data, encoding, marked)
    found = marked or Encoding(_unmarked_utf16(data) or "utf-8")
    body = data[len(found.mark) :]
    try:
        return SourceFile(body.decode(found.codec), found)
    except UnicodeDecodeError:
        text = body.decode(found.codec, "replace")
    if marked or found.codec != "utf-8" or _mostly_utf8(text):
        text = _decode_mixed(body) if found.codec == "utf-8" else text
        return SourceFile(text, found._replace(loss=f"some of its bytes are not valid {found.codec}"))
    codec = next(codec for codec in _code_pages(data) if _try_decode(data, codec) is not None)
    return _check_round_trip(data, data.decode(codec), Encoding(codec))


def encode(text: str, encoding: Encoding) -> bytes:
    """The bytes of `text`, with the mark."""
    if encoding.loss:
        raise FileError(f"not rewritten, because {encoding.loss}")
    try:
        return encoding.mark + text.encode(encoding.codec)
    except UnicodeEncodeError as error:
        character = text[error.start]
        cause = f"its encoding, {encoding.codec}, cannot hold {character!r} (U+{ord(character):04X})"
        raise FileError(f"not rewritten, because {cause}; save it as UTF-8 first") from None


def _decode_named(data: bytes, name: str, marked: Encoding | None) -> SourceFile:
    try:
        codec = codecs.lookup(name).name.removesuffix("-sig")
        "".encode(codec)  # Codecs such as `hex` are not for text.
    except (LookupError, ValueError):
        raise FileError(f"unknown encoding {name!r}; try a name such as utf-8, cp1252 or gb18030") from None
    if codec in ("utf-16", "utf-32"):
        codec += "-be" if data[:1] == b"\0" else "-le"
    # One setting covers a folder of files, and a mark is surer than it.
    found = marked or Encoding(codec)
    body = data[len(found.mark) :]
    try:
        return _check_round_trip(data, body.decode(found.codec), found)
    except UnicodeDecodeError as error:
        line = body.count(b"\n", 0, error.start) + 1
        raise FileError(f"not valid {found.codec}: byte 0x{body[error.start]:02x} on line {line}") from None
    except UnicodeError:
        raise FileError(f"not valid {found.codec}") from None


def _check_round_trip(data: bytes, text: str, encoding: Encoding) -> SourceFile:
    """Note a loss if encoding would not give back `data`, as where a code page has two codes for one character."""
    if encoding.mark + text.encode(encoding.codec, "replace") != data:
        encoding = encoding._replace(loss=f"{encoding.codec} would not give back the same bytes")
    return SourceFile(text, encoding)


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognise UTF-16 without a byte-order mark: spaces and Latin letters leave a zero in every other byte."""
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) * 8 <= len(head) or min(even, odd) * 8 > max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _mostly_utf8(text: str) -> bool:
    """Whether the text is UTF-8 with a few invalid bytes. Other encodings seldom form valid UTF-8 by chance."""
    stray = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", "ignore")) - stray
    return valid > 2 * stray or "→" in text


def _decode_mixed(data: bytes) -> str:
    """UTF-8 in which each stray byte is taken for Windows-1252, as when a line was pasted in from an older file."""
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
    return data.decode("utf-8", "surrogateescape").translate(strays)


def _code_pages(data: bytes) -> Iterator[str]:
    """Legacy encodings, the likeliest first. The last one takes any bytes."""
    if b"\0" not in data:
        sample = b"\n".join([line for line in data.splitlines() if not line.isascii()])
        sample = (
            sample[: max(sample.rfind(b"\n", 0, _SAMPLE_BYTES), _SAMPLE_BYTES // 2)]
            if len(sample) > _SAMPLE_BYTES
            else sample
        )
        texts = {codec: _try_decode(sample, codec) or "" for codec in _EAST_ASIAN}
        yield from (codec for codec, text in texts.items() if "→" in text or re.search(r"\b[ελ]\b", text))
        if re.fullmatch(rb"(?:[\0-\x7f]*?[|>=:] *[\xe5\xeb](?= *(?:[|;\n]|\Z)))++[\0-\x7f]*+", sample):
            # The only odd letter stands alone as an alternative: a Greek `ε` or `λ`, not `å` or `ë`.
            yield "cp1253"
        if _looks_western(sample.decode("cp1252", "replace")):
            yield "cp1252"
        if _looks_cyrillic(sample.decode("cp1251", "replace")):
            yield "cp1251"
        if re.fullmatch(r"[\0-\x7f]*+(?:[가-힣][\0-\x7f]*+){10,}+", _try_decode(sample, "euc_kr") or ""):
            # Chinese text this long holds characters from beyond the rows that Korean gives to Hangul.
            yield "cp949"
        if _looks_chinese(texts["gb18030"]):
            yield "gb18030"
        from charset_normalizer import from_bytes

        yield from (match.encoding for match in from_bytes(sample, cp_isolation=list(_CODE_PAGES)))
        yield "cp1252"
    yield "latin-1"


def _looks_western(text: str) -> bool:
    """Whether non-ASCII characters stand in ones and twos among plain letters, as accents do, and not in long runs."""
    runs = list(re.finditer(r"[^\x00-\x7f]+", text))
    odd = 0
    for run in runs:
        own = run[0].strip(_TYPOGRAPHY)
        neighbours = text[max(run.start() - 1, 0) : run.start()].isalpha() + text[run.end() : run.end() + 1].isalpha()
        accents = len(own) <= 3 and own.isalpha() and (own.islower() or own.isupper()) and neighbours
        odd += not (not own or accents or (len(own) == 1 and (own.isalpha() or neighbours < 2)))
    return odd * 10 <= len(runs)


def _looks_cyrillic(text: str) -> bool:
    """Whether words have capitals only at their start. Chinese or KOI8 bytes decode to a mix of cases."""
    words = [word for word in re.findall(r"[^\x00-\x7f]+", text) if len(word) > 2]
    plain = [word for word in words if re.fullmatch("[А-ЯЁа-яё][а-яёіїє]+", word.strip(_TYPOGRAPHY))]
    return len(plain) * 10 >= 8 * len(words) > 0


def _looks_chinese(text: str) -> bool:
    """Whether the text keeps to the common characters of GB2312. Nearly any bytes are valid GB18030."""
    wide = re.sub(r"[\x00-\x7f]+", "", text)
    return bool(wide) and len(wide.encode("gb2312", "ignore")) >= 2 * 0.95 * len(wide)


def _try_decode(data: bytes, codec: str) -> str | None:
    try:
        return data.decode(codec)
    except UnicodeDecodeError:
        return None
