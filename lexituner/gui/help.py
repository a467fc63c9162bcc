"""The sheet of keys, read from the menus so that it cannot go out of date, and the note about the program."""

from importlib.metadata import version

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QFormLayout, QMainWindow, QMenu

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


def keys_by_menu(window: QMainWindow) -> dict[str, list[tuple[str, str]]]:
    sheet = {}
    for heading in window.menuBar().actions():
        menu = heading.menu()
        assert isinstance(menu, QMenu)
        sheet[heading.text().replace("&", "")] = [
            (
                ", ".join(key.toString(QKeySequence.SequenceFormat.NativeText) for key in command.shortcuts()[:2]),
                command.text().replace("&", "").rstrip("…"),
            )
            for command in menu.actions()
            if command.shortcuts()
        ]
    return {title: keys for title, keys in sheet.items() if keys}


def show_keys(window: QMainWindow) -> None:
    dialog, columns, lines = QDialog(window), [], _LINES
    dialog.setWindowTitle("Keys")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    sheet = keys_by_menu(window)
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


def show_about(window: QMainWindow) -> None:
    more = (
        "A workbench for correcting pronunciation lexicons from speech, under the MIT licence.\n\n"
        "Its methods follow Markey and Ward; Williams and Renals; Fosler-Lussier, Amdal and Kuo; Torre et al.; "
        "and Levit et al."
    )
    tell(window, f"LexiTuner {version('lexituner')}", more)
