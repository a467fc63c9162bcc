"""What the user's own recogniser heard, from a file of its transcripts."""

from pathlib import Path

from lexituner.analysis.step import registered
from lexituner.analysis.steps.confusion.observations import ObservationsStep
from lexituner.confusion.observations import Observations, from_transcripts
from lexituner.confusion.phonemes import Phonemes
from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import LexiconFile
from lexituner.formats.recognised import read_recognised
from lexituner.pipeline.step import Job, Product


@registered
class ReadRecognised(ObservationsStep):
    method = "read"
    version = 1

    def applies(self) -> bool:
        return self.has_transcripts()

    def sources(self) -> object:
        return self.digests([self._path]), self.inputs.file.digest

    def compute(self, job: Job) -> Product:
        return self.product(read_observations(self._path, self.inputs.file)[0])

    @property
    def _path(self) -> Path:
        assert self.inputs.settings.confusion_transcripts
        return self.inputs.settings.confusion_transcripts


def read_observations(path: Path, file: LexiconFile) -> tuple[Observations, list[str]]:
    """With the words or phones for which parts of the file were left out."""
    observations, unknown = from_transcripts(read_recognised(path), file.lexicon, Phonemes(file.phone_set))
    if not len(observations):
        lacking = f" It lacks {', '.join(unknown[:5])}." if unknown else ""
        cause = f"No line could be read as words or phones of the lexicon.{lacking}"
        raise LexiTunerError(cause, "Give the reference, a tab, and what was recognised.", path)
    return observations, unknown
