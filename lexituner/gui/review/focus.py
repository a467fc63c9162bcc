"""What is under review: a word, one of its pronunciations, an instance and a candidate. Every panel follows this."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from lexituner.analysis.snapshot import Snapshot
from lexituner.gui.review.neighbours import Gathered, Neighbours
from lexituner.gui.session import Session
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.controls import delayed, when_idle
from lexituner.lexicon.edits import Review
from lexituner.lexicon.entries import NO_SENSE, Entry, Phones, Sense
from lexituner.progress import Progress
from lexituner.review.word_evidence import (
    Candidate,
    Comparison,
    WordEvidence,
    compare_first,
    find_candidates,
    gather_evidence,
    judge_typed,
    weigh_risks,
    worth_showing,
)

if TYPE_CHECKING:
    from lexituner.confusion.risk import Risk
    from lexituner.review.evidence import PhoneScore, Suspect

_PATIENCE_MS = 150


class Focus(QObject):
    """The fields change at once, so that a key never acts on the last word's proposal. The panels are told when
    there is something new to draw, or else after a moment, so that they neither flicker nor show stale evidence.
    """

    word_changed = Signal()
    instance_changed = Signal()
    candidates_changed = Signal()
    candidate_changed = Signal()
    risks_changed = Signal()
    figures_changed = Signal()
    """The word's scores have moved, since it is held against other words that were edited."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session
        self.word_evidence = WordEvidence("", None)
        self.instance: int | None = None
        self._sense = NO_SENSE
        self.candidates: list[Candidate] | None = None
        """None while they are being sought."""
        self.candidate: Candidate | None = None
        self.unfolded = False
        self.typed = False
        """Whether the candidate, or the lack of one, comes from the phone editor."""
        self.risks: dict[Phones, Risk] = {}
        self.comparison: Comparison | None = None
        """One that was made ahead, which may no longer be what is asked for."""
        self.neighbours = Neighbours(session)
        self._figures_later = when_idle(self, _PATIENCE_MS, self._update_figures)
        self._patience = delayed(self, _PATIENCE_MS, self._tell_so_far)
        self._outdated = delayed(self, 0, self._reload)
        session.edited.connect(self._follow_edit)
        session.speaker_changed.connect(self._follow_speaker)
        session.expired.connect(self._drop_instances)
        session.loaded.connect(self._follow_analysis)

    @property
    def word(self) -> str:
        return self.word_evidence.word

    @property
    def phones(self) -> Phones | None:
        """None for a word that the lexicon lacks, or an entry that has none yet."""
        is_waiting = self._sense.id and Entry(self.word, ()).in_sense(self._sense) in self.session.lexicon.listed(
            self.word
        )
        return None if is_waiting else self.word_evidence.phones

    @property
    def sense(self) -> Sense:
        """Of the entry under review: the one that was asked for, or else the first open one with these phones."""
        senses = self.session.state.edits.senses(self.word, self.phones or ())
        asked = [sense for sense in senses if sense.id == self._sense.id]
        waiting = [sense for sense in senses if self.session.review_of(self.word, [sense]).status == "open"]
        return next(iter(asked + waiting + senses), NO_SENSE)

    @property
    def review_keys(self) -> list[str]:
        return self.session.state.edits.review_keys(self.word, [sense] if (sense := self.sense).id else [])

    @property
    def review(self) -> Review:
        return self.session.writes.forecast.review_of(*self.review_keys)

    @property
    def is_blank(self) -> bool:
        """Whether there is no word, or nothing is known of it yet."""
        return not self.word or self.word_evidence.pending

    @property
    def tried(self) -> Phones | None:
        """Whose collisions are of interest: the candidate's, or with none on offer, the entry's own."""
        if self.candidate:
            return self.candidate.phones
        return None if self.typed or self.candidates is None else self.phones

    def show(
        self, word: str, phones: Phones | None = None, instance: int | None = None, sense: Sense = NO_SENSE
    ) -> None:
        """Without `phones`, the pronunciation that `instance` has, or else the most suspect one."""
        speaker, known = self.session.speaker, self.session.lexicon.pronunciations(word)
        own = [entry.phones for entry in self.session.lexicon.entries(word) if sense.id and entry.sense.id == sense.id]
        meant = phones if phones in (own or known) else next(iter(own), None)
        self._sense = sense
        self._begin(word, meant or next(iter(known), None), instance)
        if instance is None and (ready := self.neighbours.find(word, meant)):
            self._take_gathered(ready)
            return
        self._patience.start()
        self.session.ask(
            self, "word", lambda snapshot, _: gather_evidence(snapshot, word, meant, instance, speaker), self._take
        )

    def _begin(self, word: str, phones: Phones | None, instance: int | None) -> None:
        self.word_evidence = WordEvidence(word, phones, pending=True)
        self.instance, self.candidates, self.candidate, self.risks = instance, None, None, {}
        self.typed, self.comparison = False, None
        tasks().cancel_all(self)
        self.neighbours.stop()
        self._outdated.stop()

    def _take_gathered(self, ready: Gathered) -> None:
        """After a decision the risks are weighed again, and meanwhile the list shows that it was made."""

        def take(risks: "dict[Phones, Risk]") -> None:
            self.risks = risks.copy()
            self._take_candidates(ready.candidates, ready.comparison)

        self._adopt(ready.word_evidence)
        if ready.revision == self.session.revision:
            take(ready.risks)
        else:
            self._patience.start()
            self._figures_later.start()
            self.session.ask(self, "candidates", _weighing(ready.word_evidence, worth_showing(ready.candidates)), take)

    def _adopt(self, word_evidence: WordEvidence) -> None:
        self.word_evidence = word_evidence
        self._sense = self.sense
        listed = [instance.index for instance in word_evidence.instances]
        if self.instance not in listed:
            self.instance = next(iter(listed), None)

    def _take(self, word_evidence: WordEvidence) -> None:
        self._adopt(word_evidence)
        instance, measure, asked = self.instance, self.session.measure, self.session.snapshot

        def find(snapshot: Snapshot, _: Progress) -> tuple[list[Candidate], Comparison | None]:
            """With the comparison at hand, the instance's sound is read while the other panels are painted."""
            candidates = find_candidates(snapshot, word_evidence)
            return candidates, compare_first(snapshot, word_evidence, candidates, instance, measure)

        def take(found: tuple[list[Candidate], Comparison | None]) -> None:
            self._take_candidates(found[0], found[1] if self.session.snapshot is asked else None)

        self.session.ask(self, "candidates", find, take)
        if not self._patience.isActive():
            self._tell_so_far()

    def _tell_so_far(self) -> None:
        """While the search is slow, as when its kernels compile, the proposal from the analysis stands in."""
        suspect = self.word_evidence.suspect
        if suspect and suspect.proposal and not self.typed:
            self.candidate = Candidate(
                suspect.proposal, self.phones if suspect.verdict == "replace" else None, "analysis"
            )
        self._tell()

    def _take_candidates(self, candidates: list[Candidate], comparison: Comparison | None) -> None:
        self.candidates, self.comparison = candidates, comparison
        if not self.typed:
            self.candidate = next(iter(candidates), None)
        self._tell()
        self._weigh_risks()

    def _tell(self) -> None:
        self._patience.stop()
        self.word_changed.emit()
        self.instance_changed.emit()
        self.candidates_changed.emit()
        self.candidate_changed.emit()

    def listed(self) -> list[Candidate]:
        """The proposals that could change the decision, after what was typed if that is none of them."""
        found = self.candidates or []
        found = found if self.unfolded else worth_showing(found)
        return [self.candidate, *found] if self.candidate and self.candidate not in found else found

    def unfold(self) -> None:
        """Show the remote proposals and collisions too, or fold them away again."""
        self.unfolded = not self.unfolded
        self.candidates_changed.emit()
        self.candidate_changed.emit()
        self._weigh_risks()

    def choose_instance(self, instance: int) -> None:
        self.instance = instance
        self.instance_changed.emit()

    def choose(self, candidate: Candidate | None, *, typed: bool = False) -> None:
        tasks().cancel(self, "typed")
        was = self.listed()
        self.candidate, self.typed = candidate, typed
        if typed or self.listed() != was:
            self.candidates_changed.emit()
        self.candidate_changed.emit()

    def withdraw(self) -> None:
        """There is nothing to accept for the moment, but the panels may go on showing the last candidate."""
        tasks().cancel(self, "typed")
        self.candidate, self.typed = None, True

    def type(self, phones: Phones | None) -> None:
        """Try typed phones. They are the candidate at once, and get their marks and scores in the background."""
        proposed = next((each for each in self.candidates or [] if each.phones == phones), None)
        if proposed or phones is None:
            self.choose(proposed, typed=True)
            return
        word_evidence = self.word_evidence
        self.choose(Candidate(phones, word_evidence.phones, "typed"), typed=True)
        self.session.ask(
            self, "typed", lambda snapshot, _: judge_typed(snapshot, word_evidence, phones), self._take_typed
        )

    def _take_typed(self, judged: Candidate) -> None:
        restyled = self.candidate is None or self.candidate.phones != judged.phones
        self.candidate = judged
        self.candidates_changed.emit()
        if restyled:
            self.candidate_changed.emit()
        self._weigh_risks()

    def _weigh_risks(self) -> None:
        listed = self.listed()
        unknown = [each for each in listed if each.phones not in self.risks]
        if unknown or not listed:
            self.session.ask(self, "risks", _weighing(self.word_evidence, unknown), self._take_risks)

    def _take_risks(self, risks: "dict[Phones, Risk]") -> None:
        self.risks |= risks
        self.risks_changed.emit()

    def _update_figures(self) -> None:
        evidence, word, phones = self.session.evidence, self.word, self.phones

        def take(found: "tuple[Suspect | None, list[PhoneScore]]") -> None:
            self.word_evidence = replace(self.word_evidence, suspect=found[0], scores=found[1])
            self.figures_changed.emit()

        if evidence and phones and not self.word_evidence.pending:
            tasks().run(
                self, "figures", lambda _: (evidence.suspect(word, phones), evidence.phone_scores(word, phones)), take
            )

    def _reload(self) -> None:
        if self.word:
            self.show(self.word, self.phones, self.instance, self._sense)

    def _follow_speaker(self) -> None:
        self.instance = None
        self._reload()

    def _drop_instances(self) -> None:
        self._begin(self.word, self.phones, None)
        self._tell()

    def _follow_analysis(self) -> None:
        if self.word:
            self.show(self.word, self.phones, sense=self._sense)
        else:
            self._tell()

    def _follow_edit(self, words: set[str]) -> None:
        entries = self.session.lexicon.listed(self.word)
        is_outdated = self.word_evidence.pending or entries != self.word_evidence.entries
        if self.word in words and (is_outdated or self.word in self.session.reweighed):
            # A decision moves on to another word straight away, and then this one need not be gathered again.
            self._outdated.start()
            self.candidate = None
        elif words - {self.word} and not self.word_evidence.pending:
            self.risks = {}
            self._weigh_risks()
            self._figures_later.start()
            self.candidate_changed.emit()


def _weighing(
    word_evidence: WordEvidence, candidates: list[Candidate]
) -> "Callable[[Snapshot, Progress], dict[Phones, Risk]]":
    return lambda snapshot, progress: weigh_risks(snapshot, word_evidence, candidates, progress)
