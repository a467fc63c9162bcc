"""Cutting, levelling and naming clips, and the table that says where each came from."""

import csv
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import numpy as np
import soundfile

from lexituner.analysis.inputs import Inputs
from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError, Problem
from lexituner.export.guard import make_room
from lexituner.formats.audio import read_audio
from lexituner.formats.tables import write_csv
from lexituner.lexicon.accents import unaccented
from lexituner.progress import Progress
from lexituner.store.disk import writing

TABLE = "clips.csv"
_COLUMNS = ["file", "kind", "word", "pronunciation", "recording", "speaker", "start", "end", "chosen_by"]
_LEVEL, _PEAK, _MOST_GAIN = 0.1, 0.89, 100.0
"""Of full scale: the RMS of a clip's louder half, and its highest sample."""
_FADE = 0.008
_MP3_RATES = (8000, 11025, 12000, 16000, 22050, 24000, 32000)


class SoundFile(NamedTuple):
    """`kind` is "word" or "example". Times count from the start of the recording."""

    kind: str
    word: str
    pronunciation: str
    recording: Recording
    start: float
    end: float
    chosen_by: str = "program"


class SoundFolder:
    """Clips are `named` one by one, and then written together into `folder / subfolder`."""

    def __init__(self, inputs: Inputs, folder: Path, subfolder: str, suffix: str) -> None:
        self._folder, self._subfolder, self._suffix = folder, subfolder, suffix
        self.files: dict[str, SoundFile] = {}
        self._names: dict[tuple[object, ...], str] = {}
        make_room(inputs, folder / subfolder / "clip.wav")

    def named(self, clip: SoundFile) -> str:
        """In ASCII, which every server and archive leaves as it is: word, recording, and millisecond."""
        if (key := (clip.kind, *clip[3:6])) not in self._names:
            parts = clip.word if clip.kind == "word" else clip.kind, PurePosixPath(clip.recording.name).name
            stem = "_".join([_slug(parts[0])[:30] or "word", _slug(parts[1])[-70:], str(round(1000 * clip.start))])
            while stem + self._suffix in self.files:
                stem += "_"
            self._names[key], self.files[stem + self._suffix] = stem + self._suffix, clip
        return self._names[key]

    def write(self, progress: Progress) -> list[Problem]:
        """An earlier export's clips that are not among these go, since consent may have been withdrawn.

        A clip whose audio cannot be read leaves `files`.
        """

        def write_one(name: str) -> Problem | None:
            clip, path = self.files[name], self._folder / self._subfolder / name
            try:
                samples, rate = read_audio(clip.recording, clip.start, clip.end)
                if not len(samples):
                    raise LexiTunerError("The audio ends too soon.", "Analyse again.", clip.recording.audio)
            except LexiTunerError as error:
                return error.as_problem("clip left out")
            with writing("The clip", path):
                path.write_bytes(_encoded(levelled(samples, rate), rate, self._suffix))
            return None

        for path in self._former():
            with writing("The export", path):
                path.unlink(missing_ok=True)
        self._write_table()
        failures = dict(zip(self.files, progress.part("Cutting clips").map(write_one, list(self.files)), strict=True))
        self.files = {name: clip for name, clip in self.files.items() if not failures[name]}
        self._write_table()
        return list(dict.fromkeys(filter(None, failures.values())))

    def _write_table(self) -> None:
        rows = [
            [f"{self._subfolder}/{name}", *clip[:3], clip.recording.name, clip.recording.speaker, *clip[4:]]
            for name, clip in self.files.items()
        ]
        write_csv(self._folder / TABLE, _COLUMNS, rows)

    def _former(self) -> Sequence[Path]:
        rows: list[list[str]] = [_COLUMNS]
        with suppress(FileNotFoundError):
            rows = list(csv.reader(io.StringIO((self._folder / TABLE).read_text("utf-8-sig", "replace"))))
        if rows[:1] != [_COLUMNS]:
            raise LexiTunerError(
                "This is not a table of an earlier export.", "Choose another folder.", self._folder / TABLE
            )
        return [
            self._folder / row[0]
            for row in rows[1:]
            if row and re.fullmatch(r"(clips|audio)/[\w-]+\.(mp3|wav)", row[0])
        ]


def levelled(samples: FloatArray, rate: int) -> FloatArray:
    """As loud as every other clip, unless that would clip it, and faded at both ends."""
    samples, size = samples - samples.mean(), max(rate // 50, 1)
    powers = np.square(np.pad(samples, (0, -len(samples) % size))).reshape(-1, size).mean(axis=1)
    loudness = np.sqrt(powers[powers >= np.median(powers)].mean())
    gain = min(_LEVEL / (loudness + 1e-9), _PEAK / (np.abs(samples).max() + 1e-9), _MOST_GAIN)
    from_edge = np.minimum(np.arange(len(samples)), np.arange(len(samples))[::-1])
    return (samples * gain * np.sin(np.minimum(from_edge / (_FADE * rate), 1) * np.pi / 2) ** 2).astype(np.float32)


def _encoded(samples: FloatArray, rate: int, suffix: str) -> bytes:
    import soxr

    if suffix == ".mp3" and rate not in _MP3_RATES:
        samples, rate = soxr.resample(samples, rate, _MP3_RATES[-1]), _MP3_RATES[-1]
    content = io.BytesIO()
    soundfile.write(content, samples, rate, format=suffix[1:].upper())
    return content.getvalue()


def _slug(text: str) -> str:
    return re.sub("[^a-z0-9]+", "-", unaccented(text)).strip("-")
