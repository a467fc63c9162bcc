"""What every transcript format is read into."""

from dataclasses import dataclass

from lexituner.corpus.alignment import Interval, Recording


@dataclass(frozen=True)
class Transcript:
    """One speaker's text for one recording.

    Each utterance holds raw text, with times in seconds from the start of the recording. They are in order of time,
    lie within the recording and do not overlap. Text without times is one utterance over the whole recording, with
    its line breaks kept.
    """

    recording: Recording
    utterances: list[Interval]
