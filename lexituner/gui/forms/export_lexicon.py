"""Choosing the file and the format to which the lexicon is exported."""

from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from lexituner.formats.lexicons import FORMATS
from lexituner.formats.lexicons.format import writable
from lexituner.gui.session import Session
from lexituner.gui.widgets.controls import button, choice, label, row
from lexituner.gui.widgets.dialogs import Dialog, choose_destination
from lexituner.lexicon.respelling import Respelling
from lexituner.wording import counted


class ExportDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Export the lexicon", "Export")
        self._project = project = session.project
        own = project.original.format
        formats = {own: f"{FORMATS[own].title}: as it came, with only the edited lines changed"}
        formats |= {name: format.title for name, format in writable().items() if name != own}
        self.format, self.path = choice("Format", formats, self._suggest), QLineEdit()
        self.probabilities = QCheckBox("With pronunciation probabilities estimated from the speech")
        self.probabilities.setEnabled(session.evidence is not None)
        self.changed = QCheckBox("Only the words that have been edited")
        self.changed.setEnabled(bool(session.state.changes))
        self.ipa = QCheckBox("In IPA, as speech synthesisers need")
        self.for_sphinx = QCheckBox("In small letters and without stress, as PocketSphinx's English model needs")
        self.clips = QCheckBox("With the talking dictionary's clips, in a folder “audio” beside a LIFT file")
        self._is_analysed = session.evidence is not None
        self.path.setAccessibleName("File")
        self.path.textChanged.connect(lambda text: self.agree.setEnabled(bool(text.strip())))
        form = QFormLayout()
        form.addRow("&Format", self.format)
        form.addRow("File", row(self.path, button("Choose…", self._choose)))
        for box in (self.probabilities, self.changed, self.ipa, self.for_sphinx, self.clips):
            form.addRow("", box)
        edited = f"{counted(len(session.state.changes), 'word')} edited. A file that is replaced is kept as a backup."
        self.fill(form, label(edited, "muted"))
        self.setMinimumWidth(600)
        self._suggest()

    def options(self) -> dict[str, Any]:
        """For `Project.export`."""
        respelling = Respelling(self.ipa.isChecked(), self.for_sphinx.isChecked(), self.for_sphinx.isChecked())
        clips = self.clips.isEnabled() and self.clips.isChecked()
        changed, probabilities = self.changed.isChecked(), self.probabilities.isChecked()
        return {"probabilities": probabilities, "changed": changed, "respelling": respelling, "clips": clips}

    def _suffix(self) -> str:
        own = self._project.original
        return own.path.suffix if self.format.currentData() == own.format else FORMATS[self.format.currentData()].suffix

    def _suggest(self) -> None:
        self.clips.setEnabled(self._is_analysed and self.format.currentData() == "lift")
        lexicon = self._project.settings.lexicon
        path = Path(self.path.text() or lexicon.with_stem(f"{lexicon.stem}-tuned"))
        self.path.setText(str(path.parent / f"{path.stem}{self._suffix()}"))

    def _choose(self) -> None:
        kinds = {self._suffix() or ".txt": "Lexicon"}
        if path := choose_destination(self, "Export the lexicon", Path(self.path.text()).stem, kinds):
            self.path.setText(str(path))
