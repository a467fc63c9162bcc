"""Corrections that recur, offered for every entry that matches."""

from lexituner.gui.batch_page import BatchPage
from lexituner.gui.page import Context, PageKind, add_page
from lexituner.gui.widgets.controls import choice, label, set_options
from lexituner.review import tuning
from lexituner.wording import counted

_NONE = "No correction recurs yet. Once you have made the same one in several words, it is offered here."


class RulesPage(BatchPage):
    origin = "rule"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._found: list[tuning.Rule] = []
        self.rules = choice("Rule", {}, self._preview)
        self.rules.setSizeAdjustPolicy(self.rules.SizeAdjustPolicy.AdjustToContents)
        self.top.insertWidget(0, label("Rule", "heading"))
        self.top.insertWidget(1, self.rules)
        self.work_out()

    def work_out(self) -> None:
        self.rules.setEnabled(False)
        self.about.clear()
        self.offer([], "", "Looking for corrections that recur…")
        self.session.ask(self, "fill", lambda snapshot, _: tuning.rules(snapshot), self._take, title="Finding rules")

    def _take(self, found: list[tuning.Rule]) -> None:
        self._found = found
        self.sources.update(word for rule in found for word in rule.words)
        titles = [f"{rule.text}   ({counted(rule.support, 'fix', 'fixes')})" for rule in found]
        set_options(self.rules, dict(enumerate(titles)))
        self.rules.setEnabled(bool(found))
        if found:
            self._preview()
        else:
            self.offer([], "", _NONE)

    def _preview(self) -> None:
        rule = self._found[self.rules.currentIndex()]
        self.about.setText(f"You made this correction in {', '.join(rule.words[:8])}. It would also change:")
        self.offer(rule.suggestions, f"Apply {rule.text}", "No other entry matches this rule.")


add_page(
    PageKind(
        "rules",
        "Context rules",
        RulesPage,
        menu="Tools",
        text="Context ru&les…",
        keys=("Ctrl+R",),
        order=21,
        fresh=True,
    )
)
