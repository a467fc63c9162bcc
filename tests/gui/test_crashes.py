import sys

import pytest
from PySide6.QtWidgets import QApplication

from lexituner.gui import crashes
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.project.project import Project
from tests.gui.parts import review_of


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize("where", ["task", "painting"])
def test_an_unexpected_exception_gives_one_dialog_and_a_log(
    open_window, project, settle, press, monkeypatch, tmp_path, where
):
    monkeypatch.setattr(sys, "excepthook", crashes.report)
    monkeypatch.setattr(crashes, "user_log_path", lambda *_, **__: tmp_path)
    window = open_window(project)
    project.accept("cat", "K AA T")
    if where == "task":
        tasks().run(window, "broken", lambda _: {}["key"], print)
    else:
        review_of(window).lexicon.table.set_columns([Column("Broken", lambda _: {}["key"])])
    settle()
    settle()
    assert "Your edits are safe" in QApplication.activeModalWidget().text()
    assert "KeyError" in (tmp_path / "errors.log").read_text("utf-8")
    press("Esc")
    assert QApplication.activeModalWidget() is None
    assert Project.open(project.folder).lexicon.spelled_out("cat") == ["K AE T", "K AA T"]
    window.hide()
    settle()
