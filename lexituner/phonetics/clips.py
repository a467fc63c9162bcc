"""The instance by which a pronunciation is best heard: clear, whole and typical, unless a reviewer chose another."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from lexituner.analysis.set_aside import chosen_senses, flag_for
from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import FloatArray, IntArray
from lexituner.corpus.alignment import Interval
from lexituner.lexicon.edits import Draft, Flag
from lexituner.lexicon.entries import Entry
from lexituner.phonetics.consent import Consent
from lexituner.phonetics.measurements import medians
from lexituner.phonetics.spoken import SpokenPhones
from lexituner.scoring.scored_alignment import word_means

_CLIP = "clip\t"
_LEAD, _TAIL, _JOINED = 0.08, 0.15, 0.01
"""Seconds of a pause that are kept before a word and after it, and of a word that it touches."""
_PAUSE = 0.1
_PER_PAUSE, _PER_WORST_PHONE, _PER_LOG_LENGTH, _CUT_OFF = 0.5, 0.25, 1.0, 2.0
"""What each is worth against the word's CM_npost."""
_UNHURRIED = 0.15
"""A clip should be so much longer, as a log, than is usual for its word."""


def clip_flag(snapshot: Snapshot, instance: int) -> Flag:
    scores = snapshot.scores
    return Flag("", _CLIP + "\t".join(flag_for(scores.speech.scored.corpus, scores.concordance, instance)))


def chosen_clips(snapshot: Snapshot, word: str) -> list[int]:
    """The word's instances that a reviewer has chosen."""
    flags = {flag for flag in snapshot.edits.flags if flag.key.startswith(f"{_CLIP}{word}\t")}
    return [each for each in snapshot.scores.said(word).tolist() if clip_flag(snapshot, each) in flags] if flags else []


def choosing(snapshot: Snapshot, instance: int) -> Draft:
    """Make an instance its pronunciation's clip. If it is that already, the choice is left to the program again."""
    scores = snapshot.scores
    word, said, corpus = scores.concordance.word_of(instance), scores.table.said, scores.speech.scored.corpus
    senses, chosen = chosen_senses(corpus, scores.concordance, snapshot.edits, word), chosen_clips(snapshot, word)
    former = [each for each in chosen if (said[each], senses.get(each)) == (said[instance], senses.get(instance))]
    flags = {clip_flag(snapshot, each): False for each in former}
    if instance in former:
        return Draft(f"Let the clip of {word} be chosen automatically", flags=flags)
    label = f"Choose the clip of {word} in {corpus.recording_of(instance).name}"
    return Draft(label, flags=flags | {clip_flag(snapshot, instance): True})


class Clips:
    """`without` names speakers and recordings to leave out, besides those that the project withholds.

    With None, nothing is left out, which is for listening within the project.
    """

    def __init__(self, snapshot: Snapshot, without: Iterable[str] | None = ()) -> None:
        self.snapshot, self.scores, self.spoken = snapshot, snapshot.scores, SpokenPhones.of(snapshot)
        self.corpus = self.spoken.corpus
        self.consent = None if without is None else Consent(self.corpus, snapshot.edits, without)

    def ranked(self, entry: Entry) -> list[int]:
        """The instances that may stand for an entry, the best first."""
        word, scores = entry.word, self.scores
        if not entry.phones or scores.table.place(word, entry.phones) is None:
            return []
        chosen, own = chosen_clips(self.snapshot, word), self.of_homograph(entry)
        said = scores.said(word, entry.phones)
        said = said[np.isfinite(self._merit[said]) & ((scores.aside[said] == 0) | np.isin(said, chosen))]
        order = np.lexsort((-self._merit[said], ~np.isin(said, chosen), ~np.isin(said, own)))
        return [each for each in said[order].tolist() if self.allows(each, *self.span(each)[:2])]

    def of_homograph(self, entry: Entry) -> IntArray:
        """The instances with an entry's phones that are known to be in its sense."""
        said, edits = self.scores.said(entry.word, entry.phones), self.snapshot.edits
        if len(edits.senses(entry.word)) < 2:
            return said
        given = chosen_senses(self.corpus, self.scores.concordance, edits, entry.word)
        by_sound = entry.sense if len(edits.senses(entry.word, entry.phones)) == 1 else None
        return said[
            [(sense := given.get(each, by_sound)) is not None and sense.id == entry.sense.id for each in said.tolist()]
        ]

    def allows(self, instance: int, start: float, end: float) -> bool:
        return self.consent is None or self.consent.covers(int(self.corpus.words["recording"][instance]), start, end)

    def span(self, first: int, last: int | None = None) -> Interval:
        """Of some words, with a little of the pause on each side."""
        words, (before, after), last = self.corpus.words, self._gaps, first if last is None else last
        start = words["start"][first] - min(max(before[first] / 2, _JOINED), _LEAD)
        end = words["end"][last] + min(max(after[last] / 2, _JOINED), _TAIL)
        end = min(float(end), self.corpus.recording_of(last).duration)
        return Interval(round(max(float(start), 0.0), 3), round(end, 3), self.corpus.word(first).label)

    @cached_property
    def _gaps(self) -> tuple[FloatArray, FloatArray]:
        """(instances,) seconds to the word before and to the word after, or else to the recording's ends."""
        words = self.corpus.words
        same, between = np.diff(words["recording"]) == 0, words["start"][1:] - words["end"][:-1]
        before, after = words["start"].copy(), self._durations - words["end"]
        before[1:][same] = after[:-1][same] = between[same]
        return before, after

    @cached_property
    def _durations(self) -> FloatArray:
        """Of each instance's recording; NaN if it has no audio."""
        known = [each.duration if each.audio else np.nan for each in self.corpus.recordings]
        return np.array(known)[self.corpus.words["recording"]]

    @cached_property
    def _merit(self) -> FloatArray:
        words, table, confidence = self.corpus.words, self.scores.table, self.spoken.confidence
        owners, worst = self.corpus.phones["word"], np.zeros(len(words))
        np.fmin.at(worst, owners, confidence)
        merit = word_means(owners, confidence, len(words)) + _PER_WORST_PHONE * worst
        merit += _PER_PAUSE * sum(np.minimum(np.maximum(gaps, 0) / _PAUSE, 1) for gaps in self._gaps)
        lengths = np.log(np.maximum(words["end"] - words["start"], 0.01))
        usual = medians(table.said + 1, lengths, len(table.rows) + 1)[table.said + 1]
        merit -= _PER_LOG_LENGTH * np.abs(lengths - usual - _UNHURRIED)
        is_shortened = np.array([*(len(row.phones) for row in table.rows), 0])[table.said] != words["count"]
        is_at_edge = np.minimum(words["start"], self._durations - words["end"]) < _JOINED
        return np.where(np.isnan(self._durations), np.nan, merit - _CUT_OFF * (is_shortened + 0.5 * is_at_edge))
