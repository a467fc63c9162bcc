"""A lexicon's file with a project's edits laid over it, at one moment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import LexiconFile
from lexituner.lexicon.edits import Change, Dispute, Edit, Flag, Review, authors_of, open_disputes, raised_flags
from lexituner.lexicon.entries import Entries, Lexicon, OverlaidLexicon, Phones


@dataclass(frozen=True, eq=False)
class EditedLexicon:
    """It never changes, so any thread may read it without a lock. Each edit makes another.

    For each word that was ever edited, `first` has its entries before that, `on_disk` has them as the file does, and
    `entries` as they now stand. `done` has the edits, oldest first, and the last of `undone` is the next to redo.
    """

    file: LexiconFile
    first: Mapping[str, Entries] = field(default_factory=dict)
    on_disk: Mapping[str, Entries] = field(default_factory=dict)
    entries: Mapping[str, Entries] = field(default_factory=dict)
    reviews: Mapping[str, Review] = field(default_factory=dict)
    done: Sequence[Edit] = ()
    undone: Sequence[Edit] = ()

    @cached_property
    def lexicon(self) -> Lexicon:
        return OverlaidLexicon(self.file.lexicon, self.entries)

    @cached_property
    def flags(self) -> frozenset[Flag]:
        return raised_flags(self.done)

    @cached_property
    def authors(self) -> dict[str, str]:
        """Who last decided each word. It is empty for an edit that does not say."""
        return authors_of(self.done)

    @cached_property
    def disputes(self) -> dict[str, Dispute]:
        """Where a merged copy disagrees, and no decision has been made since."""
        return open_disputes(self.done)

    def unedited(self) -> Lexicon:
        """The lexicon without the project's edits, saved or not."""
        return OverlaidLexicon(self.file.lexicon, self.first)

    def changes(self) -> list[Change]:
        """The net change to each edited word since the project began, whether or not it has been saved."""
        return [Change(word, first, now) for word, first in self.first.items() if (now := self.entries[word]) != first]

    def unsaved(self) -> list[Change]:
        """What saving would change in the lexicon's file."""
        net = [Change(word, saved, self.entries[word]) for word, saved in self.on_disk.items()]
        return [change for change in net if self.file.tells_apart(change.before, change.after)]

    def differing(self, other: "EditedLexicon") -> set[str] | None:
        """The words whose entries or flags differ between the two; None if the file does, so that any word might."""
        if other.file is not self.file:
            return None
        words = self.entries.keys() | other.entries.keys()
        flagged = {flag.word for flag in self.flags ^ other.flags if flag.word}
        return flagged | {word for word in words if self.lexicon.entries(word) != other.lexicon.entries(word)}

    def spelling_of(self, word: str) -> str:
        """The word as the lexicon or an earlier edit spells it; failing those, as given."""
        if word in self.entries or word in self.reviews:
            return word
        return self.lexicon.find(word) or word

    def review(self, word: str) -> Review:
        return self.reviews.get(self.spelling_of(word), Review())

    def parse(self, phones: str | Sequence[str]) -> Phones:
        """Phones as a user gives them, in the lexicon's symbols."""
        return self.file.phone_set.parse(_as_text(phones))

    def pronunciation(self, word: str, phones: str | Sequence[str]) -> Phones:
        """The one of the word's pronunciations that is meant. Marks may be left out where that leaves no doubt."""
        known = self.lexicon.pronunciations(self.spelling_of(word))
        if not known:
            raise LexiTunerError(f"The lexicon has no word {word!r}.", "Check its spelling.")
        typed = tuple(_as_text(phones).split())
        if typed not in known:
            typed = self.parse(phones)
        meant = [typed] if typed in known else [old for old in known if self._is_spelt(old, typed)]
        if len(meant) != 1:
            cause = f"{word!r} has {'more than one' if meant else 'no'} pronunciation {' '.join(typed)!r}."
            raise LexiTunerError(cause, f"It has: {'; '.join(' '.join(old) for old in known)}")
        return meant[0]

    def lacks_marks(self, word: str, phones: Phones) -> bool:
        """Whether stress or tone marks were left out of these phones for the word.

        In IPA a phone may stand with or without a mark. There, giving an entry's own phones bare means to remove them.
        """
        phone_set = self.file.phone_set
        if any(phone not in phone_set.counts for phone in phones):
            return True
        if not phone_set.has_marks or phone_set.sounds_of(phones) != phones:
            return False
        return all(phone_set.sounds_of(each) not in (each, phones) for each in self.lexicon.pronunciations(word))

    def _is_spelt(self, phones: Phones, typed: Phones) -> bool:
        phone_set = self.file.phone_set
        views = [(symbol, phone_set.phoneme(symbol), phone_set.sound(symbol)) for symbol in phones]
        return len(phones) == len(typed) and all(label in view for label, view in zip(typed, views, strict=True))


def _as_text(phones: str | Sequence[str]) -> str:
    return phones if isinstance(phones, str) else " ".join(phones)
