"""The sample projects that ship with the program.

They ship without an analysis. The first that is made of one is kept in the user's cache folder, for all later copies.
"""

import atexit
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_cache_path

from lexituner.bundled import bundled
from lexituner.errors import LexiTunerError
from lexituner.progress import Progress
from lexituner.project.settings import CACHE_FOLDER, SETTINGS_FILE, read_settings
from lexituner.store.disk import writing

_SCRATCH_PREFIX = "lexituner-sample-"


@dataclass(frozen=True)
class Sample:
    name: str
    title: str
    description: str
    folder: Path


def samples() -> list[Sample]:
    """The English sample, which is the demo, and then the others."""
    folders = [path.parent for path in bundled("sample_projects").glob(f"*/{SETTINGS_FILE}")]
    found = []
    for folder in sorted(folders, key=lambda folder: (folder.name != "english", folder.name)):
        settings = read_settings(folder)
        found.append(Sample(folder.name, settings.title or folder.name, settings.description or "", folder))
    return found


def open_sample(name: str | None = None, folder: Path | None = None) -> Path:
    """Copy a sample and return the copy's folder. Unless `folder` is given, the copy goes when the program ends."""
    sample = _named(name)
    if folder is None:
        scratch = tempfile.mkdtemp(prefix=_SCRATCH_PREFIX)
        atexit.register(shutil.rmtree, scratch, ignore_errors=True)
        folder = Path(scratch) / sample.name
        atexit.register(_keep_analysis, folder, sample)
    elif folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise LexiTunerError("Something is here already.", "Choose a name for a new folder.", folder)
    with writing("The copy of the sample", folder), _removed_on_failure(folder):
        _copy(sample.folder, folder)
    with suppress(OSError):
        _copy(_kept_analysis(sample), folder / CACHE_FOLDER)
    return folder.resolve()


def analysed_sample(name: str | None = None, folder: Path | None = None, progress: Progress | None = None) -> Path:
    """As `open_sample`, but the copy is analysed first if this user has no analysis of the sample yet."""
    from lexituner.project.project import Project

    folder = open_sample(name, folder)
    with _removed_on_failure(folder), Project.open(folder) as project:
        if project.is_stale():
            project.analyze(progress)
            _keep_analysis(folder, _named(name))
    return folder


def is_scratch(folder: Path) -> bool:
    """Whether this is a copy that goes when the program ends."""
    return folder.parent.name.startswith(_SCRATCH_PREFIX)


@contextmanager
def _removed_on_failure(folder: Path) -> Iterator[None]:
    """Half a copy would stand in the way of the next try."""
    try:
        yield
    except BaseException:
        for each in folder.iterdir() if folder.is_dir() else ():
            shutil.rmtree(each, ignore_errors=True) if each.is_dir() else each.unlink()
        raise


def _named(name: str | None) -> Sample:
    known = samples()
    if (sample := next((sample for sample in known if name in (None, sample.name)), None)) is None:
        remedy = f"Choose from: {', '.join(other.name for other in known)}." if known else "Install LexiTuner again."
        raise LexiTunerError(f"There is no sample project called {name or 'english'!r}.", remedy)
    return sample


def _kept_analysis(sample: Sample) -> Path:
    return user_cache_path("lexituner", appauthor=False) / "samples" / sample.name


def _keep_analysis(copy: Path, sample: Sample) -> None:
    """Its steps are keyed by their inputs, so whatever of it does not fit the next copy is just computed again."""
    made, kept = copy / CACHE_FOLDER, _kept_analysis(sample)
    with suppress(OSError):
        if _manifests(made) and _manifests(made) != _manifests(kept):
            shutil.rmtree(kept, ignore_errors=True)
            _copy(made, kept)


def _manifests(cache: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in cache.glob("*.json")}


def _copy(source: Path, target: Path) -> None:
    """File by file, since an installation may be read-only and its permissions must not come along."""
    for path in source.rglob("*"):
        if path.is_file():
            copy = target / path.relative_to(source)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
