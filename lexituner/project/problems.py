"""What is wrong with a project's lexicon and files, and what the project lacks."""

from collections import Counter
from itertools import chain
from pathlib import Path

from lexituner.errors import Problem
from lexituner.formats.lexicons import LexiconFile
from lexituner.lexicon.entries import Lexicon
from lexituner.project.history import History
from lexituner.project.inputs import absent, moved_error
from lexituner.project.records import Entries
from lexituner.project.settings import Settings


def in_lexicon(lexicon: Lexicon, file: LexiconFile) -> list[Problem]:
    """Duplicate entries and phones used only once, in the lexicon as it now stands."""
    entries = list(lexicon)
    problems = [
        Problem("duplicate entry", f"{word!r} has {' '.join(phones)} {count} times.", "Keep one.", file.path)
        for (word, phones), count in Counter(entry[:2] for entry in entries).items()
        if count > 1
    ]
    counts = Counter(chain.from_iterable(entry.phones for entry in entries))
    if single := {phone for phone, count in counts.items() if count == 1}:
        remedy = "Check that it is not a slip of the keyboard."
        problems += [
            Problem("phone used once", f"The phone {phone!r} occurs only in {entry.word!r}.", remedy, file.path)
            for entry in entries
            # A marker such as <unk> or !SIL rightly has a phone to itself.
            if not single.isdisjoint(entry.phones) and (len(entry.phones) > 1 or entry.word[:1].isalpha())
            for phone in entry.phones
            if phone in single
        ]
    return problems


def conflicts(history: History, lexicon: Path) -> list[Problem]:
    return [
        Problem(
            "conflict",
            f"{word!r} was changed from {_listed(conflict.base)} to {_listed(conflict.ours)} in this project, "
            f"but to {_listed(conflict.theirs)} in the file. It now has {_listed(history.entries[word])}.",
            "Edit the word, or mark it as kept, to settle this.",
            lexicon,
        )
        for word, conflict in sorted(history.conflicts.copy().items())
    ]


def moved(settings: Settings) -> list[Problem]:
    return [moved_error(name, path).as_problem("file moved") for name, path in absent(settings).items()]


def missing(settings: Settings) -> list[str]:
    if not settings.alignments and not settings.audio:
        return [
            "With alignments, the project would show where and how often each word is said, and which words the "
            "lexicon lacks.",
            "With audio or posteriors as well, it would find the pronunciations that the speech contradicts and "
            "propose better ones.",
        ]
    if not settings.audio and not settings.posteriors:
        return [
            "With audio or posteriors, the project would find the pronunciations that the speech contradicts and "
            "propose better ones."
        ]
    if not settings.audio:
        return ["With audio, each instance could be heard, and seen as a waveform and a spectrogram."]
    if not settings.alignments:
        return [
            "Without alignments, the transcripts beside the audio are aligned by PocketSphinx, which knows only "
            "English. With your own aligner's, any language works and the analysis is quicker."
        ]
    return []


def _listed(entries: Entries) -> str:
    return " and ".join(f"[{' '.join(entry.phones)}]" for entry in entries) or "no entry"
