import os
import shutil
import time

import numpy as np
import pytest

from lexituner.errors import Cancelled
from lexituner.progress import Progress
from lexituner.store import digests
from lexituner.store.cache import Cache


@pytest.fixture
def cache(tmp_path):
    cache = Cache(tmp_path / "cache")
    with cache.build("scores", "one") as step:
        step.save("names", np.arange(5))
        step.create("levels", (1000, 300), np.uint8)[:] = 7
        step.create("empty", (0, 3), np.float32)
        step.meta = {"sounds": ["ɑ"]}
    # Digests are only remembered once the disk's clock has moved on.
    time.sleep(0.03)
    assert cache.load("scores", "one")
    return cache


def flip(path):
    """Change a byte in the middle, leaving size and time as they were."""
    status, data = path.stat(), bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def test_a_step_comes_back_read_only_and_only_under_its_key(cache):
    step = Cache(cache.folder).load("scores", None)
    assert (step.key, step.meta, step.arrays["names"].tolist()) == ("one", {"sounds": ["ɑ"]}, [0, 1, 2, 3, 4])
    assert (step.arrays["levels"] == 7).all() and not step.arrays["levels"].flags.writeable
    assert cache.load("scores", "two") is None
    cache.drop("scores")
    assert cache.load("scores", None) is None


@pytest.mark.parametrize("name", ["scores.*/levels.npy", "scores.json"])
@pytest.mark.parametrize("damage", [flip, os.remove, lambda path: os.truncate(path, 100)])
def test_damage_is_noticed(cache, name, damage):
    [path] = cache.folder.glob(name)
    damage(path)
    assert cache.load("scores", "one") is None
    assert Cache(cache.folder).load("scores", None) is None


def test_untouched_arrays_are_not_read_again_unless_asked(cache, monkeypatch):
    # What a failing disk does: other bytes under the same stamp.
    monkeypatch.setattr(digests, "_read_digest", lambda path: "rotten")
    reopened = Cache(cache.folder)
    assert reopened.load("scores", "one")
    reopened.verify()
    assert reopened.load("scores", "one") is None


def test_a_failed_build_leaves_the_former_step_and_no_litter(cache):
    before = set(cache.folder.iterdir())
    with pytest.raises(Cancelled), cache.build("scores", "two") as step:
        step.save("names", np.zeros(3))
        raise Cancelled
    assert cache.load("scores", None).key == "one"
    assert set(cache.folder.iterdir()) == before


def test_a_reader_keeps_its_arrays_while_the_step_is_built_anew(cache):
    old = cache.load("scores", "one")
    with cache.build("scores", "two") as step:
        step.create("levels", 10, np.uint8)
    assert (old.arrays["levels"] == 7).all()
    assert cache.load("scores", None).key == "two"


def test_a_pickle_under_a_valid_manifest_is_not_loaded(cache):
    with cache.build("scores", "two") as step:
        step.save("names", np.zeros(1))
        np.save(step.files["names"], np.array([{}], object), allow_pickle=True)
    assert cache.load("scores", "two") is None


def test_waiting_for_another_program_is_shown_and_can_be_cancelled(cache):
    stages = []
    progress = Progress(lambda stage, _: (stages.append(stage), progress.cancel()))
    with cache.exclusive("work", Progress()), pytest.raises(Cancelled), Cache(cache.folder).exclusive("work", progress):
        pass
    assert "another program" in stages[0]


def test_a_fingerprint_follows_contents_and_names_but_not_place(cache, tmp_path):
    def fingerprint(folder):
        return cache.fingerprint((tmp_path / folder).rglob("*.txt"))

    for name in ("anna/one.txt", "ben/one.txt"):
        (tmp_path / "here" / name).parent.mkdir(parents=True)
        (tmp_path / "here" / name).write_bytes(name.encode())
    first = fingerprint("here")
    shutil.copytree(tmp_path / "here", tmp_path / "there", copy_function=shutil.copyfile)
    assert fingerprint("there") == first
    (tmp_path / "there/ben").rename(tmp_path / "there/bob")
    flip(tmp_path / "here/ben/one.txt")
    assert len({first, fingerprint("here"), fingerprint("there")}) == 3
