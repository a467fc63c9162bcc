"""Writing a project's speech out for other tools: alignments, posteriors and single instances."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import Alignment, Interval, shifted
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import SILENCE
from lexituner.errors import LexiTunerError
from lexituner.export.guard import make_room
from lexituner.export.textgrids import write_textgrids
from lexituner.formats.audio import read_audio, write_wav
from lexituner.formats.posteriors.writing import write_posteriors
from lexituner.formats.textgrid import write_textgrid
from lexituner.lexicon.entries import Phones
from lexituner.progress import Progress
from lexituner.review.evidence import Evidence


def export_alignments(snapshot: Snapshot, folder: Path, progress: Progress, to: str = "textgrid") -> list[Path]:
    """A TextGrid or ELAN file per audio file, aligned as things stand, in the same subfolders as the audio."""
    evidence = Evidence(snapshot)
    return write_textgrids(snapshot.inputs, evidence.corpus.recordings, evidence.alignment, folder, progress, to)


def export_posteriors(snapshot: Snapshot, path: Path, progress: Progress) -> None:
    """A (frames, sounds) matrix of probabilities per recording, as `.npz` or a Kaldi `.ark`."""
    evidence = Evidence(snapshot)
    posteriors, recordings = evidence.posteriors, evidence.corpus.recordings
    make_room(snapshot.inputs, path)

    def matrices() -> Iterator[tuple[str, FloatArray]]:
        for name, rows in progress.part("Writing posteriors").each(list(_rows_by_name(evidence.corpus).items())):
            # Speakers who share a file may each have a channel, and so posteriors of their own.
            channels = {recordings[row].channel: row for row in reversed(rows)}
            for row in sorted(channels.values()):
                start, end = posteriors.offsets[row], posteriors.ends[row]
                key = name if len(channels) == 1 else f"{name}-{recordings[row].speaker}"
                if end > start:
                    yield key, posteriors.probabilities(start, end)

    write_posteriors(path, ["sil" if sound == SILENCE else sound for sound in posteriors.sounds], matrices())


def export_instance(
    snapshot: Snapshot, instance: int, path: Path, *, phones: Phones | None = None, context: float = 0.25
) -> list[Path]:
    """The instance with `context` seconds on each side, as WAV, and a TextGrid beside it. Returns the two files.

    The word is aligned to `phones`, or as it now stands. Neighbouring words are there as far as they are heard.
    """
    evidence = Evidence(snapshot)
    row = int(evidence.corpus.words[instance]["recording"])
    whole, word = evidence.alignment(row), evidence.corpus.word(instance)
    if whole.recording.audio is None:
        raise LexiTunerError(f"There is no audio of {whole.recording.name}.", "Add the audio to the project.")
    if fit := evidence.fit(instance, phones):
        word = Interval(fit.intervals[0].start, fit.intervals[-1].end, word.label)
        whole = Alignment(whole.recording, _around([word], whole.words), _around(fit.intervals, whole.phones))
    start = max(word.start - context, 0.0)
    samples, rate = read_audio(whole.recording, start, min(word.end + context, whole.recording.duration))
    excerpt = replace(whole.recording, duration=len(samples) / rate, offset=0.0)
    tiers = [shifted(_within(tier, start, start + excerpt.duration), -start) for tier in (whole.words, whole.phones)]
    stem = path.name[:-4] if path.suffix.lower() == ".wav" else path.name
    sound, labels = path.with_name(f"{stem}.wav"), path.with_name(f"{stem}.TextGrid")
    make_room(snapshot.inputs, sound)
    make_room(snapshot.inputs, labels)
    write_wav(sound, samples, rate)
    write_textgrid(labels, [Alignment(excerpt, *tiers)])
    return [sound, labels]


def _rows_by_name(corpus: Corpus) -> dict[str, list[int]]:
    rows = defaultdict(list)
    for row, recording in enumerate(corpus.recordings):
        rows[recording.name].append(row)
    return rows


def _around(new: list[Interval], tier: list[Interval]) -> list[Interval]:
    """The tier with `new` in the place of what was there."""
    start, end = new[0].start, new[-1].end
    before = [old for old in tier if old.start + old.end < 2 * start]
    after = [old for old in tier if old.start + old.end > 2 * end]
    return [*_within(before, 0.0, start), *new, *_within(after, end, float("inf"))]


def _within(tier: list[Interval], start: float, end: float) -> list[Interval]:
    cut = (Interval(max(old.start, start), min(old.end, end), old.label) for old in tier)
    return [interval for interval in cut if interval.end - interval.start > 1e-6]
