"""The banner that says when a project needs attention, and offers the remedy."""

from pathlib import Path

from lexituner.errors import Problem
from lexituner.gui.fonts import lacking_font
from lexituner.gui.page import Context
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.banner import Banner
from lexituner.gui.widgets.controls import when_idle
from lexituner.gui.widgets.dialogs import choose_file, choose_folder
from lexituner.gui.write_queue import Write
from lexituner.project import relocation
from lexituner.project.problems import CONFLICTED, LOST
from lexituner.project.project import Project
from lexituner.wording import counted


class Alerts(Banner):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._navigation, self._session = context.navigation, context.session
        self._warnings = 0
        # Looking at every file can wait until the first word is on the screen.
        self._session.loaded.connect(when_idle(self, 700, self.check).start)
        self._session.state_changed.connect(self._follow_warnings)

    def check(self) -> None:
        project = self._session.project

        def look() -> tuple[dict[str, Path], bool, list[Problem]]:
            moved = project.moved()
            if not moved and (lost := relocation.lost_audio(project)):
                moved = {"audio": lost[0]}
            return moved, project.is_stale(), project.warnings()

        tasks().run(self, "check", lambda _: look(), lambda found: self._show(*found))

    def _follow_warnings(self) -> None:
        if len(self._session.state.warnings) != self._warnings:
            self.check()

    def _show(self, moved: dict[str, Path], stale: bool, warnings: list[Problem]) -> None:
        session = self._session
        self._warnings = len(warnings)
        if moved:
            setting, path = next(iter(moved.items()))
            text = f"The project's {setting.replace('_', ' ')} cannot be found: {path} is not there."
            self.say(text, "Locate…", lambda: self._locate(setting, path))
        elif copy := next((each for each in warnings if each.kind == CONFLICTED and each.path), None):
            self.say(copy.cause, "Merge it", lambda: self._merge(copy))
        elif lost := next((each for each in warnings if each.kind == LOST), None):
            self.say(lost.cause, "Make them again", lambda: session.amend(Project.restore))
        elif warnings:
            more = f" And {counted(len(warnings) - 1, 'other problem')}." if len(warnings) > 1 else ""
            self.say(warnings[0].cause + more, "Show problems", self._show_problems)
        elif stale and session.corpus and not session.is_analysing() and not session.will_analyse():
            self.say(
                "The project's files or transcripts have changed since they were analysed.", "Analyse", self._analyse
            )
        elif font := lacking_font(session.lexicon, session.phone_set):
            self.say(
                f"No installed font has some of this lexicon's letters. Install {font}, and start LexiTuner again."
            )
        elif session.evidence and session.evidence.notes:
            self.say(" ".join(session.evidence.notes))
        else:
            self.hide()

    def _merge(self, copy: Problem) -> None:
        def show_disagreements() -> None:
            if self._session.state.edits.disputes or self._session.state.edits.clashes:
                self._navigation.open("disagreements")

        self._session.amend(lambda project: project.merge(copy.path or ""), show_disagreements)

    def _show_problems(self) -> None:
        self.hide()
        self._navigation.open("problems")

    def _analyse(self) -> None:
        self.hide()
        self._session.analyse()

    def _found(self) -> None:
        self.hide()
        self._session.load()

    def _locate(self, setting: str, former: Path) -> None:
        choose = choose_folder if setting == "audio" or not former.suffix else choose_file
        if chosen := choose(self, f"Locate the {setting.replace('_', ' ')}"):
            self._session.writes.put(
                Write(
                    lambda project: relocation.locate(project, setting, chosen),
                    lambda _: self._found(),
                    title="Looking for the files",
                )
            )
