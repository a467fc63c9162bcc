"""Telling the format of posteriors, and finding each recording's matrix in a file or a folder."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lexituner.errors import LexiTunerError
from lexituner.formats.files import files_under
from lexituner.formats.posteriors.columns import is_list_name
from lexituner.formats.posteriors.format import FORMATS, PosteriorFormat
from lexituner.formats.posteriors.matrices import STATED_SHIFT, Matrices
from lexituner.formats.source import Source
from lexituner.formats.text import peek
from lexituner.wording import either

_OTHER_SCRIPTS = ("wav.scp", "feats.scp", "cmvn.scp", "vad.scp")


def posterior_format(path: Path) -> str | None:
    """One of FORMATS, by the file's first bytes or its suffix."""
    source = Source(path)
    return next((name for name, each in FORMATS.items() if each.recognises(source) or each.owns(source.suffix)), None)


def posteriors_among(files: Iterable[Path]) -> dict[Path, PosteriorFormat]:
    """The files that look like posteriors, with their formats. One is opened only if its suffix leaves doubt."""
    by_suffix: dict[str, list[PosteriorFormat]] = defaultdict(list)
    for format in FORMATS.values():
        for suffix in format.suffixes:
            by_suffix[suffix].append(format)
    found: dict[Path, PosteriorFormat] = {}
    for file in files:
        for format in by_suffix[file.suffix.lower()]:
            with suppress(LexiTunerError):
                if format.owns_suffixes or format.recognises(Source(file)):
                    found.setdefault(file, format)
    return found


def posterior_files(path: Path) -> list[Path]:
    """The file itself, or those in a folder that hold matrices."""
    files = files_under(path)
    if not path.is_dir():
        return files
    found = posteriors_among(
        file
        for file in files
        if file.name not in _OTHER_SCRIPTS and not (file.suffix == ".npy" and is_list_name(file.stem))
    )
    present = {format.name for file, format in found.items() if file.suffix.lower() == format.suffix}
    return [file for file, format in found.items() if format.indexes not in present]


def find_matrices(path: Path) -> Matrices:
    """A recording that is named after its file has the folders below `path` before its name."""
    matrices, root = Matrices(), path if path.is_dir() else path.parent
    for file in posterior_files(path):
        try:
            _add(matrices, file, file.relative_to(root).with_suffix("").as_posix())
        except LexiTunerError as error:
            matrices.problems.append(error.as_problem())
    if (stated := root / STATED_SHIFT).is_file() and re.fullmatch(r"0?\.[0-9]+", seconds := peek(stated).strip()):
        matrices.files.append(stated)
        matrices.shift = matrices.shift or float(seconds)
    if not matrices.loaders:
        for problem in matrices.problems:
            raise LexiTunerError(problem.cause, problem.remedy, problem.path, problem.line)
        remedy = f"They may be {either(f'{each.title}s ({each.suffix})' for each in FORMATS.values())}."
        raise LexiTunerError("There are no posteriors here.", remedy, path)
    return matrices


def _add(matrices: Matrices, path: Path, name: str) -> None:
    if not (format := posterior_format(path)):
        return
    matrices.format = matrices.format or format
    matrices.files.append(path)
    read = FORMATS[format].read(path, name)
    matrices.loaders |= read.loaders
    matrices.files += read.files
    matrices.problems += read.problems
    matrices.names, matrices.shift = read.names or matrices.names, read.shift or matrices.shift
