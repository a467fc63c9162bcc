"""Projects that start without a lexicon. The speech is only read, so these need no analysis."""

import numpy as np
import pytest

from lexituner.errors import LexiTunerError
from lexituner.formats.audio import write_wav
from lexituner.formats.transcripts import read_transcripts
from lexituner.project.discovery import discover
from lexituner.project.project import Project

TABLE = "Grapheme\tIPA\na\ta\ni\ti\nm\tm\ns\ts\nsh\tʃ\nt\tt\n'\tʔ\n"


@pytest.fixture
def field(tmp_path, monkeypatch):
    monkeypatch.setattr("lexituner.analysis.results.analyse", lambda *_: None)
    (audio := tmp_path / "field" / "audio").mkdir(parents=True)
    (tmp_path / "field" / "spelling.tsv").write_text(TABLE, "utf-8")
    for number in range(10):
        name = f"{'ab'[number % 2]}_day1_{number}"
        write_wav(audio / f"{name}.wav", np.zeros(8000), 16000)
        (audio / f"{name}.mb").write_text(["Shama, 'ata shimi.", "tasha mima zima"][number % 2], "utf-8")
        (audio / f"{name}.fr").write_text("Bonjour", "utf-8")
    return tmp_path / "field"


@pytest.fixture
def project(field, tmp_path):
    found = discover(field)
    return Project.create(tmp_path / "project", **found.settings, **found.proposed)


def said(project):
    return {entry.word: " ".join(entry.phones) for entry in project.lexicon}


def test_a_folder_as_it_is_gives_a_lexicon_and_names_what_no_row_covers(project):
    assert said(project) == {
        "'ata": "ʔ a t a",
        "mima": "m i m a",
        "shama": "ʃ a m a",
        "shimi": "ʃ i m i",
        "tasha": "t a ʃ a",
    }
    assert project.sounding_problems()[0].remedy == "Add rows for: z."
    transcripts, problems = read_transcripts(project.settings.audio, layout=project.settings.layout)
    assert ({each.recording.speaker for each in transcripts}, problems) == ({"a", "b"}, [])
    assert project.settings.translation_suffix == ".fr"


def test_a_changed_row_changes_only_what_nobody_has_touched(project, field, cli):
    project.replace("shama", old="ʃ a m a", new="ʃ a m i")
    project.set_status("shimi", "kept")
    (field / "spelling.tsv").write_text(TABLE.replace("ʃ", "ɕ") + "z\tz\n", "utf-8")
    assert project.is_stale()
    project.analyze()
    now = said(Project.open(project.folder))
    assert [now[word] for word in ("shama", "shimi", "tasha", "zima")] == ["ʃ a m i", "ʃ i m i", "t a ɕ a", "z i m a"]
    assert project.sounding_problems() == project.warnings() == []
    assert "spelling.tsv" in cli("entries", project.folder, "tasha").out
    assert "spelling.tsv" not in cli("entries", project.folder, "shama").out
    assert project.undo().label == "Mark shimi as kept"


def test_new_words_get_entries_and_a_deleted_one_stays_away(project, field):
    project.delete("mima", "m i m a")
    project.save()
    (field / "audio" / "a_day1_0.mb").write_text("Tita mima", "utf-8")
    project.analyze()
    assert said(project)["tita"] == "t i t a" and "mima" not in project.lexicon


def test_beside_a_lexicon_it_fills_the_gaps_in_one_edit_and_leaves_the_file(field, tmp_path):
    (lexicon := tmp_path / "own.dict").write_text(content := "shama SH AA M AA\nsita S IY T AA\n", "utf-8")
    files = {"lexicon": lexicon, "audio": field / "audio", "spelling": field / "spelling.tsv"}
    project = Project.create(tmp_path / "project", transcript_suffix="mb", **files)
    project.analyze()
    assert (said(project)["shimi"], project.review("shimi").status) == ("SH IY M IY", "open")
    assert project.sounded.phones["shama"] == ("SH", "AA", "M", "AA")
    assert lexicon.read_text("utf-8") == content and project.undo().author == "g2p"
    project.analyze()
    assert "shimi" not in project.lexicon


def test_a_dictionary_without_pronunciations_is_learnt_from_as_sounded_out(field, tmp_path):
    (lexicon := tmp_path / "own.sfm").write_text("\\_sh v3.0  400  MDF 4.0\n\n\\lx tishi\n\\ge dog\n", "utf-8")
    files = {"lexicon": lexicon, "audio": field / "audio", "spelling": field / "spelling.tsv"}
    project = Project.create(tmp_path / "project", transcript_suffix=".mb", **files)
    project.analyze()
    learnt = project.edits.learnt
    assert [(each.sense.gloss, each.phones) for each in learnt.lexicon.entries("tishi")] == [("dog", tuple("tiʃi"))]
    project.set_status("tishi", "kept")
    assert project.edits.learnt is learnt


def test_clips_that_are_named_after_their_words(field, tmp_path):
    (clips := tmp_path / "clips").mkdir()
    for name in ("shama", "shama_2", "012 tata mimi", "mima (3)"):
        write_wav(clips / f"{name}.wav", np.zeros(8000), 16000)
    assert discover(clips).proposed == {"word_pattern": "name", "g2p": "letters"}
    project = Project.create(tmp_path / "project", audio=clips, word_pattern="name", spelling="letters")
    assert said(project) == {"mima": "m i m a", "mimi": "m i m i", "shama": "s h a m a", "tata": "t a t a"}


@pytest.mark.parametrize(
    ("settings", "told"),
    [
        ({"transcript_suffix": ".mb"}, "--spelling letters"),
        ({"spelling": "letters"}, "--transcript-suffix .mb"),
        ({"spelling": "letters", "transcript_suffix": ".mb", "speaker_pattern": "("}, "not a regular expression"),
        ({"g2p": "magic", "transcript_suffix": ".mb"}, "Choose from"),
        ({"spelling": "letters", "transcript_suffix": ".mb", "language": "Swahili"}, "such as en"),
        ({"spelling": "letters", "transcript_suffix": ".mb", "aligner": "gone.aligner"}, "--aligner"),
    ],
)
def test_a_mistake_is_explained_and_leaves_nothing(field, tmp_path, settings, told):
    with pytest.raises(LexiTunerError, match=told):
        Project.create(tmp_path / "project", audio=field / "audio", **settings)
    assert not (tmp_path / "project").exists()


def test_words_shows_how_a_text_is_read(project, cli, tmp_path):
    (table := tmp_path / "more.tsv").write_text("2\tshama mima\n", "utf-8")
    printed = cli(
        "words", project.folder, "--text", "Tasha, 2 ☃ 3", "--expansions", table, "--language", "sw", "--format", "tsv"
    )
    rows = [line.split("\t")[:3] for line in printed.out.splitlines()]
    assert rows[:4] == [
        ["text", "word", "kind"],
        ["Tasha", "tasha", "known"],
        ["2", "shama", "known"],
        ["2", "mima", "known"],
    ]
    assert rows[4:] == [["☃", "☃", "unreadable"], ["3", "tatu", "missing"]]
