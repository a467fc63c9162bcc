"""The batches on offer: tuning, related words, context rules, unused variants and probabilities."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from lexituner.errors import LexiTunerError
from lexituner.gui.pages.batch_page import BatchPage
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.controls import choice, delayed, label, set_options
from lexituner.lexicon.edits import Change
from lexituner.progress import Progress
from lexituner.review import tuning
from lexituner.review.tuning import Rule, Suggestion
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.gui.window import Window

_PAUSE_MS = 300


class Batches(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window, self._project = window, window.project
        self._fix: Change | None = None
        self._later = delayed(self, _PAUSE_MS, self._seek_related)
        window.review.decisions.fixed.connect(self._note_fix)
        window.session.edited.connect(self._follow_edit)

    def _page(self, title: str, about: str, *, reason_share: float = 4.5) -> BatchPage:
        """Made anew, since the edits may have changed what it offered before."""
        self._window.close_titled(title)
        page = self._window.show_page(title, lambda: BatchPage(self._window, reason_share))
        page.about.setText(about)
        return page

    def _fill(self, page: BatchPage, step: str, work: Callable[[Progress], list[Suggestion]], empty: str) -> None:
        def failed(error: LexiTunerError) -> None:
            page.offer([], step, str(error))

        page.offer([], step, "Working out the suggestions…")
        tasks().run(page, "fill", work, lambda found: page.offer(found, step, empty), failed=failed, title=step)

    def _keep_filled(
        self, page: BatchPage, step: str, work: Callable[[Progress], list[Suggestion]], empty: str
    ) -> None:
        page.outdated.connect(lambda: self._fill(page, step, work, empty))
        self._fill(page, step, work, empty)

    def tune(self) -> None:
        page, project = self._page("Tune", ""), self._project

        def plan() -> None:
            scheme = schemes.currentData()
            notes = evidence.notes if (evidence := self._window.session.evidence) else []
            page.about.setText(
                " ".join([tuning.SCHEMES[scheme], "Words that you have settled are left alone.", *notes])
            )
            self._fill(
                page,
                f"Tune by {scheme}",
                lambda progress: tuning.plan(project, scheme, progress),
                "This scheme would change nothing.",
            )

        schemes = choice("Scheme", {name: name for name in tuning.SCHEMES}, plan)
        page.top.insertWidget(0, label("Scheme", "heading"))
        page.top.insertWidget(1, schemes)
        page.outdated.connect(plan)
        plan()

    def unused_variants(self) -> None:
        about = "Pronunciations that no instance prefers, of words said often enough to tell."
        page, empty = self._page("Unused variants", about), "Every variant that can be judged is in use."
        self._keep_filled(page, "Remove unused variants", lambda _: tuning.unused_variants(self._project), empty)

    def probabilities(self) -> None:
        about = (
            "Each spoken word's pronunciations, weighted by how often they are preferred. The likeliest has 1. "
            "If your lexicon's format has no probabilities, export to one that has."
        )
        page, empty = self._page("Probabilities", about, reason_share=1.2), "The probabilities are up to date."
        self._keep_filled(page, "Estimate probabilities", lambda _: tuning.reweighings(self._project), empty)

    def rules(self) -> None:
        page, project, found = self._page("Context rules", ""), self._project, list[Rule]()

        def preview() -> None:
            rule = found[rules.currentIndex()]
            page.about.setText(f"You made this correction in {', '.join(rule.words[:8])}. It would also change:")
            page.offer(rule.suggestions, f"Apply {rule.text}", "No other entry matches this rule.")

        def take(recurring: list[Rule]) -> None:
            found[:] = recurring
            page.sources.update(word for rule in found for word in rule.words)
            set_options(
                rules,
                {place: f"{rule.text}   ({counted(rule.support, 'fix', 'fixes')})" for place, rule in enumerate(found)},
            )
            rules.setEnabled(bool(found))
            if found:
                preview()
            else:
                page.offer(
                    [],
                    "",
                    "No correction recurs yet. Once you have made the same one in several words, it is offered here.",
                )

        def seek() -> None:
            rules.setEnabled(False)
            page.about.clear()
            page.offer([], "", "Looking for corrections that recur…")
            tasks().run(page, "fill", lambda _: tuning.rules(project), take, title="Finding rules")

        rules = choice("Rule", {}, preview)
        rules.setSizeAdjustPolicy(rules.SizeAdjustPolicy.AdjustToContents)
        page.top.insertWidget(0, label("Rule", "heading"))
        page.top.insertWidget(1, rules)
        page.outdated.connect(seek)
        seek()

    def _note_fix(self, fix: Change) -> None:
        """Related words are sought after a pause, since drawing the next word comes first."""
        self._fix = fix
        self._window.status.show_offer("")
        self._later.start()

    def _seek_related(self) -> None:
        project, fix = self._project, self._fix

        def offer(related: list[Suggestion]) -> None:
            if (advised := [each.change.word for each in related if each.advised]) and self._fix is fix:
                more = f" and {len(advised) - 2} more" if len(advised) > 2 else ""
                self._window.status.show_offer(f"Same fix for {', '.join(advised[:2])}{more}?  G")

        if fix:
            tasks().run(self, "related", lambda _: tuning.related(project, fix), offer)

    def _follow_edit(self) -> None:
        if self._fix and self._project.lexicon.entries(self._fix.word) != self._fix.after:
            self._fix = None
            self._window.status.show_offer("")

    def review_related(self) -> None:
        project, fix = self._project, self._fix
        if fix is None:
            self._window.notify("Accept a fix first. It is then offered for the word's inflections and compounds.")
            return
        self._window.status.show_offer("")
        page = self._page("Related words", f"The fix to “{fix.word}”, carried over to its inflections and compounds.")
        page.sources = {fix.word}
        empty = "No related word needs this fix, or it has been undone."
        self._keep_filled(page, f"Fix as in {fix.word}", lambda _: tuning.related(project, fix), empty)
