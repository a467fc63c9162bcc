"""A page or a command is one new file."""

import sys

import pytest
from PySide6.QtWidgets import QApplication, QLabel

from lexituner.gui import commands, pages
from lexituner.gui.command import COMMANDS, items_by_menu
from lexituner.gui.page import PAGES

PAGE = """
from lexituner.gui.page import Context, Page, PageKind, add_page
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import column
from lexituner.gui.widgets.tables import Table


class NotesPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        note: Column[str] = Column("Note", lambda word: self.session.review_of(word).note)
        self.table: Table[str] = Table("Notes", [Column("Word", str), note], empty="There are no notes.")
        self.table.opened.connect(context.show_word)
        self.setLayout(column(self.table))
        self.session.edited.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        self.table.set_rows([word for word, review in self.session.state.edits.reviews.items() if review.note])


add_page(PageKind("notes", "Notes", NotesPage, keys=("Ctrl+6",)))
"""
COMMAND = """
from lexituner.gui.command import Command, add_to_menu
from lexituner.gui.page import Context
from lexituner.gui.review.page import is_reviewing, review
from lexituner.gui.write_queue import Write


def _mark_as_loan(context: Context) -> None:
    if word := review(context).word:
        context.session.writes.put(Write(lambda project: project.set_note(word, "loan")))


add_to_menu("Review", Command("review.loan", "Mark as a loan", _mark_as_loan, keys=("Ctrl+L",), when=is_reviewing))
"""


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
    add_file(pages, PAGES, PAGE)
    add_file(commands, COMMANDS, COMMAND)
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
