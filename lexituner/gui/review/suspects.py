"""The pronunciations that the speech contradicts, worst first, and how far the review has come."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

from PySide6.QtWidgets import QProgressBar

from lexituner.gui.review.focus import Focus
from lexituner.gui.review.heading import doubted
from lexituner.gui.review.word_list import WordList
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import choice, column, delayed, label, row, set_options, tip
from lexituner.lexicon.edits import word_of
from lexituner.lexicon.entries import Phones, fold
from lexituner.scoring.confidence import MEASURES
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.review.evidence import Suspect

_Measured: TypeAlias = dict[tuple[str, Phones], float]
_SHOWN = {"suspects": "Suspects", "open": "Still open", "postponed": "Postponed", "all": "All spoken"}
_RANKINGS = {
    "score": "By score",
    "z": "By z",
    "z-classic": "By classic z",
}
_RANKINGS |= {name: f"By {measure.title}" for name, measure in MEASURES.items()}
_PAUSE_MS = 400
_COLUMNS: "list[Column[Suspect]]" = [
    Column("Word", lambda row: row.word, share=3),
    Column(
        "Phones",
        lambda row: " ".join(row.phones),
        share=3,
        show=doubted,
    ),
    Column("n", lambda row: row.instances, "d", 3, about="Instances"),
    Column("Score", lambda row: row.score, ".2f", about="The chance that the pronunciation is wrong"),
]
_RANKED: "dict[str, Column[Suspect]]" = {
    "z": Column("z", lambda row: row.z, ".1f", 5, about="The worst phone against its triphone in other words"),
    "z-classic": Column("z", lambda row: row.z_classic, ".1f", 5, about="Markey and Ward's z of the worst phone"),
}


def in_former_order(suspects: "Sequence[Suspect]", former: "Sequence[Suspect]") -> "list[Suspect]":
    """New figures in the old places, so that the list does not move under the reviewer. A fix takes its word's."""
    of_word = {each.word: place for place, each in reversed(list(enumerate(former)))}
    exact = {(each.word, each.phones): place for place, each in enumerate(former)}
    return sorted(suspects, key=lambda each: exact.get((each.word, each.phones), of_word.get(each.word, len(former))))


