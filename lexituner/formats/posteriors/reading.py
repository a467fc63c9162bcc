"""Matching posteriors with recordings and phones, and finding their frame shift."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import SILENCES, Recording
from lexituner.corpus.posteriors import SILENCE
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.posteriors.columns import (
    BLANK,
    NOTHING,
    WORD_GAPS,
    column_lists,
    fit_to_width,
    phones_of,
    read_columns,
)
from lexituner.formats.posteriors.ctc import blank_among, without_blank
from lexituner.formats.posteriors.finding import find_matrices
from lexituner.formats.posteriors.matrices import Matrices, Sparse, check_size
from lexituner.formats.posteriors.numpy_arrays import names_in, read_npy
from lexituner.formats.posteriors.values import probabilities_of

SHIFTS = (0.01, 0.02, 0.03, 0.04)
"""Seconds between frames. Any other must be stated: with more to choose from, one would fit the wrong audio."""
_WITH_LENGTH = (".textgrid", ".json")
_FLOOR = np.float32(1e-30)
_SAMPLE = 40


class PosteriorSource:
    """`phones` name the columns that `read` returns. `problems` lists files that were passed over."""

    def __init__(self, path: Path, matrices: Matrices, names: list[str], list_file: Path | None) -> None:
        self.path, self.format, self.problems = path, matrices.format, matrices.problems
        self.files = [*matrices.files, *([list_file] if list_file else [])]
        self._loaders, self._stated_shift = matrices.loaders, matrices.shift
        self._by_stem: dict[str, list[str]] = defaultdict(list)
        for key in self._loaders:
            self._by_stem[_plain(key).rpartition("/")[2]].append(key)
        self._columns = phones_of(names)
        self._blanks = self._find_blanks(names)
        for column in self._blanks:
            self._columns[column] = SILENCE
        self.phones = list(dict.fromkeys(phone for phone in self._columns if phone not in (NOTHING, BLANK)))
        if len(self.phones) < 2:
            raise LexiTunerError("The list of columns has fewer than two phones.", "Check it.", list_file or path)
        places = {phone: place for place, phone in enumerate(self.phones)}
        targets = np.array([places.get(phone, -1) for phone in self._columns])
        self._order = np.argsort(targets, kind="stable")[np.count_nonzero(targets < 0) :]
        self._groups = np.searchsorted(targets[self._order], np.arange(len(self.phones)))
        self._shift: float | None = None

    @property
    def is_ctc(self) -> bool:
        return bool(self._blanks)

    def _find_blanks(self, names: list[str]) -> list[int]:
        """CTC's blank, and then any sign for the gap between words, which is a spike and no pause."""
        sample = []
        for key in list(self._loaders)[:5]:
            with suppress(LexiTunerError):
                sample.append(probabilities_of(self._matrix(key), key, self.path))
        named = [column for column, phone in enumerate(self._columns) if phone == BLANK]
        if not sample or (blank := blank_among(sample, named)) is None:
            return []
        if self._columns[blank] not in (BLANK, NOTHING, *SILENCES, SILENCE, "_", "-", "*"):
            cause = f"This is CTC output, but the list calls its blank, column {blank + 1}, {names[blank]!r}."
            raise LexiTunerError(cause, "Check the order of the list, and call that column <blank>.", self.path)
        return [blank, *(column for column, name in enumerate(names) if name in WORD_GAPS and column != blank)]

    def __len__(self) -> int:
        return len(self._loaders)

    def read(self, recording: Recording) -> FloatArray | None:
        """(frames, phones) log probabilities, or None if the recording has none.

        Once `frame_shift` is known, a matrix whose length does not fit the recording is refused.
        """
        if (key := self._key(recording)) is None:
            return None
        matrix = self._matrix(key)
        if self._shift and not _fits(len(matrix), recording, self._shift):
            raise self._mismatch(recording, len(matrix), self._shift)
        probabilities = probabilities_of(matrix, key, self.path)
        if self._blanks:
            shift = self._shift or recording.duration / len(matrix)
            probabilities, probabilities[:, self._blanks[0]] = without_blank(probabilities, self._blanks, shift)
        by_phone = probabilities[:, self._order]
        if len(self._order) > len(self.phones):
            by_phone = np.add.reduceat(by_phone, self._groups, axis=1)
        # A frame that a sparse archive leaves empty says nothing, so every phone is as likely.
        np.maximum(by_phone, _FLOOR, out=by_phone)
        by_phone /= by_phone.sum(axis=1, keepdims=True)
        return np.log(by_phone, out=by_phone)

    def faults(self) -> list[Problem]:
        """Read every matrix, and list those that cannot be used."""
        problems = []
        for key in self._loaders:
            try:
                probabilities_of(self._matrix(key), key, self.path)
            except LexiTunerError as error:
                problems.append(error.as_problem())
        return problems

    def frame_shift(self, recordings: Sequence[Recording]) -> float:
        """The seconds between frames, from the lengths of a sample of the recordings."""
        known = [(recording, key) for recording in recordings if (key := self._key(recording)) is not None]
        if not known:
            example = f", such as {recordings[0].name!r}" if recordings else ""
            cause = (
                f"No posteriors have the name of a recording. They have names such as {next(iter(self._loaders))!r}."
            )
            raise LexiTunerError(cause, f"Name them as the recordings are named{example}.", self.path)
        lengths, failures = [], []
        for recording, key in known[:: max(1, len(known) // _SAMPLE)]:
            try:
                lengths.append((recording, len(self._matrix(key))))
            except LexiTunerError as error:
                failures.append(error)
        if not lengths:
            raise failures[0]
        typical = float(np.median([recording.duration / max(1, frames) for recording, frames in lengths]))
        stated = [self._stated_shift] if self._stated_shift and 0 < self._stated_shift < 1 else []
        nearest = sorted([*stated, *SHIFTS], key=lambda shift: abs(shift - typical))
        votes = Counter({shift: sum(_fits(n, each, shift) for each, n in lengths) for shift in nearest})
        shift, agreeing = votes.most_common(1)[0]
        if 2 * agreeing <= len(lengths):
            raise self._mismatch(*next(pair for pair in lengths if not _fits(pair[1], pair[0], shift)), shift)
        self._shift = shift
        return shift

    def _mismatch(self, recording: Recording, frames: int, shift: float) -> LexiTunerError:
        cause = (
            f"{recording.name} lasts {recording.duration:.2f} s but has {frames:,} frames of posteriors, where a frame"
            f" shift of {1000 * shift:g} ms would give {round(recording.duration / shift):,}."
        )
        remedy = (
            "Check that they were computed from this audio, whole. A shift other than 10, 20, 30 or 40 ms must be"
            " stated, in seconds, in a file `frame_shift` beside them."
        )
        return LexiTunerError(cause, remedy, self.path)

    def _key(self, recording: Recording) -> str | None:
        if recording.name in self._loaders:
            return recording.name
        name = _plain(recording.name)
        stem = name.rpartition("/")[2]
        keys = self._by_stem.get(stem, [])
        if len(keys) == 1 and name == stem:
            return keys[0]
        tails = (f"/{name}",) if name != stem else (f"/{_plain(recording.speaker)}/{stem}",)
        if len(keys := [key for key in keys if f"/{_plain(key)}".endswith(tails)]) == 1:
            return keys[0]
        others = [f"{name}.wav", f"{name}.post", name.replace("/", "_"), name.replace("/", "-")]
        return next((self._by_stem[other][0] for other in others if other != name and other in self._by_stem), None)

    def _matrix(self, key: str) -> NDArray[Any]:
        matrix, width = self._loaders[key](), len(self._columns)
        if isinstance(matrix, Sparse):
            if len(matrix.ids) and not 0 <= matrix.ids.min() <= matrix.ids.max() < width:
                cause = f"{key} has the id {matrix.ids.max()}, but the list of columns ends at {width - 1}."
                raise LexiTunerError(cause, "Turn transition ids into phones with post-to-phone-post.", self.path)
            check_size(matrix.frames * width, self.path)
            dense = np.zeros((matrix.frames, width), np.float32)
            np.add.at(dense, (matrix.rows, matrix.ids), matrix.weights)
            return _as_table(dense, key, self.path)
        matrix = _as_table(matrix, key, self.path)
        if width not in matrix.shape:
            cause = f"{key} has {matrix.shape[1]} columns, but the list names {width}."
            raise LexiTunerError(cause, "Give every recording the same columns.", self.path)
        return matrix if matrix.shape[1] == width else matrix.T


def open_posteriors(path: Path, *, columns: Path | None = None) -> PosteriorSource:
    """`columns` is the list that names the columns. Without it, one is sought inside and beside the posteriors."""
    matrices = find_matrices(path)
    shape = _first_shape(matrices, path)
    if columns is None and matrices.names:
        candidates: Iterable[Path | None] = [None]
    else:
        candidates = [columns] if columns else column_lists(path)
    fitting, failures = [], []
    for file in candidates:
        try:
            names = _names(file) if file else matrices.names or []
        except LexiTunerError as error:
            failures.append(error)
            continue
        for axis, width in enumerate(reversed(shape) if shape else [len(names)]):
            if fitted := fit_to_width(names, width) if shape else names:
                fitting.append((axis, fitted, file))
        if not fitting and shape and shape[1] == len(names) + 1 and _has_last_blank(matrices, path):
            fitting.append((0, [*names, BLANK], file))
        if fitting and fitting[-1][0] == 0:
            break
        cause = f"The posteriors have {shape[1] if shape else 0} columns, but the list names {len(names)}."
        remedy = "Give a line for each column. Where columns are states, give each one's phone."
        failures.append(LexiTunerError(cause, remedy, file or path))
    if fitting:
        return PosteriorSource(path, matrices, *min(fitting, key=lambda found: found[0])[1:])
    remedy = "Put a file phones.txt beside them, with one phone to a line in the order of the columns."
    raise next(iter(failures), LexiTunerError("Nothing says which phone each column stands for.", remedy, path))


def _first_shape(matrices: Matrices, path: Path) -> tuple[int, ...] | None:
    """The shape of a matrix of the commonest width among the first few. None for sparse posteriors."""
    shapes, failures = [], []
    for key, load in list(matrices.loaders.items())[:5]:
        try:
            if isinstance(matrix := load(), Sparse):
                return None
            shapes.append(_as_table(matrix, key, path).shape)
        except LexiTunerError as error:
            failures.append(error)
    if not shapes:
        raise failures[0]
    widths = Counter(shape[1] for shape in shapes)
    return max(shapes, key=lambda shape: widths[shape[1]])


def _has_last_blank(matrices: Matrices, path: Path) -> bool:
    """NeMo's vocabulary does not list the blank, which is the last column."""
    key, load = next(iter(matrices.loaders.items()))
    if isinstance(matrix := load(), Sparse):
        return False
    probabilities = probabilities_of(_as_table(matrix, key, path), key, path)
    return blank_among([probabilities], [last := probabilities.shape[1] - 1]) == last


def _names(path: Path) -> list[str]:
    return names_in(read_npy(path), path) if path.suffix == ".npy" else read_columns(path)


def _as_table(matrix: NDArray[Any], key: str, path: Path) -> NDArray[Any]:
    matrix = matrix[0] if matrix.ndim == 3 and len(matrix) == 1 else matrix
    if matrix.ndim != 2 or matrix.dtype.kind not in "fiu" or not matrix.size:
        cause = f"{key} is an array of {matrix.dtype} with the shape {matrix.shape}."
        raise LexiTunerError(cause, "Posteriors need a row of numbers for each frame.", path)
    return matrix


def _fits(frames: int, recording: Recording, shift: float) -> bool:
    """A model loses a few frames at the edges, and lossy audio gains a little padding."""
    duration, excess = recording.duration, frames * shift - recording.duration
    slack = 0.06 + 3 * shift + min(0.01 * duration, 0.1)
    # These formats do not say how long the silence after the last word is.
    open_ended = not recording.audio and recording.source and recording.source.suffix.lower() not in _WITH_LENGTH
    return -slack <= excess <= slack + (min(3.0, 0.4 * duration) if open_ended else 0.0)


def _plain(name: str) -> str:
    return "_".join(unicodedata.normalize("NFC", name).casefold().split())
