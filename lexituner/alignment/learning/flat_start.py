"""The first model, from no aligned speech: Baum-Welch training of one Gaussian for each half of a phone.

Viterbi training commits to one path from the start, and needs many short utterances to recover from it. Summing over
all paths also copes with pieces of a long recording, whose place in the text is known only roughly.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lexituner.alignment.cepstra import WIDTH, spliced, with_deltas
from lexituner.alignment.following import WINDOW
from lexituner.alignment.learning.chains import Chain, chain_of, occupancies
from lexituner.alignment.learning.manners import guessed_cepstra
from lexituner.alignment.mixtures import Mixture
from lexituner.alignment.model import PAUSE, SPEECH, AlignerModel
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.arrays import BoolArray, FloatArray, IntArray
from lexituner.progress import Progress

_STEP = 2
"""Only every second frame is used."""
_FRAMES = 60_000
_PIECE = 3000
"""Frames in a piece of a long recording."""
_REACH = 3000
"""How many states of the text, about two minutes, a piece may lie before or after its expected place."""
_ROUNDS = 16
_SCALES = (0.15, 0.4)
"""Log densities are scaled down, by less in each round, so that early rounds keep many paths open."""
_PRIOR_STEPS = 10
_UNREAD_PHONES = 6


class _Stretch(NamedTuple):
    frames: FloatArray
    loud: BoolArray
    chain: Chain


def flat_start(speech: TranscribedSpeech, numbers: Sequence[int], rounds_left: int, progress: Progress) -> AlignerModel:
    """A rough model from the first ten minutes of the utterances `numbers`."""
    stretches = _stretches(speech, numbers)
    means, variances = _first_guess(speech, stretches)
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
    """Short utterances whole, and as far as they are too few, pieces of the long ones."""
    stretches, room = [], _FRAMES
    for number in numbers:
        if room > 0 and (length := int(speech.lengths[number])) <= WINDOW:
            loud = speech.cepstra.loud(number, 0, length)
            chain = _chain(speech, speech.transcripts[number], _pace(_states(speech, number)[-1], loud.sum()))
            stretches.append(_stretch(speech, number, 0, length, chain))
            room -= length
    long = [_pieces(speech, number) for number in numbers if speech.lengths[number] > WINDOW]
    while long and room > 0:
        if piece := next(pieces := long.pop(0), None):
            stretches.append(piece)
            long.append(pieces)
            room -= _PIECE
    return stretches


def _pieces(speech: TranscribedSpeech, number: int) -> Iterator[_Stretch]:
    """Pieces of a long recording, from both ends inwards, each with the text around its expected place.

    A piece may begin and end anywhere in its text. So an introduction, or a passage that the text or the audio lacks,
    spoils only the pieces that it touches.
    """
    length, states = int(speech.lengths[number]), _states(speech, number)
    bounds = np.linspace(0, length, round(length / _PIECE) + 1).astype(int).tolist()
    spoken = np.array([speech.cepstra.loud(number, start, end).sum() for start, end in pairwise(bounds)])
    places = np.append(0, np.cumsum(spoken)) * states[-1] / max(spoken.sum(), 1)
    inside = np.minimum(places, states[-1] - places)
    for piece in np.argsort(np.minimum(inside[:-1], inside[1:]), kind="stable").tolist():
        if spoken[piece] < spoken.mean() / 4:
            continue
        first, last = np.searchsorted(states, [places[piece] - _REACH, places[piece + 1] + _REACH])
        chain = _chain(speech, speech.transcripts[number][first : last + 1], _pace(states[-1], spoken.sum()))
        own = np.linspace(states[first - 1] if first else 0, states[: last + 1][-1], len(chain.units))
        # The edge that is nearer to an end of the recording is the surer one. Cauchy's tails leave room for surprises.
        edge = piece + int(inside[piece + 1] < inside[piece])
        likely, anywhere = 1 / (1 + ((own - places[edge]) / (20 + inside[edge] / 10)) ** 2), np.ones(len(own))
        entries, exits = (likely, anywhere) if edge == piece else (anywhere, likely)
        yield _stretch(speech, number, bounds[piece], bounds[piece + 1], chain._replace(entries=entries, exits=exits))


def _stretch(speech: TranscribedSpeech, number: int, start: int, end: int, chain: Chain) -> _Stretch:
    frames = spliced(speech.cepstra.normalised(number, start, end), np.arange(0, end - start, _STEP)) @ with_deltas()
    return _Stretch(frames, speech.cepstra.loud(number, start, end)[::_STEP], chain)


def _states(speech: TranscribedSpeech, number: int) -> IntArray:
    """How many states of phones a transcript has up to the end of each word."""
    counts = speech.phone_counts[speech.transcripts[number]]
    return 2 * np.cumsum(np.where(counts, counts, _UNREAD_PHONES))


def _pace(states: int, loud_frames: int) -> float:
    # Some frames of speech are quiet, as in the closure of a stop.
    return float(np.clip(_STEP * states / (1.15 * loud_frames + 1), 0.2, 0.8))


def _chain(speech: TranscribedSpeech, words: IntArray, pace: float) -> Chain:
    halves = [
        [2 + 2 * sound + half for sound in speech.nodes.first_variants[word] for half in (0, 1)] for word in words
    ]
    return chain_of([units or [SPEECH] * 2 * _UNREAD_PHONES for units in halves], pace)


def _first_guess(speech: TranscribedSpeech, stretches: Sequence[_Stretch]) -> tuple[FloatArray, FloatArray]:
    """Means and variances, (units, WIDTH). Sounds are alike but for their loudness and tilt."""
    frames = np.concatenate([stretch.frames for stretch in stretches])
    levels = frames[:, 0]
    loud = np.concatenate([stretch.loud for stretch in stretches]) | (levels == levels.max())
    quiet = ~loud | (levels == levels.min())
    means, variances = np.zeros((2, 2 + 2 * len(speech.nodes.sounds), WIDTH))
    means[:], variances[:] = frames[loud].mean(axis=0), frames[loud].var(axis=0) + 0.02
    means[PAUSE], variances[PAUSE] = frames[quiet].mean(axis=0), frames[quiet].var(axis=0) + 0.02
    means[2:, :2] = guessed_cepstra(speech.nodes.sounds, speech.nodes.first_variants).reshape(-1, 2)
    return means, variances


def _expected(weights: FloatArray, stretch: _Stretch) -> FloatArray:
    """Each unit's expected sums of the frames, of their squares and of 1."""
    moments = np.column_stack([stretch.frames, stretch.frames**2, np.ones(len(stretch.frames), np.float32)])
    scores = moments @ weights.T
    # The floor keeps one odd frame from ruling out a path.
    densities = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -8))
    return occupancies(stretch.chain, densities).T @ moments
