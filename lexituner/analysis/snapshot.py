"""One analysis and one state of the lexicon, which is all that a question or an export needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from lexituner.analysis import mismatches
from lexituner.analysis.absences import no_evidence_error
from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.inputs import Inputs, Settings
from lexituner.analysis.results import Analysis, Models
from lexituner.analysis.second_pass import Scores, SecondPass
from lexituner.confusion.finder import Finder
from lexituner.corpus.corpus import Corpus
from lexituner.errors import Problem
from lexituner.lexicon.entries import Lexicon, Phones
from lexituner.lexicon.phones import PhoneSet
from lexituner.store.cache import Cache


@dataclass(frozen=True, eq=False)
class Snapshot:
    """It never changes, so any thread may ask it, and two answers always agree. An edit makes another.

    `scores`, `finder` and the `models` are worked out on first use, which may take seconds. All else is at hand.
    """

    analysis: Analysis
    edits: EditedLexicon
    models: Models

    @classmethod
    def load(cls, inputs: Inputs, cache: Cache) -> "Snapshot":
        """Of the last analysis, whether or not that is up to date."""
        analysis = Analysis(inputs, cache)
        return cls(analysis, inputs.edits, Models(analysis, inputs.edits, analysis.table))

    def after(self, edits: EditedLexicon) -> "Snapshot":
        """The same analysis with another state of the lexicon."""
        if edits.file is self.edits.file:
            return replace(self, edits=edits)
        table = self.second_pass.latest_table if self.is_scored else None
        return Snapshot(self.analysis, edits, Models(self.analysis, edits, table))

    @property
    def inputs(self) -> Inputs:
        return replace(self.analysis.runner.inputs, edits=self.edits)

    @property
    def settings(self) -> Settings:
        return self.analysis.runner.inputs.settings

    @property
    def folder(self) -> Path:
        return self.analysis.runner.inputs.settings_file.parent

    @property
    def lexicon(self) -> Lexicon:
        return self.edits.lexicon

    @property
    def phone_set(self) -> PhoneSet:
        return self.edits.file.phone_set

    @property
    def corpus(self) -> Corpus | None:
        return self.analysis.aligned.corpus if self.analysis.aligned else None

    @property
    def is_scored(self) -> bool:
        """Whether there is speech, and it has been analysed."""
        return self.models.second_pass is not None

    @property
    def second_pass(self) -> SecondPass:
        """Unless `is_scored`, this and `scores` raise an error that tells the user why not."""
        if self.models.second_pass is None:
            raise no_evidence_error(self.folder, self.settings)
        return self.models.second_pass

    @cached_property
    def scores(self) -> Scores:
        return self.second_pass.scores_for(self.edits)

    @cached_property
    def finder(self) -> Finder:
        """The lexicon, the confusion model and the word frequencies, ready for a search of collisions."""
        finder, saved = self.models.finder(), self.edits.file.lexicon
        edited = {word: now for word, now in self.edits.entries.items() if now != saved.entries(word)}
        return replace(finder, index=finder.index.with_edits(edited))

    @cached_property
    def notes(self) -> list[str]:
        """Warnings about the analysis as a whole, a sentence or two each."""
        speech, aligned = self.analysis.speech, self.analysis.aligned
        if speech is None or aligned is None:
            return []
        error = mismatches.other_phone_set(self.phone_set, aligned.corpus)
        return [*([str(error)] if error else []), *aligned.notes, *speech.notes]

    def problems(self) -> list[Problem]:
        """Files that were skipped, and what lexicon, alignments and posteriors do not share."""
        if (aligned := self.analysis.aligned) is None:
            return []
        found = aligned.problems + mismatches.with_alignments(self.inputs, aligned.corpus)
        found += mismatches.with_transcripts(self.analysis.speech) if self.analysis.speech else []
        if made := self.analysis.posteriors:
            found += made.problems + mismatches.with_posteriors(self.inputs, made.label_sounds, made.posteriors.sounds)
        return [*(Problem("doubtful analysis", note) for note in self.notes), *found]

    def styled(self, word: str, phones: str | Sequence[str]) -> Phones:
        """The phones in the lexicon's symbols, with the stress or tone marks that were left out."""
        parsed = self.edits.parse(phones)
        if not self.edits.lacks_marks(word, parsed):
            return parsed
        return self.models.g2p().styled(word, parsed, self.lexicon.first_pronunciation(word))
