"""Edits of transcripts and boundaries."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from lexituner.analysis.amending.lines import Line, afresh_flag
from lexituner.analysis.snapshot import Snapshot
from lexituner.corpus.corrections import Hunk, patched, shared_out, summary
from lexituner.corpus.pins import Boundaries
from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import BOUNDARY, TRANSCRIPT, Draft
from lexituner.review.evidence import boundaries_of
from lexituner.review.proofreading import Slip, corrected

_NEAR = 0.03
"""Seconds within which a time that is given means a boundary."""


def correcting(snapshot: Snapshot, texts: Mapping[Line, str]) -> Draft:
    """A recording that is in the analysis is aligned to its new text at once, and any other at the next analysis."""
    changed = {line: text for line, given in texts.items() if (text := _checked(given, line)) != line.text}
    values = {(TRANSCRIPT, line.id): (line.text, text) for line, text in changed.items()}
    flags = {afresh_flag(line): True for line, text in changed.items() if not snapshot.speech.can_align(line, text)}
    if not changed:
        return Draft("")
    line, text = next(iter(changed.items()))
    return Draft(f"Correct {line.recording.name}: {summary(line.text, text)}", flags=flags, values=values)


def rewording(snapshot: Snapshot, lines: Sequence[Line], text: str) -> Draft:
    """One text for all these lines."""
    return correcting(snapshot, dict(zip(lines, shared_out(text, [line.text for line in lines]), strict=True)))


def mending(snapshot: Snapshot, slip: Slip) -> Draft:
    return correcting(snapshot, corrected(snapshot, slip))


def with_instances(snapshot: Snapshot, draft: Draft, word: str, spelling: str) -> Draft:
    """The respelling of a word, which then corrects the transcripts too, so that its instances stay its own."""
    speech, texts = snapshot.speech, {}
    for line in speech.lines_with(word):
        places = [place for place in speech.places(line.text) if place.label == word and place.is_written]
        texts[line] = patched(line.text, [Hunk(place.start, place.end, spelling) for place in places])
    values = {(TRANSCRIPT, line.id): (line.text, text) for line, text in texts.items() if text != line.text}
    return replace(draft, values={**draft.values, **values})


def moving(snapshot: Snapshot, row: int, time: float, to: float | None) -> Draft:
    """Pin the boundary at `time` elsewhere, or with None give it back to the aligner."""
    boundaries, edits = boundaries_of(snapshot, row), snapshot.edits
    name, time = boundaries.alignment.recording.name, _meant(boundaries, time)
    if to is None:
        values = {(BOUNDARY, pin.subject): (edits.value(BOUNDARY, pin.subject), "") for pin in boundaries.pins_at(time)}
        return Draft(f"Unpin the boundary at {time:.3f} s in {name}", values=values)
    pins = boundaries.moved(time, to)
    values = {(BOUNDARY, pin.subject): (edits.value(BOUNDARY, pin.subject), pin.value) for pin in pins}
    return Draft(f"Move a boundary of {pins[-1].word} in {name}: {time:.3f} → {to:.3f} s", values=values)


def _meant(boundaries: Boundaries, time: float) -> float:
    if not abs((nearest := boundaries.nearest(time)) - time) <= _NEAR:
        raise LexiTunerError(f"There is no boundary at {time:.3f} s.", f"The nearest is at {nearest:.3f} s.")
    return nearest


def _checked(text: str, line: Line) -> str:
    if not (text := text.replace("\r\n", "\n").replace("\r", "\n").strip()):
        cause = f"The utterance at {line.start:.2f} s in {line.recording.name} would have no text."
        raise LexiTunerError(cause, "Write what is said, or [noise] if nothing is.")
    if any((sign < " " and sign not in "\t\n") or "\ud800" <= sign <= "\udfff" for sign in text):
        raise LexiTunerError("The text has a control character, or is not valid Unicode.", "Type it again.")
    return text
