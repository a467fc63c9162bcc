"""The doubtful places in the transcripts, as the user is told of them."""

from typing import NamedTuple

from lexituner.analysis.snapshot import Snapshot
from lexituner.corpus.corpus import Corpus
from lexituner.proofreading.places import CUT, EXTRA, MISSING, ORDER, WRONG
from lexituner.proofreading.slips import OTHER_TEXT, SLIP_KINDS

_CONTEXT = 4


class Slip(NamedTuple):
    """`position` counts the recording's words from 0. Missing words belong before it; `word` is empty past the last.

    `proposal` is the word to write there, the sounds that are heard between slashes, or for another text the recording
    whose text fits. `instance` is the nearest one, or None in a recording that could not be aligned.
    """

    recording: str
    position: int | None
    word: str
    kind: str
    score: float
    proposal: str
    before: str = ""
    after: str = ""
    instance: int | None = None


def slips(snapshot: Snapshot) -> list[Slip]:
    """Worst first. They are as the last analysis found them, since no edit of the lexicon changes a transcript."""
    speech, aligned = snapshot.second_pass.speech, snapshot.analysis.aligned
    corpus, sounds = speech.scored.corpus, speech.scored.posteriors.sounds
    unmatched = aligned.unmatched if aligned else []
    found = [
        Slip(name, None, "", SLIP_KINDS[OTHER_TEXT], 1.0, other and f"the text of {other}") for name, other in unmatched
    ]
    for instance, kind, score, label, heard in speech.slips.tolist():
        said = corpus.instances_in(corpus.words["recording"][instance])
        at, size = instance + (kind == CUT), {WRONG: 1, EXTRA: 1, ORDER: 2}.get(kind, 0)
        proposal = corpus.word_labels[label] if label >= 0 else ""
        if kind == ORDER:
            proposal = _text(corpus, range(at + 1, at - 1, -1))
        elif kind in (WRONG, MISSING, CUT) and not proposal:
            proposal = f"/{' '.join(sounds[sound] for sound in heard if sound)}/"
        before, after = (
            range(max(at - _CONTEXT, said.start), at),
            range(at + size, min(at + size + _CONTEXT, said.stop)),
        )
        position, word = (None, "") if kind == OTHER_TEXT else (at - said.start, _text(corpus, range(at, at + size)))
        name, left, right = corpus.recording_of(instance).name, _text(corpus, before), _text(corpus, after)
        found.append(Slip(name, position, word, SLIP_KINDS[kind], score, proposal, left, right, instance))
    return found


def _text(corpus: Corpus, instances: range) -> str:
    return " ".join(corpus.word(instance).label for instance in instances)
