"""The named evidence for each reading of a doubtful place: is the transcript at fault, or an entry, or neither?"""

import numpy as np
from rapidfuzz.distance import Levenshtein

from lexituner.arrays import FloatArray, IntArray
from lexituner.progress import Progress
from lexituner.proofreading.places import CUT, EXTRA, KINDS, MISSING, ORDER, WRONG, Listener, Reading

_TRIED = 0.12
"""The share of the instances that is tried, by each of two signs of misfit."""
_FEWEST, _MOST, _BATCH = 300, 10_000, 100


def tried_readings(listener: Listener, progress: Progress) -> tuple[list[Reading], dict[str, FloatArray]]:
    """The readings that gain anything, in order of instance, and (readings,) values by name."""
    words, shortfalls = listener.scored.corpus.words, listener.shortfalls
    most = int(np.clip(_TRIED * len(words), _FEWEST, _MOST))
    joined = np.append(words["recording"][1:] == words["recording"][:-1], False)[: len(words)]
    worst = np.argsort(-(shortfalls[:, :2].sum(axis=1) + shortfalls[:, 2] * ~joined), kind="stable")[:most]
    # Words that are missing after a word are tried before the next.
    after = worst[: most // 2][joined[worst[: most // 2]]] + 1
    tried = np.unique(np.concatenate([worst, after, np.argsort(-listener.misfits, kind="stable")[:most]])).tolist()
    batches = [tried[start : start + _BATCH] for start in range(0, len(tried), _BATCH)]
    found = progress.map(lambda batch: [each for at in batch for each in listener.readings(at)], batches)
    readings = [each for batch in found for each in batch if max(each.gain, each.free) > 0]
    if not readings:
        return [], {}
    measurer = _Measurer(listener, readings)
    return readings, measurer.gains() | measurer.words() | measurer.fits() | measurer.timing()


class _Measurer:
    def __init__(self, listener: Listener, readings: list[Reading]) -> None:
        self._listener, self._readings, self._words = listener, readings, listener.scored.corpus.words
        columns = list(zip(*readings, strict=True))
        self._at, self._kind, self._gain, self._free, self._label = map(np.array, columns[:5])
        self._unit = float(np.clip(np.percentile(listener.shortfalls[:, 1], 75), 4, 40))
        self._counts = np.bincount(self._words["label"])
        self._said = self._counts[self._words["label"]]
        self._before, self._after = self._beside(-1), self._beside(1)
        self._other = np.select([self._kind == ORDER, self._kind == MISSING], [self._after, self._before], self._at)

    def gains(self) -> dict[str, FloatArray]:
        """A reading that also gains at the word's other instances is a sign of a wrong entry, or of a habit."""
        at, kind, gain, free = self._at, self._kind, self._gain / self._unit, self._free / self._unit
        proposed, heard = np.array([(len(each.sounds), len(each.heard)) for each in self._readings]).T
        sounds = np.maximum(self._words["count"][at], 1)
        by_kind, best = np.zeros((len(KINDS), len(self._words))), np.zeros(len(self._words))
        by_kind[kind, at] = np.arcsinh(np.maximum(gain, free))
        np.maximum.at(best, at, gain)
        alike, any_kind = np.array(list(map(self._elsewhere, by_kind))), self._elsewhere(by_kind.max(axis=0))
        return {name: kind == number for number, name in enumerate(KINDS)} | {
            "gain": np.arcsinh(gain),
            "gain of free sounds": np.arcsinh(free),
            "word beats free sounds": np.arcsinh(gain - free),
            "gain per sound": np.arcsinh(gain / np.where(kind == EXTRA, sounds, np.maximum(proposed, 1))),
            "behind the best reading nearby": np.arcsinh(best[[at, self._before, self._after]].max(axis=0) - gain),
            "same reading elsewhere": alike[kind, at],
            "any reading elsewhere": any_kind[at],
            "any reading of the other word elsewhere": any_kind[self._other],
            "sounds of the proposal": np.log1p(proposed),
            "sounds heard": np.log1p(heard),
            "sounds of the word": np.log(sounds) * np.isin(kind, (MISSING, CUT), invert=True),
            "likeness of the words": np.array(list(map(self._likeness, self._readings))),
        }

    def words(self) -> dict[str, FloatArray]:
        """The other transcripts serve as a language model."""
        at, kind, said, labels = self._at, self._kind, self._said, self._words["label"].astype(np.int64)
        size, proposal = len(self._counts) + 1, self._label
        joined = self._words["recording"][1:] == self._words["recording"][:-1]
        pairs = np.sort(np.append(size - 1, np.where(joined, labels[:-1], size - 1)) * size + labels)
        own, left, right = (
            labels[at],
            *(np.where(each == at, size - 1, labels[each]) for each in (self._before, self._after)),
        )

        def seen(first: IntArray, second: IntArray, but: int = 0) -> FloatArray:
            keys = first * size + second
            return np.log1p(np.clip(pairs.searchsorted(keys, "right") - pairs.searchsorted(keys) - but, 0, 20))

        written = {MISSING: 2 * seen(left, own, 1), CUT: 0 * at}
        mended = {
            WRONG: seen(left, proposal) + seen(proposal, right),
            EXTRA: 2 * seen(left, right),
            MISSING: seen(left, proposal) + seen(proposal, own),
            CUT: 2 * seen(own, proposal),
            ORDER: seen(left, right) + seen(right, own),
        }
        return {
            "pairs as written": np.select(
                [kind == k for k in written], list(written.values()), seen(left, own, 1) + seen(own, right, 1)
            ),
            "pairs as mended": np.select([kind == k for k in mended], list(mended.values())),
            "frequency of the proposal": np.log1p(self._counts[proposal] * (proposal >= 0) / len(said) * 10_000),
            "rarity of the word": 1 / said[at],
            "rarity of the other word": 1 / said[self._other],
            "rarity of the neighbours": 1 / np.minimum(said[self._before], said[self._after]),
            "instances of the word": np.log(np.minimum(said[at], 50)),
            "unread word nearby": self._words["count"][[at, self._before, self._after]].min(axis=0) == 0,
        }

    def fits(self) -> dict[str, FloatArray]:
        roots, recordings = np.sqrt(self._listener.misfits), self._words["recording"]
        roots = (roots - roots.mean()) / max(roots.std(), 0.1)
        elsewhere, at = self._elsewhere(roots), self._at
        near = roots[at] + sum(roots[each] * (each != at) for each in (self._before, self._after))
        rest = (np.bincount(recordings, roots)[recordings[at]] - near) / (
            np.bincount(recordings)[recordings[at]] - 3
        ).clip(2)
        return {
            "misfit": roots[self._at],
            "misfit before": roots[self._before],
            "misfit after": roots[self._after],
            "misfit elsewhere": elsewhere[self._at],
            "misfit of the other word elsewhere": elsewhere[self._other],
            "misfit of the neighbours elsewhere": np.maximum(elsewhere[self._before], elsewhere[self._after]),
            "misfit of the recording": rest,
        }

    def timing(self) -> dict[str, FloatArray]:
        scored, words, at = self._listener.scored, self._words, self._at
        (before, after), (start, end) = scored.segments.pauses, scored.edges[:, 1:3].T
        pauses = np.where(self._kind == CUT, (after - end)[at], (start - before)[at]) * scored.posteriors.frame_shift
        slowness = np.log(np.maximum((words["end"] - words["start"]) / np.maximum(words["count"], 1), 0.005))
        slowness -= np.median(slowness)
        return {
            "slowness": slowness[at],
            "slow for this word": (slowness - self._elsewhere(slowness))[at],
            "slowness of the other word": slowness[self._other],
            "pause": np.log1p(10 * pauses.clip(0, 4)),
            "first word": self._before == at,
        }

    def _beside(self, step: int) -> IntArray:
        """The next instance that way, or at the recording's edge the reading's own."""
        other = np.clip(self._at + step, 0, len(self._words) - 1)
        return np.where(self._words["recording"][other] == self._words["recording"][self._at], other, self._at)

    def _elsewhere(self, values: FloatArray) -> FloatArray:
        """For each instance, the mean of (instances,) values over its word's others, shrunk a little towards 0."""
        labels = self._words["label"]
        return (np.bincount(labels, values)[labels] - values) / (self._said - 0.5)

    def _likeness(self, reading: Reading) -> float:
        own = self._listener.sounds_of(reading.instance)
        return Levenshtein.normalized_similarity(own, reading.sounds) if reading.kind == WRONG else 0.0
