"""A project's conflicts, and the homophones that an edit makes."""

from functools import cache
from pathlib import Path

from lexituner.errors import Problem
from lexituner.lexicon.edits import Change
from lexituner.lexicon.entries import Entries, Lexicon
from lexituner.lexicon.phones import PhoneSet
from lexituner.project.history import History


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


def _listed(entries: Entries) -> str:
    return " and ".join(f"[{' '.join(entry.phones)}]" for entry in entries) or "no entry"
