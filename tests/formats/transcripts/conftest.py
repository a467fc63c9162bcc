import numpy as np
import pytest

from lexituner.formats.audio import write_wav
from lexituner.formats.transcripts import read_transcripts


@pytest.fixture
def sounds(tmp_path):
    """`sounds("ann/1", "bob/1")` makes silent recordings of ten seconds."""

    def make(*names, channels=1):
        for name in names:
            write_wav(tmp_path / f"{name}.wav", np.zeros((10_000, channels)), 1000)

    return make


@pytest.fixture
def read(tmp_path):
    """Gives `{(name, speaker): utterances}` and each problem's kind, file and line. Untimed text is given bare."""

    def run(audio="", transcripts=None, **options):
        found, problems = read_transcripts(tmp_path / audio, transcripts and tmp_path / transcripts, **options)
        assert all(problem.cause and problem.remedy and problem.path for problem in problems)
        texts = {
            (each.recording.name, each.recording.speaker): (
                each.utterances[0].label if each.utterances[0][:2] == (0, 10) else list(map(tuple, each.utterances))
            )
            for each in found
        }
        assert len(texts) == len(found)
        return texts, [(problem.kind, problem.path.name, problem.line) for problem in problems]

    return run
