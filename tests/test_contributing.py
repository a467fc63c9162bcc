"""A copy of the package with every example of CONTRIBUTING.md added, and nothing else changed."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests import factories
from tests.examples import EXAMPLES, ROOT


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checkout")
    # Times are kept, so that the compiled kernels stay valid.
    shutil.copytree(ROOT / "lexituner", folder / "lexituner")
    shutil.copytree(ROOT / "resources", folder / "resources")
    for path, text in EXAMPLES.items():
        (folder / path).write_text(text, "utf-8")

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(folder), "COLUMNS": "200"}
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    with factories.sample_project(tmp_path_factory.mktemp("sample")) as project:
        return project.folder


def test_a_new_measure_is_a_column_an_order_and_a_choice_in_the_help(python, folder):
    rows = json.loads(python("-m", "lexituner", "instances", folder, "steak", "--format", "json"))
    assert all(row["middle"] < 0 for row in rows) and any(row["middle"] != row["npost"] for row in rows)
    assert "steak" in python("-m", "lexituner", "suspects", folder, "--by", "middle")
    assert "middle" in python("-m", "lexituner", "suspects", "--help")


def test_a_new_source_of_proposals_is_searched(python, folder):
    assert "clipped" in python("-m", "lexituner", "propose", folder, "steak", "--limit", "0")


def test_a_new_step_is_run_and_its_value_kept(python, folder):
    script = """
import sys
from lexituner import Project
from lexituner.analysis.steps.durations import DurationsStep

Project.open(sys.argv[1]).analyze()
print(Project.open(sys.argv[1]).snapshot.analysis.runner.get(DurationsStep).mean())
"""
    assert 0.03 < float(python("-c", script, folder)) < 0.3


def test_a_new_measure_and_a_new_format_are_offered_in_the_window(python, folder):
    script = """
import sys
from PySide6.QtWidgets import QApplication, QComboBox
from lexituner import Project
from lexituner.gui.forms.export_lexicon import ExportDialog
from lexituner.gui.window import Window

application = QApplication([])
window = Window(Project.open(sys.argv[1]))
ExportDialog(window, window.session)
print(*(box.itemText(row) for box in window.findChildren(QComboBox) for row in range(box.count())), sep="\\n")
window.session.close()
"""
    assert {"Middle frame", "By Middle frame", "JSON lines"} <= set(python("-c", script, folder).splitlines())
