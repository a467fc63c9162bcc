"""Checking how the lexicon was read against the phones that an aligner got from it."""

from contextlib import suppress
from typing import Any

import numpy as np

from lexituner.analysis.inputs import Inputs
from lexituner.arrays import spread
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.sounds import sounds_of_labels
from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import LexiconFile, read_lexicon
from lexituner.formats.lexicons.reading.choices import CUTS

_SAMPLE = 2000
_COLUMNS = ("1,2", "1,3", "1,4", "1,5", "2,1", "2,3", "2,4")
_MOST_WORDS = 200_000
"""A larger lexicon would take minutes to read in every way."""


def agreement(file: LexiconFile, corpus: Corpus) -> float:
    """The share of a sample of the instances that have phones, whose sounds are a pronunciation in this lexicon."""
    names, agreeing = sounds_of_labels(corpus.phone_labels, file.phone_set), 0
    sample = corpus.words[spread(np.flatnonzero(corpus.words["count"]), _SAMPLE)]
    for label, first, count in sample[["label", "first", "count"]].tolist():
        known = file.lexicon.pronunciations(file.lexicon.find(corpus.word_labels[label]) or "")
        said = tuple(names[each] for each in corpus.phones["label"][first : first + count].tolist())
        agreeing += said in map(file.phone_set.sounds_of, known)
    return agreeing / max(len(sample), 1)


def better_reading(inputs: Inputs, corpus: Corpus) -> list[str]:
    """A warning that names the option, if the lexicon fits the alignments badly and another reading of it fits well."""
    path, now = inputs.settings.lexicon, agreement(inputs.file, corpus)
    if now > 0.5 or len(inputs.file.lexicon) > _MOST_WORDS:
        return []
    for name, value in [*(("phones", cut) for cut in CUTS), *(("columns", pair) for pair in _COLUMNS)]:
        with suppress(LexiTunerError):
            options: dict[str, Any] = {**inputs.settings.lexicon_reading, name: value}
            fit = agreement(read_lexicon(path, **options), corpus)
            if fit > now + 0.3:
                cause = f"As it is read, the lexicon has the phones of {now:.0%} of the aligned words."
                remedy = f"With `lexituner set PROJECT --lexicon-{name} {value}` it has those of {fit:.0%}."
                return [f"{cause} {remedy}"]
    return []
