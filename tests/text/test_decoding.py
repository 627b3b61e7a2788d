import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.text.decoding import Encoding, FileError, decode, encode

UNICODE = "Säule → a Säule | ε\r\nB → b\r"


@pytest.mark.parametrize(
    "encoding",
    [
        Encoding("utf-8"),
        Encoding("utf-8", codecs.BOM_UTF8),
        Encoding("utf-16-le"),
        Encoding("utf-16-be"),
        Encoding("utf-16-le", codecs.BOM_UTF16_LE),
        Encoding("utf-16-be", codecs.BOM_UTF16_BE),
        Encoding("utf-32-le", codecs.BOM_UTF32_LE),
        Encoding("utf-32-be", codecs.BOM_UTF32_BE),
    ],
)
def test_unicode_with_or_without_a_mark(encoding):
    data = encoding.mark + UNICODE.encode(encoding.codec)
    assert decode(data) == (UNICODE, encoding)
    assert encode(UNICODE, encoding) == data


@pytest.mark.parametrize(
    ("codec", "text"),
    [
        ("cp1252", "# règles du début\nDébut -> à Suite\nSuite -> ça | epsilon\n"),
        ("cp1252", "Declaração -> id\n"),
        ("cp1252", "Größe -> “ja” | “” |\xa0x\n"),
        ("gb18030", "E → T | ε\n"),
        ("gb18030", "E -> T | ε\n"),
        ("gb18030", "<程序> ::= <语句> <程序>\n"),
        ("gb18030", "# 文法\nS -> a\n"),
        ("cp1251", "Пара -> Слог Слог\n"),
        ("cp949", "# 간단한 수식 문법을 정의한다\nE -> T\n"),
        ("cp1253", "S -> a S | ε\r\nT -> ε | b\r\n"),
        ("cp1252", "Vokal -> a | å | ö\n"),
        ("cp932", "式 → 項 | ε\n"),
        ("cp949", "수식 → 항 | ε\n"),
        ("big5", "運算式 → 項 | ε\n"),
        ("cp1251", "# Грамматика простых арифметических выражений\nВыражение -> Слагаемое + Выражение | число\n"),
    ],
)
def test_legacy_code_pages(codec, text):
    source = decode(text.encode(codec))
    assert source.text == text
    assert encode(*source) == text.encode(codec)


def test_a_stray_byte_does_not_spoil_utf8_but_forbids_writing():
    source = decode("S → a | ε # caf".encode() + b"\xe9\n")
    assert source.text == "S → a | ε # café\n"
    with pytest.raises(FileError, match="not valid utf-8"):
        encode(*source)


@given(st.binary(max_size=40))
def test_any_bytes_decode_and_come_back_unless_writing_is_refused(data):
    source = decode(data)
    assert source.encoding.loss or encode(*source) == data


def test_a_named_encoding_settles_it():
    assert decode("S -> ε".encode("cp1253"), "windows-1253") == ("S -> ε", Encoding("cp1253"))
    assert decode("S".encode("utf-16-be"), "utf-16") == ("S", Encoding("utf-16-be"))


def test_a_mark_is_surer_than_a_named_encoding():
    assert decode("ε".encode("utf-8-sig"), "cp1252") == ("ε", Encoding("utf-8", codecs.BOM_UTF8))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("klingon", "unknown encoding 'klingon'"),
        ("hex", "unknown encoding"),
        ("utf-8", "not valid utf-8: byte 0xe9 on line 2"),
    ],
)
def test_a_bad_named_encoding(name, message):
    with pytest.raises(FileError, match=message):
        decode(b"S -> a\nT -> \xe9\n", name)


@pytest.mark.parametrize("codec", ["cp1253", "cp949", "gb18030"])
def test_a_lone_lambda_survives_its_code_page(codec):
    text = "S -> a S | λ\n"
    assert decode(text.encode(codec)).text == text
