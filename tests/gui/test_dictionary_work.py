"""Keeping a dictionary and its corpus in the window, by keys and mouse."""

import shutil

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lexituner.gui.page import Place
from lexituner.project.project import Project
from tests.dictionaries import dictionary_project
from tests.gui.parts import review_of
from tests.spoken import by_everyone, spoken_project


@pytest.fixture
def dictionary(open_window, tmp_path):
    return open_window(dictionary_project(tmp_path, "toolbox"))


@pytest.fixture
def slipped(open_window, tmp_path):
    return open_window(spoken_project(tmp_path, [("ann", "cot", "D AA G Z"), *by_everyone("dogs", "D AA G Z")]))


def test_a_homograph_is_found_by_its_gloss_and_given_a_new_phone(dictionary, press, write):
    path = dictionary.session.project.settings.lexicon
    before = path.read_text("utf-8")
    press("Ctrl+F")
    write("tilt")
    press("Return", "E", "Ctrl+A")
    assert review_of(dictionary).focus.sense.gloss == "to tilt"
    write("b ɛ ŋ k")
    press("Return")
    assert "no phone “ɛ”" in QApplication.activeModalWidget().text()
    press("Alt+A", "R", "Ctrl+S")
    assert path.read_text("utf-8") == before.replace("baŋk\n\\ps v", "bɛŋk\n\\ps v")


def test_each_homograph_has_its_own_tick_and_note(dictionary, go_to, press, write):
    go_to("bank")
    press("K", "V", "M")
    write("ask")
    press("Return")
    project = dictionary.session.project
    assert [project.review("bank", sense=name) for name in "nv"] == [("kept", ""), ("open", "ask")]


def test_a_headword_is_respelt_and_a_homograph_added(dictionary, go_to, press, write):
    go_to("mashi")
    press("F2")
    write("maxi")
    press("Return", "Shift+H")
    write("friend")
    press("Return")
    assert [each.sense.gloss for each in dictionary.session.project.homographs("maxi")] == ["fire", "friend"]
    assert review_of(dictionary).focus.sense.gloss == "friend"


def test_phones_are_renamed_and_split_on_their_page(dictionary, press, write):
    press("Ctrl+Shift+I")
    dictionary.page.table.select(lambda phone: phone.name == "ʃ")
    press("R")
    write("ɕ")
    press("Return")
    dictionary.page.table.select(lambda phone: phone.name == "a")
    press("D")
    write("ɑ")
    press("Alt+B")
    write("ŋ")
    press("Return", "Return", "Alt+A")
    assert [dictionary.session.lexicon.spelled_out(word) for word in ("bank", "shamu")] == [["b ɑ ŋ k"], ["ɕ a m u"]]


def test_one_key_takes_a_proposal_of_the_proofreading_list(slipped, press):
    press("Ctrl+Shift+T")
    slip = slipped.page.table.current()
    assert (slip.word, slip.proposal) == ("cot", "dogs") and "cot" in slipped.page.text.field.text()
    press("A")
    assert (
        slipped.session.project.transcript("r000")[0].text.split()[2] == "dogs" and slip not in slipped.page.table.rows
    )
    press("Ctrl+Z")
    assert slip in slipped.page.table.rows


def test_a_transcript_is_typed_over_and_its_tiers_follow(slipped, press, write, settle):
    page = slipped.navigator.open("recordings", Place(instance=2))
    settle()
    press("E", "Backspace", "Backspace", "Backspace")
    write("dogs")
    press("Return")
    assert page.view.words.tier.labels[2] == "dogs" and page.text.state.text() == "corrected"
    press("E", "X", "Esc")
    assert page.text.field.text().split()[2] == "dogs" and len(slipped.session.state.edits.done) == 1


def test_a_boundary_is_dragged_nudged_and_unpinned(slipped, press, settle):
    page = slipped.navigator.open("recordings", Place(instance=7))
    settle()
    view, time = page.view, page.view.words.tier.starts[2]
    start = view.point_of(view.words.plot, time, 0.5)
    QTest.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=start)
    QTest.mouseMove(view.viewport(), start + QPoint(10, 0))
    QTest.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=start + QPoint(10, 0))
    settle()
    (dragged,) = view.boundaries.pinned_times
    assert time + 0.01 < dragged == view.words.tier.starts[2] == view.words.tier.ends[1]
    press(",", ",")
    view.finish()
    settle()
    assert (
        view.boundaries.pinned_times == [pytest.approx(dragged - 0.01)] and len(slipped.session.state.edits.done) == 2
    )
    press("Del")
    assert view.boundaries.pinned_times == [] and view.words.tier.starts[2] == time


def test_the_banner_offers_to_merge_a_conflicted_copy(project, open_window, tmp_path, qtbot, settle):
    theirs = Project.open(shutil.copytree(project.folder, tmp_path / "theirs"))
    theirs.accept("cot", "K AH T S")
    shutil.copy(theirs.folder / "edits.jsonl", project.folder / "edits (conflicted copy).jsonl")
    window = open_window(project)
    qtbot.waitUntil(lambda: window.alerts.act.text() == "Merge it")
    window.alerts.act.click()
    settle()
    assert len(project.changes()) == 1 and not window.alerts.isVisible()
