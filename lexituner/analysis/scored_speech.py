"""What is known of the speech before any word is searched. Edits to the lexicon do not change it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lexituner.arrays import BoolArray, IntArray, Table
from lexituner.lexicon.speech_rules import SpeechRule
from lexituner.proposals.patterns.speech import Process
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.trials import Trials


@dataclass(frozen=True, eq=False)
class ScoredSpeech:
    """`label_sounds` names the sound of each of the corpus's phone labels.

    `aside` is (instances,): each one's place in `screening.REASONS`. `notes` are warnings about the whole analysis.
    `slips` has the doubtful places in the transcripts, as rows of `proofreading.slips.SLIP`.
    """

    scored: ScoredAlignment
    label_sounds: list[str]
    aside: IntArray
    notes: list[str]
    slips: Table

    @cached_property
    def usable(self) -> BoolArray:
        """(instances,): whether each counts as evidence."""
        return self.aside == 0


class Tried(NamedTuple):
    """Every single edit tried on the aligned words, and the processes of connected speech that this shows."""

    trials: Trials
    processes: list[Process]

    @property
    def rules(self) -> list[SpeechRule]:
        return [process.rule for process in self.processes]
