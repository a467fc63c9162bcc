"""A project's conflicts, and the homophones that an edit makes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from lexituner.errors import Problem
from lexituner.lexicon.edits import Change
from lexituner.lexicon.entries import Entries, Lexicon, Phones
from lexituner.lexicon.phones import PhoneSet
from lexituner.project.history import History
from lexituner.wording import counted

LOST, CONFLICTED = "saved edits lost", "conflicted copy"
"""The kinds of the warnings for which there is a remedy of one step."""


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


def lost_edits(history: History, lexicon: Path) -> list[Problem]:
    if not (words := sorted(history.lost)):
        return []
    cause = (
        f"The lexicon's file seems to be an older copy: it lacks the saved edits of {counted(len(words), 'word')} "
        f"({', '.join(words[:5])}{', …' * (len(words) > 5)})."
    )
    remedy = "`lexituner restore PROJECT` makes them again, and with --dismiss leaves the file's version."
    return [Problem(LOST, cause, remedy, lexicon)]


def conflicted_copy(path: Path) -> Problem:
    cause = f"{path.name} has edits that this project lacks. A synchronising service may have put it aside."
    return Problem(CONFLICTED, cause, f'`lexituner merge PROJECT "{path}"` takes them in.', path)


def new_homophones(lexicon: Lexicon, phone_set: PhoneSet, changes: Sequence[Change]) -> dict[str, list[str]]:
    """The words that each change makes a homophone of its own. Unlike `Collisions.risk`, this has no model to load."""
    phoneme, words = cache(phone_set.phoneme), defaultdict(list)
    for entry in lexicon:
        words[tuple(map(phoneme, entry.phones))].append(entry.word)

    def saying(pronunciations: Iterable[Phones]) -> dict[str, None]:
        return dict.fromkeys(word for phones in pronunciations for word in words[tuple(map(phoneme, phones))])

    found = {}
    for change in changes:
        already = saying(entry.phones for entry in change.before)
        if others := [word for word in saying(change.added) if word not in already and word != change.word]:
            found[change.word] = others
    return found


def _listed(entries: Entries) -> str:
    return " and ".join(f"[{' '.join(entry.phones)}]" for entry in entries if entry.phones) or "no entry"
