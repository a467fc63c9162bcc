"""How the chosen lexicon is understood, shown before a project is made of it, with the choices that change that."""

from operator import itemgetter
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from lexituner.analysis.inputs import Settings
from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import FORMATS, read_lexicon
from lexituner.formats.lexicons.preview import Preview, preview_of
from lexituner.formats.lexicons.reading.choices import CUTS
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import choice, column, delayed, field, label, set_role, tip
from lexituner.gui.widgets.tables import Table

_TYPING = 250
"""Milliseconds after the last key, before the file is read."""
_SHOWN_PROBLEM = 330


class LexiconReading(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._path, self._soon = "", delayed(self, _TYPING, self._read)
        formats = {"": "As recognised"} | {name: format.title for name, format in FORMATS.items()}
        cuts = {"": "As recognised"} | {name: about[0].upper() + about[1:] for name, about in CUTS.items()}
        self.format, self.cut = choice("Format", formats, self._read), choice("Phones", cuts, self._read)
        self.columns = field("Columns of the word and the phones", "such as 1,3", self._soon.start)
        self.encoding = field("Encoding", "such as cp1251", self._soon.start)
        titles = ("Word", "Phones", "Kept aside")
        columns = [
            Column[tuple[str, ...]](title, itemgetter(at), share=1 + (at == 1)) for at, title in enumerate(titles)
        ]
        self.entries = Table("The lexicon's first entries", columns, empty="The lexicon's first entries show here.")
        self.entries.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.entries.setMinimumHeight(self.entries.height_for(6) + 4)
        self.layout_note, self.phones, self.warning = label("", "muted", wrap=True), label(wrap=True), label(wrap=True)
        choices = QGridLayout()
        named = {"Format": self.format, "Encoding": self.encoding, "Phones": self.cut, "Columns": self.columns}
        for place, (name, control) in enumerate(named.items()):
            choices.addWidget(label(name), place // 2, place % 2 * 2)
            choices.addWidget(control, place // 2, place % 2 * 2 + 1)
        self.setLayout(column(self.layout_note, self.entries, self.phones, self.warning, None, choices))

    def chosen(self) -> dict[str, str | None]:
        """As settings."""
        values = self.format.currentData(), self.encoding.text(), self.columns.text(), self.cut.currentData()
        names = ("format", "encoding", "columns", "phones")
        return {f"lexicon_{name}": value.strip() or None for name, value in zip(names, values, strict=True)}

    def start_from(self, settings: Settings) -> None:
        self.format.setCurrentIndex(max(self.format.findData(settings.lexicon_format or ""), 0))
        self.cut.setCurrentIndex(max(self.cut.findData(settings.lexicon_phones or ""), 0))
        self.columns.setText(settings.lexicon_columns or "")
        self.encoding.setText(settings.lexicon_encoding or "")

    def show_file(self, path: str) -> None:
        self._path = path.strip()
        self._soon.start()

    def _read(self) -> None:
        if not self._path:
            tasks().cancel(self, "preview")
            self._show(Preview("", [], "", []))
            return
        path = Path(self._path).expanduser()
        options = {name.removeprefix("lexicon_"): value for name, value in self.chosen().items()}
        tasks().run(self, "preview", lambda _: _preview(path, options), self._show, failed=self._refuse)

    def _show(self, preview: Preview) -> None:
        self.entries.set_rows(preview.rows)
        self.layout_note.setText(preview.layout)
        self.phones.setText(preview.phones and f"Phones, commonest first: {preview.phones}")
        first = next(iter(preview.problems), None)
        more = f" There are {len(preview.problems) - 1:,} more problems." * (len(preview.problems) > 2)
        self._warn(f"{f'Line {first.line:,}: ' if first.line else ''}{first.cause}{more}" if first else "")

    def _refuse(self, error: LexiTunerError) -> None:
        self._show(Preview("", [], "", []))
        self.entries.set_rows([], empty="The file cannot be read like this.")
        self._warn(f"{error.cause} {error.remedy}")

    def _warn(self, text: str) -> None:
        self.warning.setText(text if len(text) < _SHOWN_PROBLEM else text[:_SHOWN_PROBLEM] + "…")
        self.warning.setToolTip(tip(text))
        self.warning.setVisible(bool(text))
        set_role(self.warning, "warning")


def _preview(path: Path, options: dict[str, Any]) -> Preview:
    return preview_of(read_lexicon(path, **options))
