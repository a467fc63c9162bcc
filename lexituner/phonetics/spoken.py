"""Every phone as it now stands, with the edits and the pinned boundaries."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.analysis.absences import no_evidence_error
from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import BoolArray, FloatArray, IntArray, spans
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.pins import Boundaries
from lexituner.corpus.segments import Segments
from lexituner.corpus.sounds import sounds_of_labels
from lexituner.review.corpus_stats import PAUSE
from lexituner.review.instances import InstanceReader
from lexituner.scoring.confidence import npost

_TOUCHING = 0.001


@dataclass(frozen=True, eq=False)
class SpokenPhones:
    """`corpus` has the snapshot's instances under their own numbers. A phone is known by its row in `corpus.phones`."""

    snapshot: Snapshot
    corpus: Corpus

    @classmethod
    def of(cls, snapshot: Snapshot) -> "SpokenPhones":
        if (corpus := snapshot.corpus) is None:
            raise no_evidence_error(snapshot.folder, snapshot.settings)
        pins, align, moved = snapshot.edits.pins, corpus.alignment, set[int]()
        if snapshot.is_scored:
            table, align = snapshot.scores.table, InstanceReader(snapshot.scores).alignment
            moved = set(corpus.words["recording"][table.realigned[table.said]].tolist())
        recordings = enumerate(corpus.recordings if pins else ())
        pinned = {row: own for row, each in recordings if (own := pins.get((each.name, each.speaker)))}
        if rows := sorted(moved | pinned.keys()):
            corpus = corpus.with_alignments({r: Boundaries(align(r), pinned.get(r, [])).alignment for r in rows})
        return cls(snapshot, _as_the_entries_write(corpus, snapshot) if snapshot.is_scored else corpus)

    @cached_property
    def label_sounds(self) -> list[str]:
        return sounds_of_labels(self.corpus.phone_labels, self.snapshot.phone_set)

    @cached_property
    def sounds(self) -> list[str]:
        """Those that are said, without stress or tone."""
        return sorted({self.label_sounds[label] for label in np.unique(self.corpus.phones["label"]).tolist()})

    @cached_property
    def sound(self) -> IntArray:
        """(phones,) places in `sounds`."""
        places = {sound: place for place, sound in enumerate(self.sounds)}
        return np.array([places.get(each, -1) for each in self.label_sounds], np.int32)[self.corpus.phones["label"]]

    @cached_property
    def recording(self) -> IntArray:
        return self.corpus.words["recording"][self.corpus.phones["word"]]

    @cached_property
    def speaker(self) -> IntArray:
        return self.corpus.recording_speakers[self.recording]

    @cached_property
    def duration(self) -> FloatArray:
        return (self.corpus.phones["end"] - self.corpus.phones["start"]).round(6)

    @cached_property
    def aside(self) -> IntArray:
        """(instances,) places in `screening.REASONS`."""
        return self.snapshot.scores.aside if self.snapshot.is_scored else np.zeros(len(self.corpus.words), np.int8)

    @cached_property
    def confidence(self) -> FloatArray:
        """(phones,) CM_npost, or NaN without posteriors."""
        if not self.snapshot.is_scored:
            return np.full(len(self.corpus.phones), np.nan)
        scores = self.snapshot.scores
        posteriors, numbers = scores.speech.scored.posteriors, np.array(scores.numbers.of(self.label_sounds), np.int32)
        segments = Segments.of(self.corpus, posteriors, numbers)
        return npost(posteriors, segments.sounds, segments.starts, segments.ends)

    @cached_property
    def touches_next(self) -> BoolArray:
        phones = self.corpus.phones
        return np.append((np.diff(self.recording) == 0) & (phones["start"][1:] - phones["end"][:-1] < _TOUCHING), False)

    def neighbours(self) -> tuple[list[str], list[str]]:
        """The phone before and the phone after each, also across words."""
        labels, names = self.corpus.phones["label"], np.array([*self.corpus.phone_labels, PAUSE], object)
        before = np.where(np.roll(self.touches_next, 1), np.roll(labels, 1), -1)
        return names[before].tolist(), names[np.where(self.touches_next, np.roll(labels, -1), -1)].tolist()

    def said_by(self, speaker: str | None) -> BoolArray:
        """Which phones are this speaker's, or with None anyone's, and are not set aside."""
        usable = self.aside[self.corpus.phones["word"]] == 0
        return usable if speaker is None else usable & (self.speaker == self.corpus.speaker_number(speaker))


def _as_the_entries_write(corpus: Corpus, snapshot: Snapshot) -> Corpus:
    """An aligner hears no stress or tone, so those are the entry's, wherever the entry's sound was aligned."""
    table, phone_set = snapshot.scores.table, snapshot.phone_set
    numbers = {label: number for number, label in enumerate(corpus.phone_labels)}
    written = np.array(
        [numbers.setdefault(phone, len(numbers)) for row in table.rows for phone in row.phones], np.int32
    )
    sizes = np.array([*(len(row.phones) for row in table.rows), -1])
    whole = np.flatnonzero(sizes[table.said] == corpus.words["count"])
    counts, phones = corpus.words["count"][whole], corpus.phones.copy()
    rows = spans(corpus.words["first"][whole], counts)
    new = written[spans((np.cumsum(sizes) - sizes)[table.said[whole]], counts)]
    sounds = np.unique(sounds_of_labels(list(numbers), phone_set), return_inverse=True)[1]
    phones["label"][rows] = np.where(sounds[new] == sounds[phones["label"][rows]], new, phones["label"][rows])
    return Corpus(corpus.recordings, corpus.speaker_names, corpus.word_labels, list(numbers), corpus.words, phones)
