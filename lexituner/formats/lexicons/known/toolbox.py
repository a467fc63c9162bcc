"""Toolbox and Shoebox databases with the markers of the Multi-Dictionary Formatter (MDF)."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from lexituner.corpus.corrections import Hunk, patched
from lexituner.errors import Problem
from lexituner.formats.lexicons.articles import Article, ArticleDocument, Field, articles_of, misreads
from lexituner.formats.lexicons.document import Changes
from lexituner.formats.lexicons.format import FORMATS, LexiconFormat, Record
from lexituner.formats.lexicons.reading.choices import choices_for
from lexituner.formats.source import Source
from lexituner.lexicon.entries import Sense

_MARKER = re.compile(r"(?:(?<=[\r\n])|\A)\\(\S+)[ \t]*")
_HEADWORDS = ("lx", "se")
_PRONUNCIATIONS = ("ph", "ipa", "phon", "pron")
_GLOSSES = ("ge", "de", "gn", "dn", "gr", "dr", "g", "gl", "re")
"""The first that an article has is used."""
_OF_EXAMPLES = ("xv", "xe", "xn", "xr", "rf")
_OF_OTHER_FORMS = (*_OF_EXAMPLES, "va", "cf", "lv", "pdv")
"""What follows one of these is of an example or another form, and not of the headword."""


class _Line(NamedTuple):
    """A field from its marker at `start`. Its value is `first:last`, and may run over lines. The next is at `end`."""

    marker: str
    value: str
    number: int
    start: int
    first: int
    last: int
    end: int


class ToolboxDocument(ArticleDocument[_Line]):
    """A subentry is an article of its own."""

    def __init__(self, source: Source) -> None:
        super().__init__(source.path)
        self._content = source.text.content
        self._newline = next(iter(re.findall(r"\r\n|\r|\n", self._content[:5000])), "\n")
        self._fields = lines = list(self._lines_of(self._content))
        counts = Counter(line.marker for line in lines)
        self._marker = max(_PRONUNCIATIONS, key=counts.__getitem__)
        self._gloss = max(_GLOSSES, key=counts.__getitem__)
        self._last = lines[-1].last if lines else 0
        starts = [place for place, line in enumerate(lines) if line.marker in _HEADWORDS]
        self._records = {lines[a]: lines[a:b] for a, b in zip(starts, [*starts[1:], len(lines)], strict=False)}
        self.take(self._articles(), choices_for(source).cut)
        self.layout = f"the word in \\lx and \\se; the phones in \\{self._marker}, {self.notation}"

    @staticmethod
    def _lines_of(content: str) -> Iterator[_Line]:
        markers, number, reached = list(_MARKER.finditer(content)), 1, 0
        for found, end in zip(markers, [*(each.start() for each in markers[1:]), len(content)], strict=False):
            number += content.count("\n", reached, found.start()) or content.count("\r", reached, found.start())
            reached, value = found.start(), content[found.end() : end].rstrip()
            yield _Line(found[1], " ".join(value.split()), number, reached, found.end(), found.end() + len(value), end)

    def _articles(self) -> Iterator[Article[_Line]]:
        for head, lines in self._records.items():
            own = [line for line in lines if line.marker == self._marker]
            if any(self.unreadable(line.number, line.value) for line in (head, *own)):
                continue
            if not head.value:
                self.skip(head.number, "skipped line", f"\\{head.marker} has no headword.", "Write it, or remove it.")
                continue
            ahead = lines[: next((at for at, line in enumerate(lines) if line.marker in _OF_EXAMPLES), None)]
            variants = [b for a, b in pairwise(lines) if a.marker in _OF_OTHER_FORMS and b in own[1:]]
            gloss = next(filter(None, (_values(lines, marker) for marker in _GLOSSES)), ())
            sense = Sense(
                homograph="".join(_values(lines, "hm")[:1]),
                gloss="; ".join(gloss),
                part_of_speech=", ".join(_values(lines, "ps") or _values(lines, "pn")),
                sounds=_values(ahead, "sf"),
            )
            fields = [Field(line.value, line) for line in own if line not in variants]
            yield Article(head.value, sense, head.number, head, head, fields)

    def rewrite(self, changes: Changes) -> str:
        return patched(self._content, self.hunks(changes))

    def respelt(self, article: Article[_Line], word: str) -> Iterator[Hunk]:
        yield self._filled(article.headword, word)

    def pronounced(self, article: Article[_Line], texts: list[str], more: list[str]) -> Iterator[Hunk]:
        lines = self._records[article.place]
        last = lines[1] if lines[1:] and lines[1].marker == "hm" else lines[0]
        for place, ((former, line), text) in enumerate(zip(article.fields, texts, strict=True)):
            if former and not text and (place or any(texts)):
                yield Hunk(lines[lines.index(line) - 1].last, line.last, "")
                continue
            last = line
            if text != former:
                yield self._filled(line, text)
        if more:
            yield Hunk(last.last, last.last, "".join(f"{self._newline}\\{self._marker} {text}" for text in more))

    def removed(self, article: Article[_Line]) -> Iterator[Hunk]:
        yield Hunk(self._end_before(article.place), self._records[article.place][-1].last, "")

    def added(self, word: str, sense: Sense, texts: list[str], twin: Article[_Line] | None) -> Iterator[Hunk]:
        """After its twin's record and that one's subentries, or else at the end."""
        later = (head for head in self._records if twin and head.start > twin.place.start and head.marker == "lx")
        place = self._end_before(head) if (head := next(later, None)) else self._last
        lines = _record(word, sense, texts, self._marker, self._gloss)
        yield Hunk(place, place, self._newline.join(["", "", *lines]))

    def _end_before(self, head: _Line) -> int:
        """Of the field before this one."""
        return next((line.last for line in reversed(self._fields) if line.start < head.start), 0)

    def _filled(self, line: _Line, text: str) -> Hunk:
        is_bare = line.first == line.start + 1 + len(line.marker)
        return Hunk(line.first, line.last, " " * is_bare + text)


def _values(lines: list[_Line], marker: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(line.value for line in lines if line.marker == marker and line.value))


def _record(word: str, sense: Sense, texts: list[str], marker: str = "ph", gloss: str = "ge") -> list[str]:
    fields = [("lx", word), ("hm", sense.homograph), *((marker, text) for text in texts)]
    fields += [*(("sf", sound) for sound in sense.sounds), ("ps", sense.part_of_speech), ("sn", sense.name)]
    return [f"\\{name} {value}" for name, value in (*fields, (gloss, sense.gloss)) if value]


def _write(records: Sequence[Record], problems: list[Problem]) -> str:
    """Toolbox runs on Windows, and needs the first line to know the database's type."""
    written = ["\r\n".join(_record(each.word, each.sense, texts)) for each, texts in articles_of(records)]
    return "\r\n\r\n".join(["\\_sh v3.0  400  MDF 4.0", *written]) + "\r\n"


FORMATS.register(
    LexiconFormat(
        name="toolbox",
        title="Toolbox (MDF)",
        suffixes=(".sfm",),
        recognises=lambda source: bool(re.search(r"\A\s*\\_sh\s|(?:\A|[\r\n])\\lx[ \t].*\s+\\\w", source.head)),
        read=ToolboxDocument,
        write=_write,
        holds=("spaces", "senses"),
        misreads=misreads,
    ),
    order=56,
)
