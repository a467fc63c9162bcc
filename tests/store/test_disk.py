"""Real kills, a really full disk and really read-only folders."""

import os
import random
import shutil
import subprocess
import sys
import time

import pytest

from lexituner.project.project import Project
from lexituner.store.cache import Cache

EDIT = """
import sys
from lexituner.project.project import Project
project = Project.open(sys.argv[1])
for number in range(int(sys.argv[3])):
    project.accept(f"{sys.argv[2]}{number}", "K AE T")
    print(f"{sys.argv[2]}{number}", flush=True)
    if number % 3 == 0:
        project.save_lexicon()
"""
BUILD = """
import sys, time, pathlib
from lexituner.store.cache import Cache
with Cache(pathlib.Path(sys.argv[1])).build("scores", "key") as step:
    step.create("levels", 10**7, "u1")[:] = 1
    print("built", flush=True)
    time.sleep(float(sys.argv[2]))
"""
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's own means to spoil a disk")


def start(script, *arguments):
    return subprocess.Popen([sys.executable, "-c", script, *map(str, arguments)], stdout=subprocess.PIPE, text=True)


def shell(script, folder, *prefix):
    """Run a script in which `lexituner` and `$PYTHON` are this installation's. Returns all that it printed."""
    script = f'lexituner() {{ "$PYTHON" -m lexituner "$@"; }}\n{script}'
    environment = os.environ | {"PYTHON": sys.executable, "BUILD": BUILD}
    done = subprocess.run([*prefix, "bash", "-c", script], cwd=folder, env=environment, capture_output=True, text=True)
    return done.stdout + done.stderr


@pytest.fixture
def on_small_disk(project):
    """Run a script with a copy of the project on a disk of 256 kB, which only that script can see."""
    folder = project.folder.parent
    (folder / "disk").mkdir()
    private = ["unshare", "--mount", "--map-root-user"]
    mount = "mount -t tmpfs -o size=256k tmpfs disk"
    if not shutil.which("unshare") or shell(mount, folder, *private):
        pytest.skip("cannot mount a private tmpfs here")
    return lambda script: shell(
        f"{mount} && cp -r project words.dict disk && cd disk || exit\n{script}", folder, *private
    )


def test_confirmed_edits_survive_kills_during_edits_and_saves(project):
    chance, confirmed = random.Random(1), []
    for round_ in range(4):
        editors = [start(EDIT, project.folder, f"w{round_}{name}", 10**6) for name in "ab"]
        confirmed += [editor.stdout.readline().strip() for editor in editors]
        for editor in editors:
            time.sleep(chance.uniform(0, 0.1))
            editor.kill()
            confirmed += editor.communicate()[0].split("\n")[:-1]
        reopened = Project.open(project.folder)
        assert [word for word in confirmed if word not in reopened.lexicon] == []
        assert {problem.kind for problem in reopened.warnings()} <= {"unfinished edit"}
        reopened.accept(f"after{round_}", "K AE T")


def test_programs_writing_at_once_lose_nothing(project):
    editors = [start(EDIT, project.folder, name, 25) for name in "xyz"]
    confirmed = [word for editor in editors for word in editor.communicate()[0].split()]
    reopened = Project.open(project.folder)
    assert sorted(change.word for change in reopened.changes()) == sorted(confirmed)
    assert (len(confirmed), reopened.warnings()) == (75, [])


def test_a_killed_build_neither_blocks_nor_is_trusted(tmp_path):
    builder = start(BUILD, tmp_path / "cache", 60)
    assert builder.stdout.readline() == "built\n"
    builder.kill()
    builder.communicate()
    cache = Cache(tmp_path / "cache")
    assert cache.load("scores", None) is None
    with cache.build("scores", "key"):
        pass
    assert cache.load("scores", "key") and not list(cache.folder.glob("*/levels.npy"))


@linux_only
def test_a_full_disk_refuses_edits_saves_and_analyses_and_loses_nothing(on_small_disk):
    printed = on_small_disk("""
        lexituner accept project cat "K AA T" 2>/dev/null
        cp project/edits.jsonl ../edits.before
        cat /dev/zero >filler 2>/dev/null
        lexituner review project cat --note "$(printf '%9000s' long)"
        lexituner save project
        cmp project/edits.jsonl ../edits.before && cmp words.dict ../words.dict && echo untouched
        rm filler
        "$PYTHON" -c "$BUILD" project/cache 0 2>&1 | tail -1
        lexituner save project && grep cat words.dict
    """)
    assert "The edit could not be saved, but earlier work is safe. The disk is full" in printed
    assert "The analysis could not be saved, but earlier work is safe. The disk is full" in printed
    assert printed.count("Error: ") == 3 and "untouched" in printed and "cat(2) K AA T" in printed
    assert "Traceback" not in printed


READ_ONLY = """
    lexituner delete project cat "K AE T"
    lexituner search project cat --format tsv
    "$PYTHON" -c "$BUILD" project/cache 0
"""


@linux_only
def test_a_project_on_a_read_only_disk_can_be_read_and_analysed(on_small_disk):
    printed = on_small_disk(f"mount -o remount,ro . || exit\n{READ_ONLY}")
    assert "The edit could not be saved, but earlier work is safe. The file or its folder is read-only" in printed
    assert "cat\tK AE T" in printed and "built" in printed and "Traceback" not in printed


@linux_only
def test_a_project_without_write_permission_can_be_read_and_analysed(project):
    # Root may write anywhere, unless it gives that right up.
    as_user = ["setpriv", "--bounding-set", "-dac_override"] if os.geteuid() == 0 else []
    printed = shell(f"chmod -R a-w project\n{READ_ONLY}\nchmod -R u+w project", project.folder.parent, *as_user)
    assert "The edit could not be saved, but earlier work is safe. The file or its folder is read-only" in printed
    assert "cat\tK AE T" in printed and "built" in printed and "Traceback" not in printed
