"""Every command of the window, with its key. The toolbar and the help sheet are made from these."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu

from lexituner.gui import confusion, inspect
from lexituner.gui.help import show_about, show_keys
from lexituner.gui.plots.figure import Figure
from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.preferences import is_on, preferences
from lexituner.gui.review.word_list import WordList
from lexituner.gui.start.project_files import ProjectFiles
from lexituner.gui.theme import MODES, theme
from lexituner.gui.toolbar import Toolbar
from lexituner.gui.widgets.controls import action, choice
from lexituner.gui.widgets.tables import Table
from lexituner.scoring.confidence import MEASURES

if TYPE_CHECKING:
    from lexituner.gui.window import Window


class Menus(QObject):
    """`commands` has each action by its text, without the mnemonic and the ellipsis."""

    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self.window = window
        self.commands: dict[str, QAction] = {}
        self._conditions: list[tuple[QAction, Callable[[], object]]] = []
        self.measure = choice(
            "Confidence measure", {name: each.title for name, each in MEASURES.items()}, self._choose_measure
        )
        self.measure.activated.connect(lambda _: window.focus_page())
        for build in (self._file, self._edit, self._review, self._listen, self._view, self._tools, self._help):
            build()
        self.toolbar = Toolbar(window, window.tabs, self.commands, self.measure)
        window.session.loaded.connect(self.refresh)
        window.session.edited.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        for command, condition in self._conditions:
            command.setEnabled(bool(condition()))

    def _begin(self, title: str) -> None:
        self._menu = self.window.menuBar().addMenu(title)
        self._when: Callable[[], object] | None = None

    def _group(self, when: Callable[[], object] | None = None) -> None:
        """The commands that follow stand apart, and are enabled only `when`."""
        self._menu.addSeparator()
        self._when = when

    def _add(self, text: str, do: Callable[[], object], *keys: str) -> QAction:
        command = self.commands[text.replace("&", "").rstrip("…")] = action(self, text, do, *keys)
        self._menu.addAction(command)
        if self._when:
            self._conditions.append((command, self._when))
        return command

    def _switch(self, text: str, key: str, owner: object, setting: str) -> None:
        """An attribute that is on or off, and is remembered."""

        def follow() -> None:
            setattr(owner, setting, command.isChecked())
            preferences().setValue(setting, command.isChecked())

        command = self._add(text, follow, key)
        command.setCheckable(True)
        command.setChecked(is_on(setting))
        setattr(owner, setting, command.isChecked())

    def _reviewing(self) -> bool:
        return self.window.page is self.window.review

    def _analysed(self) -> bool:
        return self.window.session.evidence is not None

    def _file(self) -> None:
        window, saving = self.window, self.window.saving
        self._begin("&File")
        self._add("&New project…", window.new_project, "Ctrl+Shift+N")
        self._add("&Open project…", window.open_project, "Ctrl+Shift+O")
        self._add("Project &files…", lambda: ProjectFiles(window, window.session).open())
        self._add("&Analyse", window.session.analyse, "F5")
        self._group()
        self._add("&Save lexicon", saving.save, "Ctrl+S")
        self._add("&Export lexicon…", saving.export_lexicon, "Ctrl+E")
        self._export_menu("Export &table as CSV", Table)
        self._export_menu("Export &plot as PNG or SVG", Figure)
        self._group(self._analysed)
        self._add("Export &instance as WAV and TextGrid…", saving.export_instance, "Ctrl+Shift+E")
        self._add("Export a&lignments as TextGrids…", saving.export_alignments)
        self._add("Export poste&riors…", saving.export_posteriors)
        self._group()
        self._add("&Close project", lambda: window.wanted.emit(None))
        self._add("&Quit", window.close, "Ctrl+Q")

    def _export_menu(self, title: str, kind: "type[Table[object] | Figure]") -> None:
        menu = self._menu.addMenu(title)

        def fill() -> None:
            menu.clear()
            for each in self.window.showing(kind):
                menu.addAction(action(menu, f"{each.accessibleName()}…", each.ask_export))

        menu.aboutToShow.connect(fill)

    def _edit(self) -> None:
        window, review, history = self.window, self.window.review, lambda: self.window.project.history
        self._begin("&Edit")
        self._when = lambda: history().done
        self._add("&Undo", review.decisions.undo, "Ctrl+Z", "U")
        self._when = lambda: history().undone
        self._add("&Redo", review.decisions.redo, "Ctrl+Shift+Z", "Ctrl+Y", "Shift+U")
        self._group(self._reviewing)
        self._add("&Type phones", review.edit_phones, "E")
        self._add("Phone &palette", review.pronunciations.editor.show_palette, "Shift+E")
        self._add("Write a &note", review.edit_note, "M")
        self._add("&Find a word", review.find_word, "Ctrl+F", "/")
        self._group()
        self._add("&Add a word…", window.add_word, "Shift+A")

    def _review(self) -> None:
        review, decisions = self.window.review, self.window.review.decisions
        self._begin("&Review")
        self._when = self._reviewing
        for text, do, key in (
            ("&Replace the entry", decisions.replace, "R"),
            ("&Add as a variant", decisions.add, "A"),
            ("&Keep as it is", decisions.keep, "K"),
            ("&Postpone", decisions.postpone, "P"),
            ("Mark as &open", decisions.reopen, "Shift+K"),
            ("&Delete the entry", decisions.delete, "Del"),
        ):
            # A key that is held down must not settle one word after another.
            self._add(text, do, key).setAutoRepeat(False)
        self._group(self._reviewing)
        self._add("Next word", lambda: review.words.table.step(1), "N")
        self._add("Previous word", lambda: review.words.table.step(-1), "Shift+N")
        self._add("Next instance", lambda: review.instances.table.step(1), "Right")
        self._add("Previous instance", lambda: review.instances.table.step(-1), "Left")
        self._add("Next proposal", lambda: review.pronunciations.proposals.step(1), "Shift+Down", "]")
        self._add("Previous proposal", lambda: review.pronunciations.proposals.step(-1), "Shift+Up", "[")
        self._add("Next entry of the word", review.next_entry, "V")
        self._add("Next collision", lambda: review.collisions.table.step(1), "Ctrl+Down")
        self._add("Previous collision", lambda: review.collisions.table.step(-1), "Ctrl+Up")
        self._add("Colliding words or phrases", review.collisions.swap, "F")

    def _listen(self) -> None:
        window, review, view = self.window, self.window.review, self.window.review.view
        self._begin("&Listen")
        self._add("&Play the word or selection", window.play, "Tab")
        self._add("&Stop", window.escape, "Esc")
        self._group(lambda: self._reviewing() and self._analysed())
        self._add("Play the &word", view.play_word, "Space")
        self._add("Play in &context", view.play_context, "C")
        self._add("Play &all instances", review.play_all, "Shift+Space")
        self._add("Play the &outlying phone", view.play_worst_phone, "O")
        self._add("Play the next phone", partial(view.step_phone, 1), "Shift+Right")
        self._add("Play the previous phone", partial(view.step_phone, -1), "Shift+Left")
        self._add("Play &beside the colliding word", review.collisions.play_beside, "B")
        self._group()
        self._switch("Half speed", "S", window.player, "slow")
        self._switch("Loop", "L", window.player, "loop")
        self._switch("Play each word on arrival", "Shift+P", review, "autoplay")

    def _view(self) -> None:
        window, review = self.window, self.window.review

        def show_list(words: "WordList[Any]") -> None:
            window.turn_to(review)
            review.show_list(words)

        self._begin("&View")
        self._add("&Suspects", partial(show_list, review.suspects), "Ctrl+1")
        self._add("&Lexicon", partial(show_list, review.lexicon), "Ctrl+2")
        self._add("&Missing words", partial(show_list, review.missing), "Ctrl+3")
        self._add("&History", partial(window.turn_to, window.history), "Ctrl+4")
        self._add("&Problems", partial(window.turn_to, window.problems), "Ctrl+5")
        self._add("Next page", window.next_page, "Ctrl+Tab")
        self._add("Close the page", window.close_page, "Ctrl+W")
        self._add("Next control", window.focusNextChild, "F6")
        self._group()
        for text, do, key in (
            ("Zoom in", partial(Timeline.zoom, factor=0.5), "Ctrl+I"),
            ("Zoom out", partial(Timeline.zoom, factor=2.0), "Ctrl+O"),
            ("Zoom to the selection", Timeline.zoom_to_selection, "Ctrl+N"),
            ("Show the whole recording", Timeline.zoom_to_all, "Ctrl+A"),
            ("Scroll back", partial(Timeline.scroll_by, share=-0.5), "Ctrl+Left"),
            ("Scroll on", partial(Timeline.scroll_by, share=0.5), "Ctrl+Right"),
        ):
            self._add(text, partial(window.on_timeline, do), key)
        self._group(self._reviewing)
        self._add("Zoom to the word", review.view.show_word, "W")
        self._add("z plot or histogram", review.statistics.swap, "H")
        self._group()
        self._add("Next confidence measure", self._next_measure, "Shift+M")
        panels = self._menu.addMenu("P&anels")
        panels.addActions([dock.toggleViewAction() for dock in review.docks])
        panels.addAction(action(self, "Reset the layout", review.reset_layout))
        self._themes(self._menu.addMenu("&Theme"))

    def _themes(self, menu: QMenu) -> None:
        group = QActionGroup(self)
        for mode, text in MODES.items():
            command = self.commands[text] = group.addAction(action(self, text, partial(theme().choose, mode)))
            command.setCheckable(True)
            command.setChecked(mode == theme().mode)
            menu.addAction(command)

    def _tools(self) -> None:
        batches = self.window.batches
        self._begin("&Tools")
        self._when = self._analysed
        self._add("&Tune the lexicon…", batches.tune, "Ctrl+T")
        self._add("Remove &unused variants…", batches.unused_variants)
        self._add("Estimate &probabilities…", batches.probabilities)
        self._group()
        self._add("Fix &related words…", batches.review_related, "G")
        self._add("Context ru&les…", batches.rules, "Ctrl+R")
        self._group()
        self._menu.addActions(confusion.actions(self.window))
        self._begin("&Inspect")
        self._menu.addActions(inspect.actions(self.window))

    def _help(self) -> None:
        self._begin("&Help")
        self._add("&Keys", partial(show_keys, self.window), "F1")
        self._add("&Tour", self.window.tour.begin)
        self._add("&About LexiTuner", partial(show_about, self.window))

    def _choose_measure(self) -> None:
        self.window.session.set_measure(self.measure.currentData())

    def _next_measure(self) -> None:
        self.measure.setCurrentIndex((self.measure.currentIndex() + 1) % self.measure.count())
