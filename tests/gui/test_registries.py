"""A page or a command is one new file."""

import sys

import pytest
from PySide6.QtWidgets import QApplication, QLabel

from lexituner.gui import commands, pages
from lexituner.gui.command import COMMANDS, items_by_menu
from lexituner.gui.page import PAGES
from tests.examples import example


@pytest.fixture
def add_file(tmp_path, monkeypatch):
    items_by_menu()

    def add(package, registry, text):
        (folder := tmp_path / package.__name__).mkdir()
        (folder / "trial.py").write_text(text, "utf-8")
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
        monkeypatch.setattr(registry, "_registered", registry._registered.copy())
        monkeypatch.setattr(registry, "_is_complete", False)

    yield add
    for package in (pages, commands):
        sys.modules.pop(f"{package.__name__}.trial", None)


def test_a_new_page_and_a_new_command_show_in_the_menus_and_the_help_and_work(
    add_file, open_window, project, go_to, press, click_row
):
    add_file(pages, PAGES, example("notes"))
    add_file(commands, COMMANDS, example("loan"))
    window = open_window(project)
    menus = {each.text(): each.menu() for each in window.menuBar().actions()}
    assert menus["&Inspect"].actions()[-1] is window.menus.actions["page.notes"]
    assert menus["&Review"].actions()[-1].text() == "Mark as a loan"
    go_to("cot")
    press("Ctrl+L", "Ctrl+6")
    assert window.page.table.rows == ["cot"]
    assert not window.menus.actions["review.loan"].isEnabled()
    click_row(window.page.table, 0, twice=True)
    assert window.page.word == "cot"
    press("F1")
    assert {"Notes", "Mark as a loan"} <= {
        each.text() for each in QApplication.activeModalWidget().findChildren(QLabel)
    }


def test_no_two_items_of_a_menu_share_a_mnemonic():
    for title, items in items_by_menu().items():
        letters = [item.text.partition("&")[2][:1].lower() for item in items if "&" in item.text]
        assert len(letters) == len(set(letters)), (title, sorted(letters))
