"""LIFT, Toolbox, CLDF and sheets with glosses: what is read, and how little an edit changes."""

import difflib
import json
import re
import shutil

import pytest

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import read_lexicon
from lexituner.project.project import Project
from tests.dictionaries import DICTIONARIES, dictionary_project


def meanings(lexicon):
    return sorted((e.word, e.sense.gloss, e.sense.part_of_speech, " ".join(e.phones)) for e in lexicon.every_entry())


def texts(folder):
    return {
        path.name: path.read_bytes().decode() for path in folder.iterdir() if path.is_file() and ".bak" not in path.name
    }


def changed_lines(before, after):
    lines = (line for name in before for line in difflib.ndiff(*(each[name].splitlines() for each in (before, after))))
    return [line for line in lines if line[0] in "+-"]


READ = [
    ("bank", "edge of a river", "n", "b a ŋ k"),
    ("bank", "to tilt", "v", "b a ŋ k"),
    ("mashi", "fire", "n", "m a ʃ i"),
    ("nika", "fish", "n", ""),
    ("shamu", "water", "n", "ʃ a m u"),
]


@pytest.fixture(params=DICTIONARIES)
def project(request, tmp_path):
    return dictionary_project(tmp_path, request.param)


def saved(project):
    assert [each for each in project.save_lexicon() if each.kind != "conversion"] == []
    reopened = Project.open(project.folder)
    assert (reopened.unsaved(), reopened.warnings()) == ([], [])
    assert meanings(reopened.lexicon) == meanings(read_lexicon(project.settings.lexicon).lexicon)
    return meanings(reopened.lexicon)


def test_senses_and_entries_without_phones_are_read(project):
    assert meanings(project.lexicon) == READ
    assert "nika" not in project.lexicon and project.spelling_of("NIKA") == "nika"
    assert [entry.word for entry in project.search.find("river", "gloss")] == ["bank"]


def test_mending_one_homograph_changes_only_its_value(project, tmp_path):
    before = texts(tmp_path)
    project.replace("bank", old="b a ŋ k", new="b ɛ ŋ k", sense="to tilt", new_phones=True)
    assert saved(project)[:2] == [READ[0], ("bank", "to tilt", "v", "b ɛ ŋ k")]
    lines = [line for line in changed_lines(before, texts(tmp_path)) if "dateModified" not in line]
    assert len(lines) == 2 and lines[0][1:].replace("a", "ɛ") == lines[1][1:].replace("a", "ɛ")
    assert [project.review("bank", sense=name).status for name in ("n", "v")] == ["open", "accepted"]
    project.undo()
    saved(project)
    assert [line for line in changed_lines(before, texts(tmp_path)) if "dateModified" not in line] == []


def test_a_variant_of_the_verb_is_saved_with_the_verbs_gloss(project):
    project.accept("bank", "b a ŋ", sense="v")
    project.accept("nika", "ŋ i k a")
    assert set(saved(project)) - set(READ) == {("bank", "to tilt", "v", "b a ŋ"), ("nika", "fish", "n", "ŋ i k a")}


def test_an_entry_outlives_its_last_pronunciation(project):
    project.delete("mashi", "m a ʃ i")
    assert ("mashi", "fire", "n", "") in saved(project)


def test_a_respelt_homograph_keeps_all_else_and_its_review_also_when_that_is_undone(project, tmp_path):
    before = texts(tmp_path)
    project.set_note("bank", "ask", sense="n")
    project.respell("bank", "baŋk", sense="n")
    project.accept("baŋk", "b u ŋ k", replace="b a ŋ k")
    assert saved(project)[:2] == [READ[1], ("baŋk", "edge of a river", "n", "b u ŋ k")]
    assert "".join(texts(tmp_path).values()).count("from Rosa") == 1
    assert (project.review("baŋk").note, project.review("bank").note) == ("ask", "")
    project.undo()
    project.undo()
    assert saved(project) == READ and project.review("bank", sense="n").note == "ask"
    assert [line for line in changed_lines(before, texts(tmp_path)) if "dateModified" not in line] == []


def test_a_homograph_is_added_or_split_off_and_goes_again_on_undo(project, tmp_path):
    before = texts(tmp_path)
    project.accept("mashi", "m a ʃ u")
    project.add_homograph("mashi", "R&D <friend>", "n", phones="m a ʃ u", split=True)
    project.add_homograph("kumi", "ten")
    assert set(saved(project)) - set(READ) == {("mashi", "R&D <friend>", "n", "m a ʃ u"), ("kumi", "ten", "", "")}
    while project.undo():
        pass
    assert saved(project) == READ
    assert [line for line in changed_lines(before, texts(tmp_path)) if "dateModified" not in line] == []


