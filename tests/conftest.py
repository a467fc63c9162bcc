import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

from tests import factories
from tests.leaks import nothing_is_left_behind  # noqa: F401

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(scope="session")
def shared():
    """The folder of real files beside the checkout. Tests that need it skip without it."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("no folder of real files beside the checkout")
    return folder


@pytest.fixture(scope="session", autouse=True)
def _user_folders(tmp_path_factory):
    """Recent projects, logs and window layouts of the tests stay out of the user's own."""
    with pytest.MonkeyPatch.context() as patch:
        for kind in ("CONFIG", "STATE", "CACHE", "DATA"):
            patch.setenv(f"XDG_{kind}_HOME", str(tmp_path_factory.mktemp(kind.lower())))
        yield


@pytest.fixture
def project(tmp_path):
    """A project with only a lexicon, `factories.WORDS`."""
    with factories.lexicon_project(tmp_path) as made:
        yield made


@pytest.fixture
def sample(tmp_path):
    """A copy of the English sample project, to edit at will."""
    with factories.sample_project(tmp_path) as copy:
        yield copy


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        """What a command printed with `--format json`."""
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """`cli("accept", folder, "cat", "K AA T")` runs a command in this process."""
    from lexituner.cli import main

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Outcome(stopped.value.code or 0, *capsys.readouterr())

    return run
