"""A user's table from spelling to sound."""

from collections.abc import Sequence
from pathlib import Path

from lexituner.lexicon.entries import Phones
from lexituner.spelling.spellers import SPELLERS, Speller, SpellerKind
from lexituner.spelling.table import SpellingTable, read_table


def speller_of(table: SpellingTable, title: str) -> Speller:
    def sound_out(words: Sequence[str]) -> list[Phones]:
        return [table.parse(word).phones for word in words]

    return Speller(title, sound_out, table.signs, lambda word: table.parse(word).uncovered, is_users=True)


def _make(path: str) -> Speller:
    return speller_of(read_table(Path(path)), Path(path).name)


SPELLERS.register(SpellerKind("table", "A spelling table", _make, "The table's file"), order=1)