def test_an_edit_stays_with_its_homograph_when_the_gloss_is_changed_in_the_file(project, tmp_path):
    project.replace("bank", old="b a ŋ k", new="b u ŋ k", sense="v")
    for name, text in texts(tmp_path).items():
        (tmp_path / name).write_bytes(text.replace("to tilt", "to lean").encode())
    project.refresh()
    assert saved(project)[:2] == [READ[0], ("bank", "to lean", "v", "b u ŋ k")]


def test_a_sense_that_is_not_there_or_not_clear_is_refused(project):
    with pytest.raises(LexiTunerError, match=r"no sense 'money'.*edge of a river"):
        project.accept("bank", "b u ŋ k", sense="money")


@pytest.mark.parametrize("to", ["lift", "toolbox", "cldf", "csv", "xlsx"])
def test_senses_survive_converting(project, tmp_path, to):
    project.export(tmp_path / "out" / "forms.x", to)
    assert meanings(read_lexicon(tmp_path / "out" / "forms.x").lexicon) == READ


def test_a_format_without_senses_says_what_it_leaves_out(project, tmp_path):
    lost = project.export(tmp_path / "out.txt", "kaldi")
    assert any("glosses" in each.cause for each in lost)
    assert (tmp_path / "out.txt").read_text("utf-8").split("\n").count("bank b a ŋ k") == 1


def test_a_changed_lift_entry_keeps_its_guid_and_gets_a_new_date(tmp_path):
    project = dictionary_project(tmp_path, "lift")
    project.accept("mashi", "m u ʃ i")
    project.save_lexicon()
    dates = dict(re.findall(r'guid="(\w+)" dateModified="(\d+)', project.settings.lexicon.read_text("utf-8")))
    assert int(dates.pop("g3")) > 2024 and set(dates.values()) == {"2020"}


def test_a_phone_that_the_file_would_read_as_two_is_refused(tmp_path):
    project = dictionary_project(tmp_path, "toolbox")
    with pytest.raises(LexiTunerError, match="tie bar"):
        project.accept("mashi", "m a ts i", new_phones=True)
    project.accept("mashi", "m a t͡s i", new_phones=True)
    assert ("mashi", "fire", "n", "m a t͡s i") in saved(project)


def test_toolbox_has_subentries_long_values_and_sounds_of_examples(tmp_path):
    text = "\\lx kili\r\n\\ph ˈkili, kiˈli\r\n\\ge a large\r\nstone\r\n\\sf k.wav\r\n\\xv Kili!\r\n\\sf x.wav\r\n"
    (path := tmp_path / "a.db").write_bytes(f"{text}\\se kili ʃamu\r\n\\ph\r\n\\ge ice\r\n".encode())
    project = Project.create(tmp_path / "project", lexicon=path)
    assert project.lexicon.recorded() == [("k.wav", "kili")]
    project.replace("kili", old="k i ˈl i", new="k i ˈl i k")
    project.accept("kili ʃamu", "ˈk i l i")
    project.save_lexicon()
    assert (
        path.read_bytes().decode() == text.replace("kiˈli", "kiˈlik") + "\\se kili ʃamu\r\n\\ph ˈkili\r\n\\ge ice\r\n"
    )


def test_a_variant_in_festival_keeps_its_part_of_speech(tmp_path):
    (path := tmp_path / "a.scm").write_text('("lives" n (((l ay v z) 1)))\n("lives" v (((l ih v z) 1)))\n', "utf-8")
    project = Project.create(tmp_path / "project", lexicon=path)
    project.accept("lives", "l ih1 v", sense="v")
    project.save_lexicon()
    assert path.read_text("utf-8").endswith('("lives" v (((l ih v) 1)))\n')


@pytest.mark.parametrize("name", ["flex.lift", "toolbox.db", "cldf-forms.csv"])
def test_small_files_are_read_as_their_tools_mean_them(shared, name):
    expected = json.loads((shared / "cases/more/expected.json").read_text("utf-8"))[name]["entries"]
    assert [" ".join([e.word, *e.phones]) for e in read_lexicon(shared / "cases/more" / name).lexicon] == expected


@pytest.mark.parametrize("name", ["medialengua.sfm", "medialengua-cldf", "medialengua-cldf/entries.csv"])
def test_one_line_of_a_real_dictionary_changes(shared, tmp_path, name):
    shutil.copytree(shared / "formats/dictionaries", tmp_path / "files", copy_function=shutil.copyfile)
    project = Project.create(tmp_path / "project", lexicon=tmp_path / "files" / name)
    first, second = project.homographs("alas")
    assert len(list(project.lexicon.every_entry())) == 3216 and first.sense.gloss != second.sense.gloss
    path = tmp_path / "files" / (name if "." in name else f"{name}/entries.csv")
    before = path.read_bytes().splitlines()
    project.replace(
        "alas", old=second.pronunciations[0], new=[*second.pronunciations[0], "ʔ"], sense="2", new_phones=True
    )
    project.save_lexicon()
    assert sum(a != b for a, b in zip(before, path.read_bytes().splitlines(), strict=True)) == 1
