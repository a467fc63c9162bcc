"""The word under review, its pronunciation, and why it is listed."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QSizePolicy

from lexituner.gui.review.focus import Focus
from lexituner.gui.widgets.controls import column, label, row
from lexituner.gui.widgets.marked import Marked, MarkedLabel, differing_positions
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.features import to_ipa
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.senses import described
from lexituner.project.reviewer import reviewer
from lexituner.review.word_evidence import WordEvidence
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.review.evidence import Suspect


def in_ipa(phones: Phones, phone_set: PhoneSet) -> str:
    """Between slashes; or nothing, if the phones are IPA already or cannot be read."""
    ipa = to_ipa(phones, phone_set)
    return f"/{ipa}/" if ipa and ipa.replace(" ", "") != "".join(phones) else ""


def doubted(suspect: "Suspect") -> Marked:
    """Outlying phones are underlined, and others that the proposal would change are coloured."""
    changed = (
        differing_positions(suspect.phones, suspect.proposal) if suspect.proposal and suspect.verdict != "fine" else ()
    )
    return Marked.spaced(
        (phone, "outlying" if place in suspect.outlying else "bad" if place in changed else "plain")
        for place, phone in enumerate(suspect.phones)
    )


class Heading(QFrame):
    def __init__(self, focus: Focus) -> None:
        super().__init__()
        self._focus = focus
        self.word = MarkedLabel("Word", 1.75, bold=True, keeps=200)
        self.phones, self.ipa = MarkedLabel("Pronunciation", 1.3), MarkedLabel("IPA", 1.3)
        self.ipa.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.sense = MarkedLabel("Sense", 1.1)
        self.sense.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.sense.hide()
        self.status = MarkedLabel("Review status", keeps=90)
        self.reason = label(wrap=True)
        self.reason.setAlignment(
            Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute
        )
        self.reason.setFixedHeight(2 * self.fontMetrics().lineSpacing())
        self.setProperty("role", "page")
        self.setLayout(
            column(
                row(self.word, self.phones, self.ipa, self.status, spacing=14, grow=self.ipa),
                self.sense,
                self.reason,
                spacing=0,
            )
        )
        self.setContentsMargins(12, 4, 10, 2)
        focus.word_changed.connect(self._show)
        focus.figures_changed.connect(self._show)
        focus.session.edited.connect(lambda _: self._show())

    def _show(self) -> None:
        word_evidence, phone_set = self._focus.word_evidence, self._focus.session.phone_set
        if self._focus.phones is None:
            word_evidence = replace(word_evidence, phones=None, suspect=None)
        senses = self._focus.session.state.edits.senses(word_evidence.word)
        others = f"   One of {len(senses)} homographs. V shows the next." * (len(senses) > 1)
        self.sense.set_text(Marked.of(described(self._focus.sense, senses), "plain") + Marked.of(others, "muted"))
        self.sense.setVisible(bool(senses) or self.sense.isVisible())
        self.word.set_text(word_evidence.word)
        self.phones.set_text(
            doubted(word_evidence.suspect) if word_evidence.suspect else " ".join(word_evidence.phones or ())
        )
        self.ipa.set_text(in_ipa(word_evidence.phones, phone_set) if word_evidence.phones else "", "muted")
        status = self._focus.review.status
        author = self._focus.session.state.edits.authors.get(word_evidence.word)
        by = f" by {author}" if author and author != reviewer() else ""
        marks = [f"Only speaker {speaker}"] if (speaker := self._focus.session.speaker) else []
        if (snapshot := self._focus.session.snapshot) and status == "open":
            origin = snapshot.analysis.runner.inputs.sounded.origin_of(word_evidence.word, word_evidence.phones)
            marks += [f"From {origin}"] * bool(origin)
        self.status.set_text(" · ".join(marks + [f"{status.capitalize()}{by}"] * (status != "open")), "good")
        self.reason.setText(self._reason(word_evidence))

    def _reason(self, word_evidence: WordEvidence) -> str:
        if not word_evidence.word:
            return "Choose a word from the list."
        if word_evidence.pending:
            return "Gathering the evidence… The first time, this takes a little longer."
        if word_evidence.suspect:
            advice = self._focus.candidates[0].advice if self._focus.candidates else None
            return f"{word_evidence.suspect.reason} {advice.why if advice else ''}".rstrip()
        by = f" by {speaker}" if (speaker := self._focus.session.speaker) else ""
        said = f"It is said {counted(len(word_evidence.instances), 'time')}{by}. " if word_evidence.instances else ""
        if word_evidence.phones is None:
            lack = "This entry has no pronunciation yet" if self._focus.sense.id else "The lexicon lacks this word"
            return f"{lack}. {said}Choose a proposal or press E to type its phones; A adds it."
        if said and self._focus.session.evidence:
            return f"{said}No instance that can be judged prefers this pronunciation."
        unheard = f"It does not occur in the recordings{by}. " if self._focus.session.evidence else ""
        return f"{said or unheard}Press E to try other phones, and see what they would collide with."
