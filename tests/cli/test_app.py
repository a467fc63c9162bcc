import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main

from lexituner.cli import window
from lexituner.cli.app import app


def test_help_imports_nothing_heavy():
    done = subprocess.run([sys.executable, "-X", "importtime", "-m", "lexituner", "--help"], capture_output=True)
    imported = set(re.findall(r"\| +(\w+)", done.stderr.decode()))
    assert b"suspects" in done.stdout and "typer" in imported
    assert not imported & {"numpy", "numba", "scipy", "PySide6", "rich", "filelock"}


def test_arguments_and_file_names_are_not_read_as_ascii_under_the_c_locale(tmp_path):
    (tmp_path / "é.dict").write_text("café K AE F EY\ncaffé K AE F EY\n", "utf-8")
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "lexituner", "collide", tmp_path / "é.dict", "café", "K AE F EY", "--format=tsv"]
    rows = subprocess.run(command, capture_output=True, env=plain).stdout.decode().splitlines()[1:]
    assert [row.split("\t")[0] for row in rows] == ["caffé"]


def test_no_command_or_a_project_opens_the_window(cli, project, monkeypatch):
    shown = []
    monkeypatch.setattr(window, "_show", lambda folder, demo: shown.append(folder))
    assert [cli().status, cli(project.folder).status, cli(project.folder / "project.toml").status] == [0, 0, 0]
    assert shown == [None, project.folder, project.folder]


def test_a_misspelt_command_is_not_taken_for_a_project(cli):
    outcome = cli("acept")
    assert outcome.status == 2 and "accept" in outcome.err


@pytest.mark.parametrize("command", ["open", "analyze", "suspects", "undo", "history", "save", "problems", "set"])
@pytest.mark.parametrize("name", ["absent", "", "long" * 100])
def test_a_folder_that_is_no_project_gets_one_line(cli, tmp_path, command, name):
    outcome = cli(command, tmp_path / name)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (1, "", 1)
    assert str(tmp_path / name) in outcome.err


def test_every_command_and_option_is_in_the_reference():
    def names(command, path):
        yield path
        yield from (option for parameter in command.params for option in parameter.opts if option.startswith("--"))
        for name, inner in getattr(command, "commands", {}).items():
            yield from names(inner, f"{path} {name}")

    reference = (Path(__file__).parents[2] / "docs/commands.md").read_text("utf-8")
    assert [name for name in names(typer.main.get_command(app), "lexituner") if name not in reference] == []


def test_every_released_command_keeps_its_arguments_options_and_defaults():
    released = json.loads(Path(__file__).with_name("released_commands.json").read_text("utf-8"))
    for name, parameters in released.items():
        command = typer.main.get_command(app)
        for word in name.split():
            command = command.commands[word]
        present = {
            "/".join(each.opts + each.secondary_opts) if each.param_type_name == "option" else f"argument {place}": each
            for place, each in enumerate(command.params, 1)
        }
        assert {key: present[key].default for key in parameters if key in present} == parameters, name
        assert not [key for key, each in present.items() if each.required and key not in parameters], name
