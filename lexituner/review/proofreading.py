"""The doubtful places in the transcripts, as the user is told of them."""

from typing import TYPE_CHECKING, NamedTuple

from rapidfuzz.distance import Levenshtein

from lexituner.analysis.amending.lines import Line
from lexituner.analysis.snapshot import Snapshot
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.corrections import Hunk, patched
from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import fold
from lexituner.proofreading.places import CUT, EXTRA, MISSING, ORDER, WRONG
from lexituner.proofreading.slips import OTHER_TEXT, SLIP_KINDS

if TYPE_CHECKING:
    from lexituner.lexicon.tokens.places import Place

_CONTEXT = 4
_ANOTHERS = "the text of "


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

    @property
    def is_mendable(self) -> bool:
        """Whether it says what to write."""
        return self.kind == SLIP_KINDS[EXTRA] or (bool(self.proposal) and not self.proposal.startswith("/"))


def slips(snapshot: Snapshot) -> list[Slip]:
    """Worst first. They are as the last analysis found them, but for those that have been corrected since."""
    speech, aligned = snapshot.second_pass.speech, snapshot.analysis.aligned
    corpus, sounds = speech.scored.corpus, speech.scored.posteriors.sounds
    unmatched = aligned.unmatched if aligned else []
    found = [
        Slip(name, None, "", SLIP_KINDS[OTHER_TEXT], 1.0, other and _ANOTHERS + other) for name, other in unmatched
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
    return [slip for slip in found if not _is_corrected(snapshot, slip)] if snapshot.edits.amended else found


def corrected(snapshot: Snapshot, slip: Slip) -> dict[Line, str]:
    """The utterance of a slip, with its text as the proposal would have it. Two swapped texts both change."""
    speech = snapshot.speech
    if not slip.is_mendable or _is_corrected(snapshot, slip):
        cause = "This place has been corrected already." if slip.is_mendable else "No known word fits this place."
        raise LexiTunerError(cause, "Listen to it, and type the text.")
    if slip.position is None:
        ours, theirs = (speech.lines(name) for name in (slip.recording, slip.proposal.removeprefix(_ANOTHERS)))
        if len(ours) > 1 or len(theirs) > 1:
            raise LexiTunerError("These recordings have several utterances.", "Type the text of the one at fault.")
        return {ours[0]: theirs[0].in_file}
    line, places, at = _placed(snapshot, slip)
    if line is None or at is None:
        raise LexiTunerError("The aligned words are not those of the text here.", "Listen to it, and type the text.")
    if not all(
        each.is_written for each in places[max(at - (not slip.word), 0) : at + 1 + (slip.kind == SLIP_KINDS[ORDER])]
    ):
        raise LexiTunerError("This place is written in digits, or abbreviated.", "Listen to it, and type the words.")
    if not slip.word:
        end = places[at - 1].end if at else None
        return {
            line: patched(
                line.text, [Hunk(0, 0, f"{slip.proposal} ") if end is None else Hunk(end, end, f" {slip.proposal}")]
            )
        }
    first, last = places[at], places[at + (slip.kind == SLIP_KINDS[ORDER])]
    if slip.kind == SLIP_KINDS[ORDER]:
        hunks = [Hunk(*one[1:3], line.text[other.start : other.end]) for one, other in ((first, last), (last, first))]
    elif slip.kind == SLIP_KINDS[EXTRA]:
        before = len(line.text[: first.start].rstrip(" "))
        after = len(line.text) - len(line.text[first.end :].lstrip(" "))
        hunks = [Hunk(first.start, after, "") if after > first.end else Hunk(before, first.end, "")]
    else:
        written = line.text[first.start : first.end]
        is_capital = written.istitle() and not first.label.istitle()
        hunks = [Hunk(*first[1:3], slip.proposal[0].upper() + slip.proposal[1:] if is_capital else slip.proposal)]
    return {line: patched(line.text, hunks)}


def line_of(snapshot: Snapshot, slip: Slip) -> Line | None:
    if slip.instance is None or (corpus := snapshot.corpus) is None:
        return snapshot.speech.lines(slip.recording)[0]
    word = corpus.word(slip.instance)
    return snapshot.speech.line_at(int(corpus.words["recording"][slip.instance]), (word.start + word.end) / 2)


def _placed(snapshot: Snapshot, slip: Slip) -> "tuple[Line | None, list[Place], int | None]":
    """Its utterance, the words that this now has, and the place among them; None if that has been changed."""
    corpus, line = snapshot.corpus, line_of(snapshot, slip)
    if line is None or corpus is None or slip.instance is None or slip.position is None:
        return line, [], None
    said = corpus.instances_in(corpus.words["recording"][slip.instance])
    own = [at for at in said if line.start <= sum(corpus.word(at)[:2]) / 2 <= line.end]
    at, old = said.start + slip.position - own[0], [fold(corpus.word(each).label) for each in own]
    places = snapshot.speech.places(line.text, old)
    needed = range(at, at + 1 + (slip.kind == SLIP_KINDS[ORDER])) if slip.word else range(at - 1, at + 1)
    for step in Levenshtein.opcodes(["", *old, ""], ["", *(fold(place.label) for place in places), ""]):
        if step.tag == "equal" and step.src_start <= needed.start + 1 and needed.stop + 1 <= step.src_end:
            return line, places, at + step.dest_start - step.src_start
    return line, places, None


def _is_corrected(snapshot: Snapshot, slip: Slip) -> bool:
    aligned = snapshot.analysis.aligned
    assert aligned
    waiting = (line for line in snapshot.speech.amended if line.text != aligned.texts.get(line.id, line.in_file))
    if all(line.recording.name != slip.recording for line in waiting):
        return False
    return _placed(snapshot, slip)[2] is None


def _text(corpus: Corpus, instances: range) -> str:
    return " ".join(corpus.word(instance).label for instance in instances)
