"""How a word's instances divide among its variants, for each speaker or each group of speakers."""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import LexiTunerError
from lexituner.formats.tables import read_rows
from lexituner.lexicon.entries import Phones, fold

UNLISTED = "(not in the table)"
_SPEAKER = ("speaker", "speaker_id", "speakerid", "client_id", "spk", "id", "name")


class Share(NamedTuple):
    word: str
    pronunciation: Phones
    group: str
    instances: int
    out_of: int
    share: float
    speakers: int


def read_speakers(path: Path, speakers: Iterable[str]) -> dict[str, dict[str, str]]:
    """For each column of a table with headings, each speaker's value. The column that names most speakers is theirs."""
    (_, headings), *rows = read_rows(path) or [(0, [""])]
    known = {fold(speaker): speaker for speaker in speakers}
    rows = [(line, [*cells, *[""] * len(headings)]) for line, cells in rows]

    def fitness(place: int) -> tuple[int, bool]:
        return len(known.keys() & {fold(cells[place]) for _, cells in rows}), fold(headings[place]) in _SPEAKER

    if not fitness(key := max(range(len(headings)), key=fitness))[0] or len(headings) < 2:
        remedy = f"It needs a row of headings, and a row for each speaker: {', '.join(list(known.values())[:5])}…"
        raise LexiTunerError("The table says nothing of the project's speakers.", remedy, path)
    listed: dict[str, list[str]] = {}
    for line, cells in rows:
        if (speaker := known.get(fold(cells[key]))) and listed.setdefault(speaker, cells) != cells:
            raise LexiTunerError(f"The speaker {speaker} has two rows that differ.", "Keep one.", path, line)
    columns = ((place, heading) for place, heading in enumerate(headings) if place != key and heading)
    return {heading: {speaker: cells[place] for speaker, cells in listed.items()} for place, heading in columns}


def groups_in(path: Path, column: str, speakers: Iterable[str]) -> dict[str, str]:
    columns = read_speakers(path, speakers)
    if (name := next((each for each in columns if fold(each) == fold(column)), None)) is None:
        raise LexiTunerError(f"The table has no column {column!r}.", f"It has: {', '.join(columns)}.", path)
    return columns[name]


def shares(snapshot: Snapshot, words: Iterable[str] = (), groups: Mapping[str, str] | None = None) -> list[Share]:
    """Of these words, or of all that are said in more than one way, the commonest first.

    Variants that differ only in tone or stress cannot be told apart here, and count as the first of them.
    """
    scores, found = snapshot.scores, list[Share]()
    table, corpus, speakers = scores.table, scores.speech.scored.corpus, scores.speech.scored.speakers
    if not (chosen := list(map(snapshot.edits.spelling_of, words))):
        varying = (word for word, own in table.places.items() if sum(bool(table.rows[at].instances) for at in own) > 1)
        chosen = sorted(varying, key=lambda word: -len(scores.heard(word)))
    for word in chosen:
        if word not in table.places:
            raise LexiTunerError(f"No recording has an entry of the word {word!r}.", "Check its spelling.")
        heard = scores.heard(word)
        names = [corpus.speakers[each] for each in speakers[heard].tolist()]
        of = names if groups is None else [groups.get(name, UNLISTED) for name in names]
        counts, totals = Counter(zip(table.said[heard].tolist(), of, strict=True)), Counter(of)
        voices = Counter(group for group, _ in set(zip(of, names, strict=True)))
        found += [
            Share(
                word, table.rows[at].phones, group, counts[at, group], total, counts[at, group] / total, voices[group]
            )
            for group, total in sorted(totals.items())
            for at in table.places[word]
        ]
    return found
