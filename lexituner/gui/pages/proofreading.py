"""The places where a transcript does not say what is spoken, to be heard and corrected."""

from lexituner.gui.inspect.transcript_line import TranscriptLine
from lexituner.gui.page import Context, Page, PageKind, Place, add_page, is_analysed
from lexituner.gui.sound.player import Clip
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import action, button, column, label, row
from lexituner.gui.widgets.marked import Marked
from lexituner.gui.widgets.tables import Table
from lexituner.project.editing.speech import mending
from lexituner.ranking.suspects import LIKELY
from lexituner.review.proofreading import Slip, line_of, slips
from lexituner.wording import counted

_AROUND = 1.2
"""Seconds that are played on each side."""


def _in_its_text(slip: Slip) -> Marked:
    if slip.position is None:
        return Marked.of("The whole text", "bad")
    return Marked(((f"{slip.before} ".lstrip(), "muted"), (slip.word or "‸", "bad"), (f" {slip.after}", "muted")))


_COLUMNS: list[Column[Slip]] = [
    Column("Likely", lambda slip: slip.score, ".0%", 6, about="The probability that the transcript is at fault here"),
    Column("Kind", lambda slip: slip.kind, width=13),
    Column("The transcript has", lambda slip: f"{slip.before} {slip.word} {slip.after}", show=_in_its_text, share=3),
    Column(
        "Proposal", lambda slip: slip.proposal, share=1.5, about="Between slashes are sounds that fit no known word"
    ),
    Column("Recording", lambda slip: slip.recording, share=1.5),
]


class ProofreadingPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.table = Table("Doubtful places", _COLUMNS, empty="Reading the analysis…")
        self._place: tuple[int, object] = 0, None
        self.about = label(role="muted", wrap=True)
        self.text = TranscriptLine(self.session)
        keys = label("Tab plays the place, Enter shows the recording.", "muted")
        self.accept = button("Accept the proposal  A", self.mend, "primary")
        bottom = row(keys, None, button("Type the text  E", self.text.begin), self.accept, margin=6)
        self.setLayout(column(row(self.about, margin=6), self.table, self.text, bottom, spacing=0, grow=self.table))
        for command in (action(self, "Accept", self.mend, "A"), action(self, "Type", self.text.begin, "E")):
            command.setAutoRepeat(False)
            self.addAction(command)
        self.table.chosen.connect(self._show_text)
        self.text.finished.connect(self.table.setFocus)
        self.session.amended.connect(self._refresh)
        self.setFocusProxy(self.table)
        self.table.opened.connect(self._open)
        self.session.expired.connect(self.suspend)
        self.session.loaded.connect(self._refresh)
        self._refresh()

    @property
    def instance(self) -> int | None:
        return slip.instance if (slip := self.table.current()) else None

    def _refresh(self) -> None:
        self.session.ask(self, "list", lambda snapshot, _: slips(snapshot) if snapshot.is_scored else [], self._take)

    def _take(self, found: list[Slip]) -> None:
        self.resume()
        likely = counted(sum(slip.score >= LIKELY for slip in found), "place is", "places are")
        self.about.setText(f"{likely} likely to be wrong. The words at such a place count against no entry.")
        place, chosen = self._place
        self.table.set_rows(found, empty="No place in the transcripts is in doubt.", keep_place=True)
        if not self.table.select(lambda slip: slip[:4] == chosen):
            self.table.clearSelection()
            self.table.select(lambda slip: slip is found[min(place, len(found) - 1)])
        self._show_text(self.table.current())

    def _show_text(self, slip: Slip | None) -> None:
        self.accept.setEnabled(bool(slip and slip.is_mendable))
        if slip is None:
            self.text.show_line(None)
            return
        self._place = self.table.position(), slip[:4]
        self.session.ask(
            self,
            "text",
            lambda snapshot, _: line_of(snapshot, slip),
            lambda line: self.text.show_line(line, slip.word or slip.before),
        )

    def mend(self) -> None:
        """The place is that of the analysis in view, whichever has been made since."""
        slip, seen = self.table.current(), self.session.snapshot
        if slip and seen and slip.is_mendable:
            self.session.amend(lambda project: project.commit(lambda edits: mending(seen.after(edits), slip)))
            self.table.step(1)
        elif slip:
            self.session.notify("No known word fits this place. E types the text.")

    def escape(self) -> None:
        self.text.give_up()

    def _open(self, slip: Slip) -> None:
        if slip.instance is None:
            self.context.navigation.open("problems")
        else:
            self.context.navigation.open("recordings", Place(instance=slip.instance))

    def play(self) -> None:
        if self.instance is not None and (corpus := self.session.corpus):
            self.context.player.play([Clip.of(corpus, self.instance, _AROUND)])
        elif self.table.current():
            self.session.notify("This recording could not be aligned, so there is no place to play.")


add_page(
    PageKind(
        "proofreading",
        "Transcripts",
        ProofreadingPage,
        menu="Tools",
        text="Proo&fread the transcripts",
        keys=("Ctrl+Shift+T",),
        when=is_analysed,
        order=20.6,
    )
)
