"""The demo's tour: a step at a time, each passed by doing what it says."""

from lexituner.gui.page import Context
from lexituner.gui.review.page import review
from lexituner.gui.widgets.banner import Banner

STEPS = (
    "On the left are the entries that the recordings contradict, worst first, with their doubtful phones marked. "
    "Press Tab to hear this one. (The speech in this sample is synthetic.)",
    "Under the spectrogram, the entry and the best proposal are aligned to the same sound. A high curve is a phone "
    "that was heard. Press → for another instance.",
    "On the right are the proposals, and below them the words that each would be confused with. "
    "Press R to replace the entry with the selected one.",
    "The entry is mended and the next suspect is up. Nothing is final: press Ctrl+Z to undo.",
    "That is the whole loop. A adds a variant, K keeps the entry, E lets you type phones, and F1 lists every key. "
    "Ctrl+P shows a mistake that runs through the whole lexicon.",
)


class Tour(Banner):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.step, self._session = 0, context.session
        context.session.loaded.connect(lambda: None if self.isHidden() else self.begin(self.step))
        self.dismiss.setText("End tour")
        context.player.began.connect(lambda _: self._passed(0))
        review(context).instances.table.chosen.connect(lambda _: self._passed(1))
        context.session.edited.connect(lambda _: self._passed(3 if context.session.state.edits.undone else 2))

    def begin(self, step: int = 0) -> None:
        self.step = step
        if self._session.evidence is None:
            self.say("The tour begins once the speech has been analysed, which fills the list of suspects.")
            return
        following = (lambda: self.begin(step + 1)) if step + 1 < len(STEPS) else None
        self.say(f"Tour, {step + 1} of {len(STEPS)}.  {STEPS[step]}", "Next", following)

    def _passed(self, step: int) -> None:
        if not self.isHidden() and self._session.evidence and self.step <= step:
            self.begin(step + 1)
