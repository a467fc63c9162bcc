"""What other programs would refuse in a lexicon that is written for them, or would silently take amiss."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from lexituner.errors import Problem
from lexituner.formats.lexicons.conversion import listed
from lexituner.formats.lexicons.format import Record
from lexituner.lexicon.alphabets import alphabet_of

_KALDI_WORDS = frozenset(["<s>", "</s>", "<eps>", "#0"])
_KALDI_PHONES = re.compile(r"<eps>|#.*|.*_[BIES]")


def by_kaldi(records: Sequence[Record]) -> Iterator[Problem]:
    if words := [entry.word for entry, _ in records if entry.word in _KALDI_WORDS]:
        yield _objection(f"Kaldi reserves the words of {listed(words)}, and refuses the lexicon.", "Delete them.")
    reserved = set(filter(_KALDI_PHONES.fullmatch, _phones(records)))
    if words := [entry.word for entry, _ in records if not reserved.isdisjoint(entry.phones)]:
        cause = f"Kaldi reserves phones such as {min(reserved)}, which are in {listed(words)}."
        yield _objection(cause, "Rename those phones before you run prepare_lang.sh.")


def by_mfa(records: Sequence[Record]) -> Iterator[Problem]:
    words = list(dict.fromkeys(entry.word for entry, _ in records))
    lowered = Counter(word.lower() for word in words)
    if twins := [word for word in words if lowered[word.lower()] > 1]:
        cause = f"MFA merges words that differ only in case: {listed(twins)}."
        yield _objection(cause, "Run it with --no_ignore_case to keep them apart.")
    if spaced := [word for word in words if len(word.split()) > 1]:
        cause = f"MFA takes all after a space for phones, and so misreads {listed(spaced)}."
        yield _objection(cause, "Write _ for each space, in the transcripts too.")


def by_pocketsphinx(records: Sequence[Record]) -> Iterator[Problem]:
    """Its English models know small letters only, and phones without stress."""
    if commented := [entry.word for entry, extras in records if extras.comment]:
        cause = f"PocketSphinx takes a comment for phones, and drops {listed(commented)}."
        yield _objection(cause, "Convert the lexicon to kaldi, and that to sphinx, to leave the comments out.")
    if alphabet_of(phones := _phones(records)) != "arpabet":
        return
    if capitals := [entry.word for entry, _ in records if entry.word != entry.word.lower()]:
        cause = f"PocketSphinx's English language model has small letters only, and never gives {listed(capitals)}."
        yield _objection(cause, "Add --lower-case.")
    if any(phone[-1].isdigit() for phone in phones):
        yield _objection("PocketSphinx's English acoustic model has no phones with stress.", "Add --no-stress.")


def _phones(records: Sequence[Record]) -> set[str]:
    return {phone for entry, _ in records for phone in entry.phones}


def _objection(cause: str, remedy: str) -> Problem:
    return Problem("conversion", cause, remedy)
