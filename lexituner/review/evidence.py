"""What the speech says about the lexicon: suspects, instances and proposals."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np

from lexituner.analysis.ranking import Ranking
from lexituner.analysis.second_pass import Scores
from lexituner.analysis.set_aside import chosen_senses, flag_for
from lexituner.analysis.snapshot import Snapshot
from lexituner.analysis.windows import decoded, path_scores
from lexituner.arrays import FloatArray, IntArray, Strings, Table, spread
from lexituner.corpus.alignment import Alignment, Interval
from lexituner.corpus.corpus import phones_by_word
from lexituner.corpus.pins import Boundaries
from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import Change, Flag, set_variants
from lexituner.lexicon.entries import NO_SENSE, Phones
from lexituner.ranking.proposal import Proposal
from lexituner.ranking.suspects import Suspect
from lexituner.review.instances import Fit, Instance, InstanceReader
from lexituner.review.marks import MarkEvidence
from lexituner.review.proposals import Proposals, from_spelling
from lexituner.scoring.confidence import MEASURES, confidence
from lexituner.scoring.profiles import PhoneScore, Variant, phone_scores
from lexituner.scoring.scored_alignment import word_means

__all__ = [
    "ORDERS",
    "Evidence",
    "Fit",
    "Instance",
    "PhoneScore",
    "Proposal",
    "Suspect",
    "Variant",
    "boundaries_of",
    "evidence_of",
    "proposals_for",
]

ORDERS = ("score", "z", "z-classic", *MEASURES)
_HISTOGRAM = 200
"""Instances, at most, to which a pronunciation is aligned for its histogram."""
_LEAST_TO_CALL_UNUSED = 10
_NEAR, _WORDS_NEAR = 0.3, 6
"""Seconds within which a pin may move a word, and the words on each side among which its own is sought."""


class Evidence:
    """Questions to one snapshot, whose speech must be scored. Making one takes no time.

    `notes` are warnings about the analysis as a whole. `set_aside` is each instance's place in `screening.REASONS`.
    """

    def __init__(self, snapshot: Snapshot) -> None:
        speech = snapshot.second_pass.speech
        self.snapshot, self.set_aside, self.scored = snapshot, speech.aside, speech.scored
        self.corpus, self.posteriors = self.scored.corpus, self.scored.posteriors

    @property
    def notes(self) -> list[str]:
        return self.snapshot.notes

    @property
    def _scores(self) -> Scores:
        return self.snapshot.scores

    @property
    def _reader(self) -> InstanceReader:
        return InstanceReader(self.snapshot.scores)

    def suspects(self, *, by: str = "score", min_instances: int = 3, speaker: str | None = None) -> list[Suspect]:
        """Every pronunciation with so many instances, worst first by one of ORDERS; with `speaker`, those they say."""
        if by not in ORDERS:
            raise LexiTunerError(f"Suspects cannot be ordered by {by!r}.", f"Choose from: {', '.join(ORDERS)}.")
        table = self._scores.table
        listed = np.array([row.instances for row in table.rows]) >= max(min_instances, 1)
        if speaker is not None:
            theirs = table.said[self.scored.speakers == self.corpus.speaker_number(speaker)]
            listed &= np.isin(np.arange(len(listed)), theirs)
        values = figures[by] if by in (figures := self.snapshot.ranking.figures) else self._by_pronunciation(by)
        if (marks := MarkEvidence.of(self.snapshot)) and by == "score":
            values = marks.scores([(row.word, row.phones) for row in table.rows], values)
        order = np.argsort(
            -values if by == "score" or (by in MEASURES and MEASURES[by].low_is_good) else values, kind="stable"
        )
        found = self.snapshot.ranking.suspects(order[listed[order]].tolist())
        return list(map(marks.suspect, found)) if marks else found

    def suspect(self, word: str, phones: Phones) -> Suspect | None:
        found, marks = self._suspect_of_sounds(word, phones), MarkEvidence.of(self.snapshot)
        return marks.suspect(found) if marks and found else found

    def measured(self, measure: str) -> dict[tuple[str, Phones], float]:
        """Each pronunciation's mean of one of MEASURES."""
        rows, values = self._scores.table.rows, self._by_pronunciation(measure).tolist()
        return {(row.word, row.phones): value for row, value in zip(rows, values, strict=False)}

    def phone_scores(self, word: str, phones: Phones) -> list[PhoneScore]:
        """Each phone of a spoken pronunciation against its population."""
        if not (found := self._ranked(word, phones)):
            return []
        z_scores, place = found[0].z_scores, found[1]
        own = self._scores.placed(spread(self._scores.heard(word, phones), 2000))
        slots = slice(*z_scores.first[place : place + 2])
        scores = z_scores.z[slots], z_scores.classic[slots]
        return phone_scores(self.scored, phones, own, self._scores.concordance.instances_of(word), *scores)

    def instances(self, word: str, phones: str | Sequence[str] | None = None) -> list[Instance]:
        """Of the word, or of one of its pronunciations: the most telling first, and those set aside last."""
        word, phones = self._meant(word, phones)
        instances = self._scores.said(word, phones)
        found = self._instances(instances)
        usable = self._scores.aside[instances] == 0
        telling = np.nan_to_num(-self._scores.table.npost[instances])
        suspect = self.suspect(word, phones) if phones else None
        if suspect and suspect.proposal and suspect.verdict != "fine" and len(instances) <= _HISTOGRAM:
            # The clearest case for the proposal, rather than the worst fit, which may be bad for any pronunciation.
            current, proposed = self.path_scores(instances, [suspect.phones, suspect.proposal])
            telling = np.clip(proposed - current, -100, 100)
        return [found[place] for place in np.lexsort((-telling, ~usable)).tolist()]

    def instance(self, index: int) -> Instance:
        return self._instances(np.array([index]))[0]

    def flag_for(self, index: int) -> Flag:
        """By which `Project.set_flag` sets the instance aside."""
        return flag_for(self.corpus, self._scores.concordance, index)

    def fit(self, index: int, phones: Phones | None = None, measures: Iterable[str] = MEASURES) -> Fit | None:
        """The instance aligned to these phones, or as it now stands. None if it has no posteriors or no phones."""
        fit = self._reader.fit(index, phones, measures)
        if fit and phones in (None, self.instance(index).phones) and (pinned := self._pinned(index)):
            return self._reader.refitted(fit, index, pinned)
        return fit

    def traces(self, index: int, phones: Iterable[str]) -> tuple[FloatArray, dict[str, FloatArray]]:
        """Times around the instance, and the posteriors there of these phones and of their strongest competitors."""
        return self._reader.traces(index, phones)

    def alignment(self, recording: int) -> Alignment:
        """As re-aligned to the current lexicon and transcript, with the boundaries that are pinned."""
        if not self.snapshot.edits.amended:
            return self._reader.alignment(recording)
        return boundaries_of(self.snapshot, recording).alignment

    def proposals(
        self, word: str, phones: str | Sequence[str] | None = None, *, limit: int | None = 20
    ) -> list[Proposal]:
        """Best first: for one of the word's pronunciations, or for all. With no instances, from the spelling alone."""
        return Proposals(self.snapshot).of_each([self._meant(word, phones)], limit)[0]

    def evaluate(self, word: str, phones: Phones, current: Phones | None = None) -> Proposal:
        """A pronunciation from elsewhere, on the instances of `current` or else of the whole word."""
        return Proposals(self.snapshot).evaluated(word, phones, current)

    def confidences(
        self, word: str, phones: Phones, measure: str = "npost", *, afresh: bool = False
    ) -> dict[int, float]:
        """The measure for each of the word's usable instances when aligned to these phones; a sample, of very many.

        Those that have these phones already keep their boundaries, as in `fit`, unless all are aligned `afresh`.
        """
        instances = spread(self._scores.heard(word, None), _HISTOGRAM)
        placed = self.scored.realigned(instances, self._scores.numbers.of(phones))[0]
        if not afresh and (standing := np.isin(instances, self._scores.said(word, phones))).any():
            placed[standing] = self._scores.placed(instances[standing]).reshape(-1, len(phones))
        placed = placed.reshape(-1)
        values = confidence(self.scored.cutter, measure, placed["sound"], placed["start"], placed["end"])
        means = word_means(np.arange(len(placed)) // len(phones), values, len(instances))
        return {
            instance: mean for instance, mean in zip(instances.tolist(), means.tolist(), strict=True) if mean == mean
        }

    def preferences(self, word: str) -> dict[Phones, int]:
        """In how many of the word's usable instances each of its pronunciations is the aligned one."""
        table = self._scores.table
        rows = [table.rows[place] for place in table.places.get(word, [])]
        counts = {row.phones: row.instances - row.set_aside for row in rows}
        return {phones: counts.get(phones, 0) for phones in self.snapshot.lexicon.pronunciations(word)}

    def variants(self, word: str) -> list[Variant]:
        """Counts are smoothed by adding one. Pronunciations that differ only in their marks share theirs evenly."""
        counts, sounds_of = self.preferences(word), self.snapshot.phone_set.sounds_of
        total = sum(counts.values())

        def probability(phones: Phones) -> float:
            alike = fmean(count for other, count in counts.items() if sounds_of(other) == sounds_of(phones))
            return (alike + 1) / (total + len(counts))

        return [Variant(phones, count, total, probability(phones)) for phones, count in counts.items()]

    def unused_variants(self) -> list[Change]:
        """Changes that remove each pronunciation that no instance prefers, where there are enough to tell."""
        changes, lexicon = [], self.snapshot.lexicon
        for word, places in self._scores.table.places.items():
            counts = self.preferences(word) if len(places) > 1 else {}
            least = 3 if word in self.snapshot.edits.first else _LEAST_TO_CALL_UNUSED
            # The aligner does not hear stress or tone, so a variant that differs only in those is never called unused.
            used = {self._scores.numbers.of(phones) for phones, count in counts.items() if count}
            kept = {e.phones: e.probability for e in lexicon.entries(word) if self._scores.numbers.of(e.phones) in used}
            if sum(counts.values()) >= least and len(kept) < len(counts):
                changes.append(set_variants(lexicon, word, kept))
        return changes

    def missing_words(self) -> list[tuple[str, int]]:
        """The spoken words that the lexicon lacks, commonest first."""
        return self._scores.concordance.missing()

    def instance_indices(self, word: str) -> IntArray:
        """The word's instances that are not set aside."""
        return self._scores.heard(word, None)

    def path_scores(self, instances: Sequence[int] | IntArray, candidates: Sequence[Phones]) -> FloatArray:
        """(candidates, instances) scores of the best alignment, comparable within an instance."""
        return path_scores(self.scored, instances, Strings.of([self._scores.numbers.of(each) for each in candidates]))

    def decode(self, instances: Sequence[int] | IntArray) -> list[Phones]:
        """The sounds that a phone loop hears in each instance."""
        return [self._scores.numbers.named(string) for string in decoded(self.scored, instances)]

    def phone_table(self, measure: str = "npost") -> Table:
        """A row of `scoring.scored.PLACED` for each phone of the corpus, with this measure as its value."""
        return self._scores.phone_table(measure)

    def _instances(self, indices: IntArray) -> list[Instance]:
        edits, found = self.snapshot.edits, self._reader.instances(indices)
        for word in {each.word for each in found if edits.senses(each.word)}:
            chosen = chosen_senses(self.corpus, self._scores.concordance, edits, word)
            by_sound = {entry.phones: entry.sense for entry in reversed(edits.lexicon.listed(word))}
            found = [
                replace(each, sense=chosen.get(each.index) or by_sound.get(each.phones, NO_SENSE))
                if each.word == word
                else each
                for each in found
            ]
        if not edits.pins:
            return found
        pinned = map(self._pinned, indices.tolist())
        return [
            replace(each, start=own[0].start, end=own[-1].end) if own else each
            for each, own in zip(found, pinned, strict=True)
        ]

    def _pinned(self, index: int) -> list[Interval]:
        """The instance's phones, if a pin is near enough to move them."""
        recording, word = self.corpus.recording_of(index), self.corpus.word(index)
        pins = self.snapshot.edits.pins.get((recording.name, recording.speaker), [])
        if not (near := [pin for pin in pins if word.start - _NEAR <= pin.time <= word.end + _NEAR]):
            return []
        said = self.corpus.instances_in(row := int(self.corpus.words["recording"][index]))
        around = range(max(index - _WORDS_NEAR, said.start), min(index + _WORDS_NEAR + 1, said.stop))
        return phones_by_word(Boundaries(self._reader.alignment(row, around), near).alignment)[around.index(index)]

    def _meant(self, word: str, phones: str | Sequence[str] | None) -> tuple[str, Phones | None]:
        """A tuple stands as it is, so that a pronunciation that was edited away gives no instances, and no error."""
        word = self.snapshot.edits.spelling_of(word)
        if phones is None or isinstance(phones, tuple):
            return word, phones
        return word, self.snapshot.edits.pronunciation(word, phones)

    def _suspect_of_sounds(self, word: str, phones: Phones) -> Suspect | None:
        found = self._ranked(word, phones)
        return found[0].suspects([found[1]])[0] if found else None

    def _ranked(self, word: str, phones: Phones) -> tuple[Ranking, int] | None:
        """The word's ranking and the place of these phones in them, if they are spoken."""
        table = self._scores.table
        if (place := table.place(word, phones)) is None or not table.rows[place].instances:
            return None
        return self.snapshot.ranking_of(word), place - table.places[word][0]

    def _by_pronunciation(self, measure: str) -> FloatArray:
        table, placed = self._scores.table, self.phone_table(measure)
        values = word_means(placed["instance"], placed["value"], len(table.said))
        counted = (self._scores.aside == 0) & (table.said >= 0)
        return word_means(table.said[counted], values[counted], len(table.rows))


def evidence_of(snapshot: Snapshot) -> Evidence | None:
    """None until speech has been analysed."""
    return Evidence(snapshot) if snapshot.is_scored else None


def boundaries_of(snapshot: Snapshot, row: int) -> Boundaries:
    """A recording as it now stands. A correction that the analysis has not taken in yet is aligned here."""
    speech, aligned = snapshot.speech, snapshot.analysis.aligned
    assert aligned
    recording = aligned.corpus.recordings[row]
    is_behind = any(
        speech.row_of(line) == row and line.text != aligned.texts.get(line.id, line.in_file) for line in speech.amended
    )
    alignment = (
        speech.alignment(row) if is_behind or not snapshot.is_scored else InstanceReader(snapshot.scores).alignment(row)
    )
    return Boundaries(alignment, snapshot.edits.pins.get((recording.name, recording.speaker), []))


def proposals_for(snapshot: Snapshot, words: Sequence[str], *, limit: int | None = 20) -> list[list[Proposal]]:
    """For each word, best first: from its instances if there are any, or else from its spelling."""
    if snapshot.is_scored:
        return Proposals(snapshot).of_each([(word, None) for word in words], limit)
    return [from_spelling(snapshot, word, limit) for word in words]
