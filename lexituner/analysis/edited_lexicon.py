"""A lexicon's file with a project's edits laid over it, at one moment."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import LexiconFile
from lexituner.lexicon.edits import (
    BOUNDARY,
    INSTANCE,
    PHONE,
    RENAMING,
    SOUNDING,
    Amended,
    Amendment,
    Change,
    Dispute,
    Edit,
    Flag,
    Review,
    authors_of,
    open_clashes,
    open_disputes,
    raised_flags,
    review_key,
    review_under,
    word_of,
)
from lexituner.lexicon.entries import Entries, Lexicon, OverlaidLexicon, Phones, Sense
from lexituner.lexicon.inventory import checked
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.senses import sense_named, senses_of
from lexituner.lexicon.steps import Steps

if TYPE_CHECKING:
    from lexituner.corpus.pins import Pin


@dataclass(frozen=True, eq=False)
class EditedLexicon:
    """It never changes, so any thread may read it without a lock. Each edit makes another.

    For each word that was ever edited, `first` has its entries before that, `on_disk` has them as the file does, and
    `entries` as they now stand. `amended` goes by an amendment's kind and then its subject.
    """

    file: LexiconFile
    first: Mapping[str, Entries] = field(default_factory=dict)
    on_disk: Mapping[str, Entries] = field(default_factory=dict)
    entries: Mapping[str, Entries] = field(default_factory=dict)
    steps: Steps = field(default_factory=Steps)
    amended: Mapping[str, Mapping[str, Amended]] = field(default_factory=dict)

    @property
    def done(self) -> Sequence[Edit]:
        return self.steps.done

    @property
    def undone(self) -> Sequence[Edit]:
        return self.steps.undone

    @property
    def reviews(self) -> Mapping[str, Review]:
        return self.steps.reviews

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

    @cached_property
    def clashes(self) -> dict[str, Amendment]:
        """The same for transcripts, boundaries and the like, by their subjects."""
        return open_clashes(self.done)

    def value(self, kind: str, subject: str) -> str:
        return found.value if (found := self.amended.get(kind, {}).get(subject)) else ""

    def values(self, kind: str) -> dict[str, str]:
        """Of the subjects that now have one."""
        return {subject: each.value for subject, each in self.amended.get(kind, {}).items() if each.value}

    @cached_property
    def renamed(self) -> dict[str, str]:
        """The present name of each sound that has been renamed or merged."""
        return self.values(RENAMING)

    @cached_property
    def learnt(self) -> LexiconFile:
        """A dictionary without any pronunciation is learnt from as it was sounded out."""
        if self.file.phone_set.symbols or not (sounding := [edit for edit in self.done if edit.origin == SOUNDING]):
            return self.file.renamed(self.renamed)

        def sounded() -> Lexicon:
            latest = {change.word: change.after for edit in sounding for change in edit.changes}
            return Lexicon(entry for entries in latest.values() for entry in entries)

        return self.file.holding(sounding[-1].id, sounded).renamed(self.renamed)

    @cached_property
    def phone_set(self) -> PhoneSet:
        """The project's phones: those of the file, and those that edits have brought."""
        known, edited = self.learnt.phone_set, (entry for entries in self.entries.values() for entry in entries)
        new = Counter(phone for entry in edited for phone in entry.phones if phone not in known.counts)
        new = Counter({phone: count for phone, count in new.items() if known.match(phone) is None})
        new.update({phone: 0 for phone in self.values(PHONE) if phone not in known.counts})
        return known.with_new(new) if new else known

    @cached_property
    def chosen(self) -> dict[Flag, str]:
        """The id of the sense that a person gave each instance."""
        return {Flag(*subject.partition("\t")[::2]): sense for subject, sense in self.values(INSTANCE).items()}

    @cached_property
    def pins(self) -> "dict[tuple[str, str], list[Pin]]":
        """By each recording's name and speaker."""
        if not (values := self.values(BOUNDARY)):
            return {}
        from lexituner.corpus.pins import pins_by_recording

        return pins_by_recording(values)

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
        flags = (self.flags ^ other.flags) | {flag for flag, _ in self.chosen.items() ^ other.chosen.items()}
        flagged = {flag.word for flag in flags if flag.word}
        return flagged | {word for word in words if self.lexicon.listed(word) != other.lexicon.listed(word)}

    def spelling_of(self, word: str) -> str:
        """The word as the lexicon or an earlier edit spells it; failing those, as given."""
        if word in self.entries or word in self.reviews:
            return word
        return self.lexicon.find_headword(word) or word

    def senses(self, word: str, phones: Phones | None = None) -> list[Sense]:
        """Of the word's homographs, or of those that have these phones. It is empty for a word without senses."""
        return senses_of(e for e in self.lexicon.listed(word) if e.sense.id and phones in (None, e.phones))

    def sense(self, word: str, sense: str | Sense | None) -> Sense | None:
        """The homograph that a user means by a name."""
        if sense is None or (isinstance(sense, Sense) and not sense.id):
            return None
        if not (entries := self.lexicon.listed(word)):
            raise LexiTunerError(f"The lexicon has no word {word!r}.", "Check its spelling.")
        return sense_named(entries, sense if isinstance(sense, str) else sense.id)

    def review_keys(self, word: str, senses: Sequence[Sense] = ()) -> list[str]:
        """Under which the review of these homographs, or of all the word's, is written."""
        known = self.senses(word)
        keys = [review_key(word, sense) for sense in senses or known]
        return keys if len(known) > 1 or any(key in self.reviews for key in keys) else [word]

    def review(self, word: str, senses: Sequence[Sense] = ()) -> Review:
        """Of several homographs, the least settled."""
        return review_under(self.reviews, self.review_keys(self.spelling_of(word), senses))

    @cached_property
    def reviewed(self) -> set[str]:
        return set(map(word_of, self.reviews))

    def parse(self, phones: str | Sequence[str], *, new_phones: bool = False) -> Phones:
        """Phones as a user gives them, in the lexicon's symbols."""
        phone_set, labels = self.phone_set, _as_text(phones).split()
        if not new_phones or not labels:
            return phone_set.parse(_as_text(phones))
        return tuple(phone_set.match(label) or checked(label) for label in labels)

    def pronunciation(self, word: str, phones: str | Sequence[str], sense: Sense | None = None) -> Phones:
        """The one of the word's pronunciations that is meant. Marks may be left out where that leaves no doubt."""
        entries = self.lexicon.listed(self.spelling_of(word))
        known = list(dict.fromkeys(e.phones for e in entries if e.phones and (not sense or e.sense.id == sense.id)))
        if not entries:
            raise LexiTunerError(f"The lexicon has no word {word!r}.", "Check its spelling.")
        typed = tuple(_as_text(phones).split())
        if typed not in known:
            typed = self.parse(phones)
        meant = [typed] if typed in known else [old for old in known if self._is_spelt(old, typed)]
        if len(meant) != 1:
            cause = f"{word!r} has {'more than one' if meant else 'no'} pronunciation {' '.join(typed)!r}."
            raise LexiTunerError(cause, f"It has: {'; '.join(' '.join(old) for old in known) or 'none'}")
        return meant[0]

    def lacks_marks(self, word: str, phones: Phones) -> bool:
        """Whether stress or tone marks were left out of these phones for the word.

        In IPA a phone may stand with or without a mark. There, giving an entry's own phones bare means to remove them.
        """
        phone_set = self.phone_set
        if any(phone not in phone_set.counts and phone_set.match(phone) for phone in phones):
            return True
        if not phone_set.has_marks or phone_set.sounds_of(phones) != phones:
            return False
        return all(phone_set.sounds_of(each) not in (each, phones) for each in self.lexicon.pronunciations(word))

    def _is_spelt(self, phones: Phones, typed: Phones) -> bool:
        phone_set = self.phone_set
        views = [(symbol, phone_set.phoneme(symbol), phone_set.sound(symbol)) for symbol in phones]
        return len(phones) == len(typed) and all(label in view for label, view in zip(typed, views, strict=True))


def _as_text(phones: str | Sequence[str]) -> str:
    return phones if isinstance(phones, str) else " ".join(phones)
