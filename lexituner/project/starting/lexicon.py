"""The entries that come from a spelling table or a G2P program: a project's first lexicon, and later changes."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.inputs import Settings
from lexituner.analysis.reading import Sounded
from lexituner.corpus.transcript import Transcript
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.tables import quote
from lexituner.lexicon.edits import SOUNDING, Change
from lexituner.lexicon.entries import Entry
from lexituner.project.starting.words import sounded_out, source_of, speller_of, words_in

OWN_LEXICON = "lexicon.tsv"
OWN_READING = {
    "lexicon_format": "tsv",
    "lexicon_columns": "1,2",
    "lexicon_phones": "spaced",
    "lexicon_encoding": "utf-8",
}


def is_own(settings: Settings, folder: Path) -> bool:
    return settings.lexicon == folder / OWN_LEXICON and settings.lexicon_columns == OWN_READING["lexicon_columns"]


def transcripts_for(settings: Settings) -> tuple[list[Transcript], list[Problem]]:
    """Read with no project around them."""
    if settings.alignments and not settings.transcripts:
        from lexituner.analysis.given_alignments import read_given_alignments
        from lexituner.progress import Progress

        corpus, problems = read_given_alignments(settings, Progress())
        return [Transcript.of(corpus.alignment(row)) for row in range(len(corpus.recordings))], problems
    if settings.audio is None:
        raise LexiTunerError("Without a lexicon, the words must come from transcripts.", "Give --audio too.")
    from lexituner.formats.transcripts import read_transcripts

    options = {"encoding": settings.alignment_encoding, "layout": settings.layout}
    return read_transcripts(settings.audio, settings.transcripts, **options)  # type: ignore[arg-type]


def texts_of(transcripts: Iterable[Transcript]) -> list[str]:
    return [utterance.label for transcript in transcripts for utterance in transcript.utterances]


def first_lexicon(settings: Settings) -> tuple[bytes, Sounded]:
    speller, (transcripts, problems) = speller_of(settings), transcripts_for(settings)
    if not (words := words_in(texts_of(transcripts), settings, signs=speller.signs)):
        cause = f"The transcripts have no words. {next(iter(problems), '')}".rstrip()
        raise LexiTunerError(cause, "", settings.transcripts or settings.audio)
    sounded = sounded_out(words, speller, source_of(settings), Sounded())
    if not (entries := {word: phones for word, phones in sounded.phones.items() if phones}):
        _, cause, remedy = sounded.remarks[0]
        raise LexiTunerError(cause, remedy, settings.spelling)
    rows = [("word", "pronunciation"), *((word, " ".join(phones)) for word, phones in entries.items())]
    content = "".join("\t".join(quote(cell, "\t") for cell in row) + "\n" for row in rows)
    return content.encode(), replace(sounded, entered=frozenset(entries))


def following(edits: EditedLexicon, former: Sounded, now: Sounded) -> tuple[list[Change], Sounded]:
    """Gaps are filled once. An entry follows its source until it is changed otherwise, or someone judges it."""
    changed = {change.word for edit in edits.done if edit.origin != SOUNDING for change in edit.changes}
    changes, entered = [], set(former.entered)
    for word, phones in now.phones.items():
        listed, said = edits.lexicon.listed(word), edits.lexicon.pronunciations(word)
        is_its = said == [former.phones.get(word)] if word in entered else not said
        if word in changed or not is_its or edits.review(word).status in ("accepted", "kept"):
            continue
        if said != [phones] * bool(phones):
            after = [entry._replace(phones=phones) for entry in listed or [Entry(word, ())]]
            changes.append(Change(word, listed, tuple(entry for entry in after if phones or entry.sense.id)))
            (entered.add if phones else entered.discard)(word)
    return changes, replace(now, entered=frozenset(entered))
