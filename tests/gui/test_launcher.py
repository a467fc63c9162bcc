import shutil
import threading

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from lexituner.gui.launcher import Launcher
from lexituner.gui.start_page import StartPage
from lexituner.project.project import Project
from lexituner.project.samples import samples
from tests.gui.parts import review_of
from tests.transcribed import first_aligned, transcribed_material


@pytest.fixture
def launcher(desk):
    return Launcher()


def drop(widget, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(widget, QDragEnterEvent(QPointF(9, 9), *how))
    QApplication.sendEvent(widget, QDropEvent(QPointF(9, 9), *how))


def test_a_sample_opens_from_the_start_page_with_its_tour(launcher, qtbot, settle):
    qtbot.mouseClick(launcher.start_page().samples[-1], Qt.MouseButton.LeftButton)
    settle()
    assert samples()[-1].title in launcher.showing.windowTitle()
    assert launcher.showing.tour.isVisible()
    assert review_of(launcher.showing).view.candidate.traces


def test_a_closed_project_is_offered_again(launcher, project, settle):
    launcher.open(project.folder)
    settle()
    launcher.showing.menus.actions["file.close"].trigger()
    launcher.showing.recent[0].click()
    settle()
    assert launcher.showing.session.project.folder == project.folder


def test_a_dropped_folder_is_described_and_its_analysis_can_be_cancelled(
    launcher, tmp_path, settle, press, qtbot, monkeypatch
):
    source, begun = tmp_path / "material", threading.Event()
    shutil.copytree(samples()[-1].folder, source, ignore=shutil.ignore_patterns("cache", "project.toml", "*.jsonl"))

    def endless(project, progress):
        while not threading.Event().wait(0.01):
            progress.part("Listening").update(0.5)
            begun.set()

    monkeypatch.setattr(Project, "analyze", endless)
    drop(launcher.start_page(), source)
    settle()
    dialog = QApplication.activeModalWidget()
    assert dialog.paths["audio"].currentText() == str(source / "audio")
    assert "textgrid" in dialog.summaries["alignments"].text().lower()
    assert not (tmp_path / "material-lexituner").exists()
    dialog.agree.click()
    qtbot.waitUntil(begun.is_set)
    window = launcher.showing
    qtbot.waitUntil(lambda: "listening" in window.status.stage.text() and len(review_of(window).lexicon.table.rows) > 0)
    assert window.session.project.folder == tmp_path / "material-lexituner"
    qtbot.mouseClick(window.status.cancel, Qt.MouseButton.LeftButton)
    settle()
    assert "Press F5" in review_of(window).suspects.table.empty.text()
    assert "Press F5" in review_of(window).view.empty.text()


def test_a_dropped_folder_with_transcripts_is_aligned_and_can_be_aligned_again(launcher, tmp_path, settle, press):
    source = transcribed_material(tmp_path / "material")
    drop(launcher.start_page(), source)
    settle()
    dialog = QApplication.activeModalWidget()
    assert dialog.paths["transcripts"].currentText() == str(source / "texts")
    assert dialog.paths["alignments"].currentText() == ""
    dialog.agree.click()
    settle()
    session = launcher.showing.session
    before = first_aligned(session.corpus, "mucho")
    session.project.replace("mucho", old=before, new=before[:-1])
    settle()
    assert first_aligned(session.corpus, "mucho") == before
    press("Shift+F5")
    assert first_aligned(session.corpus, "mucho") == before[:-1]


def test_a_folder_without_a_lexicon_gets_one_from_a_table_written_in_the_dialog(
    launcher, tmp_path, settle, qtbot, monkeypatch
):
    monkeypatch.setattr(Project, "analyze", lambda *_: None)
    (source := transcribed_material(tmp_path / "material")).joinpath("lexicon.dict").unlink()
    drop(launcher.start_page(), source)
    settle()
    dialog = QApplication.activeModalWidget()
    corpus = dialog.corpus
    qtbot.waitUntil(lambda: ("la", "l a") in corpus.entries.rows)
    corpus.way.setCurrentIndex(corpus.way.findData("table"))
    assert not dialog.agree.isEnabled()
    corpus.edit.click()
    settle()
    editor = QApplication.activeModalWidget()
    editor.add("ll")
    qtbot.keyClicks(QApplication.focusWidget(), "j")
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: ("calle", ("c", "a", "j", "e")) in editor.examples.rows)
    editor.agree.click()
    dialog.agree.click()
    settle()
    assert launcher.showing.session.lexicon.pronunciations("calle") == [("c", "a", "j", "e")]


def test_a_bad_file_is_explained_in_the_dialog(launcher, tmp_path, settle):
    launcher.start_page().new.click()
    dialog = QApplication.activeModalWidget()
    dialog.paths["lexicon"].setEditText(str(tmp_path / "nothing.dict"))
    dialog.agree.click()
    settle()
    assert dialog.isVisible()
    assert "nothing.dict" in dialog.notes.text()


def test_a_moved_lexicon_is_located(launcher, project, tmp_path, settle, press, answer_with):
    project.settings.lexicon.rename(tmp_path / "moved.dict")
    launcher.open(project.folder)
    settle()
    assert isinstance(launcher.showing, StartPage)
    answer_with(tmp_path / "moved.dict")
    press("Return")
    assert "cat" in launcher.showing.session.project.lexicon


def test_the_dialog_shows_how_the_lexicon_is_read_and_makes_the_project_as_chosen(launcher, tmp_path, settle, qtbot):
    (source := tmp_path / "material").mkdir()
    (source / "lexicon.tsv").write_text("tea\tT IY\tt i\n<b>\tS IY\ts i\nseat\tS IY T\ts i t\n", "utf-8")
    drop(launcher.start_page(), source)
    settle()
    dialog = QApplication.activeModalWidget()
    reading = dialog.reading
    qtbot.waitUntil(lambda: reading.entries.rows[1:2] == [("<b>", "S · IY", "s i")])
    assert "could both be the phones" in reading.warning.text()
    qtbot.keyClicks(reading.columns, "1,1")
    qtbot.waitUntil(lambda: "not two different column numbers" in reading.warning.text())
    qtbot.keyClick(reading.columns, Qt.Key.Key_Backspace)
    qtbot.keyClicks(reading.columns, "3")
    qtbot.waitUntil(lambda: reading.phones.text().endswith("i t s"))
    assert reading.warning.isHidden()
    dialog.agree.click()
    settle()
    assert launcher.showing.session.project.lexicon.spelled_out("tea") == ["t i"]
