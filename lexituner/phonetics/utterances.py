"""The aligned speech as sentences, each short enough to play as an example or to train on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lexituner.analysis.amending.lines import Line
from lexituner.arrays import Table
from lexituner.phonetics.spoken import SpokenPhones

LONGEST = 25.0
"""Seconds. A longer utterance is cut at its pauses."""
_MARGIN = 0.2


class Utterance(NamedTuple):
    """`row` is its recording's. A piece of a longer one has its aligned words for `text`, and no translation."""

    row: int
    start: float
    end: float
    instances: range
    text: str
    translation: str = ""


def utterances_of(spoken: SpokenPhones, row: int) -> list[Utterance]:
    """Of one recording, in order of time. One that could not be aligned has no instances."""
    corpus, found = spoken.corpus, list[Utterance]()
    recording, said = corpus.recordings[row], corpus.instances_in(row)
    words = corpus.words[said.start : said.stop]
    middles = (words["start"] + words["end"]) / 2
    for line in spoken.snapshot.speech.lines(recording.name, recording.speaker):
        first, stop = middles.searchsorted([line.start, line.end]).tolist()
        pieces = list(_pieces(words, first, stop))
        for piece in pieces:
            instances = range(said.start + piece.start, said.start + piece.stop)
            labels = " ".join(corpus.word(each).label for each in instances)
            texts = (" ".join(line.text.split()), line.translation) if len(pieces) == 1 else (labels,)
            found.append(Utterance(row, *_span(words, piece, line, recording.duration), instances, *texts))
    return found


def _pieces(words: Table, first: int, stop: int) -> Iterator[range]:
    waiting = [range(first, stop)]
    while waiting:
        piece = waiting.pop()
        own = words[piece.start : piece.stop]
        if len(own) < 2 or own["end"][-1] - own["start"][0] <= LONGEST:
            yield piece
            continue
        # Of pauses that are about as long, the one nearest to the middle.
        merit = (own["start"][1:] - own["end"][:-1] + 0.02) * np.hanning(len(own) + 1)[1:-1] ** 0.25
        cut = piece.start + 1 + int(merit.argmax())
        waiting += [range(cut, piece.stop), range(piece.start, cut)]


def _span(words: Table, piece: range, line: Line, duration: float) -> tuple[float, float]:
    if not piece:
        return line.start, line.end
    start, end = float(words["start"][piece.start]), float(words["end"][piece.stop - 1])
    earliest = (start + words["end"][piece.start - 1]) / 2 if piece.start else 0.0
    latest = (end + words["start"][piece.stop]) / 2 if piece.stop < len(words) else duration
    return round(min(float(max(start - _MARGIN, earliest)), start), 3), round(
        max(float(min(end + _MARGIN, latest)), end), 3
    )
