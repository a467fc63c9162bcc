"""How the recordings' folder is understood and its words are sounded out, shown before anything is analysed."""

from collections import Counter
from collections.abc import Callable, Mapping
from operator import itemgetter
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLayout, QWidget

from lexituner.corpus.transcript import Transcript
from lexituner.errors import LexiTunerError
from lexituner.gui.forms.spelling_table import SpellingDialog
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import button, choice, column, delayed, field, label, row
from lexituner.gui.widgets.dialogs import choose_file
from lexituner.gui.widgets.tables import Table
from lexituner.project.starting.preview import FolderPreview, folder_preview
from lexituner.spelling.spellers import SPELLERS

_TYPING = 300
_OF_THE_FOLDER = {
    "transcript_suffix": ("Transcripts end in", "such as .mb"),
    "translation_suffix": ("Translations end in", "such as .fr"),
    "speaker_pattern": ("Speaker in the name", "such as ^([^_]+)_"),
    "word_pattern": ("Word in the name", "name, or a regular expression"),
    "language": ("Language of numbers", "such as en or sw"),
    "expansions": ("Your expansions", "a table's path"),
}
_NOTHING = FolderPreview("", [], Counter(), [], "")
_NO_SOURCE = "Choose a way above. Without a lexicon it makes one; beside a lexicon it fills the gaps."


def _table(name: str, titles: Mapping[str, float], empty: str) -> Table[Any]:
    columns = [Column[Any](title, itemgetter(at), share=share) for at, (title, share) in enumerate(titles.items())]
    table = Table(name, columns, empty=empty)
    table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return table


def _page(layout: QLayout) -> QWidget:
    page = QWidget()
    page.setLayout(layout)
    return page


class CorpusReading(QObject):
    """Two pages: `recordings` and `sounding`. `files` gives the form's paths, and `home` a place for a new table."""

    changed = Signal()

    def __init__(self, parent: QWidget, files: Callable[[], dict[str, Any]], home: Callable[[], Path]) -> None:
        super().__init__(parent)
        self._files, self._home, self._soon = files, home, delayed(self, _TYPING, self._read)
        self._words, self._known = Counter[str](), dict[object, list[Transcript]]()
        self.fields = {name: field(title, hint, self.refresh) for name, (title, hint) in _OF_THE_FOLDER.items()}
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        for place, (name, (title, _)) in enumerate(_OF_THE_FOLDER.items()):
            grid.addWidget(label(title), place, 0)
            grid.addWidget(self.fields[name], place, 1)
        shares = {"Recording": 1.0, "Speaker": 0.8, "Text": 1.3, "Translation": 1.1}
        self.table = _table("Some of the recordings", shares, "The recordings show here, with their texts.")
        self.summary, self.warning = label(wrap=True), label(role="warning", wrap=True)
        self.recordings = _page(column(self.summary, self.table, grid, grow=self.table))
        ways = {"": "Only the lexicon's"} | {name: kind.title for name, kind in SPELLERS.items()}
        self.way, self.argument = choice("First phones", ways, self._change_way), field("Source", "", self.refresh)
        self.choose, self.edit = button("File…", self._choose_table), button("Edit…", self._edit_table)
        self.entries = _table("The commonest words", {"Word": 1, "Phones": 1.5}, _NO_SOURCE)
        source = row(self.argument, self.choose, self.edit)
        self.sounding = _page(column(self.way, source, self.entries, self.warning, grow=self.entries))
        self._change_way()

    def chosen(self) -> dict[str, Any]:
        """As settings."""
        values: dict[str, Any] = {name: each.text().strip() or None for name, each in self.fields.items()}
        way, argument = self.way.currentData(), self.argument.text().strip()
        g2p = f"{way}:{argument}" if way and SPELLERS[way].asks else way
        table = Path(argument) if argument and way == "table" else None
        expansions = values["expansions"] and Path(values["expansions"])
        return values | {"expansions": expansions, "spelling": table, "g2p": g2p if way not in ("", "table") else None}

    def start_from(self, settings: Mapping[str, Any]) -> None:
        for name, each in self.fields.items():
            each.setText(str(settings.get(name) or ""))
        way, _, argument = (settings.get("g2p") or "").partition(":")
        self.way.setCurrentIndex(max(self.way.findData("table" if settings.get("spelling") else way), 0))
        self.argument.setText(str(settings.get("spelling") or argument))

    def refresh(self) -> None:
        self._soon.start()
        self.changed.emit()

    def _change_way(self) -> None:
        way = self.way.currentData()
        self.argument.clear()
        self.argument.setPlaceholderText(SPELLERS[way].asks if way else "")
        self.argument.setVisible(bool(self.argument.placeholderText()))
        for each in (self.choose, self.edit):
            each.setVisible(way == "table")
        self.refresh()

    def _choose_table(self) -> None:
        if path := choose_file(self.sounding, "Choose the spelling table"):
            self.argument.setText(str(path))

    def _edit_table(self) -> None:
        path = Path(self.argument.text().strip() or self._home() / "spelling.tsv").expanduser()
        if dialog := SpellingDialog.opened(self.sounding, path, self._words):
            dialog.accepted.connect(lambda: self.argument.setText(str(path)))
            dialog.accepted.connect(self.refresh)

    def _read(self) -> None:
        settings, known = self._files() | self.chosen(), self._known
        if settings["audio"] is None or (settings["alignments"] and settings["lexicon"]):
            tasks().cancel(self, "preview")
            self._show(_NOTHING)
        else:
            tasks().run(self, "preview", lambda _: folder_preview(settings, known), self._show, failed=self._refuse)

    def _show(self, preview: FolderPreview) -> None:
        self._words = preview.words
        self.summary.setText(preview.summary)
        self.table.set_rows(preview.recordings)
        is_new = self.way.currentData() == "table" and not self.argument.text().strip()
        self.entries.set_rows(preview.entries, empty="Choose a file, or press Edit to write a table." * is_new)
        self.warning.setText(preview.warning)

    def _refuse(self, error: LexiTunerError) -> None:
        self._show(_NOTHING)
        for table in (self.table, self.entries):
            table.set_rows([], empty=f"{error.cause} {error.remedy}")
