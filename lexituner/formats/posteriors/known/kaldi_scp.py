"""Kaldi's script files, which say where in which archive each utterance's values begin."""

from functools import partial
from pathlib import Path

from lexituner.formats.posteriors import archives
from lexituner.formats.posteriors.format import FORMATS, PosteriorFormat
from lexituner.formats.posteriors.matrices import Matrices


def _read(path: Path, name: str) -> Matrices:
    places = archives.read_script(path)
    files = list(dict.fromkeys(place.archive for place in places.values()))
    return Matrices({key: partial(archives.read_part, place) for key, place in places.items()}, files=files)


FORMATS.register(
    PosteriorFormat(
        name="kaldi-scp",
        title="Kaldi script",
        suffixes=(".scp",),
        recognises=lambda source: source.suffix == ".scp",
        read=_read,
        is_archive=True,
        indexes="kaldi-ark",
    ),
    order=30,
)
