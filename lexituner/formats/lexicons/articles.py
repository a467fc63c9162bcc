"""What the formats of dictionaries share, where an article has a headword, glosses, and any pronunciations."""

import re
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from sys import intern
from typing import Generic, NamedTuple, TypeVar

from lexituner.corpus.corrections import Hunk
from lexituner.formats.lexicons.document import Changes, Document, match_entries, spread
from lexituner.formats.lexicons.format import Record
from lexituner.formats.lexicons.reading.notation import Notation
from lexituner.lexicon.alphabets import alphabet_of
from lexituner.lexicon.entries import Entry, Phones, Sense
from lexituner.lexicon.senses import Homograph, homographs, numbered_id, paired

Place = TypeVar("Place")
_BETWEEN_VARIANTS = re.compile(r"(\s*;\s+|,\s+|\s+[~/]\s+)")


class Field(NamedTuple, Generic[Place]):
    """A place for pronunciations, with its text. That may be empty, or list several."""

    text: str
    place: Place


@dataclass(eq=False)
class Article(Generic[Place]):
    """A `sense` without an id is given one. `place` and `headword` are whatever its format needs to find them again."""

    word: str
    sense: Sense
    line: int
    place: Place
    headword: Place
    fields: list[Field[Place]]


class ArticleDocument(Document, Generic[Place]):
    """A format says how each part of an article is written. Only the parts that have changed are asked for."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.holds_senses = True
        self.articles: list[Article[Place]] = []
        self._lines: list[int] = []
        self._held: list[Homograph] = []

    @abstractmethod
    def respelt(self, article: Article[Place], word: str) -> Iterable[Hunk]: ...

    @abstractmethod
    def pronounced(self, article: Article[Place], texts: list[str], more: list[str]) -> Iterable[Hunk]:
        """`texts` has what each of its fields is to hold, and `more` the variants that found no place in them."""

    @abstractmethod
    def removed(self, article: Article[Place]) -> Iterable[Hunk]: ...

    @abstractmethod
    def added(self, word: str, sense: Sense, texts: list[str], twin: Article[Place] | None) -> Iterable[Hunk]:
        """A new article. `twin` is the last that has this headword."""

    def touched(self, article: Article[Place]) -> Iterable[Hunk]:
        """What else changes in an article that is edited."""
        return ()

    def take(self, articles: Iterable[Article[Place]], cut: str | None, notation: Notation | None = None) -> None:
        self.articles, seen, counts = list(articles), set[str](), dict[str, int]()
        texts = [text for each in spread(self.articles) for field in each.fields for text in _variants(field.text)]
        self.notation = notation or notation_of(texts, cut)
        self._model = next(iter(texts), "")
        for article in self.articles:
            word = intern(article.word)
            counts[word] = counts.get(word, 0) + 1
            if not article.sense.id or article.sense.id in seen:
                article.sense = article.sense._replace(id=numbered_id(word, counts[word]))
            seen.add(article.sense.id)
            said = [phones for field in article.fields for _, phones in self._read(field)]
            entries = tuple(Entry(word, phones).in_sense(article.sense) for phones in dict.fromkeys(said) or [()])
            self._held.append(Homograph(word, article.sense, entries))
            self.entries += entries
            self._lines += [article.line] * len(entries)

    def line(self, index: int) -> int:
        return self._lines[index]

    def parts_alike(self, phones: Phones) -> bool:
        return self.notation.parts_alike(phones)

    def holds(self, word: str) -> bool:
        return word == " ".join(word.split())

    def hunks(self, changes: Changes) -> list[Hunk]:
        places = [place for place, each in enumerate(self._held) if each.word in changes]
        wanted = homographs(entry for entries in changes.values() for entry in entries)
        pairs = {new: places[old] for new, old in paired(wanted, [self._held[place] for place in places]).items()}
        gone = set(places) - set(pairs.values())
        twins = {self._held[place].word: self.articles[place] for place in places if place not in gone}
        hunks = [hunk for place in sorted(gone) for hunk in self.removed(self.articles[place])]
        for number, each in enumerate(wanted):
            if number in pairs:
                hunks += self._edited(self.articles[pairs[number]], self._held[pairs[number]], each)
        for each in (each for number, each in enumerate(wanted) if number not in pairs):
            texts = [self.notation.write(phones, self._model, is_same_word=False) for phones in each.pronunciations]
            hunks += self.added(each.word, each.sense, texts, twins.get(each.word))
        return hunks

    def _read(self, field: Field[Place]) -> list[tuple[str, Phones]]:
        read = ((text, self.notation.read(text)) for text in _variants(field.text))
        return [(text, tuple(map(intern, phones))) for text, variants in read for phones in variants]

    def _edited(self, article: Article[Place], was: Homograph, now: Homograph) -> Iterator[Hunk]:
        if was.word != now.word:
            yield from self.respelt(article, now.word)
        if is_changed := was.pronunciations != now.pronunciations:
            yield from self.pronounced(article, *self._texts(article, was, now))
        if is_changed or was.word != now.word:
            yield from self.touched(article)

    def _texts(self, article: Article[Place], was: Homograph, now: Homograph) -> tuple[list[str], list[str]]:
        old = [entry for entry in was.entries if entry.phones]
        new = [entry for entry in now.entries if entry.phones]
        slots = list(match_entries(old, list(range(len(old))), new))
        if any(first is None and second is not None for (first, _), (second, _) in pairwise(slots)):
            # What is added goes last in the file, so to keep the order the others move up.
            slots = [(place if place < len(old) else None, entry) for place, entry in enumerate(new)]
        successors = {old[index].phones: entry.phones for index, entry in slots if index is not None}
        like = next((text for field in article.fields for text, _ in self._read(field)), "")
        more = [
            self.notation.write(entry.phones, like or self._model, is_same_word=bool(like))
            for index, entry in slots
            if index is None
        ]
        texts = []
        for field in article.fields:
            read = self._read(field)
            if read and all(successors.get(phones) == phones for _, phones in read):
                texts.append(field.text)
            elif read:
                kept = [
                    text
                    if successors[phones] == phones and len(self.notation.read(text)) == 1
                    else self.notation.write(successors[phones], text)
                    for text, phones in read
                    if phones in successors
                ]
                texts.append(next(iter(_BETWEEN_VARIANTS.findall(field.text)), "; ").join(kept))
            else:
                texts.append(more.pop(0) if more and not field.text else field.text)
        return texts, more


def _variants(text: str) -> list[str]:
    return [part for part in _BETWEEN_VARIANTS.split(text)[::2] if part]


def notation_of(texts: Sequence[str], cut: str | None = None) -> Notation:
    """Dictionaries print whole words, so that is assumed unless spaces plainly part the phones."""
    notation, pieces = Notation.of(texts, cut), [piece for text in texts for piece in text.split()]
    is_whole = len(pieces) <= 1.3 * len(texts) and alphabet_of(set(pieces)) != "arpabet"
    if cut is None and (notation.cut, notation.separator) == ("spaced", " ") and is_whole:
        notation = Notation.of(texts, "ipa")
    spaces = {" "} if notation.cut != "spaced" else set()
    return replace(notation, alternatives="", marks=notation.marks | spaces)


def articles_of(records: Sequence[Record]) -> list[tuple[Homograph, list[str]]]:
    """For a new file, each homograph with its transcriptions: as whole words if they can be cut again."""
    found = homographs(entry for entry, _ in records)
    said = [phones for each in found for phones in each.pronunciations]
    notation = notation_of(spread(["".join(phones) for phones in said]))
    joiner = "" if all(notation.read("".join(phones)) == [phones] for phones in said) else " "
    return [(each, [joiner.join(phones) for phones in each.pronunciations]) for each in found]


def misreads(entry: Entry) -> bool:
    return bool(_BETWEEN_VARIANTS.search(" ".join(entry.phones)))
