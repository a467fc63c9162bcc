"""Word and phone intervals from a trained model, and a figure for how well they fit."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lexituner.acoustics.features import FRAME_SHIFT
from lexituner.alignment.following import WINDOW, FrameCount, follow
from lexituner.alignment.graph import Costs, Kind
from lexituner.alignment.model import AlignerModel
from lexituner.alignment.paths import Path, PathFinder
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.alignment.utterances import ABSORBED, AlignedUtterance, Unaligned
from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import Interval
from lexituner.progress import Progress

_TRUST_IN_USE, _DOUBT_OF_BREVITY = 3.0, 12.0
"""Nats: for each e-fold of a word's instances, and for an entry that is far too short for its spelling."""
_LEAST_MATCHED = 0.7
_MOST_UNEVEN, _CLEAR = 0.72, 5.5
"""Uneven phones are no sign of a wrong text if the model's margin is so many nats: isolated words are drawn out."""
_LEAST_MINUTES = 2.0


class Quality(NamedTuple):
    """`matched` is the share of words that sound like their pronunciation, and `minutes` the speech in words.

    `unevenness` is the standard deviation of the log of a phone's length about the mean for its symbol. A model that
    was trained on the wrong text comes to match it, but only by squeezing some phones and stretching others, and
    its `margin` stays small.
    """

    matched: float
    minutes: float
    unevenness: float = 0.0
    margin: float = 0.0

    @classmethod
    def of(cls, results: Iterable[AlignedUtterance | Unaligned], margin: float = 0.0) -> "Quality":
        """A text that was not aligned counts as one of middling length, however long it is."""
        results = list(results)
        usual = int(np.median([result.judged for result in results] or [0]))
        matched, judged, seconds = 0, 0, 0.0
        lengths: dict[str, list[float]] = defaultdict(list)
        for result in results:
            if isinstance(result, Unaligned):
                judged += min(result.judged, usual)
            else:
                judged += min(result.judged, max(len(result.words), usual))
                matched += result.matched
                seconds += sum(word.end - word.start for word in result.words)
                for start, end, label in result.phones:
                    lengths[label].append(max(end - start, FRAME_SHIFT))
        lengths.pop(ABSORBED, None)
        scatter = sum(len(own) * np.log(own).var() for own in lengths.values())
        freedom = sum(len(own) - 1 for own in lengths.values())
        return cls(matched / max(judged, 1), seconds / 60, float(np.sqrt(scatter / max(freedom, 1))), margin)

    @property
    def is_poor(self) -> bool:
        return self.matched < _LEAST_MATCHED or (self.unevenness > _MOST_UNEVEN and self.margin < _CLEAR)

    @property
    def warning(self) -> tuple[str, str] | None:
        """The cause and the remedy, if the alignments deserve little trust."""
        remedy = "Check that the transcripts say what is spoken, and that the lexicon is of this language."
        if self.matched < _LEAST_MATCHED:
            cause = f"The alignment is poor: only {self.matched:.0%} of the words sound like their pronunciations."
            return cause, remedy
        if self.is_poor:
            return "The alignment is poor: the words fit the audio only when squeezed and stretched.", remedy
        if self.minutes < _LEAST_MINUTES:
            cause = f"The aligner had only {self.minutes:.1f} minutes of speech to learn from, so its times are rough."
            return cause, "Add recordings."
        return None


def align(
    speech: TranscribedSpeech, model: AlignerModel, progress: Progress, only: Sequence[int] | None = None
) -> Iterator[AlignedUtterance | Unaligned]:
    """One result for each utterance, or for those of these numbers, in order."""
    numbers = range(len(speech.transcripts)) if only is None else only
    finder = PathFinder(speech, model, _trust(speech))
    count = FrameCount(progress, speech.lengths[np.intersect1d(speech.usable, numbers).astype(int)].sum())

    def aligned(number: int) -> AlignedUtterance | Unaligned:
        return speech.faults.get(number) or _result(speech, number, follow(finder, number, Costs(), count))

    return Progress().map(aligned, numbers)


def _trust(speech: TranscribedSpeech) -> FloatArray:
    """What each different word pays for speech that its entry lacks.

    The audio cannot tell whose syllable lies between two words. It goes to the word that is rarer, or whose entry is
    short for its spelling.
    """
    letters, phones = np.array([len(word.label) or 1 for word in speech.words]), speech.phone_counts
    expected = letters * max(phones.sum(), 1) / max(letters[phones > 0].sum(), 1)
    brevity = np.clip((expected - phones) / np.sqrt(expected), 0, 1)
    return _TRUST_IN_USE * np.log(speech.instances) - _DOUBT_OF_BREVITY * brevity


def _result(speech: TranscribedSpeech, number: int, paths: Iterable[Path]) -> AlignedUtterance | Unaligned:
    transcript = speech.transcripts[number]
    words: list[Interval] = []
    phones: list[Interval] = []
    places: list[int] = []
    matched = aside = 0
    for path in paths:
        spoken = path.words()
        if spoken.are_others and speech.lengths[number] <= WINDOW:
            break
        for place, start, end in zip(spoken.places.tolist(), spoken.starts.tolist(), spoken.ends.tolist(), strict=True):
            words.append(_interval(path.start + start, path.start + end, speech.words[transcript[place]].label))
            places.append(place)
        phones += _phones(speech, path)
        matched += int(spoken.matched.sum())
        aside += int(np.count_nonzero(path.kinds == Kind.ASIDE))
    judged = int(np.count_nonzero(speech.phone_counts[transcript]))
    if not words:
        remedy = "Check that it belongs to this recording."
        return Unaligned("The transcript does not fit the audio.", remedy, judged, is_other_text=True)
    return AlignedUtterance(words, phones, places, matched, judged, round(aside * FRAME_SHIFT, 2))


def _phones(speech: TranscribedSpeech, path: Path) -> list[Interval]:
    """Speech that an entry lacks goes to the phone before it, or at the start of the word to the first phone."""
    kinds, phones = path.kinds, speech.nodes.phones[path.nodes]
    others = np.flatnonzero(kinds != Kind.LEAD)
    phones = phones[others[np.searchsorted(others, np.arange(len(kinds))).clip(max=len(others) - 1)]]
    places = np.where(kinds > Kind.WORD, path.places, -1)
    starts = np.flatnonzero(np.append(True, (np.diff(phones) != 0) | (np.diff(places) != 0)))
    ends = np.append(starts[1:], len(kinds))
    runs = np.stack([path.start + starts, path.start + ends, phones[starts]], axis=1)[places[starts] >= 0]
    return [
        _interval(start, end, speech.nodes.symbols[phone] if phone >= 0 else ABSORBED)
        for start, end, phone in runs.tolist()
    ]


def _interval(start: int, end: int, label: str) -> Interval:
    return Interval(round(start * FRAME_SHIFT, 2), round(end * FRAME_SHIFT, 2), label)
