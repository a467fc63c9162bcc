"""Posteriors for a project that brings none: features, a trained estimator, and its output, each kept on disk."""

import zlib
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from lexituner.acoustics.estimator import STATES, Estimator, Inputs, instance_folds
from lexituner.acoustics.features import FRAME_SHIFT, FrontEnd, front_end
from lexituner.acoustics.neural import ModelUnavailable
from lexituner.acoustics.perceptron import Perceptron
from lexituner.analysis.stored_corpus import portable, problems_of
from lexituner.arrays import IntArray
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import SILENCE, Posteriors, Timeline
from lexituner.corpus.segments import Segments
from lexituner.corpus.sounds import numbers_of, sounds_of_labels
from lexituner.errors import LexiTunerError, Problem
from lexituner.progress import Progress
from lexituner.store.cache import Step, StepBuilder

if TYPE_CHECKING:
    from lexituner.project.project import Project

_VERSION = 1
_RETRAIN = 0.2
"""The share of the recordings that may be new or changed before the estimator is trained afresh."""
_BLOCK = 1024


def estimate(
    project: "Project", corpus: Corpus, into: StepBuilder, progress: Progress
) -> tuple[Posteriors, list[Problem]]:
    """A recording that is as it was at the last analysis keeps its features and, if it can, its posteriors."""
    cache = project.cache
    names = sounds_of_labels(corpus.phone_labels, project.phone_set)
    sounds = [SILENCE, *sorted(set(names))]
    front = front_end(project.settings.features)
    features = _features(project, corpus, front, progress.part("Listening to the audio", 0.0, 0.17))
    timeline = Timeline(FRAME_SHIFT, features.arrays["offsets"], features.arrays["ends"])
    segments = Segments.of(corpus, timeline, numbers_of(names, sounds))
    if not (segments.ends > segments.starts).any():
        cause = f"No audio could be read for the alignments. {next(iter(problems_of(features, project.settings)), '')}"
        raise LexiTunerError(cause, "Recordings and alignments are paired by name.", project.settings.audio)
    inputs = Inputs.of(segments, features.arrays["features"], front.context)
    marks = [cache.key(mark, _aligned(segments, row)) for row, mark in enumerate(features.meta["marks"])]
    trained = _estimator(project, inputs, sounds, marks, progress.part("Learning the speakers' sounds", 0.17, 0.8))
    networks = [Perceptron(trained.meta["sizes"], parameters) for parameters in trained.arrays["parameters"]]
    estimator = Estimator(networks, trained.arrays["log_priors"])

    levels = into.create("levels", (timeline.offsets[-1], len(sounds) * STATES), np.uint8)
    into.meta["marks"] = [cache.key(mark, trained.key) for mark in marks]
    waiting = _carry_over(cache.load("posteriors", None), "levels", into.meta["marks"], timeline.offsets, levels)
    ranges = [range(timeline.offsets[row], timeline.ends[row]) for row in waiting]
    blocks = [rows[start : start + _BLOCK] for rows in ranges for start in range(0, len(rows), _BLOCK)]
    folds = instance_folds(corpus, len(networks))
    stage = progress.part("Estimating posteriors", 0.8, 1.0)
    list(stage.map(lambda rows: estimator.fill(inputs, rows, folds, levels), blocks))
    into.save("ends", features.arrays["ends"])
    posteriors = Posteriors(FRAME_SHIFT, timeline.offsets, timeline.ends, sounds, STATES, levels, estimator.log_priors)
    return posteriors, problems_of(features, project.settings)


def _features(project: "Project", corpus: Corpus, front: FrontEnd, progress: Progress) -> Step:
    cache, recordings = project.cache, corpus.recordings
    digests = cache.digests([recording.audio or Path() for recording in recordings])
    marks = [
        cache.key(_VERSION, project.settings.features, digest, recording.channel, recording.offset, recording.duration)
        for recording, digest in zip(recordings, digests, strict=True)
    ]
    if step := cache.load("features", cache.key(marks)):
        return step
    lengths = [round(recording.duration / FRAME_SHIFT) if recording.audio else 0 for recording in recordings]
    offsets = np.cumsum([0, *lengths])
    with cache.build("features", cache.key(marks)) as into:
        features = into.create("features", (offsets[-1], front.width), np.uint8)
        ends, problems = offsets[1:].copy(), []

        def listen(row: int) -> None:
            try:
                ends[row] = offsets[row] + front.fill(recordings[row], features[offsets[row] : offsets[row + 1]])
            except ModelUnavailable:
                raise
            except LexiTunerError as error:
                ends[row] = offsets[row]
                problems.append(portable(error.as_problem(), project.settings))

        list(progress.map(listen, _carry_over(cache.load("features", None), "features", marks, offsets, features)))
        into.save("offsets", offsets)
        into.save("ends", ends)
        into.meta = {"marks": marks, "problems": problems}
    return cache.require("features")


def _estimator(project: "Project", inputs: Inputs, sounds: list[str], marks: list[str], progress: Progress) -> Step:
    cache = project.cache
    if (former := cache.load("estimator", None)) and former.meta["setting"] == [_VERSION, inputs.width, sounds]:
        then, now = set(former.meta["marks"]), set(marks)
        if max(len(now - then), len(then - now)) <= _RETRAIN * len(now):
            return former
    estimator = Estimator.train(inputs, len(sounds), progress, pretrained=project.settings.features == "neural")
    with cache.build("estimator", cache.key(sounds, marks)) as into:
        into.save("parameters", np.array([network.parameters for network in estimator.networks]))
        into.save("log_priors", estimator.log_priors)
        into.meta = {"setting": [_VERSION, inputs.width, sounds], "marks": marks, "sizes": estimator.networks[0].sizes}
    return cache.require("estimator")


def _aligned(segments: Segments, row: int) -> list[object]:
    """All of a recording's alignment that its posteriors depend on."""
    corpus = segments.corpus
    instances = corpus.instances_in(row)
    words = corpus.words[instances.start : instances.stop]
    phones = slice(words["first"].min(initial=len(corpus.phones)), (words["first"] + words["count"]).max(initial=0))
    timing = np.array([segments.sounds[phones], segments.ends[phones] - segments.timeline.offsets[row]], "<i8")
    spellings = [corpus.word_labels[label] for label in words["label"].tolist()]
    return [corpus.recordings[row].speaker, spellings, zlib.crc32(timing.tobytes())]


def _carry_over(former: Step | None, name: str, marks: list[str], offsets: IntArray, target: IntArray) -> list[int]:
    """Copy the rows of each recording that the former step holds whole under the same mark. Returns the others."""
    known = {mark: row for row, mark in enumerate(former.meta.get("marks", []))} if former else {}
    waiting = []
    for row, mark in enumerate(marks):
        was = known.get(mark)
        if former and was is not None and former.arrays["ends"][was] == former.arrays["offsets"][was + 1]:
            start, end = former.arrays["offsets"][was : was + 2]
            target[offsets[row] : offsets[row + 1]] = former.arrays[name][start:end]
        else:
            waiting.append(row)
    return waiting
