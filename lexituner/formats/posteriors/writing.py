"""Writing posteriors for other tools."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from lexituner.arrays import FloatArray
from lexituner.errors import LexiTunerError
from lexituner.formats.posteriors.format import FORMATS
from lexituner.wording import either


def write_posteriors(path: Path, phones: Sequence[str], matrices: Iterable[tuple[str, FloatArray]]) -> None:
    """Each recording's name with its (frames, phones) probabilities, in the format of the path's suffix."""
    writers = {format.suffix: format.write for format in FORMATS.values() if format.write}
    if not (write := writers.get(path.suffix.lower())):
        cause = f"Posteriors are written as {either(writers)}."
        raise LexiTunerError(cause, "End the file's name with one of them.", path)
    write(path, phones, matrices)
