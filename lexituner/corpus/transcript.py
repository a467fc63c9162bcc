"""What every transcript format is read into."""

from dataclasses import dataclass, field

from lexituner.corpus.alignment import Alignment, Interval, Recording

_PAUSE = 1.0
"""Seconds between two words that part utterances. Each utterance takes up to half of that on either side."""


@dataclass(frozen=True)
class Transcript:
    """One speaker's text for one recording.

    Each utterance holds raw text, with times in seconds from the start of the recording. They are in order of time,
    lie within the recording and do not overlap. Text without times is one utterance over the whole recording, with
    its line breaks kept. `translations` is empty, or has one for each utterance.
    """

    recording: Recording
    utterances: list[Interval]
    translations: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, alignment: Alignment) -> "Transcript":
        """Long gaps are left out, since another speaker may talk in them."""
        groups: list[list[Interval]] = []
        for word in alignment.words:
            if not groups or word.start - groups[-1][-1].end >= _PAUSE:
                groups.append([])
            groups[-1].append(word)
        utterances = [
            Interval(
                max(words[0].start - _PAUSE / 2, 0.0),
                min(words[-1].end + _PAUSE / 2, alignment.recording.duration),
                " ".join(word.label for word in words),
            )
            for words in groups
        ]
        return cls(alignment.recording, utterances)
