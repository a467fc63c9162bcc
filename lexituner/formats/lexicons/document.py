"""What every lexicon format is read into, and how edits find their place among a file's own lines."""

from abc import ABC, abstractmethod
from bisect import bisect, bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, TypeAlias, TypeVar

from lexituner.errors import Problem
from lexituner.formats.text import UNDECODED
from lexituner.lexicon.entries import Entry, Phones
from lexituner.lexicon.senses import homographs, paired

MAX_LINE = 10_000

Item = TypeVar("Item")
Changes: TypeAlias = Mapping[str, Sequence[Entry]]
"""For each edited word, all the entries that it is to have."""


class Extras(NamedTuple):
    """What a file may say of an entry beyond its word, phones and probability.

    `silence` has Kaldi's and MFA's three numbers as written. `output` is HTK's output symbol, and `pause` its closing
    `sp` or `sil`.
    """

    silence: tuple[str, ...] = ()
    comment: str = ""
    output: str | None = None
    pause: tuple[str, ...] = ()


class Document(ABC):
    """A parsed lexicon file. `entries` are in the file's order, and `remarks` counts its other lines of content.

    `weighs` says whether it has a place for probabilities. `problems` lists what could not be read, and `objections`
    what was read but would be refused by the format's own tools. `layout` says in words how the file was understood,
    and `losses` what saving it would not keep. Unless it `holds_senses`, it neither has nor is given an entry with a
    sense or without phones. If its entries stand in other files, an export `converts_to` the format of this name.
    """

    follows_respelling = False
    """Whether a row can be given another word, so that a respelt entry keeps all else."""

    reads_back_others = False
    """Whether `rewrite_others` has checked what it gives."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.entries: list[Entry] = []
        self.problems: list[Problem] = []
        self.objections: list[Problem] = []
        self.losses: list[Problem] = []
        self.layout = ""
        self.remarks = 0
        self.weighs = self.holds_senses = False
        self.converts_to = ""

    @abstractmethod
    def line(self, index: int) -> int:
        """The line on which an entry stands."""

    @abstractmethod
    def rewrite(self, changes: Changes) -> str | bytes:
        """The file's content with these words changed, and all else as it was. Text is saved in the file's encoding."""

    def extras(self, index: int) -> Extras:
        return Extras()

    def rewrite_others(self, changes: Changes) -> dict[Path, bytes]:
        """The new content of the files that this one `includes`, where they change."""
        return {}

    def holds(self, word: str) -> bool:
        """Whether a word, once written, would be read back as itself."""
        return True

    def parts_alike(self, phones: Phones) -> bool:
        """Whether these phones, once written, would be cut as they are."""
        return True

    def slots(self, changes: Changes) -> dict[str, tuple[list[tuple[int | None, Entry]], list[int]]]:
        """For each word, its entries with the present ones that they take over from, and all that they replace."""
        indices = self.indices(changes)
        if not self.holds_senses and not self.follows_respelling:
            return {word: (list(match_entries(self.entries, old, changes[word])), old) for word, old in indices.items()}
        held: dict[tuple[str, str], list[int]] = defaultdict(list)
        for index in (index for old in indices.values() for index in old):
            held[self.entries[index].word, self.entries[index].sense.id].append(index)
        owned, wanted = list(held.values()), homographs(entry for entries in changes.values() for entry in entries)
        pairs = paired(wanted, homographs(self.entries[index] for own in owned for index in own))
        found: dict[str, tuple[list[tuple[int | None, Entry]], list[int]]] = {word: ([], []) for word in changes}
        for place, each in enumerate(wanted):
            old = owned[pairs[place]] if place in pairs else []
            found[each.word][0].extend(match_entries(self.entries, old, each.entries))
            found[each.word][1].extend(old)
        for place in set(range(len(owned))) - set(pairs.values()):
            found[self.entries[owned[place][0]].word][1].extend(owned[place])
        return found

    def indices(self, changes: Changes) -> dict[str, list[int]]:
        """Where the present entries of the changed words are."""
        found: dict[str, list[int]] = {word: [] for word in changes}
        for index, entry in enumerate(self.entries):
            if entry.word in found:
                found[entry.word].append(index)
        return found

    def skip(self, line: int, kind: str, cause: str, remedy: str) -> None:
        self.remarks += 1
        self.problems.append(Problem(kind, cause, remedy, self.path, line))

    def unreadable(self, line: int, content: str) -> bool:
        """Whether a line is too long or badly encoded, in which case it is listed."""
        if len(content) > MAX_LINE:
            self.skip(line, "skipped line", f"The line has more than {MAX_LINE:,} characters.", "Split or remove it.")
        elif UNDECODED.search(content):
            self.skip(line, "skipped line", "The line is not UTF-8, although the rest is.", "Type it again.")
        else:
            return False
        return True


class RowDocument(Document):
    """A file with an entry to a row. `rows` are its text, line ends included; `places` has each entry's row."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.rows: list[str] = []
        self.places: list[int] = []

    def model_for(self, entry: Entry, slots: list[tuple[int | None, Entry]], old: list[int]) -> int | None:
        """The present entry whose other fields a new variant shares: one of its own sense."""
        if not self.holds_senses:
            return old[0] if old else None
        return next((index for index, other in slots if index is not None and other.sense == entry.sense), None)

    @abstractmethod
    def write_word(self, slots: list[tuple[int | None, Entry]], old: list[int]) -> list[str]:
        """A row, without its line end, for each of a word's entries and the present entry that it takes over from.

        `old` lists all the word's present entries.
        """

    def line(self, index: int) -> int:
        return self.places[index] + 1

    def shares_row(self, index: int) -> bool:
        """A text such as `/a/, /b/` gives two entries. Once edited, each has a row of its own."""
        first = bisect_left(self.places, self.places[index])
        return self.places[first + 1 : first + 2] == [self.places[index]]

    def rewrite(self, changes: Changes) -> str | bytes:
        return "".join(self.rewritten_rows(changes))

    def rewritten_rows(self, changes: Changes) -> list[str]:
        """What takes the place of each row, which may be several rows or none, and last what follows them all."""
        rows = list(self.rows)
        newline = next((end for row in rows if (end := line_end(row))), "\n")
        unfinished = bool(rows) and not line_end(rows[-1])
        if unfinished:
            rows[-1] += newline
        before: dict[int, list[str]] = defaultdict(list)
        fresh = []
        for word, (slots, old) in self.slots(changes).items():
            if not old:
                fresh += [word] * bool(slots)
                continue
            ends = {index: line_end(rows[self.places[index]]) for index in old}
            for index in old:
                rows[self.places[index]] = ""
            place = self.places[old[0]]
            for (taken, _), row in zip(slots, self.write_word(slots, old), strict=True):
                if taken is None:
                    rows[place] += row + newline
                else:
                    place = self.places[taken]
                    rows[place] += row + ends[taken]
        for word, place in self._places_for(fresh):
            before[place] += [row + newline for row in self.write_word([(None, new) for new in changes[word]], [])]
        rows.append("")
        for place, added in before.items():
            rows[place] = "".join(added) + rows[place]
        if unfinished and (filled := [place for place, row in enumerate(rows) if row]):
            rows[filled[-1]] = rows[filled[-1]].removesuffix(newline)
        return rows

    def _places_for(self, words: list[str]) -> list[tuple[str, int]]:
        """A new word goes in its alphabetical place if the file is in order, and otherwise after the last entry."""
        if not words:
            return []
        firsts: dict[str, int] = {}
        for entry, place in zip(self.entries, self.places, strict=True):
            firsts.setdefault(entry.word, place)
        places = [*firsts.values(), self.places[-1] + 1 if self.places else len(self.rows)]
        orders: list[Callable[[str], str]] = [str, str.lower]
        for order in orders:
            keys = list(map(order, firsts))
            if len(keys) > 2 and sum(a > b for a, b in pairwise(keys)) <= len(keys) // 20:
                return [(word, places[bisect(keys, order(word))]) for word in sorted(words, key=order)]
        return [(word, places[-1]) for word in words]


def match_entries(entries: list[Entry], old: list[int], new: Sequence[Entry]) -> Iterator[tuple[int | None, Entry]]:
    """Each new entry in order, with the old one whose place it takes, so that as few lines as possible change."""
    matcher = SequenceMatcher(None, [entries[index].phones for index in old], [entry.phones for entry in new], False)
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        for step, entry in enumerate(new[new_start:new_end]):
            yield old[old_start + step] if old_start + step < old_end else None, entry


def line_end(row: str) -> str:
    return "\r\n" if row.endswith("\r\n") else row[-1:] if row.endswith(("\n", "\r")) else ""


def decimal(probability: float) -> str:
    """Digits on both sides of a point, since MFA takes `1e-05` and `.5` for phones; and never 0, as Kaldi asks."""
    digits = f"{max(probability, 1e-12):.{6 if probability >= 1e-3 else 12}f}".rstrip("0")
    return digits + "0" if digits.endswith(".") else digits


def spread(items: list[Item], count: int = 4000) -> list[Item]:
    """A sample from end to end, by which to judge a file's habits."""
    return items[:: max(1, len(items) // count)]
