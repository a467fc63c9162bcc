import multiprocessing
import os
import subprocess
import sys
from functools import partial
from operator import getitem

import numpy as np
import psutil
import pytest

from lexituner.errors import Cancelled, LexiTunerError
from lexituner.processes import map_in_processes
from lexituner.progress import Progress


def test_a_mapped_array_is_shared_and_a_part_of_one_is_copied(tmp_path):
    np.save(tmp_path / "squares.npy", np.arange(10) ** 2)
    squares = np.asarray(np.load(tmp_path / "squares.npy", mmap_mode="r"))
    assert list(map_in_processes(partial(getitem, squares[5:]), range(5), Progress(), 2)) == [25, 36, 49, 64, 81]
    assert type(next(map_in_processes(partial(getattr, squares), ["base"], Progress(), 1))) is np.memmap


def test_a_process_that_dies_is_an_error_with_a_remedy():
    with pytest.raises(LexiTunerError, match="lack of memory"):
        list(map_in_processes(os._exit, [1], Progress(), 1))


def test_cancelling_leaves_the_rest_undone(tmp_path):
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(Cancelled):
        list(map_in_processes(os.mkdir, [tmp_path / str(number) for number in range(500)], progress, 1))
    assert 0 < len(list(tmp_path.iterdir())) < 500


def test_a_worker_of_the_users_own_pool_does_the_work_itself(monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    assert list(map_in_processes(lambda _: os.getpid(), [1], Progress(), 2)) == [os.getpid()]


def test_no_process_outlives_a_killed_parent():
    script = """
import time
from lexituner.processes import map_in_processes
from lexituner.progress import Progress

for _ in map_in_processes(time.sleep, [0, 600], Progress(), 1):
    print("working", flush=True)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as parent:
        assert parent.stdout.readline() == "working\n"
        assert psutil.Process(parent.pid).children()
        parent.kill()
        # The pipe closes only when the last process that inherited it has ended.
        assert parent.communicate(timeout=60)[0] == ""
