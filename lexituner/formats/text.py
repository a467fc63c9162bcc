"""All decoding of text: byte-order marks, declared encodings, and guesses at legacy code pages."""

import codecs
import io
import os
import re
from dataclasses import dataclass
from pathlib import Path

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.files import reading

MAX_BYTES = 1 << 30
UNDECODED = re.compile("[\udc80-\udcff]")
"""A byte that is not UTF-8, in a text that was read with `tolerant`."""

_FIELD = re.compile(r"\S+", re.ASCII)
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_NOT_TEXT = {
    b"\x1f\x8b": ("The file is compressed with gzip.", "Unpack it first."),
    b"PK\x03\x04": ("This is a workbook or a zip archive, not text.", "Save the sheet as CSV (UTF-8), or unpack it."),
    b"\xd0\xcf\x11\xe0": ("This is an Office document, not text.", "Save it as CSV (UTF-8) or plain text."),
    b"{\\rtf": ("This is a rich-text document.", "Save it as plain text."),
    b"%PDF-": ("This is a PDF document, not text.", "Name a plain text file."),
    b"ooBinaryFile": ("This is a binary Praat file, not text.", "Check that it is the file that you meant."),
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)""")
_WESTERN = ("àâæçèéêëîïôùûüÿœ", "äöüßé", "áéíñóúüç", "áàâãçéêíóôõúü", "àèéìíòóùú", "åäöæøéü", "áæðéíóöúýþ")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("çğıi̇öşüâîû",),
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874", "koi8_r"),
    *("iso8859_2", "cp932", "euc_jp", "gb18030", "big5", "cp949"),
]


@dataclass(frozen=True)
class Text:
    """A file's content with its line ends as they were, and what it takes to write it back the same."""

    content: str
    encoding: str = "utf-8"
    mark: bytes = b""
    problems: tuple[Problem, ...] = ()

    def lines(self) -> list[str]:
        """With their ends. Only CR and LF end a line."""
        return io.StringIO(self.content, newline="").readlines()

    def encode(self, content: str, path: Path | None = None) -> bytes:
        """New content in this file's encoding."""
        try:
            return self.mark + content.encode(self.encoding, "surrogateescape")
        except UnicodeEncodeError as error:
            cause = f"The file's encoding, {self.encoding}, has no {content[error.start]!r}."
            raise LexiTunerError(cause, "Save it as UTF-8.", path, line_at(content, error.start)) from error


def line_at(content: str, position: int) -> int:
    return 1 + (content.count("\n", 0, position) or content.count("\r", 0, position))


def read_text(path: Path, *, encoding: str | None = None, tolerant: bool = False) -> Text:
    """With `tolerant`, stray bytes in a UTF-8 file are kept as `UNDECODED` characters instead of being refused."""
    return decode(read_bytes(path), path, encoding=encoding, tolerant=tolerant)


def read_bytes(path: Path) -> bytes:
    with reading(path) as file:
        if os.fstat(file.fileno()).st_size > MAX_BYTES:
            raise LexiTunerError("The file is larger than 1 GiB, the limit for text.", "Split it.", path)
        return file.read()


def split_fields(line: str) -> list[str]:
    """As the speech toolkits do, at ASCII white space alone: a word may hold a no-break space."""
    return line.split() if line.isascii() else _FIELD.findall(line)


def read_fields(path: Path, *, encoding: str | None = None) -> list[list[str]]:
    """The words of each line that has any."""
    return [fields for line in read_text(path, encoding=encoding).lines() if (fields := split_fields(line))]


def peek(path: Path, size: int = 2048) -> str:
    """The start of a file, decoded well enough to recognise its format. Empty if it cannot be read."""
    try:
        with reading(path) as file:
            return decode_roughly(file.read(size))
    except LexiTunerError:
        return ""


def decode_roughly(data: bytes) -> str:
    """By the byte-order mark, or else as UTF-8. This never fails."""
    mark, encoding = _marked(data)
    return data[len(mark) :].decode(encoding or "utf-8", "replace")


