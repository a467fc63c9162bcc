import time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QPushButton

from lexituner.gui.preferences import preferences
from lexituner.gui.sound.output import Output
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme
from lexituner.gui.top_level import TopLevel
from lexituner.gui.window import Window


def _wait():
    """The first time, kernels may have to compile."""
    deadline = time.monotonic() + 180
    QApplication.processEvents()
    while not tasks().is_idle():
        assert time.monotonic() < deadline, "a task did not end"
        time.sleep(0.001)
        QApplication.processEvents()
    QApplication.processEvents()


def _windows():
    return [each for each in QApplication.topLevelWidgets() if isinstance(each, TopLevel)]


@pytest.fixture
def desk(qapp, monkeypatch):
    """The application with fresh preferences and no sound device. The program's windows are closed after the test."""
    monkeypatch.setattr(Output, "_start", lambda self: None)
    preferences().clear()
    theme()
    yield qapp
    for window in _windows():
        window.close()
    _wait()
    for window in _windows():
        window.deleteLater()


@pytest.fixture
def settle(desk):
    """`settle()` returns once all background work has been delivered.

    A window looks for edits from elsewhere, such as a test's own, every second. This has it look at once.
    """

    def wait():
        _wait()
        for window in _windows():
            if isinstance(window, Window) and window.isVisible():
                window.session.refresh()
        _wait()

    return wait


@pytest.fixture
def open_window(qtbot, settle):
    kept = []

    def opened(project):
        kept.append(window := Window(project))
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
def tap(desk):
    """`tap("K", "K")` sends each key to whatever has the focus, sooner than any background work is delivered."""

    def send(*keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(_receiver(), combination.key(), combination.keyboardModifiers())

    return send


@pytest.fixture
def press(tap, settle):
    """`press("Ctrl+F", "R")` is as `tap`, but waits for what each key sets off."""

    def send(*keys):
        for key in keys:
            _activate()
            tap(key)
            # A button stays down for a moment after its mnemonic, and only then clicks.
            while (box := QApplication.activeModalWidget()) and any(b.isDown() for b in box.findChildren(QPushButton)):
                QTest.qWait(20)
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
