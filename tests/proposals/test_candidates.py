import sys

import pytest

from lexituner.proposals import sources
from lexituner.proposals.candidates import SOURCES
from tests.spoken import by_everyone, spoken_project

TRIAL = """\
from lexituner.proposals.candidates import SOURCES, ProposalSource


def backwards(context):
    return [context.numbers.of(phones[::-1]) for phones in context.present]


SOURCES.register(ProposalSource("backwards", seeds=backwards))
"""


@pytest.fixture
def add_trial_source(tmp_path, monkeypatch):
    """Puts one more file among the sources, as if the program had been started with it."""

    def add():
        (folder := tmp_path / "sources").mkdir()
        (folder / "backwards.py").write_text(TRIAL, "utf-8")
        monkeypatch.setattr(sources, "__path__", [*sources.__path__, str(folder)])
        monkeypatch.setattr(SOURCES, "_registered", dict(SOURCES._all()))
        monkeypatch.setattr(SOURCES, "_is_complete", False)

    yield add
    sys.modules.pop(f"{sources.__name__}.backwards", None)


def test_a_source_is_one_file_and_shows_by_its_name(tmp_path, cli, add_trial_source):
    spoken_project(tmp_path, by_everyone("dogs", "Z G AA D") + by_everyone("cats", "K AA T S"))

    def found(word):
        rows = cli("propose", tmp_path / "project", word, "--limit", "0", "--format", "json").rows
        return {row["pronunciation"]: row["source"].split(" + ") for row in rows}

    assert "S T AE K" not in found("cats")
    assert {name for names in found("cats").values() for name in names} == {"spelling", "phone loop", "edit", "splice"}
    add_trial_source()
    assert ["backwards"] in found("cats").values()
    best, names = next(iter(found("dogs").items()))
    assert (best, names[:2]) == ("Z G AA D", ["phone loop", "backwards"])
