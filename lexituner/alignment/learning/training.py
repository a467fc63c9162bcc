"""Training the aligner on the speech that it is to align: rounds of aligning and estimating, with ever more detail."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from lexituner.alignment.following import FrameCount, follow
from lexituner.alignment.graph import Costs
from lexituner.alignment.learning.estimation import Detail, estimate
from lexituner.alignment.learning.flat_start import flat_start
from lexituner.alignment.model import AlignerModel
from lexituner.alignment.paths import Path, PathFinder
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.arrays import FloatArray, IntArray, scattered, spans
from lexituner.errors import LexiTunerError
from lexituner.progress import Progress


class _Round(NamedTuple):
    """Align so many minutes, and estimate a model of this detail. A `wary` round learns only from words that match."""

    minutes: int
    detail: Detail
    wary: bool = True


_ROUNDS = (
    _Round(15, Detail(1), wary=False),
    _Round(15, Detail(1), wary=False),
    _Round(20, Detail(2), wary=False),
    _Round(20, Detail(2), wary=False),
    _Round(30, Detail(4), wary=False),
    _Round(30, Detail(4, discriminants=True)),
    _Round(45, Detail(8, discriminants=True)),
    _Round(60, Detail(8, discriminants=True, contexts=True)),
    _Round(120, Detail(8, discriminants=True, contexts=True)),
    _Round(180, Detail(8, discriminants=True, contexts=True)),
)
_FREQUENT = 8
"""Of a word with more instances than this, the number that are learnt grows only with their square root."""
_MOST_GUESSED = 0.3
"""Guessed pronunciations are not learnt from, unless they are this share of the running words or more."""
_SAMPLE, _MOST_LOST = 100, 0.1
_FLAT_START_MINUTES = 60
"""The flat start takes about as long as a round over so many minutes."""


def train(
    speech: TranscribedSpeech,
    progress: Progress,
    *,
    earlier: AlignerModel | None = None,
    checkpoint: AlignerModel | None = None,
) -> Iterator[AlignerModel]:
    """Yield a checkpoint after each round. The last one is the finished model, whose `rounds_left` is 0.

    From a `checkpoint` of the same speech, training goes on to the very model that it would have reached. From an
    `earlier` model, of another lexicon or other recordings, it runs only the last rounds, unless a voice is new.
    """
    numbers = [number for number in speech.usable if speech.phone_counts[speech.transcripts[number]].any()]
    if not numbers:
        raise LexiTunerError(
            "No recording has both audio and a transcript with words that the lexicon knows.",
            "Check that the lexicon, the transcripts and the recordings belong together.",
        )
    # Any first part of this order is spread evenly over the corpus, and thus over its speakers.
    numbers = [numbers[index] for index in np.argsort(scattered(len(numbers)))]
    model = checkpoint
    if model is None and earlier is not None:
        # A new sound is at first scored as speech at large, and takes some rounds to find its frames.
        model = replace(earlier, rounds_left=1 if set(speech.nodes.sounds) <= set(earlier.sounds) else 3)
        if _has_new_voice(speech, numbers, earlier):
            model = replace(earlier, rounds_left=len(_ROUNDS))
    rounds = _ROUNDS[len(_ROUNDS) - model.rounds_left :] if model else _ROUNDS
    minutes = speech.lengths[numbers].sum() / 6000
    work = np.cumsum([0 if model else _FLAT_START_MINUTES, *(min(own.minutes, minutes) for own in rounds)])
    work = work / max(work[-1], 1e-9)
    if model is None:
        model = flat_start(speech, numbers, len(rounds), progress.part("", 0, work[0]))
    yield model
    for done, plan in enumerate(rounds):
        model = _trained(speech, numbers, model, plan, progress.part("", work[done], work[done + 1]))
        yield model


def _has_new_voice(speech: TranscribedSpeech, numbers: list[int], model: AlignerModel) -> bool:
    """Whether the model finds the text in hardly any of one speaker's utterances, or lacks it in many of a sample.

    The wary rounds would never learn from those.
    """
    finder, spoken = PathFinder(speech, model, np.zeros(len(speech.words))), defaultdict(list)
    for number in numbers:
        spoken[speech.speakers[number]].append(number)

    @cache
    def is_lost(number: int) -> bool:
        paths = follow(finder, number, Costs(), FrameCount(Progress(), 1), until=1)
        return all(path.words().are_others for path in paths)

    if sum(map(is_lost, numbers[:_SAMPLE])) > max(_MOST_LOST * len(numbers[:_SAMPLE]), 2):
        return True
    return any(len(own) > 2 and all(map(is_lost, own[:3])) for own in spoken.values())


def _trained(
    speech: TranscribedSpeech, numbers: list[int], model: AlignerModel, plan: _Round, progress: Progress
) -> AlignerModel:
    costs = Costs() if plan.wary else Costs(extra=np.inf)
    finder = PathFinder(speech, model, np.zeros(len(speech.words)))
    lengths = speech.lengths[numbers]
    shares = np.diff(np.minimum(np.cumsum(lengths), 6000 * plan.minutes), prepend=0)
    chances = _chances(speech, shares.sum() / lengths.sum(), plan.wary)
    count = FrameCount(progress.part("", 0, 0.7), shares.sum())

    def labelled(index: int) -> list[tuple[FloatArray, IntArray]]:
        own = chances[speech.transcripts[numbers[index]]]
        paths = follow(finder, numbers[index], costs, count, shares[index])
        return [(path.cepstra, _labels(path, own, plan.wary)) for path in paths]

    parts = [part for own in Progress().map(labelled, np.flatnonzero(shares).tolist()) for part in own]
    if not parts:
        return replace(model, rounds_left=model.rounds_left - 1)
    cepstra, labels = (np.concatenate(column) for column in zip(*parts, strict=True))
    return estimate(speech.nodes, cepstra, labels, plan.detail, model.rounds_left - 1, progress.part("", 0.7, 1))


def _chances(speech: TranscribedSpeech, share: float, wary: bool) -> FloatArray:
    """For each different word, the chance that an instance is learnt from, when a `share` of the speech is aligned.

    Frequent words are thinned out, or one with a wrong entry would get Gaussians of its own and then fit well.
    """
    chances = np.sqrt(_FREQUENT / (share * speech.instances))
    if wary and speech.instances[speech.guessed].sum() < _MOST_GUESSED * speech.instances.sum():
        chances[speech.guessed] = 0
    return chances


def _labels(path: Path, chances: FloatArray, wary: bool) -> IntArray:
    """Each frame's node, or -1 where it is not to be learnt. `chances` is for each word of the transcript."""
    words, labels = path.words(), path.nodes.copy()
    unused = np.random.default_rng(len(labels)).random(len(words.places)) >= chances[words.places]
    if wary:
        unused |= ~words.matched | (words.extra > 0) | words.are_others
    labels[spans(words.starts[unused], (words.ends - words.starts)[unused])] = -1
    return labels
