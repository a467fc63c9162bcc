"""All alignments of a project as two flat tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.arrays import IntArray, Table, spans
from lexituner.corpus.alignment import UNKNOWN_SPEECH, Alignment, Interval, Recording, is_marker
from lexituner.errors import LexiTunerError

WORD = np.dtype(
    [("recording", "i4"), ("label", "i4"), ("start", "f8"), ("end", "f8"), ("first", "i4"), ("count", "i4")]
)
PHONE = np.dtype([("word", "i4"), ("label", "i4"), ("start", "f8"), ("end", "f8")])


@dataclass(frozen=True, eq=False)
class Corpus:
    """The aligned words and phones of all recordings, as rows of WORD and PHONE. Times are seconds in a recording.

    A row of `words` is an *instance*, and its row number names it everywhere. Rows are in order of recording and time.
    An instance owns `phones[first : first + count]`; one that the aligner had no pronunciation for owns none. Labels
    index `word_labels` and `phone_labels`, spelt as in the alignments. `speaker_names` has one name for each recording.
    """

    recordings: Sequence[Recording]
    speaker_names: list[str]
    word_labels: list[str]
    phone_labels: list[str]
    words: Table
    phones: Table

    @classmethod
    def of(cls, alignments: Iterable[Alignment]) -> "Corpus":
        recordings: list[Recording] = []
        word_ids: dict[str, int] = {}
        phone_ids: dict[str, int] = {}
        words, phones = [np.zeros(0, WORD)], [np.zeros(0, PHONE)]
        word_total = phone_total = 0
        for alignment in alignments:
            word_rows, phone_rows = [], []
            for word, owned in zip(alignment.words, phones_by_word(alignment), strict=True):
                label = word_ids.setdefault(word.label, len(word_ids))
                word_rows.append((len(recordings), label, word.start, word.end, phone_total, len(owned)))
                for phone in owned:
                    label = phone_ids.setdefault(phone.label, len(phone_ids))
                    phone_rows.append((word_total, label, phone.start, phone.end))
                word_total += 1
                phone_total += len(owned)
            recordings.append(alignment.recording)
            words.append(np.array(word_rows, WORD))
            phones.append(np.array(phone_rows, PHONE))
        speakers = [recording.speaker for recording in recordings]
        return cls(recordings, speakers, list(word_ids), list(phone_ids), np.concatenate(words), np.concatenate(phones))

    def with_alignments(self, alignments: Mapping[int, Alignment]) -> "Corpus":
        """With other alignments for some recordings, by their rows. The phone labels keep their numbers."""
        new, rows = Corpus.of(alignments.values()), np.array(list(alignments), np.int32)
        word_labels = list(dict.fromkeys(self.word_labels + new.word_labels))
        phone_labels = list(dict.fromkeys(self.phone_labels + new.phone_labels))
        new.words["recording"] = rows[new.words["recording"]]
        new.words["first"] += len(self.phones)
        for table, own, labels in (
            (new.words, new.word_labels, word_labels),
            (new.phones, new.phone_labels, phone_labels),
        ):
            places = {label: place for place, label in enumerate(labels)}
            table["label"] = np.array([places[label] for label in own], np.int32)[table["label"]]
        words = np.concatenate([self.words[~np.isin(self.words["recording"], rows)], new.words])
        words = words[np.argsort(words["recording"], kind="stable")]
        phones = np.concatenate([self.phones, new.phones])[spans(words["first"], words["count"])]
        words["first"] = np.cumsum(words["count"]) - words["count"]
        phones["word"] = np.repeat(np.arange(len(words)), words["count"])
        used, words["label"] = np.unique(words["label"], return_inverse=True)
        return Corpus(
            self.recordings, self.speaker_names, [word_labels[at] for at in used.tolist()], phone_labels, words, phones
        )

    @cached_property
    def speakers(self) -> list[str]:
        return sorted(set(self.speaker_names))

    @cached_property
    def recording_speakers(self) -> IntArray:
        """For each recording, its speaker's place in `speakers`."""
        place = {speaker: index for index, speaker in enumerate(self.speakers)}
        return np.array([place[speaker] for speaker in self.speaker_names], np.int32)

    @cached_property
    def _first_words(self) -> IntArray:
        return np.searchsorted(self.words["recording"], np.arange(len(self.recordings) + 1))

    def instances_in(self, recording: int) -> range:
        return range(self._first_words[recording], self._first_words[recording + 1])

    @cached_property
    def _by_label(self) -> tuple[IntArray, IntArray]:
        labels = self.words["label"]
        return np.argsort(labels, kind="stable"), np.concatenate([[0], np.cumsum(np.bincount(labels))])

    @cached_property
    def markers(self) -> frozenset[int]:
        """The labels that are no words. Their instances only keep noise from being taken for silence."""
        phones = np.bincount(self.words["label"], self.words["count"], len(self.word_labels))
        return frozenset(label for label in np.flatnonzero(phones == 0).tolist() if is_marker(self.word_labels[label]))

    def instances_labelled(self, label: int) -> IntArray:
        order, bounds = self._by_label
        return order[bounds[label] : bounds[label + 1]]

    def recording_of(self, instance: int) -> Recording:
        return self.recordings[self.words["recording"][instance]]

    def speaker_number(self, speaker: str) -> int:
        if speaker not in self.speakers:
            raise LexiTunerError(f"There is no speaker {speaker!r}.", f"There are: {', '.join(self.speakers)}.")
        return self.speakers.index(speaker)

    def word_counts(self) -> dict[str, int]:
        """The number of instances of each word, spelt as in the alignments."""
        counts = np.bincount(self.words["label"], minlength=len(self.word_labels))
        return {word: int(counts[label]) for label, word in enumerate(self.word_labels) if label not in self.markers}

    def word(self, instance: int) -> Interval:
        row = self.words[instance]
        return Interval(float(row["start"]), float(row["end"]), self.word_labels[row["label"]])

    def phones_of(self, instance: int) -> list[Interval]:
        row = self.words[instance]
        owned = self.phones[row["first"] : row["first"] + row["count"]].tolist()
        return [Interval(start, end, self.phone_labels[label]) for _, label, start, end in owned]

    def alignment(self, recording: int) -> Alignment:
        instances = self.instances_in(recording)
        phones = [phone for instance in instances for phone in self.phones_of(instance)]
        return Alignment(self.recordings[recording], [self.word(instance) for instance in instances], phones)


def phones_by_word(alignment: Alignment) -> list[list[Interval]]:
    """A phone belongs to the word that holds its middle, which forgives boundaries that differ by rounding."""
    owned: list[list[Interval]] = [[] for _ in alignment.words]
    position = 0
    for phone in alignment.phones:
        middle = (phone.start + phone.end) / 2
        while position < len(owned) and alignment.words[position].end < middle:
            position += 1
        if position < len(owned) and alignment.words[position].start <= middle:
            owned[position].append(phone)
    return [[] if any(phone.label in UNKNOWN_SPEECH for phone in phones) else phones for phones in owned]
