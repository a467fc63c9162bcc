"""Choosing a project's files: for a new project, from what a folder holds, and later, to add or change them."""

from collections.abc import Callable
from functools import partial
from itertools import chain, count
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLayout, QLineEdit, QStackedWidget, QWidget

from lexituner.errors import LexiTunerError
from lexituner.gui.forms.corpus_reading import CorpusReading
from lexituner.gui.forms.lexicon_reading import LexiconReading
from lexituner.gui.session import Session
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.controls import button, choice, column, field, label, row, set_role, tab_bar
from lexituner.gui.widgets.dialogs import Dialog, choose_file, choose_folder
from lexituner.gui.write_queue import Write
from lexituner.project.discovery import Discovery, discover
from lexituner.project.project import Project

_INPUTS = {
    "lexicon": ("Lexicon", "Alone, it can be edited and checked for collisions. If you have none, see First phones."),
    "audio": ("Audio", "To hear the words, and to find the pronunciations that the speech contradicts."),
    "transcripts": ("Transcripts", "A file or a folder. Leave this empty if they lie with the audio."),
    "alignments": ("Alignments", "Optional: TextGrids, CTM, MLF or others. Without them, LexiTuner aligns the audio."),
    "posteriors": ("Posteriors", "Optional. Without them, they are estimated from the audio."),
}
_FEATURES = {
    "log-mel": "Log-mel: quick, and needs nothing more",
    "neural": "wav2vec2: for little speech; needs the neural extra",
}
_ALIGNERS = {
    "": "Your alignments, or else the aligner that suits the speech",
    "trained": "Trained on these recordings: any language",
    "pocketsphinx": "PocketSphinx: for a few minutes of English",
    "kept": "From a file, as it is",
    "adapted": "From a file, and trained further on these recordings",
}


class _FilesDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent, title, verb)
        self.paths: dict[str, QComboBox] = {}
        self.summaries = {setting: label(about, "muted", wrap=True) for setting, (_, about) in _INPUTS.items()}
        self.features, self.notes = choice("Features", _FEATURES, lambda: None), label(wrap=True)
        self.aligner, self.aligner_file = (
            choice("Aligner", _ALIGNERS, lambda: None),
            field("Aligner's file", "Written by File ▸ Export aligner", lambda: None),
        )
        self.reading, self.corpus = LexiconReading(), CorpusReading(self, self._files, self._beside_audio)
        self._pages = QStackedWidget()
        for page in (self.reading, self.corpus.recordings, self.corpus.sounding):
            self._pages.addWidget(page)
        self._pages.setFixedWidth(62 * self.fontMetrics().horizontalAdvance("0"))
        self.tabs = tab_bar("How it is read", ("&Lexicon", "&Recordings", "First &phones"), self._turn)
        self._found: dict[tuple[str, str], str] = {}
        self.form = QGridLayout()
        self.form.setColumnStretch(1, 1)
        self.form.setVerticalSpacing(3)
        for place, (setting, (name, _)) in enumerate(_INPUTS.items()):
            box = self.paths[setting] = QComboBox(editable=True)
            box.setAccessibleName(name)
            box.setCompleter(None)  # type: ignore[arg-type]
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.currentTextChanged.connect(partial(self._describe, setting))
            self.summaries[setting].setContentsMargins(2, 0, 0, 8)
            self.form.addWidget(label(name, "heading"), 2 * place, 0)
            self.form.addWidget(box, 2 * place, 1)
            self.form.addWidget(self.summaries[setting], 2 * place + 1, 1, 1, 3)
            if setting != "audio":
                self.form.addWidget(button("File…", partial(self._choose, setting, choose_file)), 2 * place, 2)
            if setting != "lexicon":
                self.form.addWidget(button("Folder…", partial(self._choose, setting, choose_folder)), 2 * place, 3)
        self.paths["lexicon"].currentTextChanged.connect(self.reading.show_file)
        self.corpus.changed.connect(self._allow)
        self.add_row("Aligner", self.aligner, button("File…", self._choose_aligner))
        self.form.addWidget(self.aligner_file, self.form.rowCount(), 1)
        self.aligner_file.hide()
        self.aligner.currentIndexChanged.connect(lambda _: self.aligner_file.setVisible(self._has_aligner_file()))
        self.add_row("Features", self.features)
        self.notes.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.agree.setEnabled(False)
        self.setMinimumWidth(1200)

    def beside_reading(self, *parts: QWidget | QLayout) -> QLayout:
        return row(column(*parts, None, spacing=10), column(self.tabs, self._pages), spacing=24)

    def add_row(self, name: str, field: QWidget, chooser: QWidget | None = None) -> None:
        place = self.form.rowCount()
        self.form.addWidget(label(name, "heading"), place, 0)
        self.form.addWidget(field, place, 1)
        if chooser:
            self.form.addWidget(chooser, place, 3)

    def _turn(self) -> None:
        self._pages.setCurrentIndex(max(self.tabs.currentIndex(), 0))

    def _has_aligner_file(self) -> bool:
        return self.aligner.currentData() in ("kept", "adapted")

    def _choose_aligner(self) -> None:
        if path := choose_file(self, "Choose an exported aligner"):
            self.aligner_file.setText(str(path))
            if not self._has_aligner_file():
                self.aligner.setCurrentIndex(self.aligner.findData("kept"))

    def _choose(self, setting: str, choose: Callable[[QWidget, str], Path | None]) -> None:
        if path := choose(self, f"Choose the {setting}"):
            self.paths[setting].setEditText(str(path))

    def _describe(self, setting: str, text: str) -> None:
        found = self._found.get((setting, text))
        self.summaries[setting].setText(f"✓ {found}" if found else _INPUTS[setting][1])
        set_role(self.summaries[setting], "found" if found else "muted")
        self.corpus.refresh()

    def _allow(self) -> None:
        chosen = self._files() | self.corpus.chosen()
        self.agree.setEnabled(any(chosen[name] for name in ("lexicon", "spelling", "g2p")))

    def _files(self) -> dict[str, Path | None]:
        texts = {setting: box.currentText().strip() for setting, box in self.paths.items()}
        return {setting: Path(text) if text else None for setting, text in texts.items()}

    def _beside_audio(self) -> Path:
        return (self._files()["audio"] or Path.home() / "audio").parent

    def chosen(self) -> dict[str, Path | str | None]:
        kept = self.aligner_file.text().strip() if self._has_aligner_file() else ""
        paths = self._files() | {"aligner_file": Path(kept) if kept else None}
        methods = {"features": self.features.currentData(), "aligner": self.aligner.currentData() or None}
        return {**paths, **methods, **self.reading.chosen(), **self.corpus.chosen()}

    def say(self, text: str, role: str = "") -> None:
        self.notes.setText(text)
        set_role(self.notes, role)

    def refuse(self, error: LexiTunerError) -> None:
        self.agree.setEnabled(True)
        self.say(str(error), "warning")


