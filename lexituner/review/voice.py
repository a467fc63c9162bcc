"""One speaker's clearest phones, to splice a pronunciation from or to hear in other words, and their typical pitch."""

from typing import NamedTuple

import numpy as np

from lexituner.analysis.snapshot import Snapshot
from lexituner.analysis.steps.prosody.pitch import PitchStep
from lexituner.arrays import FloatArray, IntArray, spread
from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.entries import Phones
from lexituner.prosody.frames import PITCH, hertz_of
from lexituner.ranking.suspects import FINE_BELOW

POINTS = 9
"""A contour has the pitch at so many evenly spaced times in the vowel."""
_SAME_NEIGHBOUR, _SAME_MARK = 0.6, 1.0
"""What a phone's context and its tone or stress are worth, against its CM_npost."""
_SAMPLE = 1500


class Contours(NamedTuple):
    """(POINTS,) pitch in hertz, NaN where unvoiced: of one syllable, and the speaker's median with each mark."""

    syllable: int
    own: FloatArray
    typical: dict[str, FloatArray]


class Voice:
    """Of the speaker of an instance. That word's own instances are never used, since they are what is in doubt."""

    def __init__(self, snapshot: Snapshot, instance: int) -> None:
        self._snapshot, self._instance, self._scores = snapshot, instance, snapshot.scores
        self._scored, table = self._scores.speech.scored, self._scores.table
        word = self._scores.concordance.word_of(instance)
        is_fine = (table.ranking.figures["score"] < FINE_BELOW).tolist()
        trusted = [
            fine and row.word != word and not row.realigned for row, fine in zip(table.rows, is_fine, strict=True)
        ]
        theirs = self._scored.speakers == self._scored.speakers[instance]
        self._usable = theirs & (self._scores.aside == 0) & np.array([*trusted, False])[table.said]

    def pieces(self, phones: Phones) -> list[int]:
        """A row of the corpus's phones for each of these, in a like context. Empty if the speaker lacks one."""
        sounds = [0, *self._scores.numbers.of(phones), 0]
        found = [self._clearest(phone, *sounds[place : place + 3]) for place, phone in enumerate(phones)]
        return [int(rows[0]) for rows in found] if all(map(len, found)) else []

    def examples(self, entry: Phones, proposal: Phones, count: int = 2) -> dict[str, list[int]]:
        """For each of the two phones at the first place where they differ, instances of words that clearly have it."""
        pair = next((pair for pair in align_phones(entry, proposal) if pair[0] != pair[1]), ())
        corpus, found = self._scored.corpus, {}
        for phone in filter(None, pair):
            instances = corpus.phones["word"][self._clearest(phone, -1, self._scores.numbers.of([phone])[0], -1)[:50]]
            by_word = {
                label: instance for instance in instances[::-1].tolist() for label in [corpus.words["label"][instance]]
            }
            found[phone] = [instance for instance in instances.tolist() if instance in by_word.values()][:count]
        return found

    def contours(self, entry: Phones, proposal: Phones) -> Contours | None:
        """At the first syllable whose mark differs. None unless the two differ in marks alone."""
        checker, pitch = self._snapshot.models.marks, self._snapshot.analysis.runner.get(PitchStep)
        if checker is None or pitch is None or checker.notation.segments(entry) != checker.notation.segments(proposal):
            return None
        (nuclei, marks), others = checker.notation.read(entry), checker.notation.read(proposal).marks
        if (
            syllable := next(
                (at for at, pair in enumerate(zip(marks, others, strict=False)) if len(set(pair)) > 1), None
            )
        ) is None:
            return None
        corpus, table, posteriors = self._scored.corpus, self._scores.table, self._scored.posteriors

        def contours_of(places: list[tuple[int, int]]) -> FloatArray:
            """(places, POINTS), for instances and the positions of phones in them."""
            instances, positions = np.array(places).T
            placed = self._scores.placed(np.unique(instances))
            phones = placed[placed["instance"].searchsorted(instances) + positions]
            recordings = corpus.words["recording"][instances][:, None]
            rows = phones["start"][:, None] + np.linspace(0.1, 0.9, POINTS) * (phones["end"] - phones["start"])[:, None]
            seconds = (rows - posteriors.offsets[recordings]) * posteriors.frame_shift
            return hertz_of(
                pitch.frames[np.minimum(pitch.timeline.rows(recordings, seconds), len(pitch.frames) - 1), PITCH]
            )

        like: dict[str, list[tuple[int, int]]] = {marks[syllable]: [], others[syllable]: []}
        for instance in spread(np.flatnonzero(self._usable), _SAMPLE).tolist():
            for position, mark in zip(*checker.notation.read(table.rows[table.said[instance]].phones), strict=True):
                like.get(mark, []).append((instance, position))
        typical = {
            mark: np.ma.median(np.ma.masked_invalid(contours_of(places)), axis=0).filled(np.nan)
            for mark, places in like.items()
            if places
        }
        is_entry = table.said[self._instance] == table.place(self._scores.concordance.word_of(self._instance), entry)
        return Contours(syllable, contours_of([(self._instance, nuclei[syllable])])[0], typical) if is_entry else None

    def _clearest(self, phone: str, left: int, sound: int, right: int) -> IntArray:
        scored, corpus = self._scored, self._scored.corpus
        rows = np.flatnonzero(
            (scored.segments.sounds == sound) & self._usable[corpus.phones["word"]] & ~np.isnan(scored.values)
        )
        if not len(rows):
            return rows
        phones = corpus.phones[rows]
        lengths = np.log(np.maximum(phones["end"] - phones["start"], 0.005))
        merit = scored.values[rows] - np.abs(lengths - np.percentile(lengths, 70))
        merit += _SAME_NEIGHBOUR * ((scored.left[rows] == left) + 1.0 * (scored.right[rows] == right))
        merit += _SAME_MARK * np.array([label == phone for label in corpus.phone_labels])[phones["label"]]
        return rows[np.argsort(-merit, kind="stable")]
