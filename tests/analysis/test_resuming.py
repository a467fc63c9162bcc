import shutil
import subprocess
import sys

from lexituner.project.project import Project


def steps(project):
    return {path.stem: path.read_bytes() for path in project.cache.folder.glob("*.json")}


def test_a_killed_analysis_goes_on_from_its_finished_steps(sample):
    for recording in sample.corpus.recordings[15:]:
        recording.source.unlink()
        recording.audio.unlink()
    shutil.rmtree(sample.cache.folder)
    command = [sys.executable, "-m", "lexituner", "analyze", sample.folder]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as analysis:
        assert any("Scoring" in line for line in analysis.stderr)
        analysis.kill()
    project = Project.open(sample.folder)
    finished = steps(project)
    assert project.is_stale() and {"corpus", "posteriors"} <= finished.keys()
    project.analyze()
    assert finished.items() < steps(project).items() and not project.is_stale()
    assert project.evidence.suspects()


def test_a_flipped_byte_in_the_cache_is_rebuilt_before_suspects_are_listed(sample, cli):
    listed = cli("suspects", sample.folder, "--format", "json").rows
    [path] = sample.cache.folder.glob("corpus.*/phones.npy")
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 0xFF
    path.write_bytes(data)
    again = cli("suspects", sample.folder, "--format", "json")
    assert "Reading alignments" in again.err and again.rows == listed


def test_an_open_project_follows_edits_from_the_command_line(sample, cli):
    suspect = next(suspect for suspect in sample.evidence.suspects() if suspect.verdict == "replace")
    cli("accept", sample.folder, suspect.word, " ".join(suspect.proposal), "--replace", " ".join(suspect.phones))
    assert sample.refresh() == {suspect.word}
    assert sample.evidence.suspect(suspect.word, suspect.proposal).score < 0.5 < suspect.score
    sample.analyze()
    assert sample.evidence.suspect(suspect.word, suspect.phones) is None
