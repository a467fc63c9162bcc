"""The words and phrases that the candidate would be confused with, and what the recordings say to that."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import LexiTunerError
from lexituner.gui.review.focus import Focus
from lexituner.gui.sound.player import Clip, Player
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import column, delayed, label, tab_bar
from lexituner.gui.widgets.marked import Marked, MarkedLabel, aligned_phones
from lexituner.gui.widgets.tables import Table
from lexituner.lexicon.comparison import spell_alignment
from lexituner.progress import Progress
from lexituner.review.collisions import Collisions, RivalEvidence

if TYPE_CHECKING:
    from lexituner.confusion.finder import Collision
    from lexituner.confusion.risk import Rival

_PAUSE_MS = 300
_CLOSE, _REMOTE = -4.0, -9.0
"""A new collision that scores above the first is pointed out. One below the second is folded away."""


def percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.0995 else f"{share:.1%}"


def _kind(collision: "Collision") -> str:
    return " ".join(["new"] * collision.new + ["homophone"] * collision.homophone)


def _word(collision: "Collision") -> Marked:
    word = Marked.of(collision.word, "bad" if collision.homophone else "plain")
    return Marked.of("= ", "bad") + word if collision.homophone else word


class CollisionList(QWidget):
    def __init__(self, focus: Focus, player: Player) -> None:
        super().__init__()
        self._focus, self._player, self._session = focus, player, focus.session
        self.heard: dict[str, RivalEvidence] = {}
        self.tabs = tab_bar("Collisions with", ["Collisions", "With phrases"], self._fetch)
        self.summary, self.rivals = MarkedLabel("Risk"), MarkedLabel("What it takes and loses")
        columns: list[Column[Collision]] = [
            Column("Word", lambda each: each.word, share=2, show=_word, about="= marks a homophone"),
            Column(
                "Aligned phones",
                lambda each: spell_alignment(each.alignment),
                share=3,
                show=lambda each: aligned_phones(each.alignment),
            ),
            Column("Score", lambda each: each.score, ".1f", about="Log likelihood of the confusion: 0 for a homophone"),
            Column(
                "Steals",
                self._won,
                "s",
                5,
                about="Of its own recordings, those that these phones fit as well or better. B plays one.",
            ),
            Column(
                "New",
                _kind,
                width=3,
                show=lambda each: Marked.of("new" * each.new, "bad" if each.score > _CLOSE else "muted"),
                about="Whether the lexicon as it stands is free of this collision",
            ),
        ]
        self.table = Table("Collisions", columns, empty=" ", explain=lambda each: spell_alignment(each.alignment))
        self.table.opened.connect(lambda _: self.play_beside())
        self.folded = label(role="muted")
        self.folded.setContentsMargins(6, 2, 6, 2)
        lines = column(self.summary, self.rivals, spacing=0)
        lines.setContentsMargins(6, 4, 6, 4)
        self.setLayout(column(lines, self.table, self.folded, spacing=0, grow=self.table))
        self._later = delayed(self, _PAUSE_MS, self._listen)
        focus.candidate_changed.connect(self._fetch)
        focus.risks_changed.connect(self._show_risk)

    def swap(self) -> None:
        self.tabs.setCurrentIndex(1 - self.tabs.currentIndex())

    def _fetch(self) -> None:
        focus, in_phrases = self._focus, self.tabs.currentIndex() == 1
        word, phones = focus.word, focus.tried
        self._later.stop()
        self._show_risk()
        tasks().cancel_all(self)
        if phones is None:
            self._take(
                [],
                "Choose or type phones, to see what they would be confused with."
                if word and focus.candidates is not None
                else " ",
            )
        elif in_phrases:
            self._take([], "Looking for phrases…")
            self._session.ask(
                self,
                "phrases",
                lambda snapshot, _: Collisions(snapshot).phrases(word, phones),
                self._take,
                failed=self._fail,
            )
        else:
            self._session.ask(
                self,
                "words",
                lambda snapshot, _: Collisions(snapshot).preview(word, phones),
                self._take,
                failed=self._fail,
            )

    def _fail(self, error: LexiTunerError) -> None:
        self._take([], str(error))

    def _take(self, collisions: "list[Collision]", empty: str = "Nothing else sounds like this.") -> None:
        self.heard = {}
        shows_all = self._focus.unfolded or self.tabs.currentIndex() == 1
        near = collisions if shows_all else [each for each in collisions if each.score > _REMOTE]
        self.table.set_rows(near, empty="Nothing is near enough to matter." if collisions else empty)
        self.folded.setText(f"{len(collisions) - len(near)} more, too remote to matter. Z shows them.")
        self.folded.setVisible(len(near) < len(collisions))
        collisions = near
        if collisions and self._session.evidence and self.tabs.currentIndex() == 0:
            self._later.start()

    def _listen(self, then_play: bool = False) -> None:
        """Try the phones on each rival's recordings. This waits for a pause, as it takes longer than a keystroke."""
        word, phones = self._focus.word, self._focus.tried
        rivals = list(dict.fromkeys(each.word for each in self.table.rows))
        self._later.stop()

        def listen(snapshot: Snapshot, progress: Progress) -> "dict[str, RivalEvidence]":
            found = {
                rival: Collisions(snapshot).rival_evidence(word, phones or (), rival) for rival in progress.each(rivals)
            }
            return {rival: evidence for rival, evidence in found.items() if evidence}

        def take(heard: "dict[str, RivalEvidence]") -> None:
            self.heard = heard
            self.table.viewport().update()
            if then_play:
                self._play()

        if phones:
            self._session.ask(self, "listen", listen, take)

    def _won(self, collision: "Collision") -> str:
        heard = self.heard.get(collision.word)
        return f"{heard.won + heard.tied}/{len(heard.instances)}" if heard else ""

    def play_beside(self) -> None:
        """The word, and then the selected rival, or else the first that was recorded."""
        if self.heard:
            self._play()
        else:
            self._listen(then_play=True)

    def _play(self) -> None:
        corpus, say = self._session.corpus, self._session.notice.emit
        if self.table.current() is None:
            self.table.select(lambda each: each.word in self.heard)
        rival = self.table.current()
        if corpus is None or rival is None or (heard := self.heard.get(rival.word)) is None:
            say(f"“{rival.word}” is not in the recordings." if rival else "None of these is in the recordings.")
            return
        self._player.play([Clip.of(corpus, each) for each in (heard.own, heard.instances[0]) if each is not None])
        tied = f", and {heard.tied} just as well" if heard.tied else ""
        played = f"“{rival.word}”" if heard.own is None else f"“{self._focus.word}”, then “{rival.word}”"
        say(
            f"{played}. These phones fit {heard.won} of its {len(heard.instances)} instances better than its own{tied}."
        )

    def _show_risk(self) -> None:
        focus = self._focus
        risk = focus.risks.get(focus.tried or ())
        texts = [f"Takes from {_named(risk.steals[:n])}; loses to {_named(risk.loses[:n])}" for n in (3, 2, 1) if risk]
        fitting = [text for text in texts if self.table.fontMetrics().horizontalAdvance(text) < self.rivals.width()]
        self.rivals.set_text(next(iter(fitting + texts[-1:]), ""), "muted")
        if risk is None:
            self.summary.set_text("")
        elif risk.new_homophones:
            self.summary.set_text(f"⚠ A new homophone of {', '.join(risk.new_homophones)}", "bad")
        elif focus.candidate is None:
            self.summary.set_text(f"Risk of confusion as it stands: {percent(risk.before)}")
        else:
            how = "replaced" if focus.candidate.replaces else "added"
            self.summary.set_text(f"Risk of confusion: {percent(risk.before)} now, {percent(risk.after)} if {how}")


def _named(rivals: "list[Rival]") -> str:
    """Each word is isolated, or one that runs right to left would take its figure along."""
    named = ", ".join(f"\u2068{rival.word}\u2069 {percent(rival.share)}" for rival in rivals if rival.share >= 0.0005)
    return named or "no word"
