"""Word and phone intervals from a trained model, and a figure for how well they fit."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from lexituner.acoustics.features import FRAME_SHIFT
from lexituner.alignment.following import follow
from lexituner.alignment.graph import Costs, Kind
from lexituner.alignment.model import AlignerModel
from lexituner.alignment.paths import Path, PathFinder
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.alignment.utterances import ABSORBED, AlignedUtterance, Unaligned
from lexituner.corpus.alignment import Interval
from lexituner.progress import Progress


class Quality(NamedTuple):
    """`matched` is the share of words that sound like their pronunciation, and `minutes` the speech in words."""

    matched: float
    minutes: float

    @classmethod
    def of(cls, results: Iterable[AlignedUtterance | Unaligned]) -> "Quality":
        matched, judged, seconds = 0, 0, 0.0
        for result in results:
            judged += result.judged
            if isinstance(result, AlignedUtterance):
                matched += result.matched
                seconds += sum(word.end - word.start for word in result.words)
        return cls(matched / max(judged, 1), seconds / 60)

    @property
    def warning(self) -> tuple[str, str] | None:
        """The cause and the remedy, if the alignments deserve little trust."""
        if self.matched < 0.8:
            cause = f"The alignment is poor: only {self.matched:.0%} of the words sound like their pronunciations."
            return cause, "Check that the transcripts say what is spoken, and that the lexicon is of this language."
        if self.minutes < 5:
            cause = f"The aligner had only {self.minutes:.1f} minutes of speech to learn from, so its times are rough."
            return cause, "Add recordings."
        return None


def align(speech: TranscribedSpeech, model: AlignerModel, progress: Progress) -> Iterator[AlignedUtterance | Unaligned]:
    """One result for each utterance, in order."""
    finder = PathFinder(speech, model, 3 * np.log(speech.instances))

    def aligned(number: int) -> AlignedUtterance | Unaligned:
        return speech.faults.get(number) or _result(speech, number, follow(finder, number, Costs(), progress))

    return progress.map(aligned, range(len(speech.transcripts)))


def _result(speech: TranscribedSpeech, number: int, paths: Iterable[Path]) -> AlignedUtterance | Unaligned:
    transcript = speech.transcripts[number]
    words: list[Interval] = []
    phones: list[Interval] = []
    places: list[int] = []
    matched = aside = 0
    for path in paths:
        spoken = path.words()
        for place, start, end in zip(spoken.places.tolist(), spoken.starts.tolist(), spoken.ends.tolist(), strict=True):
            words.append(_interval(path.start + start, path.start + end, speech.words[transcript[place]].label))
            places.append(place)
        phones += _phones(speech, path)
        matched += int(spoken.matched.sum())
        aside += int(np.count_nonzero(path.kinds == Kind.ASIDE))
    judged = int(np.count_nonzero(speech.phone_counts[transcript]))
    if not words:
        return Unaligned("The transcript does not fit the audio.", "Check that it belongs to this recording.", judged)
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
