"""What the aligner is given, and what it gives back."""

from collections.abc import Sequence
from typing import NamedTuple

from lexituner.corpus.alignment import Interval
from lexituner.lexicon.entries import Phones

ABSORBED = "spn"
"""The one phone of a token that has no pronunciation."""


class Word(NamedTuple):
    """A token of a transcript. With no `pronunciations` it absorbs whatever is said in its place.

    `guessed` tells that the pronunciations come from a G2P model and not from the lexicon. A token such as `1984`
    has `readings`, and their phones for its pronunciations.
    """

    label: str
    pronunciations: tuple[Phones, ...] = ()
    guessed: bool = False
    readings: "tuple[tuple[Word, ...], ...]" = ()

    @property
    def spelling(self) -> object:
        """All of it but the phones."""
        return self.label, [[word.label for word in reading] for reading in self.readings]


class Utterance(NamedTuple):
    """The rows `start:end` of the log-mel frames, of any length, and what is said in them."""

    start: int
    end: int
    speaker: str
    words: Sequence[Word]


class AlignedUtterance(NamedTuple):
    """Times are seconds from the utterance's first row. Pauses and untranscribed speech have no interval.

    `places` gives each interval of `words` its index in the transcript. Words are missing from it only in a long
    recording, where a passage of the text was not found in the audio. `matched` counts the words that sound like their
    pronunciation, out of the `judged` ones that have a pronunciation. `untranscribed` is the seconds of speech that
    belong to no word.
    """

    words: list[Interval]
    phones: list[Interval]
    places: list[int]
    matched: int
    judged: int
    untranscribed: float


class Unaligned(NamedTuple):
    """Why an utterance has no alignment, in whole sentences for the user. `judged` words count as not matched.

    `is_other_text` tells that there is speech, but not of these words.
    """

    cause: str
    remedy: str
    judged: int = 0
    is_other_text: bool = False
