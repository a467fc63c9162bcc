"""An utterance's text, to be corrected in place, with its translation under it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from lexituner.analysis.amending.lines import Line
from lexituner.corpus.corrections import both
from lexituner.errors import LexiTunerError
from lexituner.gui.session import Session
from lexituner.gui.widgets.controls import column, label, row
from lexituner.lexicon.entries import fold
from lexituner.project.project import Project

_BREAK = "¶"
"""Stands for a line break, which a field of one line cannot hold."""


class TranscriptLine(QWidget):
    finished = Signal()
    """The typing is over, and the keys belong to the page again."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._word = session, ""
        self.line: Line | None = None
        self.field, self.translation, self.state = QLineEdit(), label(role="muted", wrap=True), label(role="muted")
        self.field.setAccessibleName("Transcript")
        self.field.setPlaceholderText("No utterance is in view.")
        self.field.setMaxLength(2**30)
        self.translation.setAccessibleName("Translation")
        self.setLayout(
            column(row(label("Text"), self.field, self.state, grow=self.field), self.translation, margin=6, spacing=2)
        )
        self.field.returnPressed.connect(self._finish)
        session.finishing.connect(self._enter)
        self.show_line(None)

    def show_line(self, line: Line | None, word: str = "") -> None:
        """What is being typed stays. `word` is where typing would begin."""
        self._word = word
        if self.field.isModified() or (line is not None and line == self.line):
            return
        self.line = line
        self.field.setText(line.text.replace("\n", _BREAK) if line else "")
        self.field.setCursorPosition(0)
        self.field.setEnabled(line is not None)
        self.state.setText("corrected" if line and line.text != line.in_file else "")
        self.translation.setText(f"‘{line.translation}’" if line and line.translation else "")
        self.translation.setVisible(bool(self.translation.text()))

    def begin(self) -> None:
        self.field.setFocus()
        text = self.field.text()
        if self._word and len(fold(text)) == len(text) and (at := f" {fold(text)}".find(f" {fold(self._word)}")) >= 0:
            self.field.setCursorPosition(at + len(self._word))
        else:
            self.field.end(False)

    def give_up(self) -> None:
        if self.field.hasFocus():
            line, self.line = self.line, None
            self.field.setModified(False)
            self.show_line(line, self._word)
            self.finished.emit()

    def _finish(self) -> None:
        self._enter()
        self.finished.emit()

    def _enter(self) -> None:
        if (seen := self.line) is None or not self.field.isModified():
            return
        typed = self.field.text() if _BREAK in seen.text else self.field.text().replace(_BREAK, "\n")
        self.field.setModified(False)
        self.line = None

        def correct(project: Project) -> None:
            lines = project.transcript(seen.recording.name, speaker=seen.recording.speaker)
            place = next((at for at, line in enumerate(lines) if line.id == seen.id), None)
            if place is None or (text := both(seen.text, typed, lines[place].text)) is None:
                raise LexiTunerError("This utterance was changed while you typed.", f"Your text was: {typed[:500]}")
            project.set_transcript(seen.recording.name, text, speaker=seen.recording.speaker, utterance=place)

        self._session.amend(correct)
