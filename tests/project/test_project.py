import shutil

import pytest

from lexituner.errors import LexiTunerError
from lexituner.project.project import Project
from tests import factories


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("format = 3\n[something.new]", "format 3, newer than this LexiTuner reads.*Upgrade"),
        ("format = 1\n[files\n", "line 2: The project file cannot be read"),
        ("", "not a LexiTuner project"),
        ("format = 1", "names no lexicon"),
        ("format = 1\nfiles = 3", "must be a section"),
        ("format = 1\nfiles.lexicon = 3", "must be text"),
        ('format = 1\nfiles.lexicon = "../words.dict"\nfiles.adio = "x"', "no setting 'adio'"),
        ('format = 1\nfiles.lexicon = "../words.dict"\nsettings.features = "x"', "project.toml: There are no features"),
        ('format = 1\nfiles.lexicon = "gone.dict"', "lexicon is not there.*lexituner set"),
        pytest.param("a = " + "[" * 10**5, "cannot be read", id="nested"),
    ],
)
def test_a_wrong_project_file_is_explained(project, text, told):
    (project.folder / "project.toml").write_text(text, "utf-8")
    with pytest.raises(LexiTunerError, match=told):
        Project.open(project.folder)


@pytest.mark.parametrize("moving", ["home", "home/project"])
def test_a_project_can_move_with_its_files_or_without(tmp_path, moving):
    factories.lexicon_project(tmp_path / "home").accept("cat", "K AA T")
    (tmp_path / "far é").mkdir()
    shutil.move(tmp_path / moving, tmp_path / "far é")
    [settings] = (tmp_path / "far é").rglob("project.toml")
    assert Project.open(settings).lexicon.spelled_out("cat") == ["K AE T", "K AA T"]


@pytest.mark.parametrize("setting", ["lexicon", "audio", "alignments", "posteriors"])
@pytest.mark.parametrize("name", ["absent", "empty"])
def test_a_wrong_input_leaves_no_half_made_project(project, tmp_path, setting, name):
    (tmp_path / "empty").mkdir()
    with pytest.raises(LexiTunerError, match=f"{name}|without alignments"):
        Project.create(tmp_path / "new", **{"lexicon": project.settings.lexicon, setting: tmp_path / name})
    assert not (tmp_path / "new").exists()


def test_a_project_is_not_made_over_another(project):
    with pytest.raises(LexiTunerError, match="already"):
        Project.create(project.folder, lexicon=project.settings.lexicon)


def test_settings_changed_by_another_program_are_taken_in(project, tmp_path):
    (tmp_path / "other.dict").write_text("tack T AE K\n", "utf-8")
    Project.open(project.folder).update_settings(lexicon=tmp_path / "other.dict")
    project.refresh()
    assert project.lexicon.words() == ["tack"]


def test_an_edit_to_a_new_project_keeps_its_loaded_models(project):
    collisions = project.collisions
    project.accept("cat", "K AA T")
    assert project.collisions is collisions


def test_typed_words_and_phones_take_the_lexicons_style(tmp_path):
    project = factories.lexicon_project(tmp_path, "CAT  K AE1 T\nCOT  K AA1 T\nTACK  T AE1 K\n")
    project.replace("cat", old="k ae t", new="k aa t")
    project.accept("tat", "T AE T")
    assert [project.lexicon.spelled_out(word) for word in ("CAT", "TAT")] == [["K AA1 T"], ["T AE1 T"]]


@pytest.mark.parametrize(
    ("word", "phones", "replace", "told"),
    [
        ("cat", "K AX T", None, "no phone 'AX'"),
        ("cat", " ", None, "no phones"),
        ("cat", "K AA T", "K AH T", "no pronunciation 'K AH T'. It has: K AE T"),
        ("dog", "K AA T", "K AH T", "no word 'dog'"),
        ("two\nlines", "K AA T", None, "cannot be a word"),
        ("two words", "K AA T", None, "cannot hold"),
    ],
)
def test_a_wrong_edit_is_refused_and_leaves_no_trace(project, word, phones, replace, told):
    with pytest.raises(LexiTunerError, match=told):
        project.accept(word, phones, replace=replace)
    assert Project.open(project.folder).history.done == []


@pytest.mark.parametrize("name", ["project.toml", "edits.jsonl"])
def test_an_export_cannot_overwrite_the_project(project, name):
    with pytest.raises(LexiTunerError, match="not overwritten"):
        project.export(project.folder / name)


def test_exporting_onto_the_lexicon_is_saving(project):
    project.accept("cat", "K AA T")
    project.export(project.settings.lexicon)
    assert project.unsaved() == []
    with pytest.raises(LexiTunerError, match="own format"):
        project.export(project.settings.lexicon, "pls")


def test_a_lexicon_alone_has_problems_and_collisions_and_says_what_it_lacks(tmp_path):
    lines = [f"word{number} K AE T\n" for number in range(60)]
    project = factories.lexicon_project(tmp_path, "".join([*lines, lines[0], "cut K Ae T\n"]))
    project.analyze()
    assert [(found.kind, found.line) for found in project.problems()] == [
        ("duplicate entry", 61),
        ("phone used once", 62),
    ]
    assert project.collisions.preview("word0", ("K", "AE", "T"))[0].homophone
    assert (project.corpus, project.evidence, project.is_stale()) == (None, None, False)
    assert "With audio and its transcripts" in project.missing()[0]
    with pytest.raises(LexiTunerError, match="needs speech"):
        project.require_evidence()


def test_stress_is_kept_where_phones_may_stand_without_it_unless_it_alone_is_removed(tmp_path):
    words = "queer\tˈk w e r\nsqueak\tˈs k w i k\nkey\tˈk i\nwreck\tˈr e k\nweek\tˈw i k\n"
    project = factories.lexicon_project(tmp_path, words)
    assert project.replace("queer", old="k w e r", new="k w i r").added == [("ˈk", "w", "i", "r")]
    assert project.replace("queer", old="k w i r", new="k w i r").added == [("k", "w", "i", "r")]


def test_a_word_whose_case_leaves_two_meanings_is_not_edited(tmp_path):
    project = factories.lexicon_project(tmp_path, "Weg v e k\nweg v E k\n")
    with pytest.raises(LexiTunerError, match="'Weg' or 'weg'"):
        project.accept("WEG", "v e")
    assert project.accept("weg", "v e").word == "weg"


def test_an_export_named_after_another_format_gets_a_warning(project, tmp_path):
    assert "Ask for pls" in project.export(tmp_path / "out.pls")[0].remedy
    assert project.export(tmp_path / "out.txt") == []
