"""Keeping an export away from the files that a project lives on."""

from contextlib import suppress
from pathlib import Path

from lexituner.analysis.inputs import Inputs
from lexituner.errors import LexiTunerError
from lexituner.store.disk import writing

_READ_AS = {
    ".textgrid": "alignments",
    ".eaf": "alignments",
    ".wav": "audio",
    ".npz": "posteriors",
    ".ark": "posteriors",
}


def check_output(inputs: Inputs, path: Path) -> None:
    """Refuse to write over a file that the project lives on, or to add speech to what it reads."""
    files = inputs.settings.files()
    own = [inputs.settings_file, inputs.journal_file, *files.values()]
    if any(same_file(path, other) for other in own):
        raise LexiTunerError("The project depends on this, so it is not overwritten.", "Choose another name.", path)
    name = _READ_AS.get(path.suffix.lower(), "")
    if name in files and path.resolve().is_relative_to(files[name]):
        raise LexiTunerError(f"The project reads its {name} from this folder.", "Choose another one.", files[name])


def make_room(inputs: Inputs, path: Path) -> None:
    """Check a file that is about to be written, and make its folder."""
    check_output(inputs, path)
    with writing("The export", path):
        path.parent.mkdir(parents=True, exist_ok=True)


def same_file(one: Path, other: Path) -> bool:
    with suppress(OSError):
        return one.samefile(other)
    return one.resolve() == other.resolve()
