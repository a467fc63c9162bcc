"""Choosing what goes into a talking dictionary or into training data, and whose speech may."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QListWidget, QListWidgetItem, QWidget

from lexituner.gui.session import Session
from lexituner.gui.widgets.controls import button, field, label, row
from lexituner.gui.widgets.dialogs import Dialog, choose_folder
from lexituner.phonetics.consent import withheld


class HandingOn(Dialog):
    """`switches` has the text of a box for each option's name. With a `title`, there is a field for one."""

    def __init__(
        self, parent: QWidget, session: Session, what: str, switches: Mapping[str, str], title: str = ""
    ) -> None:
        super().__init__(parent, f"Export {what}", "Export")
        speakers, barred = session.corpus.speakers if session.corpus else [], withheld(session.state.edits)
        home = session.project.folder
        self.folder = field("Folder", "", lambda: self.agree.setEnabled(bool(self.folder.text().strip())))
        self.folder.setText(str(home.with_name(f"{home.name}-{what.split()[-1]}")))
        self.title, self.speakers = QLineEdit(title), QListWidget()
        self.recordings = QLineEdit("; ".join(name for name in barred if name not in speakers))
        self.recordings.setPlaceholderText("Names parted by ; and * for any run of signs")
        for name in speakers:
            QListWidgetItem(name, self.speakers).setCheckState(
                Qt.CheckState.Unchecked if name in barred else Qt.CheckState.Checked
            )
        self.speakers.setFixedHeight(min(len(speakers), 6) * self.speakers.sizeHintForRow(0) + 6)
        self.speakers.setCurrentRow(0)
        self.boxes, form = {name: QCheckBox(text) for name, text in switches.items()}, QFormLayout()
        form.addRow("Folder", row(self.folder, button("Choose…", self._choose)))
        if title:
            form.addRow("&Title", self.title)
        form.addRow("&Speakers", self.speakers)
        form.addRow("&Without the recordings", self.recordings)
        for box in self.boxes.values():
            form.addRow("", box)
        self.fill(form, label("Who is left out is kept in the project, and holds for every such export.", "muted"))
        self.setMinimumWidth(620)

    def path(self) -> Path:
        return Path(self.folder.text().strip()).expanduser()

    def withheld(self) -> list[str]:
        items = (self.speakers.item(place) for place in range(self.speakers.count()))
        typed = filter(None, map(str.strip, self.recordings.text().split(";")))
        return [*(item.text() for item in items if item.checkState() == Qt.CheckState.Unchecked), *typed]

    def ticked(self) -> dict[str, bool]:
        return {name: box.isChecked() for name, box in self.boxes.items()}

    def _choose(self) -> None:
        if folder := choose_folder(self, "Export into"):
            self.folder.setText(str(folder))