def decode(data: bytes, path: Path | None = None, *, encoding: str | None = None, tolerant: bool = False) -> Text:
    for signature, (cause, remedy) in _NOT_TEXT.items():
        if data.startswith(signature):
            raise LexiTunerError(cause, remedy, path)
    mark, marked = _marked(data)
    data = data[len(mark) :]
    if encoding is None and (declared := _DECLARED.match(data)):
        # Editors save as UTF-8 and leave the declaration as it was.
        is_stale = declared[1].lower().startswith(b"utf") or (not data.isascii() and _mostly_utf8(data))
        encoding = None if is_stale else declared[1].decode()
    encoding = marked or (encoding and _codec(encoding, path))
    if b"\0" in data and not (encoding or "").startswith(("utf-16", "utf-32")):
        raise LexiTunerError("This is not a text file.", "Check that it is the file that you meant.", path)
    try:
        return Text(data.decode(encoding or "utf-8"), encoding or "utf-8", mark)
    except UnicodeError as error:
        is_utf8 = encoding in (None, "utf-8") and bool(mark or _mostly_utf8(data))
        if encoding is None and not is_utf8:
            return _guess(data, path)
        if tolerant and is_utf8:
            return Text(data.decode("utf-8", "surrogateescape"), "utf-8", mark)
        line = 1 + data.count(b"\n", 0, getattr(error, "start", 0))
        remedy = "Type that line again, or name the file's encoding with --encoding."
        raise LexiTunerError(f"The text is not valid {encoding or 'utf-8'} here.", remedy, path, line) from error


def _marked(data: bytes) -> tuple[bytes, str | None]:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return mark, encoding
    # UTF-16 without a mark shows itself by the zero half of each space and Latin letter.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(2, min(len(data), 2000) // 10, 10 * min(even, odd)):
        return b"", "utf-16-be" if even > odd else "utf-16-le"
    return b"", None


def _codec(name: str, path: Path | None) -> str:
    try:
        "".encode(name)
    except (LookupError, ValueError) as error:
        remedy = "Use a name such as utf-8, cp1252 or shift_jis."
        raise LexiTunerError(f"There is no encoding called {name!r}.", remedy, path) from error
    found = codecs.lookup(name).name
    # These would add a byte-order mark to a file that had none.
    return {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(found, found)


def _mostly_utf8(data: bytes) -> bool:
    """Text in a code page forms valid UTF-8 sequences only by chance, and far more often fails to."""
    valid = len(data.decode("utf-8", "ignore")) - len(data.decode("ascii", "ignore"))
    return valid >= len(data) - len(data.decode("utf-8", "ignore").encode())


def _guess(data: bytes, path: Path | None) -> Text:
    """No code page marks itself, so the guess is reported, with a word by which the user can judge it."""
    words = [word for word in data.split() if not word.isascii()][:5000]
    sample = b" ".join(words)
    encoding = next(name for name in (*_candidates(sample), "cp1252", "latin-1") if _survives(data, name))
    content = data.decode(encoding)
    example = words[0].decode(encoding, "replace")[:40]
    cause = f"The file is not UTF-8. It was read as {encoding}, which gives {example!r}."
    remedy = "If that is wrong, name the encoding with --encoding, or save the file as UTF-8."
    line = 1 + data.count(b"\n", 0, data.find(words[0]))
    return Text(content, encoding, problems=(Problem("encoding guessed", cause, remedy, path, line),))


def _candidates(sample: bytes) -> list[str]:
    """Statistical detectors need running text. A few accented letters are better judged by whose alphabet they fit."""
    high = bytes(byte for byte in sample if byte > 127)
    if len(re.findall(rb"[\x80-\xff]{3}", sample)) * 10 <= len(high):

        def fit(encoding: str) -> float:
            letters = high.decode(encoding, "replace").lower()
            best = max(sum(map(letters.count, {*alphabet, *"’‘“”–—\xa0"})) for alphabet in _ALPHABETS[encoding])
            return best / len(letters) + (0.05 if encoding == "cp1252" else 0.0)

        if fit(best := max(_ALPHABETS, key=fit)) > 0.7:
            return [best]
    from charset_normalizer import from_bytes

    return [match.encoding for match in from_bytes(sample, cp_isolation=_CODE_PAGES)]


def _survives(data: bytes, encoding: str) -> bool:
    try:
        return data.decode(encoding).encode(encoding) == data
    except UnicodeError:
        return False
