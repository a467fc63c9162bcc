"""A word's homographs: finding the one that is meant, and knowing each again in another state of the lexicon."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import NO_SENSE, Entries, Entry, Phones, Sense, fold, pronounced


class Homograph(NamedTuple):
    """A word's entries in one sense. A word without senses is one homograph."""

    word: str
    sense: Sense
    entries: Entries

    @property
    def pronunciations(self) -> tuple[Phones, ...]:
        return tuple(entry.phones for entry in self.entries if entry.phones)


def homographs(entries: Iterable[Entry]) -> list[Homograph]:
    groups: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry in entries:
        groups[entry.word, entry.sense.id].append(entry)
    return [Homograph(own[0].word, own[0].sense, tuple(own)) for own in groups.values()]


def senses_of(entries: Iterable[Entry]) -> list[Sense]:
    return list({entry.sense.id: entry.sense for entry in entries}.values())


def has_senses(entries: Sequence[Entry]) -> bool:
    return any(entry.sense.id for entry in entries)


def numbered_id(word: str, number: int) -> str:
    """The id of a word's homograph in a file that gives none."""
    return f"{word} {number}"


def sense_named(entries: Entries, name: str) -> Sense:
    """By its id, homograph number, name, gloss, part of speech or place among the word's, the first that tells."""
    senses, wanted = senses_of(entries), fold(name.strip())
    is_numbered = any(sense.homograph for sense in senses)
    ways: list[Callable[[Sense], Iterable[str]]] = [
        lambda sense: [sense.id, sense.homograph, sense.name],
        lambda sense: [sense.gloss, str(sense)],
        lambda sense: [sense.part_of_speech],
        lambda sense: [part.strip() for part in sense.gloss.replace(",", ";").split(";")],
        lambda sense: [str(senses.index(sense) + 1)] * (not is_numbered or not sense.homograph),
    ]
    fitting = ([sense for sense in senses if wanted and wanted in map(fold, way(sense))] for way in ways)
    if len(found := next(filter(None, fitting), [])) == 1:
        return found[0]
    word = entries[0].word if entries else ""
    cause = f"{word!r} has {'more than one' if found else 'no'} sense {name!r}."
    known = "; ".join(described(sense, senses) for sense in senses if sense.id)
    raise LexiTunerError(cause, f"It has: {known}." if known else "The lexicon gives it no senses.")


def described(sense: Sense, among: Sequence[Sense]) -> str:
    """With its number, if it has homographs."""
    ids = [each.id for each in among]
    is_counted = len(ids) > 1 and sense.id in ids and not sense.homograph
    return f"{ids.index(sense.id) + 1} {sense}".strip() if is_counted else str(sense)


def nearest_sense(entries: Entries, phones: Phones) -> Sense:
    """That of the pronunciation which is most like these phones. One that has none yet comes before a far one."""

    def distance(entry: Entry) -> float:
        return Levenshtein.normalized_distance(entry.phones, phones) if entry.phones else 0.5

    return min(entries, key=distance).sense if entries else NO_SENSE


def tidied(entries: Iterable[Entry]) -> Entries:
    """An entry without phones is kept only where its sense would otherwise be lost."""
    entries = tuple(entries)
    held, kept = {"", *(entry.sense.id for entry in entries if entry.phones)}, []
    for entry in entries:
        if entry.phones or entry.sense.id not in held:
            kept.append(entry)
            held.add(entry.sense.id)
    return tuple(kept)


def without_senses(entries: Entries) -> Entries:
    """As a file holds them that has no place for senses."""
    if not has_senses(entries):
        return entries
    firsts: dict[Phones, Entry] = {}
    for entry in pronounced(entries):
        firsts.setdefault(entry.phones, entry.in_sense(NO_SENSE))
    return tuple(firsts.values())


def in_senses(entries: Entries, like: Entries) -> Entries:
    """Entries that name no sense, each put into the senses of its counterparts in `like`."""
    if has_senses(entries) or not has_senses(like):
        return entries
    now, was = ([entry.phones for entry in side] for side in (entries, like))
    gone = tuple(old for old in like if old.phones not in now)
    found: list[Entry] = []
    for place, entry in enumerate(entries):
        same = [old for old in like if old.phones == entry.phones]
        twin = like[place].phones if len(entries) == len(like) else None
        # Rows that say the same pair off one by one, so that a change to one of them stays with that one.
        if twin is not None and (twin == entry.phones or (not same and 0 < now.count(twin) < was.count(twin))):
            same = [like[place]]
        elif not same and gone:
            replaced = min(gone, key=lambda old: Levenshtein.distance(old.phones, entry.phones)).phones
            same = [old for old in gone if old.phones == replaced][: None if replaced else 1]
            gone = tuple(old for old in gone if old not in same)
        found += [entry.in_sense(sense) for sense in senses_of(same) or [nearest_sense(like, entry.phones)]]
    order = [sense.id for sense in senses_of(like)]
    kept = tidied([*dict.fromkeys(found), *(old._replace(phones=(), probability=None) for old in like)])
    return tuple(sorted(kept, key=lambda entry: order.index(entry.sense.id)))


def _meaning(each: Homograph) -> tuple[str, ...]:
    return each.sense.name, each.sense.gloss, each.sense.part_of_speech


_ALIKE: tuple[Callable[[Homograph], Hashable], ...] = (
    lambda each: (each.word, each.sense.id, _meaning(each)),
    lambda each: (each.word, _meaning(each), each.pronunciations),
    lambda each: each.sense.id and (each.sense.id, _meaning(each)),
    lambda each: (each.word, _meaning(each)),
    lambda each: (each.word, each.sense.id),
    lambda each: (each.word, each.pronunciations),
    lambda each: each.sense.id,
    lambda each: (_meaning(each), each.pronunciations),
    lambda each: any(_meaning(each)) and _meaning(each),
)
"""What makes two homographs the same one, the surest first."""


def paired(these: Sequence[Homograph], those: Sequence[Homograph]) -> dict[int, int]:
    """The place among `those` of each of `these` that is there too, though it may be edited, renumbered or respelt."""
    pairs: dict[int, int] = {}
    for likeness in _ALIKE:
        free, taken = defaultdict(list), set(pairs.values())
        for place, other in enumerate(those):
            if place not in taken and (key := likeness(other)):
                free[key].append(place)
        for place, each in enumerate(these):
            if place not in pairs and (fitting := free.get(likeness(each))):
                pairs[place] = fitting.pop(0)
    return pairs


def as_known(entries: Entries, like: Entries) -> Entries:
    """A word's entries from its file, with the ids that their senses have in `like`."""
    if not has_senses(entries) or not has_senses(like):
        return in_senses(entries, like)
    found, known = homographs(entries), homographs(like)
    pairs, ids = paired(found, known), {}
    for place, (_, sense, _) in enumerate(found):
        ids[sense.id] = known[pairs[place]].sense.id if place in pairs else sense.id
        while place not in pairs and any(ids[sense.id] == each.sense.id for each in known):
            ids[sense.id] += "+"
    return tuple(entry.in_sense(entry.sense._replace(id=ids[entry.sense.id])) for entry in entries)
