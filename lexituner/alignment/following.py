"""Following a transcript through an utterance of any length, in time and memory that grow only in line with it.

A long recording is searched a window at a time. Each window's path is kept up to its last anchor, a run of words that
fits too well to be there by chance, and the next window begins at that point. Text is used up only as far as an anchor,
so a stretch that cannot be followed does not spoil what comes after it.
"""

from collections.abc import Iterator

import numpy as np

from lexituner.alignment.graph import Costs
from lexituner.alignment.paths import Path, PathFinder, SpokenWords
from lexituner.arrays import FloatArray, IntArray
from lexituner.progress import Progress

WINDOW = 6000
"""Frames. An utterance that is longer is a long recording."""
_BEAMS = (200.0, 700.0, 5000.0)
"""A short utterance is tried with each in turn. A window has the second, since a wrong turn in it is never noticed."""
_WINDOW_PHONES = WINDOW // 3
"""More than anyone says in a window."""
_WORD_LEFT_OUT = 70.0
_ANCHOR_PHONES = 30
_ANCHOR_FIT = 0.15
"""The least mean fit of an anchor's frames, as a share of the model's margin. Right words have about 0.6."""
_UNSETTLED = 300
"""The last frames of a window, whose path may change with what follows."""
_PROBE, _PROBE_WORDS = 800, 3000
"""The frames of a probe, and how far ahead in the text it looks."""


def follow(finder: PathFinder, number: int, costs: Costs, progress: Progress) -> Iterator[Path]:
    """An utterance's path, in stretches that part between words. What cannot be followed is in none of them."""
    frames, words = int(finder.speech.lengths[number]), len(finder.speech.transcripts[number])
    if frames > WINDOW:
        yield from _LongRecording(finder, number, costs).paths(progress)
        return
    for beam in _BEAMS:
        if path := finder.search(number, range(frames), range(words), costs, beam, open_end=False):
            yield path
            return


class _LongRecording:
    def __init__(self, finder: PathFinder, number: int, costs: Costs) -> None:
        self._finder, self._number, self._costs = finder, number, costs
        self._frames = int(finder.speech.lengths[number])
        self._sizes = finder.speech.phone_counts[finder.speech.transcripts[number]]
        self._phones_before = np.append(0, np.cumsum(np.maximum(self._sizes, 1)))

    def paths(self, progress: Progress) -> Iterator[Path]:
        start = first = 0
        while start < self._frames and first < len(self._sizes):
            progress.update(start / self._frames)
            window = range(start, min(start + WINDOW, self._frames))
            path = self._search(window, first, first)
            cut = self._cut(path, window)
            if not cut and (place := self._probe(window, first)) is not None:
                earliest = np.searchsorted(self._phones_before, self._phones_before[place] - _WINDOW_PHONES)
                path = self._search(window, max(first, int(earliest)), place)
                cut = self._cut(path, window)
            if path and cut:
                kept = path.until(cut)
                yield kept
                first = int(kept.words().places.max(initial=first - 1)) + 1
            start += cut or WINDOW // 2

    def _search(self, window: range, first: int, latest: int) -> Path | None:
        """The path through a window that begins with any word from `first` to `latest`."""
        last = np.searchsorted(self._phones_before, self._phones_before[latest] + _WINDOW_PHONES)
        words = range(first, min(int(last), len(self._sizes)))
        costs, open_end = self._costs._replace(word_left_out=_WORD_LEFT_OUT), window.stop < self._frames
        starts = latest - first + 1
        return self._finder.search(self._number, window, words, costs, _BEAMS[1], starts=starts, open_end=open_end)

    def _cut(self, path: Path | None, window: range) -> int:
        """How many frames of a window's path to keep. 0 if nothing in it can be trusted."""
        if path is None:
            return 0
        words, closing = path.words(), window.stop == self._frames
        settled = words.ends <= len(window) - (0 if closing else _UNSETTLED)
        anchors = self._anchors(words)
        anchors = anchors[settled[anchors]]
        if closing and len(anchors):
            # Much text after the last anchor may be a passage that was never read, squeezed into the last seconds.
            rest = self._phones_before[-1] - self._phones_before[words.places[anchors[-1]] + 1]
            if rest < 4 * _ANCHOR_PHONES:
                return len(window)
        if len(anchors):
            return int(words.ends[anchors[-1]])
        # Where little is said, as in a word list, all the words of the window together must do for an anchor.
        if len(words.places) and np.ptp(words.places) < len(words.places) and self._surplus(words).sum() >= 0:
            return len(window) if closing else int(words.ends[settled].max(initial=0))
        return 0

    def _anchors(self, words: SpokenWords) -> IntArray:
        """The indices of the words that end an anchor."""
        said = np.append(0, np.cumsum(self._sizes[words.places]))
        surplus = np.append(0, np.cumsum(self._surplus(words)))
        firsts = np.searchsorted(said, said[1:] - _ANCHOR_PHONES, side="right") - 1
        unbroken = (firsts >= 0) & (words.places - words.places[firsts] == np.arange(len(firsts)) - firsts)
        return np.flatnonzero(unbroken & (surplus[1:] > surplus[firsts]) & words.matched)

    def _surplus(self, words: SpokenWords) -> FloatArray:
        """By how much each word fits better than an anchor must."""
        least = _ANCHOR_FIT * self._finder.model.margin * (words.ends - words.starts)
        return np.where(words.unread, 0.0, words.fits - least)

    def _probe(self, window: range, first: int) -> int | None:
        """Where in the text the speaker has got to, found by short searches that may begin at any word."""
        words, costs = range(first, min(first + _PROBE_WORDS, len(self._sizes))), self._costs._replace(aside=np.inf)
        for start in window[: -_PROBE : 2 * _PROBE]:
            frames = range(start, start + _PROBE)
            path = self._finder.search(self._number, frames, words, costs, _BEAMS[0], starts=len(words), open_end=True)
            if path and len(anchors := self._anchors(spoken := path.words())):
                return int(spoken.places[anchors[0]])
        return None
