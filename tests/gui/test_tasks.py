import threading

from PySide6.QtCore import QObject
from shiboken6 import delete

from lexituner.errors import LexiTunerError
from lexituner.gui.tasks import tasks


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
