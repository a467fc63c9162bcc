"""The instances that a reviewer has set aside or given a sense, named so that they outlast aligning again."""

from collections.abc import Iterable
from pathlib import PurePath

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.corpus import Corpus
from lexituner.lexicon.edits import Flag
from lexituner.lexicon.entries import Sense, fold


def flag_for(corpus: Corpus, concordance: Concordance, instance: int) -> Flag:
    """By its recording, its speaker, and how often the word has been said there before."""
    word, recording = concordance.word_of(instance), corpus.recording_of(instance)
    said = concordance.instances_of(word)
    before = said.searchsorted(instance) - said.searchsorted(
        corpus.instances_in(corpus.words["recording"][instance]).start
    )
    return Flag(word, f"{recording.name}|{recording.speaker}|{before}")


def chosen_senses(corpus: Corpus, concordance: Concordance, edits: EditedLexicon, word: str) -> dict[int, Sense]:
    """The word's instances whose homograph is known: from a person, or since its entry names the recording."""
    if len(senses := {sense.id: sense for sense in edits.senses(word)}) < 2:
        return {}
    named = {fold(PurePath(sound.replace("\\", "/")).stem): each for each in senses.values() for sound in each.sounds}
    found: dict[int, Sense | None] = {}
    for instance in (
        concordance.instances_of(word).tolist() if named or any(f.word == word for f in edits.chosen) else ()
    ):
        chosen = edits.chosen.get(flag_for(corpus, concordance, instance), "")
        found[instance] = senses.get(chosen) or named.get(fold(PurePath(corpus.recording_of(instance).name).name))
    return {instance: sense for instance, sense in found.items() if sense}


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
