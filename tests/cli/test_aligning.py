import shutil
import subprocess

import numpy as np
import pytest
from praatio import textgrid

from lexituner.analysis.snapshot import Snapshot
from lexituner.formats.audio import read_audio, write_wav
from lexituner.project.project import Project
from tests.transcribed import SAMPLE, first_aligned, transcribed_material, true_alignments


def words_in(path, tier="words"):
    return textgrid.openTextgrid(str(path), includeEmptyIntervals=False).getTier(tier).entries


def test_align_writes_a_textgrid_for_each_recording_in_its_speakers_folder(cli, tmp_path):
    source, out = transcribed_material(tmp_path / "material"), tmp_path / "out"
    before = sorted(source.rglob("*"))
    outcome = cli("align", source / "audio", source / "lexicon.dict", out, "--transcripts", source / "texts")
    assert (outcome.status, outcome.out) == (0, f"Wrote 27 TextGrids to {out}.\n")
    grid = out / "ana" / "ana-01.TextGrid"
    assert textgrid.openTextgrid(str(grid), includeEmptyIntervals=True).tierNames == ("words", "phones")
    assert [word.label for word in words_in(grid)] == [word.label for word in true_alignments()["ana-01"].words]
    assert sorted(source.rglob("*")) == before
    if shutil.which("praat"):
        (script := tmp_path / "count.praat").write_text(
            f'Read from file: "{grid}"\nn = Get number of tiers\nwriteInfo: n', "utf-8"
        )
        assert subprocess.run(["praat", "--run", script], capture_output=True, text=True).stdout.strip() == "2"


@pytest.fixture
def conversation(tmp_path):
    """Two speakers take turns in one file, with a TextGrid of their utterances. Gives their words' true starts."""
    (folder := tmp_path / "talk").mkdir()
    pieces, tiers, starts = [], {"ana": [], "bruno": []}, {"ana": [], "bruno": []}
    for name in sorted(true := true_alignments(), key=lambda name: name[-2:]):
        recording, reached = true[name].recording, sum(map(len, pieces)) / 16000
        if recording.speaker in tiers:
            pieces.append(read_audio(recording, rate=16000)[0])
            text = " ".join(word.label for word in true[name].words)
            tiers[recording.speaker].append((reached, sum(map(len, pieces)) / 16000, text))
            starts[recording.speaker] += [reached + word.start for word in true[name].words]
    write_wav(folder / "day.wav", samples := np.concatenate(pieces), 16000)
    grid = textgrid.Textgrid()
    for speaker, entries in tiers.items():
        grid.addTier(textgrid.IntervalTier(speaker, entries, 0, len(samples) / 16000))
    grid.save(str(folder / "day.TextGrid"), "long_textgrid", includeBlankSpaces=True)
    return starts


def test_timed_utterances_give_each_speaker_tiers_in_the_time_of_the_whole_file(cli, conversation, tmp_path):
    assert cli("align", tmp_path / "talk", SAMPLE / "lexicon.dict", tmp_path / "out").status == 0
    for speaker, starts in conversation.items():
        found = [word.start for word in words_in(tmp_path / "out" / "day.TextGrid", f"{speaker} - words")]
        assert np.mean(np.abs(np.subtract(found, starts)) < 0.05) > 0.85


def test_a_transcript_is_never_overwritten(cli, conversation, tmp_path):
    before = (tmp_path / "talk" / "day.TextGrid").read_bytes()
    outcome = cli("align", tmp_path / "talk", SAMPLE / "lexicon.dict", tmp_path / "talk")
    assert outcome.status == 1 and "not overwritten" in outcome.err and "Training" not in outcome.err
    assert (tmp_path / "talk" / "day.TextGrid").read_bytes() == before


def test_utterances_in_a_textgrid_are_discovered_as_transcripts(cli, conversation, tmp_path):
    shutil.copy(SAMPLE / "lexicon.dict", tmp_path / "talk")
    outcome = cli("new", tmp_path / "project", "--from", tmp_path / "talk")
    assert "Found transcripts" in outcome.err and "cannot be used" not in outcome.err
    assert Project.open(tmp_path / "project").settings.aligns


def test_each_round_of_tuning_is_aligned_and_is_one_step_of_undo(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(Snapshot, "notes", [])  # So little speech would get no advice.
    folder = tmp_path / "project"
    cli("new", folder, "--lexicon", SAMPLE / "lexicon.dict", "--audio", SAMPLE / "audio")
    outcome = cli("tune", folder, "--rounds", 6, "--format", "json")
    rows, project = outcome.rows, Project.open(folder)
    last = max(row["round"] for row in rows)
    assert f"Round {last + 1} found nothing to change" in outcome.err
    assert [edit.label for edit in project.history.done] == [f"Tune by balanced, round {n + 1}" for n in range(last)]
    replaced = next(row for row in rows if row["removed"])
    assert first_aligned(project.corpus, replaced["word"]) == replaced["added"].split()
    assert not project.is_stale()
    for _ in range(last):
        project.undo()
    assert project.changes() == []


def test_rounds_cannot_be_a_dry_run(cli, project):
    assert cli("tune", project.folder, "--rounds", 2, "--dry-run").status == 2
