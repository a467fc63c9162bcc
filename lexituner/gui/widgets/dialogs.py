"""Messages, questions and the choice of files."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QLayout, QMessageBox, QWidget

from lexituner.errors import LexiTunerError
from lexituner.gui.preferences import preferences
from lexituner.gui.widgets.controls import column


class Dialog(QDialog):
    """With Cancel, and a default button `agree` that is called `verb`. It is deleted on closing."""

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.agree = self._buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)

    def fill(self, *parts: QWidget | QLayout | None) -> None:
        self.setLayout(column(*parts, self._buttons, margin=16, spacing=10))
        self.agree.setDefault(True)


def _message(parent: QWidget | None, headline: str, more: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.NoIcon, "LexiTuner", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{headline}\n\n{more}".strip())
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


_unparented: list[QMessageBox] = []


def tell(parent: QWidget | None, headline: str, more: str = "", *, details: str = "") -> None:
    """Show a message, and return at once."""
    box = _message(parent, headline, more)
    box.setDetailedText(details)
    box.setEscapeButton(box.addButton(QMessageBox.StandardButton.Ok))
    if parent is None:
        _unparented.append(box)
    box.open()


def tell_error(parent: QWidget | None, error: LexiTunerError) -> None:
    tell(parent, str(LexiTunerError(error.cause, path=error.path, line=error.line)), error.remedy)


def confirm(
    parent: QWidget, headline: str, more: str, verb: str, then: Callable[[], object], *, is_harmless: bool = False
) -> None:
    """Ask, and return at once. The button `verb` calls `then`, and so does Enter only if that `is_harmless`."""
    box = _message(parent, headline, more)
    agree = box.addButton(verb, QMessageBox.ButtonRole.AcceptRole)
    cancel = box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(agree if is_harmless else cancel)
    agree.clicked.connect(lambda: then())
    box.open()


def _last_folder() -> Path:
    return Path(str(preferences().value("folder", str(Path.home()))))


def _chosen(name: str) -> Path | None:
    if not name:
        return None
    preferences().setValue("folder", str(Path(name).parent))
    return Path(name)


def choose_folder(parent: QWidget, title: str) -> Path | None:
    return _chosen(QFileDialog.getExistingDirectory(parent, title, str(_last_folder())))


def choose_file(parent: QWidget, title: str) -> Path | None:
    return _chosen(QFileDialog.getOpenFileName(parent, title, str(_last_folder()))[0])


def choose_destination(parent: QWidget, title: str, stem: str, kinds: Mapping[str, str]) -> Path | None:
    """Where to save. `kinds` maps each suffix to its description; the first is added to a name that has none."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    dialog = QFileDialog(parent, title, str(_last_folder()), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    dialog.selectFile(re.sub(r'[\\/:*?"<>|.\s]+', "-", stem).strip("-") + next(iter(kinds)))
    name = dialog.selectedFiles()[0] if dialog.exec() else ""
    dialog.deleteLater()
    return _chosen(name)
