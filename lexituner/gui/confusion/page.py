"""The page that holds the views of the confusion model, and the commands that change and export it."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QStackedWidget

from lexituner.analysis.snapshot import Snapshot
from lexituner.confusion.matrix import ConfusionMatrix, model_grid, observed_grid
from lexituner.confusion.training.recipes import Recipe
from lexituner.errors import LexiTunerError, Problem
from lexituner.export.transducers import export_transducers
from lexituner.gui.confusion.heat_map import HeatMapView
from lexituner.gui.confusion.mappings import MappingsView
from lexituner.gui.confusion.model_dialog import ModelDialog
from lexituner.gui.confusion.pairs import PairsView
from lexituner.gui.page import Context, Page, Place
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.controls import button, column, row, tab_bar
from lexituner.gui.widgets.dialogs import choose_folder, tell
from lexituner.gui.widgets.marked import MarkedLabel
from lexituner.gui.write_queue import Write
from lexituner.progress import Progress
from lexituner.project.confusion_choice import choose_model
from lexituner.project.project import Project
from lexituner.review.recogniser import Recogniser

_VIEWS = {"phones": "Phone confusions", "mappings": "Mappings in context", "pairs": "Confusable words"}


class ConfusionsPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.heat_map, self.mappings, self.pairs = self._views = (
            HeatMapView(context),
            MappingsView(context),
            PairsView(context),
        )
        self._stack = QStackedWidget()
        for view in self._views:
            self._stack.addWidget(view)
        self.tabs = tab_bar("View", _VIEWS.values(), self._turn)
        self.summary = MarkedLabel("The model")
        buttons = button("Choose the model…", self.choose_model), button("Export for OpenFst…", self.ask_export)
        top = row(self.tabs, None, self.summary, *buttons, spacing=8)
        top.setContentsMargins(0, 2, 6, 2)
        self.setLayout(column(top, self._stack, spacing=0, grow=self._stack))
        self.session.expired.connect(self.suspend)
        self.session.loaded.connect(self._load)
        self._load()

    def go_to(self, place: Place) -> None:
        if place.view:
            self.tabs.setCurrentIndex(list(_VIEWS).index(place.view))

    def play(self) -> None:
        self._views[self.tabs.currentIndex()].play()

    def choose_model(self) -> None:
        settings = self.session.project.settings
        try:
            recipe = Recipe.parse(settings.confusion_model)
        except LexiTunerError:
            recipe = Recipe()
        dialog = ModelDialog(self, recipe, settings)
        dialog.accepted.connect(lambda: self._train(*dialog.chosen()))
        dialog.open()

    def ask_export(self) -> None:
        if folder := choose_folder(self, "A folder for the transducers and their symbol tables"):
            self.export(folder)

    def export(self, folder: Path) -> None:
        session = self.session

        def write(snapshot: Snapshot, progress: Progress) -> list[Path]:
            recogniser = Recogniser(snapshot, progress.part("", 0.0, 0.1))
            return export_transducers(snapshot.finder, recogniser, folder, progress.part("", 0.1, 1.0))

        def done(written: list[Path]) -> None:
            session.notify(f"Wrote {len(written)} files to {folder}.")

        session.when_written(lambda: session.ask(session, "transducers", write, done, title="Writing transducers"))

    def _turn(self) -> None:
        self._stack.setCurrentIndex(self.tabs.currentIndex())
        tables = self.heat_map.examples.table, self.mappings.table, self.pairs.table
        tables[self.tabs.currentIndex()].setFocus()

    def _train(self, recipe: Recipe, transcripts: Path | None, language_model: Path | None) -> None:
        session, navigation, project = self.session, self.context.navigation, self.session.project

        def done(problems: list[Problem]) -> None:
            session.load()
            for problem in problems:
                tell(navigation.current, "Some of the transcripts were left out.", str(problem))

        def weigh_words(project: Project) -> None:
            if language_model != project.settings.language_model:
                project.update_settings(language_model=language_model)

        def train(_: None) -> None:
            work = partial(choose_model, project, recipe, transcripts)
            tasks().run(session, "confusion model", work, done, title="Learning confusions")

        session.writes.put(Write(weigh_words, train))

    def _load(self) -> None:
        def read(snapshot: Snapshot, progress: Progress) -> tuple[Recogniser, dict[str, ConfusionMatrix]]:
            recogniser = Recogniser(snapshot, progress)
            names, matrices = recogniser.phonemes.names, {}
            if recogniser.observations:
                matrices["As observed"] = observed_grid(
                    recogniser.distortions.counts, len(recogniser.observations), names
                )
            return recogniser, matrices | {"The project's model": model_grid(snapshot.finder.model, names)}

        self.pairs.expire()
        self.session.ask(self, "load", read, lambda found: self._take(*found), failed=self._fail)

    def _take(self, recogniser: Recogniser, matrices: dict[str, ConfusionMatrix]) -> None:
        self.resume()
        self.summary.set_text(recogniser.summary, "muted")
        self.heat_map.present(matrices, recogniser.distortions if recogniser.observations else None)
        self.mappings.present(recogniser)

    def _fail(self, error: LexiTunerError) -> None:
        self.resume()
        self.heat_map.figure.empty.say(str(error))
        self.mappings.table.set_rows([], empty=str(error))
