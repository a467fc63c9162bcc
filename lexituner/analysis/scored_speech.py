"""What is known of the speech before any word is searched. Edits to the lexicon do not change it."""

from dataclasses import dataclass
from functools import cached_property

from lexituner.arrays import BoolArray, IntArray
from lexituner.scoring.scored_alignment import ScoredAlignment


@dataclass(frozen=True, eq=False)
class ScoredSpeech:
    """`label_sounds` names the sound of each of the corpus's phone labels.

    `aside` is (instances,): each one's place in `screening.REASONS`. `notes` are warnings about the whole analysis.
    """

    scored: ScoredAlignment
    label_sounds: list[str]
    aside: IntArray
    notes: list[str]

    @cached_property
    def usable(self) -> BoolArray:
        """(instances,): whether each counts as evidence."""
        return self.aside == 0
