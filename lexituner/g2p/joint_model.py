"""A joint n-gram model of letters and phones (Bisani and Ney, 2008), read in one direction."""

import threading

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, Table, kernel, private_copy, spans
from lexituner.g2p.graphones import split_entries
from lexituner.g2p.ngrams import END, NGrams, follow, recount

_ORDER = 7
_BITS = 10
"""A graphone is one number: its letter, then `_MOST_PHONES` fields of this width for its phones, last phone lowest."""
_MOST_PHONES = 4
_LETTER = _BITS * _MOST_PHONES
_MASK = (1 << _BITS) - 1
_BEAM = 24
_FIRST_HISTORY = 1
_CACHE_SLOTS, _HASH_FACTOR = 1 << 11, 0x2545F4914F6CDD1D
UNSPELLABLE = -200.0


class JointModel:
    """An n-gram model over graphones, each of one letter and up to four phones.

    Letters are numbers from 0 and phones numbers from 1. `arrays` is all that must be stored. It is safe to use from
    several threads.
    """

    def __init__(self, arrays: dict[str, Table]) -> None:
        self.arrays = arrays
        self._graphones = np.array(arrays["graphones"])
        self._ngrams = NGrams(*(private_copy(arrays[name]) for name in NGrams._fields))
        self._unseen = _unseen_chances(self._graphones)
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[type, tuple[dict[str, Table]]]:
        return JointModel, (self.arrays,)

    @classmethod
    def train(cls, letters: Strings, phones: Strings) -> "JointModel":
        """`letters` and `phones` have one string for each entry. Entries that cannot be aligned are left out."""
        longest = int(np.clip(np.ceil(1.5 * len(phones.items) / max(len(letters.items), 1)), 2, _MOST_PHONES))
        sizes = split_entries(letters, phones, longest)
        lengths = np.diff(letters.bounds)
        owners = np.repeat(np.arange(len(lengths)), lengths)
        lengths[owners[sizes < 0]] = 0
        split = sizes >= 0
        sizes = sizes[split]
        said = phones.items[spans(phones.bounds[:-1], np.diff(phones.bounds) * (lengths > 0))]
        starts, chunks = np.cumsum(sizes) - sizes, np.zeros(len(sizes), np.int64)
        for position in range(longest):
            longer = sizes > position
            chunks[longer] = chunks[longer] << _BITS | said[starts[longer] + position] & _MASK
        graphones, tokens = np.unique(letters.items[split].astype(np.int64) << _LETTER | chunks, return_inverse=True)
        ngrams = NGrams.of(Strings(tokens + 2, np.concatenate([[0], np.cumsum(lengths)])), _ORDER)
        return cls({"graphones": graphones, **ngrams._asdict()})

    def log_probabilities(self, letters: IntArray, strings: Strings, without: range) -> FloatArray:
        """Return (strings,) joint log probabilities, in nats, of the spelling with each string of phones.

        Each is that of the best alignment found, and at least UNSPELLABLE. The entries numbered `without` are left out
        of the counts.
        """
        out = np.zeros(len(strings.bounds) - 1)
        with self._lock:
            _score(self._ngrams.nodes, self._visits(without), self._graphones, self._unseen, letters, *strings, out)
        return np.log(np.maximum(out, np.exp(UNSPELLABLE)))

    def likeliest(self, letters: IntArray, without: range) -> list[tuple[int, ...]]:
        """Up to 24 strings of phones for the spelling, best first, with the entries `without` left out."""
        with self._lock:
            paths = _guess(self._ngrams.nodes, self._visits(without), self._graphones, letters)
        phones = paths[:, :, None] >> np.arange(_LETTER - _BITS, -1, -_BITS) & _MASK
        bounds = np.concatenate([[0], np.cumsum((phones > 0).sum(axis=(1, 2)))])
        return [string for string in dict.fromkeys(Strings(phones[phones > 0], bounds).unpacked()) if string]

    def _visits(self, entries: range) -> IntArray:
        """The n-grams of these entries. The kernels take them out of the counts while they run, hence the lock."""
        _, visits, bounds = self._ngrams
        return visits[bounds[entries.start] : bounds[entries.stop]]


def _unseen_chances(graphones: IntArray) -> FloatArray:
    """The base probability of a graphone with 0, 1, 2 or more phones, to which the n-grams back off.

    A new graphone is as long as the known ones are. So where a letter stands for a syllable, one that was never seen is
    not taken to be silent.
    """
    phones = graphones[:, None] >> np.arange(0, _LETTER, _BITS) & _MASK
    sizes = np.bincount((phones > 0).sum(axis=1), minlength=2 * _MOST_PHONES) + 0.1
    letters, choices = max(len(np.unique(graphones >> _LETTER)), 2), max(int(phones.max(initial=0)), 2)
    return sizes / sizes.sum() / letters * float(choices) ** -np.arange(len(sizes))


