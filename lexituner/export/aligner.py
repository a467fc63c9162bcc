"""Writing a project's aligner into a file."""

from pathlib import Path

from lexituner.alignment.kept import packed
from lexituner.analysis.inputs import Inputs
from lexituner.analysis.results import computed
from lexituner.analysis.steps.aligning.aligner import AlignerStep
from lexituner.errors import LexiTunerError
from lexituner.export.guard import make_room
from lexituner.formats.files import write_atomically
from lexituner.progress import Progress
from lexituner.store.cache import Cache


def export_aligner(inputs: Inputs, cache: Cache, path: Path, progress: Progress) -> None:
    """It is trained first if it is out of date."""
    model = computed(AlignerStep, inputs, cache, progress).model if inputs.settings.aligns else None
    if model is None:
        why = "PocketSphinx aligns it" if inputs.settings.aligns else "it does not align any audio"
        remedy = "Give it audio, and train one with `lexituner set PROJECT --aligner trained`."
        raise LexiTunerError(f"The project has no aligner of its own: {why}.", remedy, inputs.settings_file.parent)
    make_room(inputs, path)
    write_atomically(path, packed(model), backup=True)
