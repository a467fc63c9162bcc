"""Saving the lexicon, and exporting it and the speech."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit

from lexituner.errors import Problem
from lexituner.export import speech as exports
from lexituner.formats.lexicons import FORMATS
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.controls import button, choice, label, row
from lexituner.gui.widgets.dialogs import Dialog, choose_destination, choose_folder, tell
from lexituner.progress import Progress
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.gui.window import Window


class ExportDialog(Dialog):
    def __init__(self, window: "Window") -> None:
        super().__init__(window, "Export the lexicon", "Export")
        self._project = project = window.project
        own = project.original.format
        formats = {own: f"{FORMATS[own].title}: as it came, with only the edited lines changed"}
        formats |= {name: format.title for name, format in FORMATS.items() if name != own}
        self.format, self.path = choice("Format", formats, self._suggest), QLineEdit()
        self.probabilities = QCheckBox("With pronunciation probabilities estimated from the speech")
        self.probabilities.setEnabled(window.session.evidence is not None)
        self.path.setAccessibleName("File")
        self.path.textChanged.connect(lambda text: self.agree.setEnabled(bool(text.strip())))
        form = QFormLayout()
        form.addRow("&Format", self.format)
        form.addRow("File", row(self.path, button("Choose…", self._choose)))
        form.addRow("", self.probabilities)
        edited = f"{counted(len(project.changes()), 'word')} edited. A file that is replaced is kept as a backup."
        self.fill(form, label(edited, "muted"))
        self.setMinimumWidth(600)
        self._suggest()

    def _suffix(self) -> str:
        own = self._project.original
        return own.path.suffix if self.format.currentData() == own.format else FORMATS[self.format.currentData()].suffix

    def _suggest(self) -> None:
        lexicon = self._project.settings.lexicon
        path = Path(self.path.text() or lexicon.with_stem(f"{lexicon.stem}-tuned"))
        self.path.setText(str(path.parent / f"{path.stem}{self._suffix()}"))

    def _choose(self) -> None:
        kinds = {self._suffix() or ".txt": "Lexicon"}
        if path := choose_destination(self, "Export the lexicon", Path(self.path.text()).stem, kinds):
            self.path.setText(str(path))


class Saving(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window, self._project = window, window.project

    def _write(self, work: Callable[[Progress], list[Problem] | None], success: str) -> None:
        def done(lost: list[Problem] | None) -> None:
            self._window.notify(success)
            self._window.show_title()
            self._window.history.refresh()
            if lost:
                tell(self._window, success, "\n\n".join(f"{each.cause} {each.remedy}" for each in lost[:8]))

        tasks().run(self, success, work, done, title="Writing")

    def save(self) -> None:
        self._window.review.pronunciations.save_note()
        project, edited = self._project, len(self._project.unsaved())
        saved = f"Saved {counted(edited, 'edited word')} to {project.settings.lexicon}, with a backup beside it."
        self._write(lambda _: project.save_lexicon(), saved if edited else "The lexicon's file is up to date.")

    def export_lexicon(self) -> None:
        dialog, project = ExportDialog(self._window), self._project

        def export() -> None:
            path, to, weighed = Path(dialog.path.text()), dialog.format.currentData(), dialog.probabilities.isChecked()
            self._write(lambda _: project.export(path, to, probabilities=weighed), f"Exported the lexicon to {path}.")

        dialog.accepted.connect(export)
        dialog.open()

    def export_instance(self) -> None:
        window, project, instance = self._window, self._project, self._window.instance
        if instance is None:
            window.notify("Choose an instance first.")
        elif path := choose_destination(window, "Export the instance", f"{window.word}-{instance}", {".wav": "WAV"}):

            def export(_: Progress) -> None:
                exports.export_instance(project, instance, path)

            self._write(export, f"Exported {path}, with a TextGrid beside it.")

    def export_alignments(self) -> None:
        if folder := choose_folder(self._window, "Export TextGrids into"):

            def export(progress: Progress) -> None:
                exports.export_alignments(self._project, folder, progress)

            self._write(export, f"Exported the re-aligned TextGrids to {folder}.")

    def export_posteriors(self) -> None:
        kinds = {".npz": "NumPy archive", ".ark": "Kaldi archive"}
        if path := choose_destination(self._window, "Export posteriors", "posteriors", kinds):
            self._write(lambda progress: exports.export_posteriors(self._project, path, progress), f"Exported {path}.")