class NewProject(_FilesDialog):
    created = Signal(object)

    def __init__(self, parent: QWidget, source: Path | None) -> None:
        super().__init__(parent, "New project", "Create and analyse")
        self.folder = QLineEdit()
        self.folder.setAccessibleName("Project folder")
        self.folder.setPlaceholderText("A new folder for the edits and the analysis. Your own files are only read.")
        self.add_row("Keep it in", self.folder, button("Folder…", self._choose_home))
        intro = label("Point to the folder with your material, and LexiTuner finds what is in it.")
        looking = row(intro, None, button("Look in a folder…", self._choose_source))
        self.fill(self.beside_reading(looking, self.form, self.notes))
        if source:
            self.look_in(source)

    def _choose_source(self) -> None:
        if source := choose_folder(self, "Look in a folder"):
            self.look_in(source)

    def _choose_home(self) -> None:
        if home := choose_folder(self, "Where to keep the project"):
            self.folder.setText(str(_free_name(home / "lexituner-project") if any(home.iterdir()) else home))

    def look_in(self, source: Path) -> None:
        self.say(f"Looking in {source}…")
        self.folder.setText(str(_free_name(source.parent / f"{source.stem}-lexituner")))
        tasks().run(self, "discover", lambda progress: discover(source, progress), self._take, failed=self.refuse)

    def _take(self, discovery: Discovery) -> None:
        self._found = {(found.setting, str(found.path)): found.summary for found in discovery.found}
        for setting, box in self.paths.items():
            box.clear()
            box.addItems([path for kind, path in self._found if kind == setting])
            self._describe(setting, box.currentText())
        self.corpus.start_from(discovery.settings | discovery.proposed)
        self.tabs.setCurrentIndex(int("lexicon" not in discovery.settings and "audio" in discovery.settings))
        self.say(" ".join(discovery.notes) or "Nothing is analysed or written until you create the project.")

    def accept(self) -> None:
        settings = self.chosen()
        lexicon = Path(settings["lexicon"] or settings["audio"] or "")
        folder = self.folder.text().strip() or _free_name(lexicon.parent / f"{lexicon.stem}-lexituner")
        self.agree.setEnabled(False)
        self.say("Reading the lexicon…" if settings["lexicon"] else "Sounding the words out…")
        tasks().run(self, "create", lambda _: Project.create(folder, **settings), self._finish, failed=self.refuse)

    def _finish(self, project: Project) -> None:
        super().accept()
        self.created.emit(project)


class ProjectFiles(_FilesDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Project files", "Apply and analyse")
        self._session = session
        settings = session.project.settings
        for setting, box in self.paths.items():
            box.setEditText(str(getattr(settings, setting) or ""))
        self.features.setCurrentIndex(self.features.findData(settings.features))
        self.aligner.setCurrentIndex(self.aligner.findData(settings.aligner or ""))
        self.say(" ".join(session.project.missing()))
        self.aligner_file.setText(str(settings.aligner_file or ""))
        self.reading.start_from(settings)
        self.corpus.start_from(vars(settings))
        self.fill(self.beside_reading(self.form, self.notes))

    def accept(self) -> None:
        settings = self._session.project.settings
        changes = {name: value for name, value in self.chosen().items() if value != getattr(settings, name)}
        if "aligner" in changes:
            changes["aligner_file"] = self.chosen()["aligner_file"]
        self.agree.setEnabled(False)
        write = Write(lambda project: project.update_settings(**changes), self._finish, self.refuse, owner=self)
        self._session.writes.put(write)

    def _finish(self, _: None) -> None:
        self._session.analyse(afresh=True)
        super().accept()


def _free_name(folder: Path) -> Path:
    names = (folder.with_name(f"{folder.name}-{number}") for number in count(2))
    return next(path for path in chain([folder], names) if not path.exists())
