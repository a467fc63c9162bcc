"""Choosing the project's confusion model and what it is learnt from."""

from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFormLayout, QGroupBox, QLayout, QLineEdit, QSpinBox, QWidget

from lexituner.analysis.inputs import Settings
from lexituner.confusion.training.recipes import MODELS, Recipe
from lexituner.gui.widgets.controls import button, choice, field, row
from lexituner.gui.widgets.dialogs import Dialog, choose_file

_TRANSCRIPTS = "Lines of a reference, a tab, and the words or phones recognised"
_FREQUENCIES = "An ARPA language model, or lines of a word and its count"
_CONTEXTS = {"none": "Context-independent", "only": "Context-dependent", "combined": "Both combined"}


class ModelDialog(Dialog):
    def __init__(self, parent: QWidget, recipe: Recipe, settings: Settings) -> None:
        super().__init__(parent, "Choose the confusion model", "Train")
        self.options = QGroupBox("Options of the phone-to-phones mappings")
        self.name = choice("Model", MODELS | {Recipe.name: f"{MODELS[Recipe.name]} (default)"}, self._follow)
        self.source = field("Transcripts", "Phone-loop decoding of the corpus", lambda: None)
        self.weights = field("Word frequencies", "The corpus's counts, or a general estimate", lambda: None)
        self.context = choice("Context", _CONTEXTS, lambda: None)
        self.min_count = QSpinBox(minimum=1, maximum=9999, value=recipe.min_count)
        self.errors_only = QCheckBox("Learn from errors only")
        self.discriminative = QCheckBox("Refine by minimum classification error")
        self.errors_only.setChecked(recipe.errors_only)
        self.discriminative.setChecked(recipe.discriminative)
        self.context.setCurrentIndex(self.context.findData(recipe.context))
        self.name.setCurrentIndex(self.name.findData(recipe.name))
        options, form = QFormLayout(self.options), QFormLayout()
        options.addRow("Mappings", self.context)
        options.addRow("Minimum count", self.min_count)
        options.addRow(self.errors_only)
        options.addRow(self.discriminative)
        form.addRow("Model", self.name)
        form.addRow("Learnt from", self._file_row(self.source, settings.confusion_transcripts, _TRANSCRIPTS))
        form.addRow("Word frequencies", self._file_row(self.weights, settings.language_model, _FREQUENCIES))
        self.fill(form, self.options)
        self.setMinimumWidth(560)
        self._follow()

    def chosen(self) -> tuple[Recipe, Path | None, Path | None]:
        """With the transcripts and the language model."""
        options = self.errors_only.isChecked(), self.min_count.value(), self.context.currentData()
        recipe = Recipe(self.name.currentData())
        if self.options.isEnabled():
            recipe = Recipe(recipe.name, *options, self.discriminative.isChecked())
        return recipe, _path(self.source), _path(self.weights)

    def _follow(self) -> None:
        self.options.setEnabled(self.name.currentData() == "fosler-lussier")

    def _file_row(self, line: QLineEdit, path: Path | None, about: str) -> QLayout:
        def browse() -> None:
            if chosen := choose_file(self, about):
                line.setText(str(chosen))

        line.setText(str(path or ""))
        line.setClearButtonEnabled(True)
        other = button("Use a file…", browse)
        other.setToolTip(about)
        return row(line, other)


def _path(line: QLineEdit) -> Path | None:
    return Path(text).expanduser() if (text := line.text().strip()) else None