class SuspectList(WordList["Suspect"]):
    def __init__(self, focus: Focus) -> None:
        super().__init__(focus, "Suspects", [*_COLUMNS, _RANKED["z"]])
        self.suspects: list[Suspect] = []
        self._measured: _Measured = {}
        self.shown = choice("Which words to list", _SHOWN, self.refilter)
        self.ranking = choice("Ranking", _RANKINGS, self._choose_ranking)
        self.speaker = choice("Speaker", {"": "All speakers"}, self._choose_speaker)
        self.hand_back(self.shown, self.ranking, self.speaker)
        self.count, self.progress = label(role="muted"), QProgressBar()
        self.progress.setTextVisible(False)
        self.progress.setAccessibleName("Suspects reviewed")
        tools = column(self.filter, row(self.shown, self.ranking, self.speaker), margin=6, spacing=4)
        self.remaining = label(role="muted")
        self.remaining.setToolTip(tip("The sum of the scores of the open words further down, listed or not."))
        bottom = column(self.remaining, row(self.count, self.progress), margin=6, spacing=2)
        self.setLayout(column(tools, self.table, bottom, spacing=0))
        self._below: dict[tuple[str, Phones], float] = {}
        focus.word_changed.connect(self._show_remaining)
        self._later = delayed(self, _PAUSE_MS, lambda: self._fetch(self.suspects))
        self.session.loaded.connect(self._follow_analysis)
        self.session.speaker_changed.connect(self._follow_speaker)
        self.session.edited.connect(self._follow_edit)
        tasks().changed.connect(self._explain_emptiness)
        self.refilter()

    def explain(self, row: "Suspect") -> str:
        return f"{row.reason}\n{self.review_of(row).note}"

    def _choose_ranking(self) -> None:
        self.table.unsort()
        self.rank()

    def _choose_speaker(self) -> None:
        if (speaker := self.speaker.currentData() or None) != self.session.speaker:
            self.session.set_speaker(speaker)

    def _follow_speaker(self) -> None:
        self.speaker.setCurrentIndex(self.speaker.findData(self.session.speaker or ""))
        self.rank()

    def _follow_analysis(self) -> None:
        speakers = self.session.corpus.speakers if self.session.corpus else []
        set_options(self.speaker, {"": "All speakers"} | {speaker: speaker for speaker in speakers})
        self.rank()

    def _follow_edit(self, words: set[str]) -> None:
        self.refilter()
        self._later.start()

    def rank(self) -> None:
        """Put the list in order afresh."""
        by = self.ranking.currentData()
        measured: Column[Suspect] = Column(
            by,
            lambda row: self._measured.get((row.word, row.phones)),
            ".2f",
            5,
            about=MEASURES[by].title if by in MEASURES else "",
        )
        self.table.set_columns([*self.table.columns[:-1], _RANKED.get("z" if by == "score" else by, measured)])
        self._fetch([])

    def _fetch(self, former: "Sequence[Suspect]") -> None:
        self._later.stop()
        evidence, by, speaker = self.session.evidence, self.ranking.currentData(), self.session.speaker

        def fetch(_: object) -> "tuple[list[Suspect], _Measured]":
            ranked = evidence.suspects(by=by, min_instances=1, speaker=speaker) if evidence else []
            return in_former_order(ranked, former), evidence.measured(by) if evidence and by in MEASURES else {}

        tasks().run(self, "suspects", fetch, lambda found: self._take(*found, afresh=not former))

    def _take(self, suspects: "list[Suspect]", measured: _Measured, *, afresh: bool) -> None:
        first_time, self.suspects, self._measured = not self.suspects, suspects, measured
        self.refilter()
        if afresh:
            self.table.scrollToTop()
        adrift = first_time and self.isVisible() and self.table.current() is None
        if (adrift or not self.focus.word) and (first := self.following("")):
            self.reveal(first.word, first.phones)
            self.focus.show(first.word, first.phones)

    def refilter(self) -> None:
        shown, part = self.shown.currentData(), fold(self.filter.text().strip())
        statuses = {
            word: self.session.review_of(word).status for word in map(word_of, self.session.writes.forecast.reviews)
        }
        decided = {word: status for word, status in statuses.items() if status != "open"}
        listed = [each for each in self.suspects if each.verdict != "fine" or each.word in decided]
        rows = self.suspects if shown == "all" or (part and shown == "suspects") else listed
        if shown in ("open", "postponed"):
            rows = [each for each in rows if decided.get(each.word, "open") == shown]
        if part:
            rows = [each for each in rows if part in fold(each.word)]
        self.table.set_rows(rows, empty=self._why_empty(), keep_place=True)
        self.reveal(self.focus.word, self.focus.phones, scroll=False)
        words = {each.word for each in listed}
        settled = sum(decided.get(word) in ("accepted", "kept") for word in words)
        self.count.setText(f"Reviewed {settled:,} of {len(words):,}")
        self.progress.setMaximum(max(len(words), 1))
        self.progress.setValue(settled)
        self._below, total = {}, 0.0
        for each in reversed(self.suspects):
            self._below[each.word, each.phones] = total
            total += each.score * (decided.get(each.word) not in ("accepted", "kept"))
        self._show_remaining()
        for control in (self.filter, self.shown, self.ranking, self.speaker):
            control.setEnabled(self.session.evidence is not None)

    def _show_remaining(self) -> None:
        below = self._below.get((self.focus.word, self.focus.phones or ()))
        errors = "No error is likely" if below is None or below < 0.5 else f"About {counted(round(below), 'error')}"
        self.remaining.setText("" if below is None or self.table.sorting else f"{errors} below this word")

    def _explain_emptiness(self) -> None:
        if not self.table.rows:
            self.table.empty.say(self._why_empty())

    def _why_empty(self) -> str:
        if self.session.evidence is None:
            return self.session.why_no_evidence()
        if self.filter.text():
            return "No spoken word matches. The Lexicon tab has every word."
        if self.shown.currentData() == "postponed":
            return "Nothing is postponed. P puts a word here."
        return "No suspects are left. Choose “All spoken” to see every pronunciation that was judged."
