"""The word's entries, the proposals for it, the phone editor, and the buttons that decide."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from lexituner.gui.review.collisions import percent
from lexituner.gui.review.decisions import Decisions
from lexituner.gui.review.focus import Focus
from lexituner.gui.review.phone_editor import PhoneEditor
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import button, column, label, row, set_role, tip
from lexituner.gui.widgets.marked import Marked, changed_phones
from lexituner.gui.widgets.tables import Table
from lexituner.gui.write_queue import Write
from lexituner.lexicon.entries import NO_SENSE, Entry, Phones, Sense
from lexituner.lexicon.senses import described, senses_of
from lexituner.ranking.findings import Finding, finding_of
from lexituner.review.word_evidence import Candidate
from lexituner.wording import figure

if TYPE_CHECKING:
    from lexituner.review.evidence import Variant

_MOST_ROWS, _MOST_KINDS = 3, 4
_GAIN = "That is how much better it fits an instance than the entry does, as a log likelihood."
_EVIDENCE = "What each kind of evidence adds to the log odds that the selected phones are right. +0.7 doubles the odds."


class Pronunciations(QWidget):
    def __init__(self, focus: Focus, decisions: Decisions) -> None:
        super().__init__()
        self._focus, self._had_homographs = focus, False
        self._noted: tuple[str, Sense, list[str]] = "", NO_SENSE, []
        self.entries: Table[Entry] = Table("Entries", self._entry_columns(), empty="No entry.")
        self.proposals: Table[Candidate] = Table("Proposals", self._proposal_columns(), explain=self._explain)
        self.editor, self.note = PhoneEditor(focus.session), QLineEdit()
        self.proposals.setMinimumHeight(self.proposals.height_for(2))
        self.finding, self.folded = label(wrap=True), label(role="muted")
        self.finding.setFixedHeight(2 * self.fontMetrics().lineSpacing())
        self.finding.setAccessibleName("What the recordings say")
        self.evidence = label(role="muted", wrap=True)
        self.evidence.setFixedHeight(2 * self.fontMetrics().lineSpacing())
        self.evidence.setAccessibleName("What each kind of evidence adds")
        self.note.setAccessibleName("Note")
        self.note.setPlaceholderText("Note on this entry  (M)")
        self.replace = self._button("Replace  R", decisions.replace, "Put the selected phones in the entry's place")
        self.add = self._button("Add  A", decisions.add, "Accept the selected phones as a new variant")
        self.keep = self._button("Keep  K", decisions.keep, "Keep the word as it is")
        self.postpone = self._button("Postpone  P", decisions.postpone, "Come back to the word later")
        buttons = row(self.replace, self.add, self.keep, self.postpone, spacing=4)
        controls = column(
            self.folded, self.editor, self.finding, self.evidence, buttons, self.note, margin=6, spacing=4
        )
        self.setLayout(column(self.entries, self.proposals, controls, spacing=0, grow=self.proposals))
        self.proposals.chosen.connect(focus.choose)
        self.editor.typed.connect(focus.type)
        self.editor.unfinished.connect(focus.withdraw)
        self.note.editingFinished.connect(self.save_note)
        focus.word_changed.connect(self._show_word)
        focus.candidates_changed.connect(self._show_candidates)
        focus.candidate_changed.connect(self._show_candidate)
        focus.figures_changed.connect(self._show_choice)
        focus.risks_changed.connect(self.proposals.update_last_column)
        focus.session.edited.connect(lambda _: self._show_note())
        focus.session.edited.connect(lambda _: self.entries.viewport().update())
        focus.session.finishing.connect(self.save_note)
        self._show_word()
        self._show_candidates()

    @staticmethod
    def _button(text: str, do: Callable[[], object], about: str) -> QPushButton:
        made = button(text, do)
        made.setToolTip(tip(about))
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return made

    def _entry_columns(self) -> list[Column[Entry]]:
        def preferred(entry: Entry) -> str:
            variant = self._variant(entry.phones)
            if variant and variant.instances and len(self._focus.word_evidence.variants) == 1:
                return "the only entry"
            return f"{variant.preferred:,} of {variant.instances:,}" if variant and variant.instances else ""

        def probability(entry: Entry) -> float | None:
            variant = self._variant(entry.phones)
            return variant.probability if variant and variant.instances else entry.probability

        senses = self._focus.session.state.edits.senses(self._focus.word)
        phones: Column[Entry] = Column("In the lexicon", lambda entry: " ".join(entry.phones) or "none yet")
        if len(senses) > 1:
            sense: Column[Entry] = Column("Homograph", lambda entry: described(entry.sense, senses), share=1.4)
            return [
                phones,
                sense,
                Column(
                    "Review", lambda entry: self._focus.session.review_of(entry.word, [entry.sense]).status, width=9
                ),
            ]
        return [
            phones,
            Column(
                "Best entry in",
                preferred,
                "s",
                12,
                about="The instances that fit this entry better than the word's others",
            ),
            Column(
                "Share",
                probability,
                ".2f",
                about="How often the word is said so, among its entries. Without speech, as the lexicon has it",
            ),
        ]

    def _proposal_columns(self) -> list[Column[Candidate]]:
        def marked(candidate: Candidate) -> Marked:
            return changed_phones(self._focus.phones, candidate.phones)

        def wins(candidate: Candidate) -> str:
            return f"{candidate.proposal.wins}/{candidate.proposal.instances}" if candidate.proposal else ""

        def risk_after(candidate: Candidate) -> float | None:
            return risk.after if (risk := self._focus.risks.get(candidate.phones)) else None

        speech: list[Column[Candidate]] = [
            Column("Proposal", lambda each: " ".join(each.phones), show=marked),
            Column(
                "Likely",
                lambda each: each.proposal and each.proposal.probability,
                ".0%",
                5,
                about="The probability that this is how the word is said",
            ),
            Column(
                "Better in",
                lambda each: each.proposal and each.proposal.wins,
                "d",
                5,
                show=wins,
                about="The instances that it fits better than the entry does, of those that were tried",
            ),
            Column(
                "Risk",
                risk_after,
                ".2f",
                12,
                show=self._risk,
                about="Of confusion with other words, before → after; ⚠ marks a new homophone",
            ),
        ]
        if self._focus.session.evidence and (self._focus.word_evidence.instances or self._focus.is_blank):
            return speech
        return [speech[0], Column("Source", lambda each: each.source, width=11), speech[-1]]

    def _risk(self, candidate: Candidate) -> Marked | str:
        if (risk := self._focus.risks.get(candidate.phones)) is None:
            return ""
        before, after = Marked.of(f"{percent(risk.before)[:-1]}→", "muted"), percent(risk.after)
        if risk.new_homophones:
            return Marked.of("⚠ ", "bad") + before + Marked.of(after, "bad")
        return before + Marked.of(after, "plain")

    def _explain(self, candidate: Candidate) -> str:
        risk = self._focus.risks.get(candidate.phones)
        homophones = f"\nSounds the same as: {', '.join(risk.new_homophones)}" if risk and risk.new_homophones else ""
        gain = f"\nGain: {figure(each.gain, '+.1f')}. {_GAIN}" if (each := candidate.proposal) else ""
        return f"Source: {candidate.source}{gain}{homophones}"

    def _variant(self, phones: Phones) -> "Variant | None":
        return next((variant for variant in self._focus.word_evidence.variants if variant.phones == phones), None)

    def _show_word(self) -> None:
        focus, table = self._focus, self.entries
        entries, shown = focus.session.lexicon.listed(focus.word), (focus.phones or (), focus.sense)
        if (has_homographs := len(senses_of(entries)) > 1) or self._had_homographs:
            table.set_columns(self._entry_columns())
        self._had_homographs = has_homographs
        table.set_rows(entries)
        table.select(lambda entry: (entry.phones, entry.sense) == shown and len(entries) > 1)
        table.setFixedHeight(table.height_for(min(max(len(entries), 1), _MOST_ROWS)) + 6)
        self.save_note()
        self._show_note()
        self.setEnabled(bool(focus.word))

    def _show_note(self) -> None:
        if not self.note.isModified():
            self._noted = self._focus.word, self._focus.sense, self._focus.review_keys
            self.note.setText(self._focus.review.note)
            self.note.setCursorPosition(0)

    def save_note(self) -> None:
        if self.note.isModified() and self._noted[0]:
            (word, sense, keys), text = self._noted, self.note.text()
            self.note.setModified(False)
            self._focus.session.writes.put(
                Write(
                    lambda project: project.set_note(word, text, sense=sense),
                    expect=lambda forecast: forecast.expect(keys, note=text),
                )
            )

    def _show_candidates(self) -> None:
        focus = self._focus
        empty = "Looking for proposals…" if focus.candidates is None else "No proposal. Press E to type your own."
        if len(columns := self._proposal_columns()) != len(self.proposals.columns):
            self.proposals.set_columns(columns)
        self.proposals.set_rows(focus.listed(), empty=empty if focus.word else " ")
        hidden = sum(each not in focus.listed() for each in focus.candidates or [])
        self.folded.setText(f"{hidden} more, far less likely. Z shows them." if hidden else "")
        self._show_choice()

    def _show_candidate(self) -> None:
        focus = self._focus
        self._show_choice()
        if focus.candidate and focus.candidate.source == "typed":
            self.editor.describe(focus.candidate.phones)
        elif not focus.typed:
            self.editor.show_phones(focus.candidate.phones if focus.candidate else focus.phones or ())

    def _show_choice(self) -> None:
        focus, candidate = self._focus, self._focus.candidate
        self.proposals.select(lambda each: each == candidate)
        self.replace.setEnabled(bool(candidate and focus.phones))
        self.add.setEnabled(bool(candidate))
        self.keep.setEnabled(bool(focus.phones))
        is_judged = candidate and candidate.proposal and focus.phones and focus.candidates is not None
        finding = finding_of(candidate.proposal) if candidate and is_judged else None
        self.finding.setText(finding.text if finding else "")
        proposal = candidate.proposal if candidate else None
        self.evidence.setText(proposal.explanation(_MOST_KINDS) if proposal else "")
        self.evidence.setToolTip(tip(f"{_EVIDENCE}\n{proposal.explanation() if proposal else ''}"))
        set_role(self.finding, {"supports": "found", "contradicts": "warning"}.get(finding.kind if finding else "", ""))
        advised = self._advised(finding) if focus.candidates is not None else None
        for each in (self.replace, self.add, self.keep):
            set_role(each, "primary" if each is advised else "")

    def _advised(self, finding: Finding | None) -> QPushButton | None:
        """What `tune` would do stands out, and nothing does where it would leave the word to a person."""
        focus, candidate = self._focus, self._focus.candidate
        if not focus.phones:
            return self.add if candidate else None
        advice = focus.candidates[0].advice if focus.candidates else None
        if advice is None or advice.action == "keep":
            return None if focus.typed and not (finding and finding.kind == "contradicts") else self.keep
        return {"replace": self.replace, "add": self.add}.get(advice.action) if candidate and candidate.advice else None
