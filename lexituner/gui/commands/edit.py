"""Undoing, typing and finding."""

from lexituner.gui.command import Button, Command, add_to_menu
from lexituner.gui.page import REVIEW, Context
from lexituner.gui.review.entry_forms import ask_homograph, ask_spelling, pass_instance_on
from lexituner.gui.review.page import is_reviewing, on_review, review


def _add_word(context: Context) -> None:
    context.navigation.open(REVIEW)
    review(context).add_word()


add_to_menu(
    "Edit",
    Command(
        "edit.undo",
        "&Undo",
        on_review(lambda page: page.decisions.undo()),
        keys=("Ctrl+Z", "U"),
        when=lambda context: context.session.writes.forecast.done,
        button=Button("undo", 30),
    ),
    Command(
        "edit.redo",
        "&Redo",
        on_review(lambda page: page.decisions.redo()),
        keys=("Ctrl+Shift+Z", "Ctrl+Y", "Shift+U"),
        when=lambda context: context.session.writes.forecast.undone,
        button=Button("redo", 31),
    ),
    order=10,
)
add_to_menu(
    "Edit",
    Command("edit.phones", "&Type phones", on_review(lambda page: page.edit_phones()), keys=("E",)),
    Command(
        "edit.palette",
        "Phone &palette",
        on_review(lambda page: page.pronunciations.editor.show_palette()),
        keys=("Shift+E",),
    ),
    Command("edit.note", "Write a &note", on_review(lambda page: page.edit_note()), keys=("M",)),
    Command("edit.find", "&Find a word", on_review(lambda page: page.find_word()), keys=("Ctrl+F", "/")),
    order=20,
    when=is_reviewing,
)
add_to_menu(
    "Edit",
    Command("edit.respell", "Re&spell the headword…", on_review(ask_spelling), keys=("F2",)),
    Command("edit.homograph", "Add or split off a &homograph…", on_review(ask_homograph), keys=("Shift+H",)),
    Command("edit.assign", "&Give the instance to the next homograph", on_review(pass_instance_on), keys=("Shift+V",)),
    order=29,
    when=is_reviewing,
)
add_to_menu("Edit", Command("edit.add_word", "&Add a word…", _add_word, keys=("Shift+A",)), order=30)
