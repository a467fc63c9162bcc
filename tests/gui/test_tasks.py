import threading
import weakref
from functools import partial

import pytest
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget
from shiboken6 import delete

from lexituner.errors import LexiTunerError
from lexituner.gui.review.word_list import WordList
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column


def test_only_the_latest_request_is_delivered_and_those_between_never_run(settle):
    owner, gate, ran, delivered = QObject(), threading.Event(), [], []
    for number in range(4):
        tasks().run(
            owner,
            "job",
            lambda _, n=number: (gate.wait(), ran.append(n), n)[-1],
            lambda n: delivered.append((n, threading.current_thread())),
        )
    gate.set()
    settle()
    assert (ran, delivered) == ([0, 3], [(3, threading.main_thread())])


def test_nothing_is_delivered_to_a_deleted_owner(settle):
    owner, delivered = QObject(), []
    tasks().run(owner, "job", lambda _: 1, delivered.append)
    delete(owner)
    settle()
    assert delivered == []


def test_a_users_mistake_goes_to_the_handler(settle):
    owner, errors = QObject(), []

    def work(_):
        raise LexiTunerError("No.")

    tasks().run(owner, "job", work, print, failed=errors.append)
    settle()
    assert [error.cause for error in errors] == ["No."]


class Holder(QObject):
    changed = Signal()

    def work(self, _):
        self.value = 1


@pytest.mark.parametrize(
    "work",
    [
        lambda holder: holder.work,
        lambda holder: lambda _: holder.work(_),
        lambda holder: lambda _, held=holder: held,
        lambda holder: partial(print, end=(1, [holder])),
        lambda holder: holder.changed.emit,
        lambda holder: holder.setObjectName,
        lambda holder: Column("", holder.work).cell,
    ],
)
def test_work_that_could_reach_a_qt_object_is_refused(desk, work):
    holder = Holder()
    with pytest.raises(TypeError, match="plain values"):
        tasks().run(holder, "job", work(holder), print)
    assert tasks().is_idle()


def test_a_task_keeps_nothing_alive_and_lets_go_on_the_gui_thread(settle):
    owner, freed = QObject(), []
    weakref.finalize(owner, lambda: freed.append(threading.current_thread()))
    tasks().run(owner, "job", lambda _: 1, lambda _: None)
    del owner
    settle()
    assert freed == [threading.main_thread()]


def test_no_worker_writes_to_a_list_of_words(open_window, sample, monkeypatch, press):
    written = []

    def note(widget, name, value):
        if threading.current_thread() is not threading.main_thread():
            written.append(name)
        QWidget.__setattr__(widget, name, value)

    monkeypatch.setattr(WordList, "__setattr__", note)
    open_window(sample)
    press("Ctrl+2")
    assert written == []
