import shutil

from lexituner.project.recent import recent_projects, remember_project
from lexituner.project.samples import open_sample
from tests import factories


def test_recent_projects_are_latest_first_without_scratch_copies_or_those_that_are_gone(tmp_path):
    one, two, gone = (factories.lexicon_project(tmp_path / name).folder for name in ("one", "two", "gone"))
    for folder in (one, two, gone, one, open_sample()):
        remember_project(folder)
    shutil.rmtree(gone)
    assert recent_projects()[:2] == [one, two]
