"""The sample projects that ship with the program."""

import atexit
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from lexituner.bundled import bundled
from lexituner.errors import LexiTunerError
from lexituner.project.settings import SETTINGS_FILE, read_settings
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
    known = samples()
    sample = next((sample for sample in known if name in (None, sample.name)), None)
    if sample is None:
        remedy = f"Choose from: {', '.join(other.name for other in known)}." if known else "Install LexiTuner again."
        raise LexiTunerError(f"There is no sample project called {name or 'english'!r}.", remedy)
    if folder is None:
        scratch = tempfile.mkdtemp(prefix=_SCRATCH_PREFIX)
        atexit.register(shutil.rmtree, scratch, ignore_errors=True)
        folder = Path(scratch) / sample.name
    elif folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise LexiTunerError("Something is here already.", "Choose a name for a new folder.", folder)
    with writing("The copy of the sample", folder):
        # File by file, since an installation may be read-only and its permissions must not come along.
        for source in sample.folder.rglob("*"):
            if source.is_file():
                target = folder / source.relative_to(sample.folder)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, target)
    return folder.resolve()


def is_scratch(folder: Path) -> bool:
    """Whether this is a copy that goes when the program ends."""
    return folder.parent.name.startswith(_SCRATCH_PREFIX)
