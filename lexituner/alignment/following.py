"""Following a transcript through an utterance of any length, in time and memory that grow only in line with it.

A long recording is searched a window at a time. Each window's path is kept up to its last anchor, a run of words that
fits too well to be there by chance, and the next window begins at that point. Text is used up only as far as an anchor,
so a stretch that cannot be followed does not spoil what comes after it.
"""

import threading
from collections.abc import Iterator

import numpy as np

from lexituner.alignment.graph import Costs, Kind
from lexituner.alignment.paths import Path, PathFinder, SpokenWords
from lexituner.arrays import FloatArray, IntArray
from lexituner.progress import Progress

WINDOW = 6000
"""Frames. An utterance that is longer is a long recording."""
_BEAMS = (200.0, 700.0, 5000.0)
"""A short utterance is tried with each in turn. A window has the second, since a wrong turn in it is never noticed."""
_WINDOW_PHONES = WINDOW // 3
"""More than anyone says in a window."""
_PASSAGE_LEFT_OUT = 200.0
"""Nats. Any less, and a word with a wrong entry would be left out, where nobody would see it."""
_ANCHOR_PHONES = 30
_LEAP_PHONES = 60
_ANCHOR_FIT = 0.15
"""The least mean fit of an anchor's frames, as a share of the model's margin. Right words have about 0.5."""
_ANCHOR_SKIPPED = 0.15
"""The greatest share of an anchor's states that have no frame, and of its frames that have no state."""
_UNSETTLED = 300
"""The last frames of a window, whose path may change with what follows."""
_PROBE, _PROBE_WORDS = 1200, 3000
"""The frames of a probe, and how far ahead in the text it looks."""


class FrameCount:
    """Progress through so many frames, to which searches on several threads add. Adding may raise Cancelled."""

    def __init__(self, progress: Progress, frames: int) -> None:
        self._progress, self._frames, self._done = progress, max(frames, 1), 0
        self._lock = threading.Lock()

    def add(self, frames: int) -> None:
        with self._lock:
            self._done += frames
            self._progress.update(min(self._done / self._frames, 1.0))


def follow(finder: PathFinder, number: int, costs: Costs, count: FrameCount, until: float = np.inf) -> Iterator[Path]:
    """An utterance's path, in stretches that part between words. What cannot be followed is in none of them.

    A long recording is followed only until it has passed the frame `until`.
    """
    frames, words = int(finder.speech.lengths[number]), len(finder.speech.transcripts[number])
    if frames > WINDOW:
        yield from _LongRecording(finder, number, costs).paths(count, until)
        return
    count.add(frames)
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

    def paths(self, count: FrameCount, until: float) -> Iterator[Path]:
        start = first = 0
        while start < min(self._frames, until) and first < len(self._sizes):
            window = range(start, min(start + WINDOW, self._frames))
            path = self._search(window, first, first)
            if not (cut := self._cut(path, window)):
                path = self._further_on(window, first)
                cut = self._cut(path, window)
            if path and cut:
                kept = path.until(cut)
                yield kept
                first = int(kept.words().places.max(initial=first - 1)) + 1
            count.add(step := cut or WINDOW // 2)
            start += step

    def _further_on(self, window: range, first: int) -> Path | None:
        """The path through a window after a passage of the text that is not spoken."""
        if (place := self._probe(window, first)) is None:
            return None
        earliest = np.searchsorted(self._phones_before, self._phones_before[place] - _WINDOW_PHONES)
        path = self._search(window, max(first, int(earliest)), place)
        # There is no way back from a leap, so a phrase that merely comes again later must not cause one.
        if path is None or self._sizes[(words := path.words()).places[self._anchors(words)]].sum() < _LEAP_PHONES:
            return None
        return path

    def _search(self, window: range, first: int, latest: int) -> Path | None:
        """The path through a window that begins with any word from `first` to `latest`."""
        last = np.searchsorted(self._phones_before, self._phones_before[latest] + _WINDOW_PHONES)
        words = range(first, min(int(last), len(self._sizes)))
        costs, open_end = self._costs._replace(passage_left_out=_PASSAGE_LEFT_OUT), window.stop < self._frames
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
        unbroken = len(words.places) and np.ptp(words.places) < len(words.places)
        unexplained = np.count_nonzero(path.kinds == Kind.ASIDE) + words.extra.sum()
        whole = words.skipped.sum() <= _ANCHOR_SKIPPED * words.states.sum()
        if unbroken and whole and unexplained < (words.ends - words.starts).sum() and self._surplus(words).sum() >= 0:
            return len(window) if closing else int(words.ends[settled].max(initial=0))
        return 0

    def _anchors(self, words: SpokenWords) -> IntArray:
        """The indices of the words that end an anchor."""
        said = np.append(0, np.cumsum(self._sizes[words.places]))
        firsts = np.searchsorted(said, said[1:] - _ANCHOR_PHONES, side="right") - 1
        unbroken = (firsts >= 0) & (words.places - words.places[firsts] == np.arange(len(firsts)) - firsts)

        def summed(values: FloatArray | IntArray) -> FloatArray:
            sums = np.append(0.0, np.cumsum(values))
            return sums[1:] - sums[firsts]

        # Any text can be made to fit by passing over some of its sounds, and over some of the speech.
        whole = summed(words.skipped) <= _ANCHOR_SKIPPED * summed(words.states)
        close = summed(words.extra + words.aside) <= _ANCHOR_SKIPPED * summed(words.ends - words.starts)
        return np.flatnonzero(unbroken & whole & close & (summed(self._surplus(words)) > 0) & words.matched)

    def _surplus(self, words: SpokenWords) -> FloatArray:
        """By how much each word fits better than an anchor must."""
        least = _ANCHOR_FIT * self._finder.model.margin * (words.ends - words.starts)
        return np.where(words.unread, 0.0, words.fits - least)

    def _probe(self, window: range, first: int) -> int | None:
        """Where in the text the speaker has got to, found by short searches that may begin at any word."""
        words, costs = range(first, min(first + _PROBE_WORDS, len(self._sizes))), self._costs._replace(aside=np.inf)
        # The first part of the window was probed before, or else is where the text was lost.
        for start in window[-3 * _PROBE :: _PROBE]:
            frames = range(start, min(start + _PROBE, window.stop))
            path = self._finder.search(self._number, frames, words, costs, _BEAMS[0], starts=len(words), open_end=True)
            if path and len(anchors := self._anchors(spoken := path.words())):
                return int(spoken.places[anchors[0]])
        return None
