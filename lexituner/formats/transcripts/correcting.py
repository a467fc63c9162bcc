"""Writing a correction into a transcript's file, so that nothing else in it changes.

The words are replaced where they stand, and the result is read again. It is kept only if just that passage differs.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from lexituner.corpus.alignment import Recording
from lexituner.corpus.corrections import Hunk, hunks, patched, standing
from lexituner.errors import LexiTunerError
from lexituner.formats.source import Source
from lexituner.formats.tables import DELIMITERS
from lexituner.formats.transcripts.format import TranscriptFormat, Writing
from lexituner.formats.transcripts.passages import AudioNames, Passage
from lexituner.lexicon.edits import Amended


class Correction(NamedTuple):
    """Of the utterance from `start` to `end`, for which the file had the text `seen` when it was last read."""

    recording: Recording
    start: float
    end: float
    seen: str
    amended: Amended


class Corrector:
    """`data` is the file with the corrections so far, of which `count` changed it."""

    def __init__(self, source: Source, format: TranscriptFormat, names: AudioNames) -> None:
        assert format.writing
        self._source, self._format, self._names, self._writing = source, format, names, format.writing
        self._content, self.data, self.count = source.text.content, source.data, 0
        self._passages = list(format.read(source, names, []))

    def correct(self, correction: Correction) -> bool:
        """Whether the file now has it."""
        known = {_spaced(text) for text in (correction.seen, *correction.amended.versions)}
        own = [place for place, each in enumerate(self._passages) if each.text.strip() and _is_of(each, correction)]
        own = [place for place in own if _spaced(self._passages[place].text) in known] or own
        for place in own:
            now = self._passages[place].text.replace("\r\n", "\n").replace("\r", "\n").strip()
            text = standing(now, correction.amended) if len(own) == 1 or _spaced(now) in known else None
            if text is None or (text != now and not self._put(place, now, text)):
                return False
        return bool(own)

    def _put(self, place: int, old: str, new: str) -> bool:
        wanted = [each._replace(text=_spaced(each.text), line=None) for each in self._passages]
        wanted[place] = wanted[place]._replace(text=_spaced(new))
        lines = self._content.splitlines(keepends=True)[: max((self._passages[place].line or 0) - 2, 0)]
        for spans in _occurrences(self._content, old, self._writing, min(sum(map(len, lines)), len(self._content))):
            for content in self._rewritten(spans, old, new):
                with suppress(LexiTunerError):
                    source = self._source.holding(self._source.text.encode(content))
                    passages = list(self._format.read(source, self._names, []))
                    if [each._replace(text=_spaced(each.text), line=None) for each in passages] == wanted:
                        self._content, self.data, self._passages = content, source.data, passages
                        self.count += 1
                        return True
        return False

    def _rewritten(self, spans: dict[int, tuple[int, int]], old: str, new: str) -> Iterator[str]:
        """The ways to write it, the likeliest first. `spans` has the place in the file of each letter of `old`."""
        content, writing = self._content, self._writing
        start, end = spans[0][0], spans[len(old) - 1][1]
        if writing.quotes_cells and content[start - 1 : start] != '"':
            ahead = content[:start].rstrip(" ")[-1:]
            delimiter = ahead if ahead in DELIMITERS else content[end:].lstrip(" ")[:1]
            if any(sign and sign in new for sign in (delimiter, "\n", '"')):
                yield patched(content, [Hunk(start, end, f'"{writing.escaped(new)}"')])
        newline = "\r\n" if "\r\n" in content else "\n"
        places = [_in_file(hunk, old, spans, content, writing) for hunk in hunks(old, new)]
        escapes = (
            (str, writing.escaped) if writing.quotes_cells and content[start - 1 : start] != '"' else (writing.escaped,)
        )
        for escape in escapes:
            written = [Hunk(a, b, escape(text).replace("\n", newline) + kept) for a, b, text, kept in places]
            yield patched(content, written)


def _in_file(
    hunk: Hunk, old: str, spans: dict[int, tuple[int, int]], content: str, writing: Writing
) -> tuple[int, int, str, str]:
    """Where the least that must change lies, its new text, and the markup within it, which stays."""
    start, end, text = hunk
    while start < end and text and old[start] == text[0] and not text[0].isspace():
        start, text = start + 1, text[1:]
    while start < end and text and old[end - 1] == text[-1] and not text[-1].isspace():
        end, text = end - 1, text[:-1]
    first = (
        spans[start][0] if start in spans and (start < end or start - 1 not in spans) else spans[_last(spans, start)][1]
    )
    last = first if start == end else spans[end - 1][1] if end - 1 in spans else spans[_next(spans, end)][0]
    markup = writing.markup.findall(content[first:last]) if writing.markup else []
    return first, last, text, "".join(markup)


def _last(spans: dict[int, tuple[int, int]], place: int) -> int:
    return next(at for at in range(place - 1, -1, -1) if at in spans)


def _next(spans: dict[int, tuple[int, int]], place: int) -> int:
    return min(at for at in spans if at >= place)


def _occurrences(content: str, text: str, writing: Writing, first: int) -> Iterator[dict[int, tuple[int, int]]]:
    """Each place where the file has this text, whatever its spacing, markup and escapes."""
    letters = [(place, writing.forms(letter)) for place, letter in enumerate(text) if not letter.isspace()]
    for start in range(first, len(content)):
        if not content.startswith(letters[0][1], start):
            continue
        spans, reached = {}, start
        for place, forms in letters:
            while not content.startswith(forms, reached) and (gap := writing.gap.match(content, reached)):
                reached = gap.end()
            if (form := next((form for form in forms if content.startswith(form, reached)), None)) is None:
                break
            spans[place] = reached, (reached := reached + len(form))
        else:
            yield spans


def _is_of(passage: Passage, correction: Correction) -> bool:
    recording, start, end = correction[:3]
    if passage.audio and recording.audio and passage.audio not in AudioNames([recording.audio]):
        return False
    if passage.span is None:
        return True
    is_theirs = passage.speaker is None or recording.speaker.startswith(passage.speaker)
    return is_theirs and start <= (passage.span[0] + min(passage.span[1], end)) / 2 <= end and passage.span[0] < end


def _spaced(text: str) -> str:
    return " ".join(text.split())
