"""What the steps share that turn audio into frames."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lexituner.acoustics.features import FRAME_SHIFT, RATE, FrontEnd, front_end
from lexituner.acoustics.neural import ModelUnavailable
from lexituner.analysis.step import AnalysisStep
from lexituner.analysis.stored_corpus import portable, problems_of
from lexituner.analysis.unchanged_rows import carry_over
from lexituner.arrays import IntArray
from lexituner.corpus.alignment import Recording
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

    def as_stored(self) -> Product:
        arrays = {"offsets": self.timeline.offsets, "ends": self.timeline.ends, "frames": self.frames}
        return Product(arrays, {"fingerprints": self.fingerprints})


class ListeningStep(AnalysisStep[Features], ABC):
    stage = "Listening to the audio"
    cost = 13
    interim = True

    @abstractmethod
    def recordings(self) -> Sequence[Recording]: ...

    def kind(self) -> str:
        """A name that `front_end` knows."""
        return "log-mel"

    def extractor(self) -> FrontEnd:
        return front_end(self.kind())

    def heard_already(self) -> Features | None:
        """Another step's frames, which are copied where they are of the same audio and kind."""
        return None

    def sources(self) -> list[str]:
        recordings, kind = self.recordings(), self.kind()
        digests = self.digests([recording.audio or Path() for recording in recordings])
        return [
            f"{kind} {digest} {recording.channel} {recording.offset} {recording.duration}"
            for recording, digest in zip(recordings, digests, strict=True)
        ]

    def still_holds(self, former: Product) -> bool:
        """Other words or alignments for the same audio change nothing."""
        return former.meta["fingerprints"] == list(map(digest_of, self.sources()))

    def compute(self, job: Job) -> Product:
        settings, recordings = self.inputs.settings, self.recordings()
        extractor, fingerprints = self.extractor(), list(map(digest_of, self.sources()))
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

        waiting = set(carry_over(job.former, "frames", fingerprints, offsets, frames))
        if heard := self.heard_already():
            waiting &= set(carry_over(heard.as_stored(), "frames", fingerprints, offsets, frames))
        list(job.progress.map(listen, sorted(waiting)))
        return Product({"offsets": offsets, "ends": ends}, {"fingerprints": fingerprints, "problems": problems})

    def load(self, product: Product) -> Features:
        arrays, problems = product.arrays, problems_of(product, self.inputs.settings)
        timeline = Timeline(FRAME_SHIFT, arrays["offsets"], arrays["ends"])
        return Features(timeline, arrays["frames"], product.meta["fingerprints"], problems)
