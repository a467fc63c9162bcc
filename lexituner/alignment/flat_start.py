"""The first model, from no knowledge of the sounds: Baum-Welch training of one Gaussian for each half of a phone.

Viterbi training commits to one path from the start, and needs many short utterances to recover from it. Summing over
all paths also finds its way from the first minute of a long recording.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexituner.alignment.cepstra import WIDTH, spliced, with_deltas
from lexituner.alignment.mixtures import Mixture, Mixtures
from lexituner.alignment.model import PAUSE, SPEECH, STATES, AlignerModel
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.arrays import FloatArray, IntArray, kernel
from lexituner.progress import Progress

_STEP = 2
"""Only every second frame is used."""
_FRAMES = 60_000
_ROUNDS = 16
_BACK = 3


class _Chain(NamedTuple):
    frames: FloatArray
    units: IntArray
    moves: FloatArray
    lows: IntArray
    highs: IntArray
    ends: FloatArray


def _chain(speech, number, frames):
    nodes = speech.nodes
    units = [PAUSE, SPEECH]
    for word in speech.transcripts[number]:
        sounds = nodes.first_variants[word]
        units += [2 + 2 * sound + half for sound in sounds for half in (0, 1)] or [-1] * 12
        units += [PAUSE, SPEECH]
    units = np.array(units)
    pauses = np.flatnonzero(units == PAUSE)
    loud = speech.cepstra.loud(number, 0, frames)[::_STEP]
    leave = float(np.clip((len(units) - 2 * len(pauses)) / (1.15 * loud.sum() + 1), 0.2, 0.8))
    # moves[k, s]: into s from s + 1 - k
    moves = np.zeros((5, len(units)))
    moves[1], moves[2] = 1 - leave, leave
    moves[1, pauses], moves[2, pauses], moves[0, pauses] = 0.9, 0.15 * leave, 0.01
    moves[1, pauses + 1], moves[2, pauses + 1] = 0.99, 1e-4
    firsts = pauses[:-1] + 2
    moves[2, firsts], moves[3, firsts], moves[4, firsts] = 0, 0.1, 0.85 * leave
    ends = np.zeros(len(units))
    ends[-3:] = 1
    vectors = (spliced(speech.cepstra.normalised(number, 0, frames)) @ with_deltas())[::_STEP]
    centre = np.cumsum(loud + 0.01)
    centre *= len(units) / centre[-1]
    reach = 60 + 0.2 * len(units)
    lows, highs = (np.clip(centre + side * reach, 0, len(units)).astype(np.int64) for side in (-1, 1))
    return _Chain(vectors, np.abs(units), moves, lows, highs, ends), loud


def flat_start(speech: TranscribedSpeech, numbers: Sequence[int], rounds_left: int, progress: Progress) -> AlignerModel:
    taken = np.searchsorted(np.cumsum(speech.lengths[list(numbers)]), _FRAMES) + 1
    chains, louds = zip(*(_chain(speech, number, speech.lengths[number]) for number in numbers[:taken]))
    frames, loud = np.concatenate([chain.frames for chain in chains]), np.concatenate(louds)
    count = 2 + 2 * len(speech.nodes.sounds)
    means, variances = (
        np.tile(frames[loud].mean(axis=0), (count, 1)),
        np.tile(frames[loud].var(axis=0) + 0.02, (count, 1)),
    )
    means[PAUSE], variances[PAUSE] = frames[~loud].mean(axis=0), frames[~loud].var(axis=0) + 0.02
    for step in progress.each(range(_ROUNDS)):
        scale = 0.15 + 0.25 * step / _ROUNDS
        weights = scale * np.hstack(
            [
                means / variances,
                -0.5 / variances,
                -0.5 * (np.log(variances) + means**2 / variances).sum(axis=1, keepdims=True),
            ]
        )

        def expected(chain):
            moments = np.hstack([chain.frames, chain.frames**2, np.ones((len(chain.frames), 1))])
            scores = moments @ weights.T
            densities = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -12))
            return _occupancies(densities, *chain[1:]).T @ moments

        sums = sum(progress.part("", step / _ROUNDS, (step + 1) / _ROUNDS).map(expected, chains))
        sums[SPEECH] = sums[SPEECH:].sum(axis=0)
        if step < _ROUNDS // 2:
            sums[2:] = np.repeat(sums[2::2] + sums[3::2], 2, axis=0)
        sums += 10 * sums[SPEECH] / sums[SPEECH, -1]
        means = sums[:, :WIDTH] / sums[:, -1:]
        variances = np.maximum(sums[:, WIDTH:-1] / sums[:, -1:] - means**2, 0.02)
    mixtures = [Mixture(np.ones(1), means[[unit]], variances[[unit]]) for unit in range(count)]
    mixtures += [
        Mixture(
            np.ones(1),
            means[unit : unit + 2].mean(axis=0, keepdims=True),
            variances[unit : unit + 2].mean(axis=0, keepdims=True),
        )
        for unit in range(2, count, 2)
    ]
    sounds = np.arange(len(speech.nodes.sounds))
    tying = np.stack([2 + 2 * sounds, count + sounds, 3 + 2 * sounds], axis=1)
    return AlignerModel(
        speech.nodes.sounds,
        np.repeat(tying[:, :, None], len(sounds) + 2, axis=2),
        with_deltas(),
        Mixtures.of(mixtures),
        rounds_left,
    )


@kernel
def _occupancies(densities, units, moves, lows, highs, ends):
    steps, states = len(densities), len(units)
    out = np.zeros(densities.shape)
    forward = np.empty((steps, (highs - lows).max()))
    row = np.zeros(states + 4)
    row[3], row[4], row[2] = 1.0, 0.01, 1.0
    for t in range(steps):
        low, high, total = lows[t], highs[t], 0.0
        for s in range(low, high):
            value = row[s + 4] * moves[0, s] + row[s + 3] * moves[1, s] + row[s + 2] * moves[2, s]
            value = (value + row[s + 1] * moves[3, s] + row[s] * moves[4, s]) * densities[t, units[s]]
            forward[t, s - low] = value
            total += value
        if total == 0:
            return out
        row[max(lows[max(t - 1, 0)], 0) : low + 3] = 0
        for s in range(low, high):
            value = forward[t, s - low] / total
            row[s + 3] = forward[t, s - low] = value if value > 1e-140 else 0.0
    back = np.zeros(states + 4)
    back[3:-1] = ends
    for t in range(steps - 1, -1, -1):
        low, high, total, most = lows[t], highs[t], 0.0, 0.0
        for s in range(low, high):
            share = forward[t, s - low] * back[s + 3]
            out[t, units[s]] += share
            total += share
        if total == 0:
            return np.zeros(densities.shape)
        out[t] /= total
        for s in range(low, high):
            row[s] = back[s + 3] * densities[t, units[s]] if forward[t, s - low] > 0 else 0.0
            most = max(most, row[s])
        back[lows[max(t - 1, 0)] : high + 4] = 0
        for s in range(low, high):
            value = row[s] / most
            if value > 1e-140:
                for k in range(5):
                    back[s + 4 - k] += value * moves[k, s]
    return out