@kernel
def _lower_bound(graphones: IntArray, graphone: int) -> int:
    low, high = 0, len(graphones)
    while low < high:
        middle = (low + high) >> 1
        if graphones[middle] < graphone:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def _score(
    nodes: Table,
    held_out: IntArray,
    graphones: IntArray,
    unseen: FloatArray,
    letters: IntArray,
    phones: IntArray,
    bounds: IntArray,
    out: FloatArray,
) -> None:
    """Write to `out` the probability of the letters with each string of phones, with the n-grams `held_out` left out.

    The alignment goes letter by letter, and keeps the likeliest history for each number of phones used. The strings are
    much alike, so a small hash table remembers the n-gram steps that were taken before.
    """
    recount(nodes, held_out, np.int64(-1))  # type: ignore[arg-type]
    steps = np.full((_CACHE_SLOTS, 3), -1, np.int64)
    step_chances = np.empty(_CACHE_SLOTS)
    widest = 0
    for string in range(len(out)):
        widest = max(widest, bounds[string + 1] - bounds[string])
    chances = np.empty((len(letters) + 1, widest + 1))
    histories = np.zeros((len(letters) + 1, widest + 1), np.int64)
    for string in range(len(out)):
        first, length = bounds[string], bounds[string + 1] - bounds[string]
        longest = max(2 + length // max(len(letters), 1), 2)
        chances[:] = 0.0
        chances[0, 0], histories[0, 0] = 1.0, min(_FIRST_HISTORY, len(nodes) - 1)
        for i in range(len(letters)):
            best = 0.0
            for j in range(max(length - longest * (len(letters) - i), 0), length + 1):
                best = max(best, chances[i, j])
            for j in range(length + 1):
                if chances[i, j] <= best * 1e-7:
                    continue
                chunk = 0
                for size in range(min(longest, length - j) + 1):
                    if size:
                        chunk = chunk << _BITS | phones[first + j + size - 1] & _MASK
                    graphone, context = letters[i] << _LETTER | chunk, histories[i, j] << 16 | size
                    slot = ((graphone * _HASH_FACTOR + context) * _HASH_FACTOR >> 40) & (_CACHE_SLOTS - 1)
                    if steps[slot, 0] != graphone or steps[slot, 1] != context:
                        place = _lower_bound(graphones, graphone)
                        known = size <= _MOST_PHONES and place < len(graphones) and graphones[place] == graphone
                        token = place + 2 if known else -1
                        base = unseen[min(size, len(unseen) - 1)]
                        step_chances[slot], steps[slot, 2] = follow(nodes, histories[i, j], token, base)
                        steps[slot, 0], steps[slot, 1] = graphone, context
                    chance = chances[i, j] * step_chances[slot]
                    if chance > chances[i + 1, j + size]:
                        chances[i + 1, j + size], histories[i + 1, j + size] = chance, steps[slot, 2]
        if chances[-1, length]:
            out[string] = chances[-1, length] * follow(nodes, histories[-1, length], length * 0 + END, 0.1)[0]
    recount(nodes, held_out, np.int64(1))  # type: ignore[arg-type]


@kernel
def _guess(nodes: Table, held_out: IntArray, graphones: IntArray, letters: IntArray) -> IntArray:
    """A beam search. Returns (paths, letters) graphones, best first. A letter that was never seen gets no phones."""
    recount(nodes, held_out, np.int64(-1))  # type: ignore[arg-type]
    paths = np.zeros((len(letters) + 1, _BEAM, len(letters)), np.int64)
    chances = np.zeros((len(letters) + 1, _BEAM))
    histories = np.zeros((len(letters) + 1, _BEAM), np.int64)
    chances[0, 0], histories[0, 0] = 1.0, min(_FIRST_HISTORY, len(nodes) - 1)
    origins = np.zeros((2, _BEAM), np.int64)
    for i in range(len(letters)):
        low = _lower_bound(graphones, letters[i] << _LETTER)
        high = _lower_bound(graphones, (letters[i] + 1) << _LETTER)
        for path in range(_BEAM):
            for place in range(low, max(high, low + 1)):
                if chances[i, path] <= chances[i + 1, -1]:
                    break
                chance, after = follow(nodes, histories[i, path], place + 2 if place < high else -1, 1e-4)
                chance *= chances[i, path]
                if i == len(letters) - 1 and chance > chances[i + 1, -1]:
                    chance *= follow(nodes, after, i * 0 + END, 0.1)[0]
                rank = _BEAM
                while rank and chance > chances[i + 1, rank - 1]:
                    rank -= 1
                for moved in range(_BEAM - 1, rank, -1):
                    chances[i + 1, moved], histories[i + 1, moved] = (
                        chances[i + 1, moved - 1],
                        histories[i + 1, moved - 1],
                    )
                    origins[0, moved], origins[1, moved] = origins[0, moved - 1], origins[1, moved - 1]
                if rank < _BEAM:
                    chances[i + 1, rank], histories[i + 1, rank] = chance, after
                    origins[0, rank], origins[1, rank] = path, graphones[place] if place < high else 0
        for path in range(_BEAM):
            if chances[i + 1, path] > 0:
                for earlier in range(i):
                    paths[i + 1, path, earlier] = paths[i, origins[0, path], earlier]
                paths[i + 1, path, i] = origins[1, path]
    recount(nodes, held_out, np.int64(1))  # type: ignore[arg-type]
    return paths[-1]
