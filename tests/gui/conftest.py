import gc
import time

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from lexituner.gui.preferences import preferences
from lexituner.gui.sound.output import Output
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme


@pytest.fixture
def desk(qapp, monkeypatch):
    """The application with fresh preferences and no sound device. It fails a test that leaves a thread at work."""
    monkeypatch.setattr(Output, "_start", lambda self: None)
    preferences().clear()
    theme()
    # As in the program, widgets must not be collected on a task's thread.
    gc.disable()
    yield qapp
    for widget in qapp.topLevelWidgets():
        widget.close()
    tasks().stop_all()
    qapp.processEvents()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()
    assert tasks().is_idle()


@pytest.fixture
def settle(desk):
    """`settle()` returns once all background work has been delivered. The first time, kernels may have to compile."""

    def wait():
        deadline = time.monotonic() + 180
        desk.processEvents()
        while not tasks().is_idle():
            assert time.monotonic() < deadline, "a task did not end"
            time.sleep(0.001)
            desk.processEvents()
        desk.processEvents()

    return wait


@pytest.fixture
def open_window(qtbot, settle):
    def opened(project):
        from lexituner.gui.window import Window

        window = Window(project)
        qtbot.addWidget(window)
        window.resize(1366, 740)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        settle()
        return window

    return opened


@pytest.fixture
def window(open_window, sample):
    return open_window(sample)


def _activate():
    """As a window manager would, once a dialog or a popup has closed."""
    focused = QApplication.focusWindow()
    if focused is None or not focused.isVisible():
        shown = (each for each in QApplication.topLevelWidgets() if each.isVisible())
        (QApplication.activeModalWidget() or next(shown)).activateWindow()
        QApplication.processEvents()


def _receiver():
    top = QApplication.activePopupWidget() or QApplication.activeModalWidget() or QApplication.activeWindow()
    return top.focusWidget() or top


@pytest.fixture
def press(settle):
    """`press("Ctrl+F", "R")` sends each key to whatever has the focus, and waits for what it sets off."""

    def send(*keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            _activate()
            QTest.keyClick(_receiver(), combination.key(), combination.keyboardModifiers())
            settle()

    return send


@pytest.fixture
def write(settle):
    """`write("K AE T")` types into whatever has the focus."""

    def send(text):
        for letter in text:
            QTest.sendKeyEvent(
                QTest.KeyAction.Click,
                _receiver(),
                Qt.Key.Key_unknown if ord(letter) > 127 else Qt.Key(ord(letter.upper())),
                letter,
                Qt.KeyboardModifier.NoModifier,
            )
        settle()

    return send


@pytest.fixture
def click_row(settle):
    def click(table, row, column=1, *, twice=False):
        point = table.visualRect(table.model().index(row, column)).center()
        QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=point)
        if twice:
            QTest.mouseDClick(table.viewport(), Qt.MouseButton.LeftButton, pos=point)
        settle()

    return click


@pytest.fixture
def go_to(press, write):
    """`go_to("salmon")` finds a word in the list that is showing, by keys."""

    def find(word):
        press("Ctrl+F")
        write(word)
        press("Return")

    return find


@pytest.fixture
def heard(monkeypatch):
    """The samples of each sound that is sent to the device."""
    sounds = []
    monkeypatch.setattr(Output, "play", lambda self, samples: sounds.append(samples) if len(samples) else None)
    return sounds


@pytest.fixture
def answer_with(monkeypatch):
    """`answer_with(path)` is what the user picks in any file dialog from now on."""

    def answer(path):
        monkeypatch.setattr(QFileDialog, "exec", lambda self: True)
        monkeypatch.setattr(QFileDialog, "selectedFiles", lambda self: [str(path)])
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))

    return answer
