"""The lexicons that the weights are fitted on. Each belongs to one corpus, and is held out with it."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from fitting.spoiling import Spoiler
from lexituner.project.project import Project

ENGLISH = "read-speech"


class Task(NamedTuple):
    """`given` is a folder within the corpus that has a lexicon and its key. Otherwise `spoil` makes those, for every
    `step`th recording.
    """

    name: str
    corpus: str
    given: str = "."
    spoil: Callable[[Spoiler], Spoiler] | None = None
    step: int = 1
    weight: float = 1.0
    """In the fitting of entries. A lexicon that is mostly wrong says little of one that is mostly right."""

    def files(self, corpora: Path, work: Path) -> Path:
        """The folder with the lexicon and the key."""
        if self.spoil is None:
            return corpora / self.corpus / self.given
        if not ((folder := work / f"{self.name}-files") / "lexicon.dict").exists():
            recordings = sorted(path for path in (corpora / self.corpus).glob("audio/*/*") if path.suffix != ".lab")
            self.spoil(Spoiler(corpora / self.corpus, recordings[:: self.step], seed=self.step)).write(folder)
        return folder

    def project(self, corpora: Path, work: Path) -> Project:
        """From the transcripts. It is made if need be, but not analysed."""
        files, folder = self.files(corpora, work), work / self.name
        if not folder.exists():
            lexicon = next(path for name in ("lexicon.dict", "lexicon-planted.dict") if (path := files / name).exists())
            audio = (files if self.spoil else corpora / self.corpus) / "audio"
            Project.create(folder, lexicon=lexicon, audio=audio, aligner="trained")
        return Project.open(folder)


def _varied(spoiler: Spoiler) -> Spoiler:
    return spoiler.merge(0.015).mishear(0.025).misplace(0.03).mistype(0.2)


def _small(spoiler: Spoiler) -> Spoiler:
    return _varied(spoiler).forget(0.1)


def _guessed(learnt: int) -> Callable[[Spoiler], Spoiler]:
    return lambda spoiler: spoiler.guess(learnt).forget(0.25)


TASKS = [
    *(Task(name, ENGLISH, f"tasks/{name}", weight=1.5) for name in ("espeak", "one-variant")),
    Task("new-words", ENGLISH, "tasks/new-words", weight=0),
    Task("word-list", "word-list"),
    Task("english", ENGLISH),
    *(Task(name, name) for name in ("german", "swahili", "mandarin")),
    *(Task(f"{name}-varied", name, spoil=_varied) for name in ("german", "swahili", "mandarin")),
    Task("english-varied", ENGLISH, spoil=_varied, step=3),
    Task("english-guessed", ENGLISH, spoil=_guessed(1500), step=2, weight=0.25),
    Task("german-guessed", "german", spoil=_guessed(1000), weight=0.25),
    Task("swahili-guessed", "swahili", spoil=_guessed(60), weight=0.25),
    Task("mandarin-guessed", "mandarin", spoil=_guessed(600), weight=0.25),
    Task("english-small", ENGLISH, spoil=_small, step=20),
    Task("german-small", "german", spoil=_small, step=8),
    Task("swahili-small", "swahili", spoil=_small, step=6),
]
PROOFREAD = [
    task
    for task in TASKS
    if task.spoil in (_varied, _small) or task.name in ("german", "mandarin", "word-list", "english-guessed")
]
"""Those with planted slips, and some whose wrong entries must not be taken for slips. Swahili has many of its own."""
