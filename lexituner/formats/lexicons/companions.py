"""Kaldi keeps one lexicon in up to three files of a dictionary folder, and refuses the folder if they differ."""

from pathlib import Path

from lexituner.errors import Problem
from lexituner.formats.lexicons.document import Changes
from lexituner.lexicon.entries import Lexicon

_NAMES = ("lexicon.txt", "lexiconp.txt", "lexiconp_silprob.txt")


def kaldi_companions(path: Path) -> list[Path]:
    others = (path.with_name(name) for name in _NAMES if name != path.name and path.name in _NAMES)
    return [other for other in others if other.is_file() and not (path.exists() and other.samefile(path))]


def carried_over(changes: Changes, companion: Lexicon, *, weighs: bool) -> Lexicon:
    """The companion with the same changes. Unless they come from a file that `weighs`, it keeps its probabilities."""
    edited = companion.copy()
    for word, entries in changes.items():
        own = {entry.phones: entry.probability for entry in companion.entries(word)}
        freed = [weight for phones, weight in own.items() if all(entry.phones != phones for entry in entries)]
        weighed = []
        for entry in entries:
            kept = own[entry.phones] if entry.phones in own else freed.pop(0) if freed else None
            weighed.append(entry if weighs else entry._replace(probability=kept))
        edited.set_entries(word, weighed)
    return edited


def stale_companions(out: Path) -> list[Problem]:
    cause = f"This no longer agrees with the {out.name} beside it, so Kaldi will refuse the folder."
    remedy = "Delete it, and Kaldi makes it afresh; or export to it too."
    return [Problem("conversion", cause, remedy, other) for other in kaldi_companions(out)]
