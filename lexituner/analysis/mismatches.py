"""Where lexicon, alignments and posteriors disagree, and when an analysis deserves little trust."""

import numpy as np

from lexituner.analysis.inputs import Inputs, Settings
from lexituner.analysis.scored_speech import ScoredSpeech
from lexituner.arrays import IntArray
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.sounds import sounds_of_labels
from lexituner.errors import LexiTunerError, Problem
from lexituner.lexicon.phones import PhoneSet
from lexituner.proofreading.slips import OTHER_TEXT
from lexituner.scoring.confidence import npost
from lexituner.scoring.scored_alignment import ScoredAlignment

_SOUND_MINUTES = {"log-mel": 20, "neural": 5}
"""Minutes of speech below which estimated posteriors are too rough to trust the list."""
_FOREIGN = 0.2
_UNSHARED = "phone not shared"


def with_alignments(inputs: Inputs, corpus: Corpus) -> list[Problem]:
    settings, lexicon = inputs.settings, inputs.edits.lexicon
    problems = [
        Problem(
            "missing word",
            f"{word!r} is spoken {_times(count)} but has no entry.",
            "Add one from its proposals.",
            settings.lexicon,
        )
        for word, count in Concordance(corpus, lexicon).missing()
    ]
    aligned, known = set(sounds_of_labels(corpus.phone_labels, inputs.phone_set)), set(inputs.phone_set.sounds)
    if strange := sorted(aligned - known):
        remedy = "Words with them are re-aligned. Check that the alignments were made with this lexicon's phone set."
        cause = f"The alignments have phones that the lexicon lacks: {' '.join(strange)}."
        problems.append(Problem(_UNSHARED, cause, remedy, settings.alignments))
    if unspoken := sorted(known - aligned):
        cause = f"The lexicon has phones that no alignment has: {' '.join(unspoken)}."
        remedy = "Unless the posteriors have them, each is scored as the most similar phone that is spoken."
        problems.append(Problem(_UNSHARED, cause, remedy, settings.lexicon))
    return problems


def with_transcripts(speech: ScoredSpeech) -> list[Problem]:
    """The recordings that were aligned to a text that they do not have."""
    instances = speech.slips["instance"][speech.slips["kind"] == OTHER_TEXT].tolist()
    remedy = "Check that the transcript belongs to this recording. Meanwhile its words count against no entry."
    return [
        Problem(
            "other text", f"{recording.name}: most of its words do not sound like the text.", remedy, recording.source
        )
        for recording in map(speech.scored.corpus.recording_of, instances)
    ]


def other_phone_set(phone_set: PhoneSet, corpus: Corpus) -> LexiTunerError | None:
    """If much of each one's phones is unknown to the other, as with ARPAbet and IPA, no score means anything."""
    aligned = sounds_of_labels(corpus.phone_labels, phone_set)
    unspoken = [count for symbol, count in phone_set.counts.items() if phone_set.sound(symbol) not in aligned]
    if sum(unspoken) <= _FOREIGN * sum(phone_set.counts.values()):
        return None
    if np.isin(aligned, phone_set.sounds, invert=True)[corpus.phones["label"]].sum() <= _FOREIGN * len(corpus.phones):
        return None
    cause = "The lexicon and the alignments have different phone sets, so suspects and proposals mean little."
    return LexiTunerError(cause, "Use the lexicon that the alignments were made with, or align again with this one.")


def with_posteriors(inputs: Inputs, aligned: list[str], columns: list[str]) -> list[Problem]:
    path, problems = inputs.settings.posteriors, []
    if lacking := sorted(set(aligned) - set(columns)):
        cause = f"The posteriors have no column for these aligned phones: {' '.join(lacking)}."
        problems.append(
            Problem(_UNSHARED, cause, "Instances with them are set aside. Check the list of columns.", path)
        )
    if strange := sorted(set(columns[1:]) - set(aligned) - set(inputs.phone_set.sounds)):
        cause = f"The posteriors have columns for phones that the lexicon lacks: {' '.join(strange)}."
        problems.append(Problem(_UNSHARED, cause, "They are never proposed.", path))
    return problems


def doubts(scored: ScoredAlignment, aside: IntArray, settings: Settings) -> list[str]:
    segments, notes = scored.segments, []
    minutes = float((segments.ends - segments.starts).sum()) * scored.posteriors.frame_shift / 60
    if not settings.posteriors and minutes < (needed := _SOUND_MINUTES[settings.features]):
        other = ", or the neural features" if settings.features == "log-mel" else ""
        notes.append(
            f"There is too little speech for a sound estimate: {minutes:.1f} minutes, where {needed} or more are "
            f"needed. Trust your ears more than the list, and add recordings{other}."
        )
    # A phone's middle, since long frames straddle its edges.
    middles = (segments.starts + segments.ends - 1) // 2
    values = npost(scored.posteriors, segments.sounds, middles, np.minimum(middles + 1, segments.ends))
    values = values[~np.isnan(scored.values)]
    if len(values) and np.median(values) < 0.9 * -np.log(len(scored.posteriors.sounds)):
        what = (
            "the order of the posteriors' columns"
            if settings.posteriors
            else "that the audio is the one that was aligned"
        )
        notes.append(
            f"The aligned phones fit the speech no better than chance, so the scores mean little. Check {what}."
        )
    if len(aside) and (share := np.mean(aside > 0)) > 0.25:
        notes.append(f"{share:.0%} of the instances are set aside. The list of problems may say why.")
    return notes


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"
