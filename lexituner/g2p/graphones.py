"""Splitting entries into graphones: one letter each, with the few phones, or none, for which it stands."""

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, kernel

_ROUNDS = 6
_SAMPLE = 12_000
"""About so many entries train the graphones' probabilities. All entries are then split by them."""
_TABLE = 1 << 21


def split_entries(letters: Strings, phones: Strings, longest: int) -> IntArray:
    """Align each entry's letters with its phones. `letters` and `phones` have one string for each entry.

    Returns an array like `letters.items`: the number of phones, from 0 to `longest`, for which each letter stands. It
    is −1 throughout an entry that cannot be split so. The joint probability of a letter and a chunk of phones is
    trained by expectation maximisation, and each entry gets its likeliest split.
    """
    chunks = np.zeros((len(phones.items) + 1, longest + 1), np.int64)
    padded = np.pad(phones.items, (0, longest + 1), constant_values=0).astype(np.int64)
    for size in range(1, longest + 1):
        chunks[:, size] = (chunks[:, size - 1] * 8191 + padded[size - 1 :][: len(chunks)] + 1) % _TABLE
    # A letter and a chunk are hashed to one weight: with thousands of letters, a full table would not fit in memory.
    keys = letters.items.astype(np.int64) * 1_000_003 % _TABLE
    count = len(letters.bounds) - 1
    sizes = np.full(len(letters.items), -1, np.int32)
    weights = np.ones(2 * _TABLE)
    preference = _preference(len(phones.items) / max(len(letters.items), 1), longest)
    for entries in [np.arange(0, count, 1 + count // _SAMPLE)] * _ROUNDS + [np.arange(count)]:
        counts = np.zeros(2 * _TABLE)
        _expect(keys, letters.bounds, chunks, phones.bounds, entries, weights, preference, counts, sizes)
        weights = (counts + 1e-4) * (20 / max(counts.sum(), 1))
    return sizes


def _preference(phones_per_letter: float, longest: int) -> FloatArray:
    """A weight for each number of phones that a letter may stand for, highest at the usual number.

    Left alone, EM likes to give one letter too many phones and the next none. The weights alone split the entries whose
    letters occur nowhere else, as many ideographs do.
    """
    usual = int(np.clip(round(phones_per_letter), 1, longest))
    more = np.arange(longest + 1) - usual
    return np.where(more > 0, 0.1 * 0.5**more, np.where(more < -1, 0.01, 0.5**-more))


@kernel
def _expect(
    keys: IntArray,
    letter_bounds: IntArray,
    chunks: IntArray,
    phone_bounds: IntArray,
    entries: IntArray,
    weights: FloatArray,
    preference: FloatArray,
    counts: FloatArray,
    sizes: IntArray,
) -> None:
    """The forward-backward step: add the entries' expected graphone counts to `counts`, and their best splits to
    `sizes`.

    A graphone's place in `weights` and `counts` is its letter's key plus its chunk's hash.
    """
    for entry in entries:
        first, start = letter_bounds[entry], phone_bounds[entry]
        letters, phones = letter_bounds[entry + 1] - first, phone_bounds[entry + 1] - start
        tables = np.zeros((4, letters + 1, phones + 1))
        forward, backward, best, choice = tables[0], tables[1], tables[2], tables[3]
        forward[0, 0] = best[0, 0] = backward[letters, phones] = 1.0
        for i in range(letters):
            for j in range(phones + 1):
                for size in range(min(len(preference), phones + 1 - j)):
                    weight = weights[keys[first + i] + chunks[start + j, size]] * preference[size]
                    forward[i + 1, j + size] += forward[i, j] * weight
                    if best[i, j] * weight > best[i + 1, j + size]:
                        best[i + 1, j + size], choice[i + 1, j + size] = best[i, j] * weight, size
        if not 1e-250 < best[letters, phones] <= forward[letters, phones] < 1e250:
            continue
        position = phones
        for i in range(letters - 1, -1, -1):
            sizes[first + i] = int(choice[i + 1, position])
            position -= sizes[first + i]
            for j in range(phones + 1):
                for size in range(min(len(preference), phones + 1 - j)):
                    key = keys[first + i] + chunks[start + j, size]
                    onward = weights[key] * preference[size] * backward[i + 1, j + size]
                    backward[i, j] += onward
                    counts[key] += forward[i, j] * onward / forward[letters, phones]
