"""One instance: its sound, and under that the current pronunciation above the candidate, on one time axis."""

from collections.abc import Container
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Signal

from lexituner.corpus.alignment import Interval
from lexituner.gui.plots.sound_lanes import SoundLanes
from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.plots.trace_lane import AlignedPhone, TraceLane, Traces
from lexituner.gui.review.focus import Focus
from lexituner.gui.sound.player import Clip, Player
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.marked import Marked, Tone, differing_positions
from lexituner.review.word_evidence import Comparison, compare
from lexituner.scoring.confidence import MEASURES
from lexituner.wording import figure

if TYPE_CHECKING:
    from lexituner.review.evidence import Fit

_MARGIN = 0.13
_LEAST_SPAN = 0.45
_CONTEXT = 1.2


class InstanceView(Timeline):
    arrived = Signal()
    """Another instance is now in view."""

    def __init__(self, focus: Focus, player: Player) -> None:
        super().__init__("Instance", player, empty=" ")
        self._focus, self._session = focus, focus.session
        self._instance: int | None = None
        self._found: Comparison | None = None
        self.sound = SoundLanes(self, stretch=(3, 7))
        self.current, self.candidate = TraceLane(self, stretch=9), TraceLane(self, stretch=9)
        self._framed = self.span
        self._asked: tuple[object, ...] = ()
        focus.word_changed.connect(self._forget)
        focus.instance_changed.connect(self._show_instance)
        focus.candidate_changed.connect(self._align)
        focus.figures_changed.connect(self.redraw)
        self._session.measure_changed.connect(self._align)
        tasks().changed.connect(self._follow_analysis)
        self._session.loaded.connect(self._drop)
        self._session.amended.connect(self._follow_pins)

    def _follow_analysis(self) -> None:
        if self._session.evidence is None:
            self._show_instance()

    def _show_instance(self) -> None:
        focus = self._focus
        if self._session.evidence is None or focus.instance is None or focus.word_evidence.pending:
            tasks().cancel(self, "align")
            self._instance = self._found = self.recording = None
            unheard = (
                "There is no instance of this word to show." if focus.word and not focus.word_evidence.pending else " "
            )
            self.empty.say(unheard if self._session.evidence else self._session.why_no_evidence())
            return
        if self._instance is None:
            self.empty.say("Aligning… The first time, this takes a little longer.")
        self._align()

    def _drop(self) -> None:
        """After a new analysis, or once the audio is found, the same instance must be read again."""
        self._instance = None

    def _follow_pins(self) -> None:
        self._asked, self._focus.comparison = (), None
        self._align()

    def _forget(self) -> None:
        self._asked = ()

    def show_word(self) -> None:
        if clip := self.word_clip():
            margin = max(_MARGIN, (_LEAST_SPAN - clip.end + clip.start) / 2)
            self.show_recording(clip.recording, clip.start - margin, clip.end + margin)
            self._framed = self.span

    def _align(self) -> None:
        """The view moves to another instance only once that is aligned, so that it is drawn once, and whole."""
        evidence, instance, phones = self._session.evidence, self._focus.instance, self._focus.phones
        tried = self._focus.candidate.phones if self._focus.candidate else None
        if evidence is None or instance is None or self._focus.word_evidence.pending:
            tasks().cancel(self, "align")
            return
        if self._asked == (subject := (instance, phones, tried, self._session.measure)):
            return
        self._asked = subject
        if (ready := self._focus.comparison) and ready.subject == self._asked:
            tasks().cancel(self, "align")
            self._take(ready)
        else:
            self._session.ask(self, "align", lambda snapshot, _: compare(snapshot, *subject), self._take)

    def _take(self, found: Comparison) -> None:
        self._found = found
        if found.instance != self._instance:
            self._instance = found.instance
            self.show_word()
            self.arrived.emit()
        elif (
            (clip := self.word_clip())
            and self.span == self._framed
            and not self.span[0] <= clip.start <= clip.end <= self.span[1]
        ):
            self.show_word()
        self.redraw()

    def redraw(self) -> None:
        focus, found = self._focus, self._found
        if found is None or found.instance != focus.instance:
            return
        old, new = focus.phones or (), found.candidate.phones if found.candidate else ()
        sounds = self._session.phone_set.sounds_of([*old, *new])
        hues = {sound: place for place, sound in enumerate(dict.fromkeys(sounds))}
        outlying = focus.word_evidence.suspect.outlying if focus.word_evidence.suspect else ()
        too_short = "This instance is too short for these phones, or has no posteriors."
        self.current.show(
            self._traces("In the lexicon", found, found.current, hues, outlying, "outlying"),
            too_short if old else "The lexicon has no entry to align.",
        )
        title = "Typed" if focus.candidate and focus.candidate.source == "typed" else "Proposal"
        untried = "" if focus.candidates is None else "No proposal is selected. E types phones of your own."
        self.candidate.show(
            self._traces(title, found, found.candidate, hues, differing_positions(new, old), "new"),
            too_short if focus.candidate else untried,
        )

    def _traces(
        self,
        title: str,
        found: Comparison,
        fit: "Fit | None",
        hues: dict[str, int],
        marked: Container[int],
        tone: Tone,
    ) -> Traces | None:
        if fit is None:
            return None
        measure, sound = found.subject[-1], self._session.phone_set.sound
        phones = [
            AlignedPhone(
                each,
                sound(each.label),
                float(value) if np.isfinite(value) else None,
                tone if place in marked else "plain",
            )
            for place, (each, value) in enumerate(zip(fit.intervals, fit.confidence[measure], strict=True))
        ]
        whole = (
            f"   fit of the word {figure(fit.word_confidence[measure])}{', where 0 is perfect' * (measure == 'npost')}"
        )
        caption = Marked.of(title, "good" if tone == "new" else "plain") + Marked.of(whole, "muted")
        instance = next((each for each in self._focus.word_evidence.instances if each.index == found.instance), None)
        if instance and instance.set_aside and tone != "new":
            caption += Marked.of(f"   Set aside: {instance.set_aside}", "bad")
        beside = (instance.before.rpartition(" ")[2], instance.after.partition(" ")[0]) if instance else ("", "")
        return Traces(caption, MEASURES[measure].title, phones, found.times, found.curves, hues, beside)

    def word_clip(self, context: float = 0.0) -> Clip | None:
        """Wide enough for either pronunciation, since an aligner cuts a word short that it has the wrong phones for."""
        corpus, instance, found = self._session.corpus, self._focus.instance, self._found
        if corpus is None or instance is None:
            return None
        clip = Clip.of(corpus, instance, context)
        fits = [fit for fit in (found.current, found.candidate) if fit] if found and found.instance == instance else []
        edges = [
            clip.start,
            clip.end,
            *(edge for fit in fits for edge in (fit.intervals[0].start, fit.intervals[-1].end)),
        ]
        return clip._replace(start=min(edges), end=max(edges))

    def play(self) -> None:
        """The selection, or else the word."""
        if self.selection and self._instance == self._focus.instance:
            super().play()
        else:
            self.play_word()

    def play_word(self, context: float = 0.0) -> None:
        if clip := self.word_clip(context):
            self.select(None)
            self.player.play([clip])

    def play_context(self) -> None:
        self.play_word(_CONTEXT)

    def _phones(self) -> list[Interval]:
        fit = self._found and (self._found.current or self._found.candidate)
        return list(fit.intervals) if fit else []

    def play_phone(self, position: int) -> None:
        if 0 <= position < len(phones := self._phones()):
            self.select(phones[position][:2])
            self.play()

    def step_phone(self, by: int) -> None:
        spans = [phone[:2] for phone in self._phones()]
        if self.selection in spans:
            self.play_phone((spans.index(self.selection) + by) % len(spans))
        else:
            self.play_phone(0 if by > 0 else len(spans) - 1)

    def play_worst_phone(self) -> None:
        if scores := self._focus.word_evidence.scores:
            self.play_phone(int(np.argmin(np.nan_to_num([score.z for score in scores]))))
