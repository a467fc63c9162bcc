"""Following a transcript through its audio, a window at a time, so that time and memory grow only with its length."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lexituner.alignment.cepstra import spliced
from lexituner.alignment.decoder import best_path
from lexituner.alignment.graph import Arcs, Costs, Kind
from lexituner.alignment.model import AlignerModel
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.arrays import BoolArray, FloatArray, IntArray

WINDOW = 6000
"""Frames. An utterance that is longer is a long recording."""
_BEAMS = (150.0, 500.0, 5000.0)
_WINDOW_BEAM = 300.0
_WORD_LEFT_OUT = 30.0
_ANCHOR_PHONES = 20
"""Words in a row that all match, with so many phones, are taken to be in their right place."""
_UNSETTLED = 300
"""The last frames of a window, whose path may change with what follows."""
MATCH = -0.5


class Path(NamedTuple):
    """A stretch of an utterance that begins at its frame `start`.

    For each frame: its index in `WordNodes`; the place in the transcript of its word, or in a gap of the next word; how
    much better it fits than speech at large, in nats; and its normalised cepstra.
    """

    start: int
    nodes: IntArray
    places: IntArray
    fits: FloatArray
    cepstra: FloatArray

    def until(self, frame: int) -> "Path":
        return Path(self.start, self.nodes[:frame], self.places[:frame], self.fits[:frame], self.cepstra[:frame])


class SpokenWords(NamedTuple):
    """The words of a path: place in the transcript, frames `starts:ends` of the path, and how they fit.

    `matched` words sound like their entry. `stretched` ones have speech that their entry lacks.
    """

    places: IntArray
    starts: IntArray
    ends: IntArray
    matched: BoolArray
    stretched: BoolArray


class PathFinder:
    """Aligns the utterances of `speech` with one model. It may be used from several threads."""

    def __init__(self, speech: TranscribedSpeech, model: AlignerModel, costs: Costs, trust: FloatArray) -> None:
        self._speech, self._model, self._trust = speech, model, trust
        self._mixtures = speech.nodes.mixtures(model.tying_for(speech.nodes.sounds))
        self._arcs, self._window_arcs = Arcs.of(costs), Arcs.of(costs._replace(word_left_out=_WORD_LEFT_OUT))

    def paths(self, number: int) -> Iterator[Path]:
        """An utterance's path in stretches, which part between words. There is none if its words cannot be fitted in."""
        frames, words = int(self._speech.lengths[number]), len(self._speech.transcripts[number])
        if frames > WINDOW:
            yield from self._follow(number)
            return
        for beam in _BEAMS:
            if path := self._search(number, range(frames), range(words), self._arcs, beam, open_end=False):
                yield path
                return

    def words(self, path: Path) -> SpokenWords:
        kinds = self._speech.nodes.kinds[path.nodes]
        inside = np.flatnonzero(kinds > Kind.WORD)
        places, firsts, lengths = np.unique(path.places[inside], return_index=True, return_counts=True)
        kinds = kinds[inside]
        extra, unread = (kinds == Kind.LEAD) | (kinds == Kind.EXTRA), kinds == Kind.UNREAD
        owners = np.repeat(np.arange(len(places)), lengths)
        fits, extras, unreads = (np.bincount(owners, part, len(places)) for part in (path.fits[inside], extra, unread))
        matched = (fits > MATCH * lengths) & (extras < lengths / 3) & (unreads == 0)
        return SpokenWords(places, inside[firsts], inside[firsts] + lengths, matched, extras > 0)

    def _follow(self, number: int) -> Iterator[Path]:
        frames, transcript = int(self._speech.lengths[number]), self._speech.transcripts[number]
        phones = np.append(0, np.cumsum(np.maximum(self._speech.phone_counts[transcript], 1)))
        start = first = 0
        while start < frames:
            end = min(start + WINDOW, frames)
            last = min(int(np.searchsorted(phones, phones[first] + WINDOW // 3)), len(transcript))
            path = self._search(number, range(start, end), range(first, last), self._window_arcs, _WINDOW_BEAM, True)
            if end == frames:
                yield path
                return
            words = self.words(path)
            cut = self._anchor(words, phones)
            if cut is None:
                frame = WINDOW // 2
                yield path.until(frame)
                start, first = start + frame, int(path.places[frame])
            else:
                yield path.until(words.ends[cut])
                start, first = start + int(words.ends[cut]), int(words.places[cut]) + 1

    def _anchor(self, words: SpokenWords, phones: IntArray) -> int | None:
        run, found = 0, None
        for index, place in enumerate(words.places):
            follows = index and place == words.places[index - 1] + 1
            run = (run if follows else 0) + phones[place + 1] - phones[place] if words.matched[index] else 0
            if run >= _ANCHOR_PHONES and WINDOW // 10 < words.ends[index] < WINDOW - _UNSETTLED:
                found = index
        return found

    def _search(self, number: int, frames: range, words: range, arcs: Arcs, beam: float, open_end: bool) -> Path | None:
        speech, model = self._speech, self._model
        transcript = speech.transcripts[number][words.start : words.stop]
        graph, nodes, places = speech.nodes.graph(transcript, self._mixtures, self._trust)
        cepstra = speech.cepstra.normalised(number, frames.start, frames.stop)
        found = best_path(
            graph, arcs, model.mixtures, spliced(cepstra) @ model.projection, beam=beam, open_end=open_end
        )
        if found is None:
            return None
        return Path(frames.start, nodes[found[0]], words.start + places[found[0]], found[1], cepstra)
