"""An alignment as its file gives it, and how it is cleaned."""

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from math import isfinite
from pathlib import Path
from statistics import median

from lexituner.corpus.alignment import BREATHS, SILENCES, UNKNOWN_SPEECH, Alignment, Interval, Recording, is_marker
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.textgrid import Span

POSITION = re.compile(r"(.+)_([BIES])")
"""Kaldi's mark for a phone that begins, is inside, ends or singly makes a word."""
TOLERANCE = 0.05
"""Seconds by which intervals may overlap, or outlast the audio, through rounding and a last incomplete frame."""
MAX_SECONDS = 100 * 3600.0
_SILENT_WORDS = SILENCES | {"<s>", "</s>", "!SIL", "!sil", "[SIL]", "<SILENCE>", "silence", "<pau>"}
_NO_WORD = re.compile(r"(?i).(unk|bracketed|cutoff|laugh|(voc)?noise|hes|ext|error|iver|exclude)")
"""Markers that may have the phones of whatever was said."""


@dataclass
class Draft:
    """What a reader does not know it leaves as None. `listed` says that the file holds many recordings, by name.

    `audio_name` is the name of the audio file, where that is not `name`. `span` is the recording's place within it.
    """

    name: str
    source: Path
    words: list[Span] = field(default_factory=list)
    phones: list[Span] = field(default_factory=list)
    speaker: str | None = None
    duration: float | None = None
    listed: bool = False
    audio: Path | None = None
    audio_name: str | None = None
    channel: int | None = None
    span: tuple[float, float] | None = None

    @property
    def end(self) -> float:
        return max((span[1] for span in (*self.words[-1:], *self.phones[-1:])), default=0.0)


def check_time_scale(lasting: list[tuple[Draft, float]]) -> None:
    """Refuse times that were made from frames with the wrong shift. Each draft comes with its audio's seconds."""
    shares = [draft.end / seconds for draft, seconds in lasting if seconds > 0]
    lengths = [end - start for draft, _ in lasting[:200] for start, end, label in draft.phones if label not in SILENCES]
    for factor in (3, 4, 2, 1 / 3) if shares and lengths else ():
        fill = sum(0.8 <= share * factor <= 1.05 for share in shares) >= 0.7 * len(shares)
        if fill and 0.045 < median(lengths) * factor < 0.135 and not 0.045 < median(lengths) < 0.135:
            cause = (
                f"The times are about {median(shares):.2f} of the audio's: they were written with a wrong frame shift."
            )
            remedy = f"Write the CTM again with --frame-shift={0.01 * max(factor, 1):.2f}."
            raise LexiTunerError(cause, remedy, lasting[0][0].source)


def clean(draft: Draft, recording: Recording, problems: list[Problem]) -> Alignment:
    """Put the intervals in order, and take out silences, overlaps and whatever lies beyond the recording."""
    if not 0 <= recording.duration <= MAX_SECONDS:
        cause = f"{draft.name} lasts {recording.duration:g} s, and the limit is {MAX_SECONDS / 3600:g} hours."
        raise LexiTunerError(cause, "Check the unit of its times.", draft.source)
    names = {label: _phone(label) for label in {span[2] for span in draft.phones}}
    spoken = [(start, end, name) for start, end, label in draft.phones if (name := names[label]) not in SILENCES]
    pauses = [span for span in draft.phones if span[2] and names[span[2]] in SILENCES]
    phones, overlap = _in_order(spoken, recording.duration, draft)
    words, _ = _in_order(_spoken_words(draft.words, phones, pauses), recording.duration, draft)
    words, phones = _without_noises(words, phones)
    if overlap is not None:
        cause = f"Phones of {draft.name} overlap at {overlap:.2f} s. The later one was shortened."
        problems.append(Problem("overlapping intervals", cause, "Check the alignment there.", draft.source))
    if (last := max((span[1] for span in spoken), default=0.0)) > recording.duration + TOLERANCE:
        cause = f"{draft.name} is aligned up to {last:.2f} s, but ends at {recording.duration:.2f} s."
        remedy = "Words beyond the end are left out. Check that the audio is the one that was aligned."
        problems.append(Problem("alignment longer than audio", cause, remedy, draft.source))
        cut = min(span[0] for span in spoken if span[1] > recording.duration + TOLERANCE)
        words = [word for word in words if word.end < min(cut + TOLERANCE, recording.duration)]
    return Alignment(recording, words, phones)


def _without_noises(words: list[Interval], phones: list[Interval]) -> tuple[list[Interval], list[Interval]]:
    """A breath counts as silence. A marker keeps its place among the words, but has no phones."""
    odd = {label for label in {word.label for word in words} if label in BREATHS or is_marker(label)}
    if not odd:
        return words, phones
    middles, breaths, noises = [(start + end) / 2 for start, end, _ in phones], set(), set[int]()
    for word in (word for word in words if word.label in odd):
        own = range(bisect_left(middles, word.start), bisect_left(middles, word.end))
        labels = {phones[place].label for place in own}
        if word.label in BREATHS and labels <= BREATHS | UNKNOWN_SPEECH:
            breaths.add(word)
        elif word.label in BREATHS or (len(labels) > 1 and not _NO_WORD.match(word.label)):
            continue
        noises.update(own)
    return [word for word in words if word not in breaths], [each for at, each in enumerate(phones) if at not in noises]


def _phone(label: str) -> str:
    label = " ".join(label.split())
    return found[1] if (found := POSITION.fullmatch(label)) else label


def _spoken_words(words: list[Span], phones: list[Interval], pauses: list[Span]) -> list[Span]:
    """The phones decide: `pau` and `sil` are words in some languages, and `SENT-END` is silence by its phone."""
    middles = [(start + end) / 2 for start, end, _ in phones]
    silent_middles = sorted((start + end) / 2 for start, end, _ in pauses)
    spoken = []
    for start, end, label in words:
        label = " ".join(label.split())
        has_phones = bisect_left(middles, start) < bisect_left(middles, end)
        if label and (
            has_phones
            or (label not in _SILENT_WORDS and bisect_left(silent_middles, start) == bisect_left(silent_middles, end))
        ):
            spoken.append((start, end, label))
    return spoken


def _in_order(spans: list[Span], duration: float, draft: Draft) -> tuple[list[Interval], float | None]:
    """The intervals, and the time of an overlap that is more than rounding."""
    intervals: list[Interval] = []
    reached, overlap = 0.0, None
    for start, end, label in sorted(spans):
        if not isfinite(start + end) or end < start - TOLERANCE:
            cause = f"{label!r} in {draft.name} runs from {start:g} s to {end:g} s."
            raise LexiTunerError(cause, "Mend its times.", draft.source)
        if start < reached:
            if reached - start > TOLERANCE and intervals:
                overlap = start
            start = reached
        if end > duration:
            end = duration
        if end > start:
            intervals.append(tuple.__new__(Interval, (start, end, label)))
            reached = end
    return intervals, overlap
