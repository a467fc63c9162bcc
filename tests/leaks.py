"""Fails any test that leaves a thread running, or a top-level widget undeleted."""

import sys
import threading
import time

import pytest

GRACE = 2.0
"""Seconds for a thread that was told to stop to do so."""


def _top_level_widgets():
    """Without importing Qt for the tests that do not use it."""
    widgets = sys.modules.get("PySide6.QtWidgets")
    if widgets is None or (application := widgets.QApplication.instance()) is None:
        return []
    application.sendPostedEvents(None, sys.modules["PySide6.QtCore"].QEvent.Type.DeferredDelete)
    return application.topLevelWidgets()


@pytest.fixture(autouse=True)
def nothing_is_left_behind():
    threads, widgets = threading.enumerate(), _top_level_widgets()
    yield
    # A thread that Python did not start, such as a sound device's, is listed for good and cannot be joined.
    started = [each for each in threading.enumerate() if each not in threads and not each.name.startswith("Dummy-")]
    deadline = time.monotonic() + GRACE
    for thread in started:
        thread.join(max(deadline - time.monotonic(), 0))
    left = [f"the thread {thread.name!r}" for thread in started if thread.is_alive()]
    left += [f"a top-level {type(widget).__name__}" for widget in _top_level_widgets() if widget not in widgets]
    if left:
        pytest.fail(f"The test left behind {', '.join(left)}.", pytrace=False)
