"""The features of every recording, from which posteriors are estimated."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lexituner.acoustics.features import FRAME_SHIFT, RATE, front_end
from lexituner.acoustics.neural import ModelUnavailable
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.stored_corpus import portable, problems_of
from lexituner.analysis.unchanged_rows import carry_over
from lexituner.arrays import IntArray
from lexituner.corpus.posteriors import Timeline
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.audio import read_audio
from lexituner.pipeline.step import Job, Product
from lexituner.store.digests import digest_of


class Features(NamedTuple):
    """`frames` is (rows of the timeline, bands), a byte each. `fingerprints` stand for each recording's audio."""

    timeline: Timeline
    frames: IntArray
    fingerprints: list[str]
    problems: list[Problem]


@registered
class FeaturesStep(AnalysisStep[Features]):
    name = "features"
    version = 1
    needs = (CorpusStep,)
    stage = "Listening to the audio"
    cost = 13
    interim = True

    def applies(self) -> bool:
        if self.inputs.settings.posteriors or not self.has(CorpusStep):
            return False
        return any(recording.audio for recording in self.need(CorpusStep).corpus.recordings)

    def sources(self) -> list[str]:
        recordings, kind = self.need(CorpusStep).corpus.recordings, self.inputs.settings.features
        digests = self.digests([recording.audio or Path() for recording in recordings])
        return [
            f"{kind} {digest} {recording.channel} {recording.offset} {recording.duration}"
            for recording, digest in zip(recordings, digests, strict=True)
        ]

    def still_holds(self, former: Product) -> bool:
        """Other alignments of the same audio change nothing."""
        return former.meta["fingerprints"] == list(map(digest_of, self.sources()))

    def compute(self, job: Job) -> Product:
        settings, recordings = self.inputs.settings, self.need(CorpusStep).corpus.recordings
        extractor, fingerprints = front_end(settings.features), list(map(digest_of, self.sources()))
        lengths = [round(recording.duration / FRAME_SHIFT) if recording.audio else 0 for recording in recordings]
        offsets = np.cumsum([0, *lengths])
        frames = job.allocate("frames", (offsets[-1], extractor.width), np.uint8)
        ends, problems = offsets[1:].copy(), []

        def listen(row: int) -> None:
            read = partial(read_audio, recordings[row], rate=RATE)
            try:
                ends[row] = offsets[row] + extractor.fill(read, frames[offsets[row] : offsets[row + 1]])
            except ModelUnavailable:
                raise
            except LexiTunerError as error:
                ends[row] = offsets[row]
                problems.append(portable(error.as_problem(), settings))

        list(job.progress.map(listen, carry_over(job.former, "frames", fingerprints, offsets, frames)))
        return Product({"offsets": offsets, "ends": ends}, {"fingerprints": fingerprints, "problems": problems})

    def load(self, product: Product) -> Features:
        arrays, problems = product.arrays, problems_of(product, self.inputs.settings)
        timeline = Timeline(FRAME_SHIFT, arrays["offsets"], arrays["ends"])
        return Features(timeline, arrays["frames"], product.meta["fingerprints"], problems)
