"""The sheet of keys, read from the commands so that it cannot go out of date, and the note about the program."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QFormLayout

from lexituner.gui.command import Command, add_to_menu, items_by_menu
from lexituner.gui.page import Context
from lexituner.gui.widgets.controls import column, label, row
from lexituner.gui.widgets.dialogs import tell

_ELSEWHERE = {
    "In lists and fields": [
        ("Up, Down", "Previous and next row"),
        ("Return", "Leave a field; open a row"),
        ("Ctrl+Space", "Complete a phone, or list similar ones"),
    ],
    "On the time axis": [("Click", "Play a phone"), ("Drag", "Select"), ("Wheel", "Scroll; with Ctrl, zoom")],
}
_LINES = 26


def _keys_by_menu() -> dict[str, list[tuple[str, str]]]:
    sheet = {
        title: [(_as_shown(item.keys[:2]), item.plain_text) for item in items if item.keys]
        for title, items in items_by_menu().items()
    }
    return {title: keys for title, keys in sheet.items() if keys}


def _as_shown(keys: tuple[str, ...]) -> str:
    return ", ".join(QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText) for key in keys)


def _show_keys(context: Context) -> None:
    dialog, columns, lines = QDialog(context.navigation.current), [], _LINES
    dialog.setWindowTitle("Keys")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    sheet = _keys_by_menu()
    for title, keys in ({name: sheet[name] for name in ("Review", "Listen", "Edit")} | sheet | _ELSEWHERE).items():
        if lines + len(keys) + 2 > _LINES + 2:
            form, lines = QFormLayout(), 0
            form.setVerticalSpacing(3)
            form.setHorizontalSpacing(12)
            columns.append(column(form, None))
        heading = label(title, "heading")
        heading.setContentsMargins(0, 12 if lines else 0, 0, 2)
        form.addRow(heading)
        for key, text in keys:
            form.addRow(label(key, "key"), label(text))
        lines += len(keys) + 2
    dialog.setLayout(row(*columns, margin=20, spacing=28))
    dialog.open()


def _show_about(context: Context) -> None:
    from importlib.metadata import version

    more = (
        "A workbench for correcting pronunciation lexicons from speech, under the MIT licence.\n\n"
        "Its methods follow Markey and Ward; Williams and Renals; Fosler-Lussier, Amdal and Kuo; Torre et al.; "
        "and Levit et al."
    )
    tell(context.navigation.current, f"LexiTuner {version('lexituner')}", more)


add_to_menu(
    "Help",
    Command("help.keys", "&Keys", _show_keys, keys=("F1",)),
    Command("help.tour", "&Tour", lambda context: context.navigation.begin_tour()),
    Command("help.about", "&About LexiTuner", _show_about),
    order=10,
)
