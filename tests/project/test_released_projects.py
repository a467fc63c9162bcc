"""Projects as the release fcd3787 saved them. `printed.json` has what its own commands printed for the second one."""

import json
import shutil
from pathlib import Path

import pytest

import lexituner
from lexituner.project.project import Project


@pytest.fixture
def saved(tmp_path):
    return shutil.copytree(Path(__file__).with_name("format_1_analysed"), tmp_path / "old")


def test_a_project_saved_in_format_1_still_opens_and_opening_writes_nothing(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format_1"), tmp_path / "old")
    files = {path: path.read_bytes() for path in folder.iterdir()}
    project = Project.open(folder / "project.toml")
    assert {path: path.read_bytes() for path in folder.iterdir()} == files
    assert project.settings.title == "Saved in format 1"
    assert [entry.probability for entry in project.lexicon.entries("caza")] == [1.0, 0.5]
    assert project.lexicon.spelled_out("fe") == ["f a"]
    assert project.review("café") == ("postponed", "¿con tilde?")
    assert project.redo().label == "Delete casa: k a s a"
    assert project.warnings() == []


def test_edits_statuses_notes_and_the_undone_step_are_all_there(saved, cli):
    printed = json.loads((saved / "printed.json").read_text("utf-8"))
    for command in ("history", "changes", "search t"):
        name, *more = command.split()
        rows = cli(name, saved, *more, "--format", "json").rows
        assert [{column: row[column] for column in printed[command][0]} for row in rows] == printed[command]
    listed = cli("suspects", saved, "--format", "json").rows
    assert listed[0]["word"] == printed["suspects"][0][0]
    assert sorted([row["word"], row["pronunciation"], row["instances"]] for row in listed) == sorted(
        printed["suspects"]
    )
    project = Project.open(saved)
    assert (project.review("cot"), project.review("sit")) == (("postponed", "Ask Zoë: <cot> or “cat”?"), ("kept", ""))
    assert project.redo().label == "Delete top: T AA P"
    while project.undo():
        pass
    assert project.changes() == [] and project.lexicon.spelled_out("dogs") == ["D AA G Z"]


def test_a_script_gets_its_evidence_without_asking_for_an_analysis_and_the_old_cache_goes(saved):
    with lexituner.Project.open(saved) as project:
        assert project.evidence.suspects()[0].word == "cot"
    assert not list((saved / "cache").glob("findings.*[0-9a-f]")) and not (saved / "cache/findings.json").exists()
