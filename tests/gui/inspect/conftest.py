import shutil

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest

from lexituner.formats.audio import write_wav
from lexituner.project.project import Project
from tests.spoken import by_everyone, spoken_project


@pytest.fixture(scope="session")
def spoken_folder(tmp_path_factory):
    """In r000, di says another vowel in "cot"; in r013, bob's transcript is wrong."""
    sayings = [("di", "cot", "K IH T"), *by_everyone("cot", "K AA T", 3), ("bob", "cat", "other words")]
    project = spoken_project(folder := tmp_path_factory.mktemp("spoken"), sayings)
    (audio := folder / "audio").mkdir()
    for recording in project.corpus.recordings:
        write_wav(audio / f"{recording.name}.wav", np.sin(np.arange(round(recording.duration * 8000)) / 3) / 2, 8000)
    project.update_settings(audio=audio)
    project.analyze()
    return folder


@pytest.fixture
def spoken(spoken_folder, tmp_path):
    return Project.open(shutil.copytree(spoken_folder, tmp_path / "spoken") / "project")


@pytest.fixture
def window(open_window, spoken):
    return open_window(spoken)


@pytest.fixture
def odd_one(spoken):
    """The instance of "cot" that has another vowel."""
    return next(each.index for each in spoken.evidence.instances("cot") if each.npost < -1)


@pytest.fixture
def aligned(spoken, tmp_path):
    """The same without posteriors."""
    project = Project.create(tmp_path / "bare", lexicon=spoken.settings.lexicon, alignments=spoken.settings.alignments)
    project.analyze()
    return project


@pytest.fixture
def hover(desk):
    """`hover(figure, plot, x, y)` moves the mouse to a point of the data, and returns what is shown there."""

    def move(figure, plot, x, y):
        point, none = QPointF(figure.point_of(plot, x, y)), Qt.MouseButton.NoButton
        event = QMouseEvent(QEvent.Type.MouseMove, point, point, none, none, Qt.KeyboardModifier.NoModifier)
        desk.sendEvent(figure.viewport(), event)
        return figure.readout.text()

    return move


@pytest.fixture
def click_at(hover, settle):
    def click(figure, plot, x, y):
        hover(figure, plot, x, y)
        QTest.mouseClick(figure.viewport(), Qt.MouseButton.LeftButton, pos=figure.point_of(plot, x, y))
        settle()

    return click
