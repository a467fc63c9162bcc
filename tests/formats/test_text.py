import codecs

import pytest

from lexituner.errors import LexiTunerError
from lexituner.formats import text
from lexituner.formats.text import decode, read_text

RUSSIAN = "привет мир как дела сегодня хорошая погода молоко собака человек работа время".replace(" ", " a b\n")
JAPANESE = "こんにちは 世界 ありがとう 日本語 東京 学生 さようなら ひらがな カタカナ 電車".replace(" ", " a b\n")


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
    ],
)
def test_unicode_is_read_without_a_guess_and_written_back_the_same(mark, encoding):
    data = mark + "café k a f e\r\n".encode(encoding)
    read = decode(data)
    assert (read.content, read.problems, read.encode(read.content)) == ("café k a f e\r\n", (), data)


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("DÉJÀ D EY ZH AA", "latin-1"),
        ("größe g r 2: s @\nfür f y: 6", "cp1252"),
        ("niño n i J o\nl’été l e t e", "cp1252"),
        ("żółw Z u w f\nksiążka k s o S k a\nręka r e k a", "cp1250"),
        ("café k a f e\nnaïve n a i v\nélève e l E v", "mac-roman"),
        (RUSSIAN, "cp1251"),
        (JAPANESE, "cp932"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_reported(content, encoding):
    read = decode(content.encode(encoding))
    assert read.content == content
    assert [problem.kind for problem in read.problems] == ["encoding guessed"]


def test_a_named_encoding_is_not_guessed_at():
    read = decode("да".encode("koi8-r"), encoding="koi8-r")
    assert (read.content, read.problems) == ("да", ())


def test_a_stray_byte_beside_a_single_accent_is_kept_when_that_is_allowed():
    data = "café k a f\n".encode() + b"x\x92 y\n"
    read = decode(data, tolerant=True)
    assert (read.content[:4], read.encode(read.content)) == ("café", data)


def test_one_stray_byte_does_not_turn_utf8_into_a_code_page():
    with pytest.raises(LexiTunerError) as refusal:
        decode("né n e\nété e t e\n".encode() + b"caf\xe9 k a f e\n")
    assert refusal.value.line == 3


@pytest.mark.parametrize(
    ("data", "cause"), [(b"PK\3\4....", "workbook"), (b"\x1f\x8b\x08", "gzip"), (b"\1\0\0\0\2\0\0\0", "not a text")]
)
def test_what_is_not_text_is_named(data, cause):
    with pytest.raises(LexiTunerError, match=cause):
        decode(data)


@pytest.mark.parametrize("name", ["klingon", "hex", "rot13"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(LexiTunerError, match="no encoding called"):
        decode(b"a", encoding=name)


def test_only_cr_and_lf_end_a_line():
    assert decode("a\u2028b\x85c\rd\r\ne\nf".encode()).lines() == ["a\u2028b\x85c\r", "d\r\n", "e\n", "f"]


def test_a_file_beyond_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 10)
    (tmp_path / "big").write_bytes(b"x" * 11)
    with pytest.raises(LexiTunerError, match="limit"):
        read_text(tmp_path / "big")
