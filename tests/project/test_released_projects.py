"""Projects as the releases saved them. `printed.json` has what fcd3787 printed for `format_1_analysed`."""

import json
import shutil
from itertools import product
from pathlib import Path

import pytest

import lexituner
from lexituner.lexicon.edits import remove_variant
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


@pytest.fixture
def merged(tmp_path):
    """Two copies as be719b3 saved them. It knew no senses, and `ours` has merged `theirs` once."""
    return shutil.copytree(Path(__file__).with_name("format_1_merged"), tmp_path / "old")


def by_sense(project, word):
    return [(each.sense.part_of_speech, *map(" ".join, each.pronunciations)) for each in project.homographs(word)]


def test_edits_of_format_1_find_their_senses_and_can_be_undone_and_redone(merged):
    project = Project.open(merged / "ours")
    assert by_sense(project, "lead") == [("n", "l e d"), ("v", "l i i d")] and project.warnings() == []
    assert [project.review("bank", sense=name) for name in "nv"] == [("kept", "both?")] * 2
    project.redo()
    assert by_sense(project, "shamu") == [("n", "ʃ a m u", "ʃ a m")]
    project.save_lexicon()
    assert "lead,l i i d,v,to guide" in project.settings.lexicon.read_text("utf-8")
    while project.undo():
        pass
    project.save_lexicon()
    assert project.settings.lexicon.read_bytes() == (merged / "theirs/words.csv").read_bytes()


def test_the_first_edit_raises_the_format_and_rewrites_no_line(merged):
    folder = merged / "ours"
    settings, journal = ((folder / name).read_bytes() for name in ("project.toml", "edits.jsonl"))
    Project.open(folder).set_status("bank", "open", sense="v")
    assert (folder / "project.toml").read_bytes() == settings.replace(b"format = 1", b"format = 2")
    assert (folder / "edits.jsonl").read_bytes().startswith(journal)


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_a_merge_of_format_1_is_remembered(merged, line_end):
    journal = merged / "theirs/edits.jsonl"
    journal.write_bytes(journal.read_bytes().replace(b"\n", line_end))
    project = Project.open(merged / "ours")
    plan = project.merge(merged / "theirs")
    assert (plan.taken, plan.disputes) == (["shamu"], [])
    assert by_sense(project, "mashi") + by_sense(project, "shamu") == [("n", "m e ʃ i"), ("n", "ʃ a m u", "ʃ e m u")]


def test_a_project_saved_in_format_2_opens_with_every_kind_of_edit(tmp_path):
    project = Project.open(shutil.copytree(Path(__file__).with_name("format_2"), tmp_path / "saved"))
    project.analyze()
    assert by_sense(project, "cat") == [("n", "K AE T"), ("n", "K AE TH")] and "nodd" in project.lexicon
    assert (project.review("cat", sense="a crane").note, project.evidence.instance(2).sense.gloss) == ("ask", "a crane")
    assert project.transcript("r001")[0].text.split()[2] == "dogs"
    assert project.evidence.alignment(0).words[0].start == 0.13 and project.edits.authors["top"] == "tune"
    assert project.redo().label.startswith("Rename the phone Z to ZZ") and project.warnings() == []


@pytest.mark.parametrize(
    "lines",
    [
        ["long\t" + " ".join("ka" * 200)],
        [f"{''.join(word)}\tk a {chr(0x4E00 + n)}" for n, word in enumerate(product("abdefgiklmnopt", repeat=3))],
    ],
    ids=["a long entry", "many phones"],
)
def test_a_lexicon_past_todays_limits_opens_whole_and_is_analysed_once_it_is_mended(tmp_path, lines):
    folder = shutil.copytree(Path(__file__).with_name("format_1"), tmp_path / "old")
    with (folder / "words.dict").open("a", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in lines)
    project, rows = Project.open(folder), [line.split("\t") for line in lines[-300:]]
    assert project.lexicon.spelled_out("fe") == ["f a"] and project.lexicon.spelled_out(rows[0][0]) == [rows[0][1]]
    assert [each.kind for each in project.warnings()] == ["past a limit"]
    project.accept("fe", "f e")
    for ask in (project.analyze, lambda: project.collisions.preview("fe", "f a")):
        with pytest.raises(lexituner.LexiTunerError, match="the limit is"):
            ask()
    project.apply([remove_variant(project.lexicon, word, tuple(phones.split())) for word, phones in rows], "Mend")
    project.save()
    project.analyze()
    assert not project.is_stale() and not project.warnings()
