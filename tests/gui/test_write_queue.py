"""Edits while the disk is slow. Whoever syncs it holds the project's lock, so the window must need neither."""

import os
import threading

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lexituner.errors import LexiTunerError
from lexituner.project.history import History
from lexituner.project.journal import Journal
from lexituner.project.project import Project


class SlowDisk:
    """No sync ends until `catch_up`. One that the GUI thread asks for, or waits for, fails the test."""

    def __init__(self, settle):
        self._settle, self._free, self.faults = settle, threading.Event(), []

    def sync(self, _):
        if threading.current_thread() is threading.main_thread():
            self.faults.append("The GUI thread synced the disk.")
        elif not self._free.wait(20):
            self.faults.append("The GUI thread waited for the disk.")

    def catch_up(self):
        self._free.set()
        self._settle()


@pytest.fixture
def slow_disk(window, settle, monkeypatch):
    disk = SlowDisk(settle)
    monkeypatch.setattr(os, "fsync", disk.sync)
    yield disk
    disk.catch_up()
    assert disk.faults == []


@pytest.fixture
def words(window):
    return [row.word for row in window.page.suspects.table.rows]


def labels(project):
    """From the journal alone. Opening the project may write to its cache, which would count as the window's sync."""
    (journal := Journal(project.folder)).read()
    return [edit.label for edit in History(journal.records).done]


def test_quick_keys_settle_one_word_each_in_order(window, sample, words, slow_disk, tap):
    tap("K", "P", "K")
    assert window.page.word == words[3]
    slow_disk.catch_up()
    assert labels(sample) == [f"Mark {words[0]} as kept", f"Mark {words[1]} as postponed", f"Mark {words[2]} as kept"]


def test_a_key_after_an_undo_or_a_redo_acts_on_the_word_that_it_leads_to(window, sample, words, slow_disk, tap):
    tap("K", "K", "U", "U", "Shift+U", "Down", "P")
    slow_disk.catch_up()
    assert labels(sample) == [f"Mark {words[0]} as kept", f"Mark {words[1]} as postponed"]
    assert window.page.word == words[2]


def test_a_note_and_a_save_follow_the_edit_before_them(window, sample, go_to, request, tap):
    go_to("machine")
    slow_disk = request.getfixturevalue("slow_disk")
    tap("R", "R", "M")
    QTest.keyClicks(window.focusWidget(), "French")
    tap("Ctrl+S", "Ctrl+4", "Ctrl+5")
    slow_disk.catch_up()
    assert QApplication.activeModalWidget() is None
    assert labels(sample) == ["Replace machine: M AH K IY N → M AH SH IY N", "Note on machine"]
    assert "machine M AH SH IY N" in sample.settings.lexicon.read_text("utf-8")
    assert not window.isWindowModified()


def test_a_fix_whose_risk_is_not_yet_known_is_not_overtaken(window, sample, go_to, press, settle, tap):
    go_to("machine")
    press("E", "Ctrl+A")
    QTest.keyClicks(window.focusWidget(), "M AH ZH IY N")
    tap("Return", "R", "P")
    settle()
    assert labels(sample) == ["Replace machine: M AH K IY N → M AH ZH IY N", "Mark machine as postponed"]


def test_a_homophone_that_is_found_late_is_asked_about_and_spares_the_edit_before(
    window, sample, go_to, press, request, tap
):
    press("K")
    go_to("machine")
    press("E", "Ctrl+A")
    QTest.keyClicks(window.focusWidget(), "S T EY K")
    tap("Return", "R", "U")
    request.getfixturevalue("settle")()
    assert "“stake”" in QApplication.activeModalWidget().text()
    assert len(labels(sample)) == 1
    press("Alt+A")
    assert sample.lexicon.spelled_out("machine") == ["S T EY K"]


def test_the_window_closes_once_its_edits_are_written(window, sample, slow_disk, tap):
    tap("K", "K", "M")
    QTest.keyClicks(window.focusWidget(), "rare")
    window.close()
    assert window.isVisible()
    slow_disk.catch_up()
    assert not window.isVisible()
    assert [label.split()[0] for label in labels(sample)] == ["Mark", "Mark", "Note"]


def test_a_failed_edit_is_told_keeps_the_window_open_and_stops_no_other(
    window, sample, words, monkeypatch, settle, tap
):
    set_status = Project.set_status

    def refuse_the_first(project, word, status, sense):
        if word == words[0]:
            raise LexiTunerError("The disk is full.")
        set_status(project, word, status, sense=sense)

    monkeypatch.setattr(Project, "set_status", refuse_the_first)
    tap("K", "K")
    window.close()
    settle()
    assert window.isVisible()
    assert "The disk is full." in QApplication.activeModalWidget().text()
    assert [window.session.review_of(word).status for word in words[:2]] == ["open", "kept"]
