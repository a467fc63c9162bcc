"""Hearing what the entry and the candidate would sound like in this speaker's voice."""

from collections.abc import Callable

from PySide6.QtCore import QObject

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import LexiTunerError
from lexituner.gui.review.focus import Focus
from lexituner.gui.sound.player import Clip, Player
from lexituner.lexicon.entries import Phones
from lexituner.review.voice import Voice


def spliced_clips(snapshot: Snapshot, instance: int, entry: Phones, candidate: Phones) -> list[Clip]:
    """The instance as it was said, and then each pronunciation as it is made of the speaker's phones in other words."""
    corpus, voice = snapshot.scores.speech.scored.corpus, Voice(snapshot, instance)
    real = Clip.of(corpus, instance)
    clips = [real._replace(caption="As it was said.")]
    for name, phones in (("entry", entry), ("proposal", candidate)):
        if phones and not (rows := voice.pieces(phones)):
            cause = (
                f"The {name} cannot be spliced: speaker {real.recording.speaker} does not say all its phones elsewhere."
            )
            raise LexiTunerError(cause)
        if phones:
            spans = corpus.phones[rows][["word", "start", "end"]].tolist()
            pieces = tuple(Clip(corpus.recording_of(word), start, end) for word, start, end in spans)
            caption = f"Synthetic: the {name}, {' '.join(phones)}, spliced from this speaker's other words."
            clips.append(real._replace(caption=caption, pieces=pieces))
    return clips


def example_clips(snapshot: Snapshot, instance: int, entry: Phones, candidate: Phones) -> list[Clip]:
    corpus = snapshot.scores.speech.scored.corpus
    clips = [
        Clip.of(corpus, example)._replace(
            caption=f"{phone}, as this speaker says it in “{corpus.word(example).label}”."
        )
        for phone, examples in Voice(snapshot, instance).examples(entry, candidate).items()
        for example in examples
    ]
    if not clips:
        raise LexiTunerError("This speaker has no other word with the disputed phones.")
    return clips


class Listening(QObject):
    def __init__(self, focus: Focus, player: Player) -> None:
        super().__init__(focus)
        self._focus, self._player = focus, player

    def play_spliced(self) -> None:
        self._play(spliced_clips)

    def play_examples(self) -> None:
        self._play(example_clips)

    def _play(self, make: Callable[[Snapshot, int, Phones, Phones], list[Clip]]) -> None:
        focus, say = self._focus, self._focus.session.notify
        if (instance := focus.instance) is None or focus.candidate is None:
            say("Choose an instance and a proposal first.")
            return
        entry, candidate = focus.phones or (), focus.candidate.phones
        # The focus owns the task, so that moving on to another word cancels it.
        focus.session.ask(
            focus,
            "listen",
            lambda snapshot, _: make(snapshot, instance, entry, candidate),
            self._player.play,
            failed=lambda error: say(error.cause),
        )
