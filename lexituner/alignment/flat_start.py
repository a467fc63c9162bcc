"""The first model, from no aligned speech: Baum-Welch training of one Gaussian for each half of a phone.

Viterbi training commits to one path from the start, and needs many short utterances to recover from it. Summing over
all paths also finds its way in from the two ends of a single long recording.
"""

import unicodedata
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from lexituner.alignment.cepstra import WIDTH, spliced, with_deltas
from lexituner.alignment.following import WINDOW
from lexituner.alignment.mixtures import Mixture
from lexituner.alignment.model import PAUSE, SPEECH, AlignerModel
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.arrays import BoolArray, FloatArray, IntArray, kernel
from lexituner.lexicon.alphabets import alphabet_of, read_symbol
from lexituner.progress import Progress

_STEP = 2
"""Only every second frame is used."""
_FRAMES = 60_000
_END_FRAMES = (3000, 15_000)
"""The least and the most frames taken from each end of a long recording."""
_ROUNDS = 16
_SCALES = (0.15, 0.4)
"""Log densities are scaled down, by less in each round, so that early rounds keep many paths open."""
_PRIOR_STEPS = 10
_UNREAD_PHONES = 6
_MANNERS = {
    "aɑɒæɐʌɛɔeoœøəɜɘɤɚɝ": (0.6, 0.0),
    "iɪyʏɨʉɯuʊ": (0.0, 0.0),
    "lɫɭʎrɾɹɻjwɥʋ": (-0.3, 0.3),
    "mnŋɲɳɱɴ": (-0.7, 0.7),
    "sʃɕʂzʒʑʐçʦʧʤ": (-0.3, -1.8),
    "fθxχhɸ": (-1.0, -0.8),
    "ptkcqʈʔ": (-1.3, -0.7),
    "bdɡgɖɟɓɗʄɠvðβɣ": (-1.2, 0.0),
}
"""Rough loudness and spectral tilt (the first two cepstra, in standard deviations) of the sounds of IPA letters."""


class Chain(NamedTuple):
    """A transcript as a row of states: a pause and untranscribed speech around each word, two states for each phone.

    `units` gives each state's Gaussian. `moves` is (5, states): row k has the probability of coming into state s from
    state s + 1 - k. A path begins as if it came from the first state, and may end in any of the last `ends`.
    """

    units: IntArray
    moves: FloatArray
    ends: int


class _Stretch(NamedTuple):
    frames: FloatArray
    loud: BoolArray
    chain: Chain


def flat_start(speech: TranscribedSpeech, numbers: Sequence[int], rounds_left: int, progress: Progress) -> AlignerModel:
    """A rough model from the first ten minutes of the utterances `numbers`."""
    stretches = _stretches(speech, numbers)
    means, variances = _first_guess(speech.nodes.sounds, stretches)
    for done, scale in enumerate(np.linspace(*_SCALES, _ROUNDS)):
        constants = -0.5 * (np.log(variances) + means**2 / variances).sum(axis=1)
        weights = scale * np.column_stack([means / variances, -0.5 / variances, constants])
        part = progress.part("", done / _ROUNDS, (done + 1) / _ROUNDS)
        sums = np.sum(list(part.map(partial(_expected, weights.astype(np.float32)), stretches)), axis=0, dtype=float)
        sums[SPEECH] = sums[SPEECH:].sum(axis=0)
        if done < _ROUNDS // 2:
            sums[2:] = np.repeat(sums[2::2] + sums[3::2], 2, axis=0)
        sums += _PRIOR_STEPS * np.concatenate([means[SPEECH], variances[SPEECH] + means[SPEECH] ** 2, [1]])
        means = sums[:, :WIDTH] / sums[:, -1:]
        variances = np.maximum(sums[:, WIDTH:-1] / sums[:, -1:] - means**2, 0.02)
    # A phone's middle state lies between its halves.
    count, sounds = len(means), np.arange(len(speech.nodes.sounds))
    means, variances = (np.vstack([halves, (halves[2::2] + halves[3::2]) / 2]) for halves in (means, variances))
    mixtures = [Mixture(np.ones(1), means[[unit]], variances[[unit]]) for unit in range(len(means))]
    counts = np.pad(sums[:, -1], (0, len(sounds)))
    tying = np.stack([2 + 2 * sounds, count + sounds, 3 + 2 * sounds], axis=1).astype(np.int32)
    tying = np.repeat(tying[:, :, None], len(sounds) + 2, axis=2)
    return AlignerModel.of(speech.nodes.sounds, tying, with_deltas(), mixtures, counts, rounds_left)


