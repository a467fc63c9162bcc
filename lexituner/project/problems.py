"""A project's conflicts, new homophones, moved files and absent inputs."""

from functools import cache
from pathlib import Path

from lexituner.errors import Problem
from lexituner.lexicon.edits import Change
from lexituner.lexicon.entries import Lexicon
from lexituner.lexicon.phones import PhoneSet
from lexituner.project.history import History
from lexituner.project.inputs import absent, moved_error
from lexituner.project.records import Entries
from lexituner.project.settings import Settings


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


def new_homophones(lexicon: Lexicon, phone_set: PhoneSet, change: Change) -> list[str]:
    """The words that the change makes a homophone of its own. Unlike `Collisions.risk`, this has no model to load."""
    phoneme = cache(phone_set.phoneme)
    added = {tuple(map(phoneme, phones)) for phones in change.added}
    former = {tuple(map(phoneme, entry.phones)) for entry in change.before}
    said = [(entry.word, tuple(map(phoneme, entry.phones))) for entry in lexicon if entry.word != change.word]
    already = {word for word, phonemes in said if phonemes in former}
    return list(dict.fromkeys(word for word, phonemes in said if phonemes in added and word not in already))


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
