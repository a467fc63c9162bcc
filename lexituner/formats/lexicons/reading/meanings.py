"""Which of a table's other columns say what an entry means."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from lexituner.formats.lexicons.reading.cells import Columns, Rows, heading
from lexituner.formats.lexicons.reading.kinds import NUMBER, are_tags, mean_letters, phone_likeness, resemblance, share
from lexituner.lexicon.entries import Sense

_HEADINGS = {
    "homograph": r"hm|homo(graph|nym)( (number|no\.?))?",
    "name": r"sense( (name|number|no\.?|id))?",
    "gloss": r"(\w+ )?(gloss\w*|glos[ae]|meanings?|definitions?|translations?)( \w+)?|english|sens"
    r"|signific\w+|traduc\w+|bedeutung|übersetzung|значение|перевод",
    "part_of_speech": r"p\.?o\.?s\.?|ps|part.of.speech|word ?class|(grammatical |lexical )?categor\w+|wortart",
    "sounds": r"(audio|sound|recording|media|wav)( ?(file|name|filename))?|sf",
}


class Meanings(NamedTuple):
    """The column of each field of `Sense` that the table has."""

    columns: Mapping[str, int]

    @classmethod
    def of(cls, rows: Rows, columns: Columns) -> "Meanings":
        width = columns.phones if columns.onward else max(map(len, rows), default=0)
        free = [
            at for at in range(width) if at not in (columns.word, columns.phones, columns.probability, columns.rival)
        ]
        if not columns.first:
            return cls(_by_content([cells for cells in rows if len(cells) >= width], free, columns.word))
        names = [heading(cell) for cell in rows[columns.first - 1]]
        fitting = {
            field: [at for at in free if at < len(names) and re.fullmatch(pattern, names[at])]
            for field, pattern in _HEADINGS.items()
        }
        return cls({field: places[0] for field, places in fitting.items() if places})

    def __bool__(self) -> bool:
        return bool(self.columns)

    def read(self, cells: list[str]) -> Sense:
        """Without an id."""
        found = {field: " ".join("".join(cells[at : at + 1]).split()) for field, at in self.columns.items()}
        sounds = tuple(filter(None, map(str.strip, found.pop("sounds", "").split(";"))))
        return Sense(**found, sounds=sounds)

    def cells(self, sense: Sense) -> dict[int, str]:
        values = sense._asdict() | {"sounds": ";".join(sense.sounds)}
        return {at: values[field] for field, at in self.columns.items()}


def _by_content(rows: Rows, free: list[int], word: int) -> dict[str, int]:
    """Glosses are nearly always there, are seldom alike, and look like neither the word nor its phones."""
    found: dict[str, int] = {}
    for at in free:
        filled = [cells for cells in rows if cells[at]]
        cells = [each[at] for each in filled]
        if len(cells) < max(0.8 * len(rows), 2) or share(NUMBER, cells) > 0.5:
            continue
        if are_tags(cells):
            found.setdefault("part_of_speech", at)
        elif 2 * len(set(cells)) > len(cells) and mean_letters(cells) > 2 and phone_likeness(cells) < 0.5:
            found |= (
                {"gloss": at}
                if "gloss" not in found and resemblance(cells, [each[word] for each in filled]) < 0.5
                else {}
            )
    return found