def _stretches(speech: TranscribedSpeech, numbers: Sequence[int]) -> list[_Stretch]:
    """Short utterances whole, and as far as they are too few, both ends of the long ones."""
    long = [number for number in numbers if speech.lengths[number] > WINDOW]
    stretches, room = [], _FRAMES
    for number in numbers:
        if room > 0 and speech.lengths[number] <= WINDOW:
            stretches.append(_stretch(speech, number, int(speech.lengths[number]), 1))
            room -= int(speech.lengths[number])
    each = int(np.clip(room / (2 * len(long) or 1), *_END_FRAMES))
    for number in long[: max(-(-room // (2 * each)), 0)]:
        stretches += [_stretch(speech, number, min(each, int(speech.lengths[number])), way) for way in (1, -1)]
    return stretches


def _stretch(speech: TranscribedSpeech, number: int, count: int, way: int) -> _Stretch:
    """The first `count` frames, or if `way` is -1 the last, with time and text running backwards."""
    length, words = int(speech.lengths[number]), speech.transcripts[number][::way]
    start = 0 if way == 1 else length - count
    frames = (spliced(speech.cepstra.normalised(number, start, start + count)) @ with_deltas())[:: way * _STEP]
    loud = speech.cepstra.loud(number, start, start + count)[:: way * _STEP]
    states = 2 * np.cumsum(np.where(speech.phone_counts[words], speech.phone_counts[words], _UNREAD_PHONES))
    # Some frames of speech are quiet, as in the closure of a stop.
    pace = float(np.clip(states[-1] * count / length / (1.15 * loud.sum() + 1), 0.2, 0.8))
    if count < length:
        words = words[: np.searchsorted(states, len(frames)) + 1]
    halves = [
        [2 + 2 * sound + half for sound in speech.nodes.first_variants[word] for half in (0, 1)][::way]
        or [SPEECH] * 2 * _UNREAD_PHONES
        for word in words
    ]
    return _Stretch(frames, loud, chain_of(halves, pace, open_end=count < length))


def chain_of(words: Sequence[Sequence[int]], pace: float, *, open_end: bool) -> Chain:
    """`words` holds the units of each word's states, and `pace` is the probability of leaving one at each step."""
    units = np.array([unit for word in [*words, []] for unit in (PAUSE, SPEECH, *word)], np.int64)
    pauses = np.flatnonzero(units == PAUSE)
    asides, firsts = pauses + 1, pauses[:-1] + 2
    moves = np.zeros((5, len(units)))
    moves[1], moves[2] = 1 - pace, pace
    moves[0, pauses], moves[1, pauses], moves[2, pauses] = 0.01, 0.9, 0.15 * pace
    moves[1, asides], moves[2, asides] = 0.95, 1e-3
    moves[2, firsts], moves[3, firsts], moves[4, firsts] = 0, 0.1, 0.85 * pace
    return Chain(units, moves, len(units) if open_end else 3)


def _first_guess(sounds: Sequence[str], stretches: Sequence[_Stretch]) -> tuple[FloatArray, FloatArray]:
    """Means and variances, (units, WIDTH). All sounds are alike, except as far as their symbols tell their manner."""
    frames = np.concatenate([stretch.frames for stretch in stretches])
    levels = frames[:, 0]
    loud = np.concatenate([stretch.loud for stretch in stretches]) | (levels == levels.max())
    quiet = ~loud | (levels == levels.min())
    means, variances = np.zeros((2, 2 + 2 * len(sounds), WIDTH))
    means[:], variances[:] = frames[loud].mean(axis=0), frames[loud].var(axis=0) + 0.02
    means[PAUSE], variances[PAUSE] = frames[quiet].mean(axis=0), frames[quiet].var(axis=0) + 0.02
    alphabet = alphabet_of(sounds)
    for number, sound in enumerate(sounds):
        letters = unicodedata.normalize("NFD", read_symbol(sound, alphabet) or "")
        if manners := [cepstra for letter in letters for group, cepstra in _MANNERS.items() if letter in group]:
            means[2 + 2 * number, :2], means[3 + 2 * number, :2] = manners[0], manners[-1]
    return means, variances


def _expected(weights: FloatArray, stretch: _Stretch) -> FloatArray:
    """Each unit's expected sums of the frames, of their squares and of 1."""
    moments = np.column_stack([stretch.frames, stretch.frames**2, np.ones(len(stretch.frames), np.float32)])
    scores = moments @ weights.T
    # The floor keeps one odd frame from ruling out a path.
    densities = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -8))
    return occupancies(stretch.chain, densities).T @ moments


@kernel
def occupancies(chain: Chain, densities: FloatArray) -> FloatArray:
    """The posterior of each unit at each step, by the forward-backward algorithm. All 0 if no path reaches the end.

    `densities` and the result are (steps, units). Paths are dropped once they are negligible.
    """
    units, moves, ends = chain
    steps, states, negligible = len(densities), len(units), 1e-36
    posteriors = np.zeros(densities.shape, np.float32)
    # Step t keeps the states from lows[t], at bounds[t] : bounds[t + 1]. Only memory that is written is really taken.
    forward, bounds = np.empty(steps * states, np.float32), np.zeros(steps + 1, np.int64)
    lows = np.zeros(steps, np.int64)
    # `row` has state s at s + 3, so that no move reaches beyond it.
    row, values = np.zeros(states + 4), np.zeros(states)
    row[3], low, high = 1.0, 0, 1
    for t in range(steps):
        low, high = max(low - 1, 0), min(high + 3, states)
        before, own, heard, total = row[low:], values[low:high], densities[t], 0.0
        m0, m1, m2, m3, m4 = moves[0, low:], moves[1, low:], moves[2, low:], moves[3, low:], moves[4, low:]
        for i in range(len(own)):
            near = before[i + 4] * m0[i] + before[i + 3] * m1[i] + before[i + 2] * m2[i]
            own[i] = near + before[i + 1] * m3[i] + before[i] * m4[i]
        for i, unit in enumerate(units[low:high]):
            own[i] *= heard[unit]
            total += own[i]
        if total == 0:
            return posteriors
        for i in range(len(own)):
            before[i + 3] = own[i] * (1 / total) if own[i] > negligible * total else 0.0
        while row[low + 3] == 0:
            low += 1
        while row[high + 2] == 0:
            high -= 1
        lows[t], bounds[t + 1] = low, bounds[t] + high - low
        kept, before = forward[bounds[t] : bounds[t + 1]], row[low + 3 :]
        for i in range(len(kept)):
            kept[i] = before[i]
    # Backwards, `row` has state s at s + 1, and `onward[k]` the moves out of s into s - 1 + k.
    onward = np.zeros((5, states))
    for k in range(5):
        for state in range(max(1 - k, 0), min(states + 1 - k, states)):
            onward[k, state] = moves[k, state - 1 + k]
    row[:], values[:] = 0.0, 0.0
    values[states - ends :] = 1.0
    for t in range(steps - 1, -1, -1):
        kept, low = forward[bounds[t] : bounds[t + 1]], lows[t]
        after, own, heard, shares, total = row[low:], values[low : low + len(kept)], densities[t], posteriors[t], 0.0
        if t < steps - 1:
            m0, m1, m2, m3, m4 = onward[0, low:], onward[1, low:], onward[2, low:], onward[3, low:], onward[4, low:]
            for i in range(len(own)):
                near = after[i] * m0[i] + after[i + 1] * m1[i] + after[i + 2] * m2[i]
                own[i] = near + after[i + 3] * m3[i] + after[i + 4] * m4[i]
            row[lows[t + 1] + 1 : lows[t + 1] + 1 + bounds[t + 2] - bounds[t + 1]] = 0.0
        for i in range(len(own)):
            total += own[i] * kept[i]
        if total == 0:
            return posteriors
        for i, unit in enumerate(units[low : low + len(kept)]):
            share = own[i] * kept[i] * (1 / total)
            if share > 1e-12:
                shares[unit] += share
                after[i + 1] = own[i] * heard[unit] / total
    return posteriors
