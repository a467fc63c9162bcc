"""What is wrong across many entries at once, to be heard, trimmed and accepted as one step."""

from lexituner.gui.batch_page import BatchPage
from lexituner.gui.page import Context, PageKind, add_page, is_analysed
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.controls import action, button, choice, label, set_options
from lexituner.gui.write_queue import Write
from lexituner.review.patterns import Pattern, flag_of, patterns, preview
from lexituner.wording import counted

_KINDS = {
    "notation": "One sound may be written in two ways.",
    "change": "The speakers regularly say otherwise.",
    "split": "One phone may stand for two sounds.",
}
_NONE = "No pattern was found. One is listed when the same change fits better in five unrelated words or more."


class PatternsPage(BatchPage):
    origin = "pattern"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._found: list[Pattern] = []
        self.patterns = choice("Pattern  ([ and ])", {}, self._preview)
        self.patterns.setSizeAdjustPolicy(self.patterns.SizeAdjustPolicy.AdjustToContents)
        self.dismiss_button = button("Dismiss  Del", self.dismiss)
        self.top.insertWidget(0, label("Pattern", "heading"))
        self.top.insertWidget(1, self.patterns)
        self.top.addWidget(self.dismiss_button)
        self.addAction(action(self, "Dismiss", self.dismiss, "Del"))
        self.addAction(action(self, "Next pattern", lambda: self._step(1), "]"))
        self.addAction(action(self, "Previous pattern", lambda: self._step(-1), "["))
        self._flags = self.session.state.edits.flags
        self.session.state_changed.connect(self._follow_flags)
        self.work_out()

    def work_out(self) -> None:
        self._take([], "Looking for patterns…")
        self.session.ask(self, "patterns", lambda snapshot, _: patterns(snapshot), self._take, title="Finding patterns")

    def _follow_flags(self) -> None:
        former, self._flags = self._flags, self.session.state.edits.flags
        if former != self._flags:
            self.work_out()

    def _take(self, found: list[Pattern], empty: str = _NONE) -> None:
        self._found = found
        titles = [f"{each.rule}   ({counted(len(each.words), 'word')})" for each in found]
        set_options(self.patterns, dict(enumerate(titles)))
        for control in (self.patterns, self.dismiss_button):
            control.setEnabled(bool(found))
        if found:
            self._preview()
        else:
            tasks().cancel(self, "fill")
            self.about.clear()
            self.offer([], "", empty)

    def _step(self, by: int) -> None:
        if self._found:
            self.patterns.setCurrentIndex((self.patterns.currentIndex() + by) % len(self._found))

    def _preview(self) -> None:
        pattern = self._found[self.patterns.currentIndex()]
        self.about.setText(f"{_KINDS[pattern.kind]} {pattern.evidence}")
        self.fill(f"Apply {pattern.rule}", lambda snapshot, _: preview(snapshot, pattern), "No open entry is left.")

    def dismiss(self) -> None:
        if self._found:
            pattern = self._found[self.patterns.currentIndex()]
            step, say = f"Dismiss {pattern.rule}", self.session.notify
            write = Write(lambda project: project.set_flag(flag_of(pattern), True, step), lambda _: say(step))
            self.session.writes.put(write)


add_page(
    PageKind(
        "patterns",
        "Patterns",
        PatternsPage,
        menu="Tools",
        text="Patter&ns…",
        keys=("Ctrl+P",),
        when=is_analysed,
        order=20.5,
        fresh=True,
    )
)
