"""Finding a project's files again after they have moved."""

from pathlib import Path

from lexituner.analysis.absences import absent
from lexituner.errors import LexiTunerError
from lexituner.formats.audio import audio_files
from lexituner.project.inputs import change_settings
from lexituner.project.project import Project
from lexituner.project.settings import project_folder, read_settings


def lost_audio(project: Project) -> list[Path]:
    """The audio files of the analysed recordings that are no longer there."""
    return [path for path in _recorded(project) if not path.exists()]


def locate(project: Project, setting: str, chosen: Path) -> dict[str, Path]:
    """Point a setting at the place that the user chose, and return the settings that changed.

    For audio, a folder above or below the right one will do. Other files that made the same move are found too.
    """
    chosen = chosen.resolve()
    changes = {setting: _audio_folder(project, chosen) if setting == "audio" else chosen}
    if former := getattr(project.settings, setting):
        changes = _moved_along(absent(project.settings), former, changes[setting]) | changes
    project.update_settings(**changes)
    return changes


def lost_lexicon(folder: Path) -> Path | None:
    """Where the lexicon should be, if its absence keeps the project from opening."""
    lexicon = read_settings(project_folder(folder)).lexicon
    return None if lexicon.exists() else lexicon


def locate_lexicon(folder: Path, chosen: Path) -> None:
    folder = project_folder(folder)
    settings = read_settings(folder)
    change_settings(folder, _moved_along(absent(settings), settings.lexicon, chosen.resolve()) | {"lexicon": chosen})


def _recorded(project: Project) -> list[Path]:
    recordings = corpus.recordings if (corpus := project.corpus) else []
    return list(dict.fromkeys(recording.audio for recording in recordings if recording.audio))


def _audio_folder(project: Project, chosen: Path) -> Path:
    recorded, former = _recorded(project), project.settings.audio
    if not recorded:
        return chosen
    below = [path.relative_to(former) for path in recorded if former and path.is_relative_to(former)]
    names = {path.name for path in recorded}
    present = [path for path in audio_files(chosen) if path.name in names]
    if not present:
        remedy = f"Choose the folder that holds {recorded[0].name} and the others."
        raise LexiTunerError("None of the project's recordings is here.", remedy, chosen)
    # With the same subfolders under the new root as under the old, the analysis stays valid.
    roots = [chosen, *present[0].parents]
    return max(roots, key=lambda root: sum((root / path).exists() for path in below))


def _moved_along(lost: dict[str, Path], former: Path, now: Path) -> dict[str, Path]:
    found = {}
    for name, path in lost.items():
        roots = zip([former, *former.parents], [now, *now.parents], strict=False)
        places = (new / path.relative_to(old) for old, new in roots if path.is_relative_to(old))
        if place := next((place for place in places if place.exists()), None):
            found[name] = place
    return found
