from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


def test_the_menu_writes_a_report(open_window, project, press, tmp_path):
    project.replace("cut", old="K AH T", new="K AA T")
    window = open_window(project)

    def name_the_file():
        line = QApplication.activeModalWidget().focusWidget()
        line.setText(str(tmp_path / "mine"))
        QTest.keyClick(line, Qt.Key.Key_Return)

    asked = QTimer(window, interval=20)
    asked.timeout.connect(lambda: QApplication.activeModalWidget() and name_the_file())
    asked.start()
    press("Ctrl+Shift+H")
    asked.stop()
    assert "new homophone" in (tmp_path / "mine.html").read_text("utf-8")
    assert "mine.html" in window.status.message.text()
