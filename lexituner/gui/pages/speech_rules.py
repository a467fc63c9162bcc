"""The rules of connected speech: to be heard, switched on or off, and written."""

from functools import partial

from lexituner.errors import LexiTunerError
from lexituner.gui.page import Context, Page, PageKind, add_page, is_analysed
from lexituner.gui.sound.player import Clip
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import action, button, column, field, label, row
from lexituner.gui.widgets.marked import Marked
from lexituner.gui.widgets.tables import Table
from lexituner.gui.write_queue import Write
from lexituner.lexicon.speech_rules import SpeechRule
from lexituner.review.phonology.speech_rules import ListedRule, speech_rules

_ABOUT = (
    "What speakers do to right entries. No entry is blamed for what a rule allows, unless the rule is off. "
    "The aligner allows for the rules that are on, from the next time that you align again."
)
_NONE = "No process of connected speech was found. You can write a rule below."
_AROUND, _MOST_PLAYED = 0.4, 3


def _state(listed: ListedRule) -> Marked:
    return Marked.of(listed.state, "good" if listed.state == "on" else "muted" if listed.state == "off" else "plain")


_COLUMNS: list[Column[ListedRule]] = [
    Column("State", lambda each: each.state, width=7, show=_state),
    Column("Rule", lambda each: str(each.rule), share=2, about="∅ is nothing, _ the place, and # the edge of the word"),
    Column("Evidence", lambda each: each.evidence or "Not among those that this analysis found.", share=2),
    Column("Examples", lambda each: ", ".join(each.examples), share=3),
]


class SpeechRulesPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.table = Table("Rules of connected speech", _COLUMNS, empty="Reading the analysis…")
        self.written = field(
            "A rule of your own", "Write a rule, such as  [vowel] -> 0 / _ # [vowel]  (W)", self._clear
        )
        self.trouble = label(role="warning", wrap=True)
        self.trouble.hide()
        ways = {"Switch on": ("A", True), "Switch off": ("Del", False)}
        buttons = [button(f"{text}  {key}", partial(self.switch, on=way)) for text, (key, way) in ways.items()]
        for text, (key, way) in ways.items():
            self.addAction(action(self, text, partial(self.switch, on=way), key))
        self.addAction(action(self, "Write a rule", self.written.setFocus, "W"))
        bottom = row(
            self.written, label("Tab plays examples.", "muted"), *buttons, margin=6, spacing=10, grow=self.written
        )
        about = row(label(_ABOUT, "muted", wrap=True), margin=6)
        self.setLayout(column(about, self.table, self.trouble, bottom, spacing=0, grow=self.table))
        self.setFocusProxy(self.table)
        self.written.returnPressed.connect(self._write)
        self.session.expired.connect(self.suspend)
        self.session.state_changed.connect(self._refresh)
        self.session.loaded.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        if (snapshot := self.session.snapshot) is not None:
            current = self.table.current()
            self.resume()
            self.table.set_rows(speech_rules(snapshot), empty=_NONE, keep_place=True)
            if not (current and self.table.select(lambda each: each.rule == current.rule)):
                self.table.step(1)

    def switch(self, *, on: bool) -> None:
        if current := self.table.current():
            self._put(current.rule, on=on)

    def _write(self) -> None:
        try:
            self._put(SpeechRule.typed(self.written.text(), self.session.phone_set), on=True)
        except LexiTunerError as error:
            self.trouble.setText(str(error))
            self.trouble.show()
        else:
            self.written.clear()
            self.table.setFocus()

    def _clear(self) -> None:
        self.trouble.hide()

    def _put(self, rule: SpeechRule, *, on: bool) -> None:
        notice, say = f"{rule} is {'on' if on else 'off'}. Ctrl+Z undoes it.", self.session.notify
        self.session.writes.put(Write(lambda project: project.switch_speech_rule(rule, on=on), lambda _: say(notice)))

    def play(self) -> None:
        if (current := self.table.current()) and current.process and (corpus := self.session.corpus):
            heard = current.process.instances[:_MOST_PLAYED]
            self.context.player.play([Clip.of(corpus, instance, _AROUND) for instance in heard])


add_page(
    PageKind(
        "speech-rules",
        "Connected speech",
        SpeechRulesPage,
        menu="Tools",
        text="Connected &speech",
        when=is_analysed,
        order=20.7,
    )
)
