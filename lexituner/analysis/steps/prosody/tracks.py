"""The pitch and the formants of every recording, for measuring its phones."""

from collections import defaultdict
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from lexituner.acoustics.features import FRAME_SHIFT, HOP, RATE
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.unchanged_rows import carry_over
from lexituner.arrays import FloatArray, IntArray, spread
from lexituner.corpus.alignment import Recording
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import Timeline
from lexituner.errors import LexiTunerError
from lexituner.formats.audio import read_audio
from lexituner.pipeline.step import Job, Product
from lexituner.prosody.formants import FORMANTS, ceiling_for, track_formants
from lexituner.prosody.pitch import range_for, track_pitch

STEPS = np.array([10.0, *[1.0] * FORMANTS])
"""To a hertz, in each column."""
_CHUNK, _MARGIN = 6000, 20
"""Frames that are tracked at once, and more on each side of them."""
_QUIET = 1e-5
"""Of the power of a chunk's loud frames. Below it there are no formants to find."""
_HEARD, _HEARD_SECONDS = 6, 10.0
"""The stretches by which a speaker's voice is judged."""


class Tracks(NamedTuple):
    """`frames` is (rows of the timeline, 4): F0, F1, F2 and F3 in STEPS, or 0 for none."""

    timeline: Timeline
    frames: IntArray


class _Voice(NamedTuple):
    pitch: tuple[float, float]
    ceiling: int


@registered
class TracksStep(AnalysisStep[Tracks]):
    name = "tracks"
    version = 1
    needs = (CorpusStep,)
    stage = "Measuring pitch and formants"
    on_demand = True

    def applies(self) -> bool:
        return self.has(CorpusStep)

    def compute(self, job: Job) -> Product:
        corpus = self.need(CorpusStep).corpus
        recordings, voices = list(corpus.recordings), _voices(corpus)
        digests = iter(self.digests([each.audio for each in recordings if each.audio]))
        fingerprints = [
            f"{each.audio and next(digests)} {each.channel} {each.offset} {each.duration} {voices[each.speaker]}"
            for each in recordings
        ]
        offsets = np.cumsum([0, *(round(each.duration / FRAME_SHIFT) * bool(each.audio) for each in recordings)])
        frames, ends = np.zeros((offsets[-1], len(STEPS)), np.uint16), offsets[1:].copy()

        def track(chunk: tuple[int, int]) -> None:
            row, first = chunk
            into, lead = frames[offsets[row] : offsets[row + 1]][first : first + _CHUNK], min(first, _MARGIN)
            span = (first - lead) * FRAME_SHIFT, (first + _CHUNK + _MARGIN) * FRAME_SHIFT
            try:
                found = _tracked(read_audio(recordings[row], *span, rate=RATE)[0], voices[recordings[row].speaker])
            except LexiTunerError:
                ends[row] = offsets[row]
            else:
                into[: len(found[lead:])] = found[lead : lead + len(into)]

        waiting = carry_over(job.former, "frames", fingerprints, offsets, frames)
        list(job.progress.map(track, [(r, at) for r in waiting for at in range(0, ends[r] - offsets[r], _CHUNK)]))
        return Product({"offsets": offsets, "ends": ends, "frames": frames}, {"fingerprints": fingerprints})

    def load(self, product: Product) -> Tracks:
        arrays = product.arrays
        return Tracks(Timeline(FRAME_SHIFT, arrays["offsets"], arrays["ends"]), arrays["frames"])


def _tracked(samples: FloatArray, voice: _Voice) -> FloatArray:
    pitch = track_pitch(samples, voice.pitch)[0]
    power = np.square(samples[: len(pitch) * HOP]).reshape(-1, HOP).mean(axis=1)
    formants = track_formants(samples, power > _QUIET * power.max(initial=0), voice.ceiling)
    return np.nan_to_num(np.column_stack([pitch, formants]) * STEPS).round()


def _voices(corpus: Corpus) -> dict[str, _Voice]:
    def pitch_at(recording: Recording, start: float) -> FloatArray:
        with suppress(LexiTunerError):
            return track_pitch(read_audio(recording, start, start + _HEARD_SECONDS, rate=RATE)[0])[0]
        return np.zeros(0)

    speakers, heard = corpus.recording_speakers[corpus.words["recording"]], defaultdict(list)
    order = np.argsort(speakers, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(speakers[order])) + 1):
        for instance in spread(own, _HEARD).tolist():
            recording = corpus.recording_of(instance)
            heard[recording.speaker].append(pitch_at(recording, corpus.word(instance).start))
    pitch = {speaker: np.concatenate([np.zeros(0), *heard[speaker]]) for speaker in corpus.speakers}
    return {speaker: _Voice(range_for(own), ceiling_for(own)) for speaker, own in pitch.items()}
