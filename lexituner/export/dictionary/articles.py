"""What a dictionary says of each homograph, with its clips and its example."""

from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.export.dictionary.sound_files import SoundFile
from lexituner.lexicon.edits import METHODS
from lexituner.lexicon.entries import Entry
from lexituner.lexicon.senses import Homograph
from lexituner.phonetics.clips import Clips, chosen_clips
from lexituner.phonetics.utterances import Utterance, utterances_of
from lexituner.scoring.screening import BY_THE_TRANSCRIPT

_TRIED = 12
"""Instances of a word, the clearest first, whose sentences are looked at."""
_BRIEF = 8.0
"""Seconds. Any sentence of this length will do, and of longer ones the shortest."""


class Example(NamedTuple):
    text: str
    translation: str
    clip: SoundFile


def is_checked(edits: EditedLexicon, homograph: Homograph) -> bool:
    """Whether a person has accepted or kept it."""
    if homograph.word not in edits.reviewed or edits.authors.get(homograph.word) in METHODS:
        return False
    return edits.review(homograph.word, [homograph.sense] * bool(homograph.sense.id)).status in ("accepted", "kept")


class Articles:
    def __init__(self, clips: Clips) -> None:
        self._clips, self._corpus = clips, clips.corpus
        self._ranked, self._utterances = cache(clips.ranked), cache(partial(utterances_of, clips.spoken))

    def clip(self, entry: Entry) -> SoundFile | None:
        if not (ranked := self._ranked(entry)):
            return None
        by = "reviewer" if ranked[0] in chosen_clips(self._clips.snapshot, entry.word) else "program"
        start, end, _ = self._clips.span(ranked[0])
        return SoundFile(
            "word", entry.word, " ".join(entry.phones), self._corpus.recording_of(ranked[0]), start, end, by
        )

    def example(self, homograph: Homograph) -> Example | None:
        """A short sentence with a translation, if there is one, whose transcript is in no doubt."""
        found = min(
            self._sentences(homograph), key=lambda u: (not u.translation, max(u.end - u.start, _BRIEF)), default=None
        )
        if found is None:
            return None
        clip = SoundFile("example", homograph.word, "", self._corpus.recordings[found.row], found.start, found.end)
        return Example(found.text, found.translation, clip)

    def _sentences(self, homograph: Homograph) -> Iterator[Utterance]:
        words, aside = self._corpus.words, self._clips.spoken.aside
        for entry in filter(self._ranked, homograph.entries):
            own = set(self._clips.of_homograph(entry).tolist())
            for instance in [each for each in self._ranked(entry) if each in own][:_TRIED]:
                for each in self._utterances(int(words["recording"][instance])):
                    said = slice(each.instances.start, each.instances.stop)
                    is_sentence = (
                        instance in each.instances and (words["label"][said] != words["label"][instance]).any()
                    )
                    if (
                        is_sentence
                        and BY_THE_TRANSCRIPT not in aside[said]
                        and self._clips.allows(instance, *each[1:3])
                    ):
                        yield each
