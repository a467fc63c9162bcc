"""What every alignment format is read into."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

SILENCES = frozenset(["", "sil", "sp", "SIL", "SP", "<eps>", "<sil>", "<SIL>", "h#", "pau", "epi", "<p:>"])
UNKNOWN_SPEECH = frozenset(["spn", "SPN", "<usb>"])
"""The phones that aligners give to a word for which they had no pronunciation."""
BREATHS = frozenset(["AP", "EP", "GS", "br", "BR", "{BR}", "breath", "<breath>", "[breath]"])
"""What aligners for speech and for song write, as both word and phone, for a breath or the like."""
_BRACKETED = re.compile(r"<[^<>]+>|\[[^\[\]]+\]|\{[^{}]+\}|\+\+\w+\+\+|\(\(.*\)\)")


def is_marker(label: str) -> bool:
    """Whether a label such as `<unk>` or `[laughter]` stands for something other than a word, if it has no phones."""
    return bool(_BRACKETED.fullmatch(label))


class Interval(NamedTuple):
    """A labelled half-open span, in seconds from the start of its recording."""

    start: float
    end: float
    label: str


@dataclass(frozen=True)
class Recording:
    """One speaker's stretch of one audio file. A file with two speakers gives two recordings of one name.

    `name` is also the key of its posteriors. It begins `offset` seconds into `audio`. `channel` counts from 0, and
    None mixes all channels. `source` is the file from which its alignment was read.
    """

    name: str
    speaker: str
    duration: float
    audio: Path | None = None
    channel: int | None = None
    offset: float = 0.0
    source: Path | None = None


@dataclass(frozen=True)
class Alignment:
    """A recording's words and phones in order of time, without silences and without overlaps."""

    recording: Recording
    words: list[Interval]
    phones: list[Interval]


def shifted(tier: list[Interval], seconds: float) -> list[Interval]:
    return [Interval(round(start + seconds, 6), round(end + seconds, 6), label) for start, end, label in tier]
