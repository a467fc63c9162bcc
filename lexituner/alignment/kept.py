"""An aligner in a file of its own: a zip of NumPy arrays and JSON, which holds no code."""

import io
import json
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from lexituner.alignment.cepstra import WIDTH, with_deltas
from lexituner.alignment.model import SPEECH, STATES, AlignerModel
from lexituner.errors import LexiTunerError
from lexituner.formats.text import read_bytes
from lexituner.lexicon.features import counterparts

VERSION = 1
_HEADER, _KIND = "aligner.json", "LexiTuner aligner"
_MOST_BYTES = 2**28


def packed(model: AlignerModel) -> bytes:
    """The same model gives the same bytes."""
    arrays, meta = model.to_arrays()
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        header = json.dumps({"kind": _KIND, "version": VERSION, **meta}, ensure_ascii=False)
        archive.writestr(zipfile.ZipInfo(_HEADER), header)
        for name, array in arrays.items():
            np.save(stored := io.BytesIO(), array, allow_pickle=False)
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), stored.getvalue(), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def read_aligner(path: Path) -> AlignerModel:
    try:
        with zipfile.ZipFile(io.BytesIO(read_bytes(path))) as archive:
            if sum(each.file_size for each in archive.infolist()) > _MOST_BYTES:
                raise ValueError
            meta = json.loads(archive.read(_HEADER))
            if meta["kind"] == _KIND and meta["version"] > VERSION:
                cause = f"The aligner is of version {meta['version']}, and this LexiTuner reads version {VERSION}."
                raise LexiTunerError(cause, "Upgrade LexiTuner.", path)
            names = [name for name in archive.namelist() if name.endswith(".npy")]
            arrays = {name[:-4]: np.load(io.BytesIO(archive.read(name)), allow_pickle=False) for name in names}
        if meta["kind"] != _KIND or not _is_sound(model := AlignerModel.from_arrays(arrays, meta)):
            raise ValueError
    except (zipfile.BadZipFile, zlib.error, LookupError, ValueError, TypeError, EOFError, RuntimeError, MemoryError):
        cause = "This is not an aligner of LexiTuner's, or it is damaged. Other tools' models cannot be used."
        raise LexiTunerError(cause, "Write one with `lexituner export-aligner PROJECT FILE`.", path) from None
    return replace(model, rounds_left=0)


def for_sounds(model: AlignerModel, sounds: Sequence[str]) -> tuple[AlignerModel, dict[str, str]]:
    """The model with these sounds in the place of its own, and the nearest one for each that it lacks."""
    nearest = counterparts(sounds, model.sounds)
    tying = model.tying_for([nearest[sound].symbol for sound in sounds])
    lacking = {sound: each.symbol for sound, each in nearest.items() if each.distance}
    return replace(model, sounds=tuple(sounds), tying=tying), lacking


def _is_sound(model: AlignerModel) -> bool:
    """The kernels check no index, so all that they follow is checked here."""
    (bounds, constants, scales, centres), tying, count = model.mixtures, model.tying, len(model.sounds)
    numbers = model.projection, constants, scales, centres
    return bool(
        all(isinstance(sound, str) for sound in model.sounds)
        and (tying.shape, bounds.ndim) == ((count, STATES, count + 2), 1)
        and (tying.dtype.name, bounds.dtype.name) == ("int32", "int64")
        and all(each.dtype == np.float32 and np.isfinite(each).all() for each in numbers)
        and model.projection.shape == with_deltas().shape
        and scales.shape == centres.shape == (*constants.shape, WIDTH) == (bounds[-1], WIDTH)
        and bounds[0] == 0
        and (np.diff(bounds) > 0).all()
        and 0 <= tying.min() <= max(tying.max(), SPEECH) < len(bounds) - 1
        and np.isfinite(model.margin)
    )
