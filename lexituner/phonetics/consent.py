"""The speakers and recordings whose sound must not be handed on."""

from collections import defaultdict
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import PurePosixPath

import numpy as np

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.arrays import BoolArray
from lexituner.corpus.alignment import Recording
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import Draft, Flag

_WITHHELD = "withheld\t"


def withheld(edits: EditedLexicon) -> list[str]:
    return sorted(flag.key.removeprefix(_WITHHELD) for flag in edits.flags if flag.key.startswith(_WITHHELD))


def withholding(edits: EditedLexicon, names: Iterable[str]) -> Draft:
    """Just these names are withheld afterwards."""
    now, was = set(names), set(withheld(edits))
    parts = [f"{verb} {', '.join(sorted(own))}" for verb, own in (("Withhold", now - was), ("Allow", was - now)) if own]
    return Draft("; ".join(parts), flags={Flag("", _WITHHELD + name): name in now for name in now ^ was})


def is_named(recording: Recording, name: str) -> bool:
    """By its speaker, its own name or its audio file's. `*` stands for any run of signs."""
    own = (
        recording.speaker,
        recording.name,
        PurePosixPath(recording.name).name,
        recording.audio and recording.audio.name,
    )
    return any(each == name or fnmatchcase(each, name) for each in own if each)


def check_names(corpus: Corpus, names: Iterable[str]) -> None:
    """A slip in a name would hand on what was meant to be kept back."""
    for name in names:
        if not any(is_named(recording, name) for recording in corpus.recordings):
            remedy = (
                f"The speakers are: {', '.join(corpus.speakers[:30])}. `lexituner recordings` lists the recordings."
            )
            raise LexiTunerError(f"No speaker or recording is called {name!r}.", remedy)


class Consent:
    """`allowed` says of each recording whether it may be used."""

    def __init__(self, corpus: Corpus, edits: EditedLexicon, without: Iterable[str] = ()) -> None:
        check_names(corpus, without := list(without))
        self.names, self._corpus = [*withheld(edits), *without], corpus
        self.allowed: BoolArray = np.ones(len(corpus.recordings), bool)
        self._barred = defaultdict(list)
        for row, recording in enumerate(corpus.recordings if self.names else ()):
            if any(is_named(recording, name) for name in self.names):
                self.allowed[row], words = False, corpus.words[corpus.instances_in(row)]
                self._barred[recording.audio].append(np.array([words["start"], words["end"]]) + recording.offset)

    def covers(self, row: int, start: float, end: float) -> bool:
        """Whether a stretch may be used: one in which a withheld speaker of the same file talks too may not."""
        recording = self._corpus.recordings[row]
        start, end = start + recording.offset, end + recording.offset
        overlaps = (((starts < end) & (ends > start)).any() for starts, ends in self._barred.get(recording.audio, ()))
        return bool(self.allowed[row]) and not any(overlaps)
