import shutil

import pytest

from lexituner.errors import LexiTunerError
from lexituner.project.project import Project
from lexituner.project.relocation import locate, locate_lexicon, lost_audio, lost_lexicon


@pytest.fixture
def elsewhere(sample, tmp_path):
    """Where the sample's audio and alignments have gone."""
    (tmp_path / "elsewhere").mkdir()
    for path in (sample.settings.audio, sample.settings.alignments):
        shutil.move(path, tmp_path / "elsewhere")
    return tmp_path / "elsewhere"


def test_results_outlive_moved_audio_and_are_not_analysed_away(sample, elsewhere, cli):
    listed = cli("suspects", sample.folder, "--format", "json")
    assert listed.rows and "lexituner set PROJECT --audio" in listed.err
    assert cli("analyze", sample.folder).status == 1
    assert len(lost_audio(sample)) == len({recording.audio for recording in sample.corpus.recordings})


@pytest.mark.parametrize("depth", [0, 1, 2])
def test_audio_is_located_from_a_folder_near_it_and_brings_the_alignments(sample, elsewhere, depth):
    audio = elsewhere / sample.settings.audio.name
    chosen = [elsewhere, audio, min(audio.iterdir())][depth]
    assert locate(sample, "audio", chosen) == {"audio": audio, "alignments": elsewhere / "alignments"}
    assert (lost_audio(sample), sample.warnings(), sample.is_stale()) == ([], [], False)


def test_a_folder_without_the_recordings_is_refused(sample, elsewhere):
    with pytest.raises(LexiTunerError, match="None of the project's recordings"):
        locate(sample, "audio", elsewhere / "alignments")


def test_a_moved_lexicon_is_located_without_opening_the_project(project, tmp_path):
    moved = project.settings.lexicon.rename(tmp_path / "moved.dict")
    assert lost_lexicon(project.folder) == project.settings.lexicon
    locate_lexicon(project.folder, moved)
    assert "cat" in Project.open(project.folder).lexicon
