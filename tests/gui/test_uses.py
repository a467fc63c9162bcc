"""The three jobs that follow a review, by keys and mouse."""

import shutil

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lexituner.gui.page import Place
from lexituner.phonetics.clips import chosen_clips
from tests.gui.parts import review_of


def test_a_vowels_outlier_is_played_and_opened(window, press, heard):
    press("Ctrl+Shift+A", "V")
    page = window.page
    press("Down", "Return", "Tab")
    instance = page.instance
    assert page.view == "Vowels" and len(heard) == 1
    assert any(
        phone.label.startswith(page.groups.current().name) for phone in window.session.corpus.phones_of(instance)
    )
    press("Return")
    assert window.page is review_of(window) and window.page.instance == instance


def test_a_click_on_a_dot_plays_its_word(window, press, settle, heard):
    press("Ctrl+Shift+A", "V")
    plot = window.page.vowels
    place = int(plot.points.distances.argmin())
    point = plot.mapFromScene(plot.dots.plot.getViewBox().mapViewToScene(QPointF(*plot.points.xy[place])))
    QTest.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=point)
    settle()
    assert len(heard) == 1 and window.page.dots.current() is not None


def test_a_pair_is_found_played_and_opened(window, press, write, qtbot, heard):
    press("Ctrl+Shift+G")
    write("IY EH")
    page = window.page
    qtbot.waitUntil(lambda: bool(page.table.rows), timeout=20000)
    press("Return", "Tab")
    second = page.table.current().second.word
    press("2")
    assert heard and review_of(window).focus.word == second


def test_one_key_chooses_the_clip(window, go_to, press, heard):
    go_to("salmon")
    instance = review_of(window).instance
    press("T", "Shift+T")
    assert chosen_clips(window.session.snapshot, "salmon") == [instance] and len(heard) == 1


def test_a_dictionary_is_exported_without_a_speaker(window, go_to, press, tmp_path):
    go_to("salmon")
    press("K", "Ctrl+Shift+D")
    dialog = QApplication.activeModalWidget()
    dialog.folder.setText(str(tmp_path / "site"))
    dialog.speakers.item(0).setCheckState(Qt.CheckState.Unchecked)
    press("Alt+C", "Return")
    assert "index.html" in QApplication.activeModalWidget().text()
    press("Return")
    table = (tmp_path / "site/clips.csv").read_text("utf-8")
    assert "salmon" in table and "cori" not in table


def test_other_alignments_are_listed_by_their_worst_places(window, settle, tmp_path):
    project = window.session.project
    shutil.copytree(project.settings.alignments, tmp_path / "other")
    grid = min((tmp_path / "other").rglob("*.TextGrid"))
    time = project.aligned().phones_of(0)[0].end
    grid.write_text(grid.read_text("utf-8").replace(f"= {time:g}\n", f"= {time + 0.005:g}\n"), "utf-8")
    page = window.navigator.open("recordings", Place())
    page.compare(tmp_path / "other")
    settle()
    assert round(page.differences.places.current().apart_ms) == 5
