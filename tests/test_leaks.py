import subprocess
import sys
from pathlib import Path

TESTS = """
import threading
from PySide6.QtWidgets import QWidget
from tests import leaks

leaks.GRACE = 0.1
kept = []

def test_thread():
    threading.Thread(target=threading.Event().wait, name="endless", daemon=True).start()

def test_widget(qapp):
    kept.append(QWidget())

def test_tidy(qapp):
    threading.Thread(target=print).start()
    kept.append(QWidget())
    kept[-1].deleteLater()
"""


def test_a_thread_or_a_widget_that_is_left_behind_fails_its_own_test_only(tmp_path, request):
    assert "nothing_is_left_behind" in request.fixturenames
    (tmp_path / "test_them.py").write_text(TESTS, "utf-8")
    command = [sys.executable, "-m", "pytest", "-p", "tests.leaks", "-p", "no:cacheprovider", "-q", str(tmp_path)]
    told = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True).stdout
    assert "3 passed, 2 errors" in told
    assert "The test left behind the thread 'endless'." in told
    assert "The test left behind a top-level QWidget." in told
