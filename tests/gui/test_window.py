import shutil
from collections import Counter
from pathlib import Path

import soundfile
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractItemView, QApplication, QComboBox, QHeaderView, QLabel, QLineEdit

from lexituner.formats.alignments import read_alignments
from lexituner.formats.lexicons import read_lexicon
from lexituner.formats.lexicons.format import writable
from lexituner.gui.plots.figure import Figure
from lexituner.gui.theme import DARK, theme
from lexituner.project.project import Project
from tests.gui.parts import review_of


def test_no_two_commands_share_a_key_and_the_sheet_has_them_all(open_window, project, press):
    window = open_window(project)
    commands = [each for each in window.findChildren(QAction) if each.shortcuts()]
    keys = Counter(key.toString() for each in commands for key in each.shortcuts())
    assert [key for key, count in keys.items() if count > 1] == []
    press("F1")
    sheet = {each.text() for each in QApplication.activeModalWidget().findChildren(QLabel)}
    assert {each.text().replace("&", "").rstrip("…") for each in commands} <= sheet


def test_it_fits_a_small_screen_and_names_its_controls(window):
    window.tour.begin()
    assert window.minimumSizeHint().width() <= 1366
    assert window.minimumSizeHint().height() <= 700
    kinds = (QLineEdit, QComboBox, Figure, QAbstractItemView)
    controls = [each for kind in kinds for each in window.findChildren(kind) if each.isVisible()]
    assert [each for each in controls if not each.accessibleName() and not isinstance(each, QHeaderView)] == []


def themes(window):
    menu = window.menus.actions["view.theme"].menu()
    menu.aboutToShow.emit()
    return {each.text(): each for each in menu.actions()}


def test_layout_and_theme_are_remembered(open_window, project):
    window = open_window(project)
    review_of(window).docks[2].hide()
    themes(window)["Dark"].trigger()
    window.close()
    again = open_window(Project.open(project.folder))
    assert review_of(again).docks[2].isHidden()
    assert review_of(again).lexicon.table.grab().toImage().pixelColor(30, 500).name() == DARK.base
    assert themes(again)["Dark"].isChecked()
    theme().choose("system")


def test_no_sound_device_is_said_once(window, press):
    press("Tab")
    assert window.sound_notice.isVisible()
    window.sound_notice.dismiss.click()
    press("Esc", "Tab")
    assert window.player.is_playing()
    assert not window.sound_notice.isVisible()


def test_the_tour_follows_what_is_done(window, press):
    window.tour.begin()
    press("Tab", "Right")
    assert window.tour.step == 2
    window.tour.dismiss.click()
    press("K")
    assert not window.tour.isVisible()


def test_review_keys_do_nothing_on_other_pages(window, press):
    press("Ctrl+4", "K", "R")
    assert window.session.project.history.done == []


def test_an_instance_is_exported_as_sound_and_textgrid(window, go_to, press, answer_with, tmp_path):
    go_to("salmon")
    answer_with(tmp_path / "one.wav")
    press("Ctrl+Shift+E")
    corpus, _ = read_alignments(tmp_path / "one.TextGrid", audio=None)
    word = window.session.corpus.word(review_of(window).instance)
    assert "salmon" in corpus.word_labels
    assert soundfile.info(tmp_path / "one.wav").duration > word.end - word.start


def test_moved_audio_is_located(sample, open_window, answer_with, settle, qtbot, tmp_path):
    shutil.move(sample.settings.audio, tmp_path / "elsewhere")
    window = open_window(sample)
    qtbot.waitUntil(lambda: "audio cannot be found" in window.alerts.text.text())
    assert review_of(window).view.sound.picture is None
    answer_with(tmp_path / "elsewhere")
    window.alerts.act.click()
    settle()
    assert sample.moved() == {}
    assert review_of(window).view.sound.picture is not None


def test_a_conflict_with_the_file_is_shown_and_leads_to_its_word(open_window, project, qtbot, settle, click_row):
    window = open_window(project)
    project.replace("cat", old="K AE T", new="K AA T")
    path = project.settings.lexicon
    path.write_text(path.read_text("utf-8").replace("cat K AE T", "cat K EH T S"), "utf-8")
    qtbot.waitUntil(window.alerts.isVisible)
    window.alerts.act.click()
    settle()
    assert window.navigator.page("problems").table.rows[0].kind == "conflict"
    click_row(window.navigator.page("problems").table, 0, twice=True)
    assert (window.page, review_of(window).word) == (review_of(window), "cat")


def test_history_lists_steps_and_the_net_difference(open_window, project, press):
    window = open_window(project)
    project.replace("cat", old="K AE T", new="K AA T")
    project.accept("red", "R IY D")
    press("Ctrl+4", "Ctrl+Z")
    steps, diff = window.navigator.page("history").steps, window.navigator.page("history").diff
    assert [step.undone for step in steps.rows] == [True, False]
    assert steps.rows[0].marked.shown == f"Undone: {steps.rows[0].edit.label}"
    assert [[column.value(row) for column in diff.columns[:3]] for row in diff.rows] == [["cat", "K AE T", "K AA T"]]


def test_the_lexicon_is_exported_in_every_format(open_window, project, press):
    open_window(project)
    for name in writable():
        press("Ctrl+E")
        dialog = QApplication.activeModalWidget()
        dialog.format.setCurrentIndex(dialog.format.findData(name))
        path = Path(dialog.path.text())
        press("Return")
        assert read_lexicon(path, format=name).lexicon.spelled_out("read") == ["R EH D", "R IY D"]
        if QApplication.activeModalWidget():
            press("Esc")
