"""The instances that a reviewer has set aside. Each is named so that it is found again after aligning again."""

from collections.abc import Iterable

from lexituner.corpus.concordance import Concordance
from lexituner.corpus.corpus import Corpus
from lexituner.lexicon.edits import Flag


def flag_for(corpus: Corpus, concordance: Concordance, instance: int) -> Flag:
    """By its recording, its speaker, and how often the word has been said there before."""
    word, recording = concordance.word_of(instance), corpus.recording_of(instance)
    said = concordance.instances_of(word)
    before = said.searchsorted(instance) - said.searchsorted(
        corpus.instances_in(corpus.words["recording"][instance]).start
    )
    return Flag(word, f"{recording.name}|{recording.speaker}|{before}")


def flagged_instances(corpus: Corpus, concordance: Concordance, flags: Iterable[Flag]) -> dict[str, tuple[int, ...]]:
    """By word, in ascending order."""
    flags = set(flags)
    found = {
        word: tuple(
            each for each in concordance.instances_of(word).tolist() if flag_for(corpus, concordance, each) in flags
        )
        for word in {flag.word for flag in flags if flag.word}
    }
    return {word: instances for word, instances in found.items() if instances}
