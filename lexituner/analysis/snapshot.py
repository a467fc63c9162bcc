"""One analysis and one state of the lexicon, which is all that a question or an export needs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from lexituner.analysis import mismatches
from lexituner.analysis.absences import no_evidence_error
from lexituner.analysis.amending.speech import CorrectedSpeech
from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.inputs import Inputs, Settings
from lexituner.analysis.ranking import Ranking
from lexituner.analysis.results import Analysis, Models
from lexituner.analysis.second_pass import Scores, SecondPass
from lexituner.confusion.finder import Finder
from lexituner.confusion.phonemes import Phonemes
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.sounds import SoundNumbers
from lexituner.errors import Problem
from lexituner.lexicon.edits import METHODS
from lexituner.lexicon.entries import Lexicon, Phones
from lexituner.lexicon.inventory import nearest, unknown_among
from lexituner.lexicon.phones import PhoneSet
from lexituner.ranking.lessons import Lessons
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
        if edits.learnt is self.edits.learnt:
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
        return self.edits.phone_set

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
    def lessons(self) -> Lessons:
        """From the words that people have mended, and from the best proposals for those that they have kept."""
        edits, table, made, refused = self.edits, self.scores.table, [], []
        decided = {
            word: status for word in edits.reviewed if (status := edits.review(word).status) in ("accepted", "kept")
        }
        for word in (word for word in decided if edits.authors.get(word) not in METHODS):
            if first := [entry.phones for entry in edits.first.get(word, ()) if entry.phones]:
                added = (phones for phones in self.lexicon.pronunciations(word) if phones not in first)
                made += [(min(first, key=partial(Levenshtein.distance, new)), new) for new in added]
            if decided[word] == "kept":
                rows = (table.rows[place] for place in table.places.get(word, []))
                refused += [(row.phones, row.weighed.phones) for row in rows if row.weighed]
        return Lessons.of(made, refused, decided, self.phone_set.sounds_of)

    @cached_property
    def ranking(self) -> Ranking:
        return self.scores.table.ranking.taught(self.lessons)

    @cached_property
    def ranking_of(self) -> Callable[[str], Ranking]:
        """`ranking_of(word)` has one word's rows, which is much quicker after an edit. Results are cached."""
        table, lessons = self.scores.table, self.lessons
        return lru_cache(maxsize=8)(lambda word: table.ranking_of(word).taught(lessons))

    @cached_property
    def finder(self) -> Finder:
        """The lexicon, the confusion model and the word frequencies, ready for a search of collisions."""
        finder, learnt, entries = self.models.finder(), self.edits.learnt, self.lexicon.entries
        edited = {word: entries(word) for word in self.edits.entries if entries(word) != learnt.lexicon.entries(word)}
        index, known = finder.index, learnt.phone_set
        if new := unknown_among(self.phone_set.symbols, known) * bool(known.sounds):
            stand_ins = {phone: nearest(self.phone_set.sound(phone), known.sounds) for phone in new}
            index = replace(index, phonemes=Phonemes(known, stand_ins))
        return replace(finder, index=index.with_edits(edited))

    @cached_property
    def speech(self) -> CorrectedSpeech:
        """The transcripts as they now stand. It is an error if there are none."""
        if (aligned := self.analysis.uncorrected) is None:
            raise no_evidence_error(self.folder, self.settings)
        return CorrectedSpeech(aligned, made.posteriors if (made := self.analysis.posteriors) else None, self.edits)

    def stand_ins(self, phones: Iterable[str]) -> dict[str, str]:
        """For each of these phones that has not been heard, the sound as which it is scored."""
        if (made := self.analysis.posteriors) is None:
            return {}
        numbers, phone_set = SoundNumbers(made.posteriors.sounds, self.phone_set), self.phone_set
        scored = {phone: phone_set.current(numbers.named(numbers.of([phone]))[0]) for phone in phones}
        return {phone: sound for phone, sound in scored.items() if sound != phone_set.sound(phone)}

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
        found += self.speech.problems()
        found += mismatches.with_transcripts(self.analysis.speech) if self.analysis.speech else []
        if made := self.analysis.posteriors:
            found += made.problems + mismatches.with_posteriors(self.inputs, made.label_sounds, made.posteriors.sounds)
        return [*(Problem("doubtful analysis", note) for note in self.notes), *found]

    def styled(self, word: str, phones: str | Sequence[str], *, new_phones: bool = False) -> Phones:
        """The phones in the lexicon's symbols, with the stress or tone marks that were left out."""
        parsed = self.edits.parse(phones, new_phones=new_phones)
        if not self.edits.lacks_marks(word, parsed):
            return parsed
        known = self.edits.learnt.phone_set
        stand_ins = {phone: nearest(known.sound(phone), known.sounds) for phone in unknown_among(parsed, known)}
        styled = self.models.g2p().styled(
            word, tuple(stand_ins.get(phone, phone) for phone in parsed), self.lexicon.first_pronunciation(word)
        )
        return tuple(phone if phone in stand_ins else marked for phone, marked in zip(parsed, styled, strict=True))
