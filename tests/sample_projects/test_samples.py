import subprocess
import sys
from pathlib import Path

import pytest

from lexituner.bundled import bundled
from lexituner.formats.alignments import read_alignments
from lexituner.formats.files import files_under, write_atomically
from lexituner.review.patterns import patterns
from sample_projects.recipes.cases import cases
from tests import factories

SPANISH = bundled("sample_projects") / "spanish"


@pytest.mark.parametrize("name", ["english", "spanish"])
def test_a_sample_is_small_analysed_and_called_synthetic_with_its_cases_at_the_top(tmp_path, name):
    with factories.sample_project(tmp_path, name) as project:
        assert sum(path.stat().st_size for path in files_under(bundled("sample_projects") / name)) < 15e6
        assert "synthetic" in project.settings.title and not project.is_stale()
        listed = {word for word, case in cases(name).items() if case.listed}
        top = {suspect.word for suspect in project.evidence.suspects()[: len(listed)]}
        assert len(top & listed) >= 0.8 * len(listed)


def test_the_demo_needs_no_warning_and_shows_a_name_a_pattern_and_a_collision(sample):
    scores = {suspect.word: suspect.score for suspect in sample.evidence.suspects(min_instances=1)}
    assert sample.evidence.notes == [] and scores["phoebe"] > 0.9
    assert max(scores[word] for word in ("she", "beach", "soil", "baked")) < 0.5
    assert (("G",), ()) in [(each.rule.old, each.rule.new) for each in patterns(sample.snapshot)]
    assert sample.collisions.preview("steak", "S T EY K")[0].word == "stake"


def test_the_recipes_can_be_run():
    made = subprocess.run(
        [sys.executable, "-m", "sample_projects.make", "--help"],
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[2],
        check=False,
    )
    assert made.returncode == 0, made.stderr


@pytest.fixture(scope="module")
def analysed(tmp_path_factory):
    """The Spanish speech, analysed from nothing but its lexicon, audio and TextGrids."""
    from lexituner.progress import Progress
    from lexituner.project.project import Project

    files = {"lexicon": SPANISH / "lexicon.dict", "audio": SPANISH / "audio", "alignments": SPANISH / "alignments"}
    with Project.create(tmp_path_factory.mktemp("spanish") / "project", **files) as project:
        project.analyze(Progress())
        return project.folder


def test_the_whole_loop_in_ipa(cli, analysed, tmp_path):
    suspects = cli("suspects", analysed, "--limit", 10, "--format", "json").rows
    assert len({row["word"] for row in suspects} & set(cases("spanish"))) >= 8
    assert cli("propose", analysed, "Queso", "--format", "json").rows[0]["pronunciation"] == "k e s o"
    assert cli("collide", analysed, "perro", "p e ɾ o", "--format", "json").rows[0]["word"] == "pero"
    assert cli("accept", analysed, "queso", "k e s o", "--replace", "k w e s o").status == 0
    cli("export", analysed, tmp_path / "out.dict")
    cli("export-alignments", analysed, tmp_path / "grids")
    assert cli("undo", analysed).status == 0
    repaired = (SPANISH / "lexicon.dict").read_bytes().replace(b"queso\tk w e s o", b"queso\tk e s o")
    assert (tmp_path / "out.dict").read_bytes() == repaired
    corpus, _ = read_alignments(tmp_path / "grids")
    said = [instance for instance in range(len(corpus.words)) if corpus.word(instance).label == "queso"]
    assert {tuple(phone.label for phone in corpus.phones_of(instance)) for instance in said} == {("k", "e", "s", "o")}


def test_the_same_speech_as_kaldi_leaves_it_gives_the_same_suspects(cli, analysed, tmp_path):
    corpus, _ = read_alignments(SPANISH / "alignments", audio=SPANISH / "audio")
    files = {"wav.scp": "", "utt2spk": "", "words.ctm": "", "phones.ctm": ""}
    for row, recording in enumerate(corpus.recordings):
        files["wav.scp"] += f"{recording.name} {recording.audio}\n"
        files["utt2spk"] += f"{recording.name} {recording.speaker}\n"
        for kind in ("words", "phones"):
            for start, end, label in getattr(corpus.alignment(row), kind):
                files[f"{kind}.ctm"] += f"{recording.name} 1 {start:.3f} {end - start:.3f} {label}\n"
    for name, content in files.items():
        write_atomically(tmp_path / "data" / name, content.encode())
    cli("convert", SPANISH / "lexicon.dict", tmp_path / "lexiconp.txt", "--to", "kaldi-prob")
    cli("export-posteriors", analysed, tmp_path / "exp" / "post.ark")
    inputs = ["--lexicon", tmp_path / "lexiconp.txt", "--alignments", tmp_path / "data"]
    assert cli("new", tmp_path / "project", *inputs, "--posteriors", tmp_path / "exp" / "post.ark").status == 0
    assert cli("analyze", tmp_path / "project").status == 0
    suspects = cli("suspects", tmp_path / "project", "--limit", 10, "--format", "json").rows
    assert len({row["word"] for row in suspects} & set(cases("spanish"))) >= 8


def test_a_copy_that_fails_does_not_stand_in_the_way_of_the_next(cli, tmp_path, monkeypatch):
    def full(source, target):
        target.write_bytes(b"")
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("shutil.copyfile", full)
        assert "disk is full" in cli("demo", "--copy-to", tmp_path / "copy").err
    assert cli("demo", "--copy-to", tmp_path / "copy").status == 0
