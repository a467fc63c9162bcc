"""Which strings of sounds could be words of the language, however they are spelt: an n-gram model of a lexicon's."""

import threading

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, Table, kernel, private_copy
from lexituner.g2p.ngrams import END, NGrams, follow, recount

_ORDER = 5
_FIRST_HISTORY = 1


class Phonotactics:
    """Sounds are numbers from 1. `arrays` is all that must be stored. It is safe to use from several threads."""

    def __init__(self, arrays: dict[str, Table]) -> None:
        self.arrays = arrays
        self._ngrams = NGrams(*(private_copy(arrays[name]) for name in NGrams._fields))
        self._unseen = 1 / max(int(self._ngrams.nodes["token"].max(initial=0)), 2)
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[type, tuple[dict[str, Table]]]:
        return Phonotactics, (self.arrays,)

    @classmethod
    def train(cls, entries: Strings) -> "Phonotactics":
        return cls(NGrams.of(Strings(entries.items + 1, entries.bounds), _ORDER)._asdict())

    def log_probabilities(self, strings: Strings, without: range) -> FloatArray:
        """Return (strings,) log probabilities in nats, with the entries numbered `without` left out of the counts."""
        nodes, visits, bounds = self._ngrams
        out = np.zeros(len(strings.bounds) - 1)
        with self._lock:
            _score(nodes, visits[bounds[without.start] : bounds[without.stop]], self._unseen, *strings, out)
        return out


@kernel
def _score(
    nodes: Table, held_out: IntArray, unseen: float, sounds: IntArray, bounds: IntArray, out: FloatArray
) -> None:
    recount(nodes, held_out, np.int64(-1))  # type: ignore[arg-type]
    for string in range(len(out)):
        history = min(_FIRST_HISTORY, len(nodes) - 1)
        for place in range(bounds[string], bounds[string + 1] + 1):
            token = sounds[place] + 1 if place < bounds[string + 1] else END
            chance, history = follow(nodes, history, token, unseen)
            out[string] += np.log(chance)
    recount(nodes, held_out, np.int64(1))  # type: ignore[arg-type]
