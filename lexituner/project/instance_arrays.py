"""The sound and the posteriors of one instance, for a user's own scripts and plots."""

from dataclasses import dataclass

from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import Interval
from lexituner.errors import LexiTunerError
from lexituner.formats.audio import read_audio
from lexituner.project.project import Project
from lexituner.review.evidence import Evidence


@dataclass(frozen=True, eq=False)
class InstanceArrays:
    """All times are in seconds from the start of the recording.

    `samples` is mono and begins at `start`; without audio, it and `rate` are None. `posteriors` is (frames, sounds),
    and `times` has the middle of each frame. `phones` is the word's alignment as it now stands.
    """

    start: float
    samples: FloatArray | None
    rate: int | None
    times: FloatArray
    sounds: list[str]
    posteriors: FloatArray
    phones: list[Interval]


def instance_arrays(project: Project, instance: int, *, context: float = 0.0) -> InstanceArrays:
    """`instance` is the `index` of one of `project.evidence.instances(word)`; `context` is seconds on each side."""
    evidence = Evidence(project.restored_snapshot())
    corpus = evidence.corpus
    if not 0 <= instance < len(corpus.words):
        raise LexiTunerError(f"There is no instance {instance}.", f"They run from 0 to {len(corpus.words) - 1}.")
    row = int(corpus.words[instance]["recording"])
    recording, fit = corpus.recordings[row], evidence.fit(instance)
    phones = fit.intervals if fit else corpus.phones_of(instance)
    spanned = phones or [corpus.word(instance)]
    start, end = max(spanned[0].start - context, 0.0), min(spanned[-1].end + context, recording.duration)
    samples, rate = read_audio(recording, start, end) if recording.audio else (None, None)
    times, posteriors = evidence.posteriors.between(row, start, end)
    return InstanceArrays(start, samples, rate, times, list(evidence.posteriors.sounds), posteriors, phones)
