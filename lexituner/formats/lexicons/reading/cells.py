"""Which of a table's columns hold the word and the phones."""

import re
from dataclasses import dataclass, replace
from itertools import islice

from lexituner.formats.lexicons.reading.choices import Choices, choices_for
from lexituner.formats.lexicons.reading.fields import Fields
from lexituner.formats.lexicons.reading.kinds import (
    NUMBER,
    PHONES,
    are_tags,
    mean_letters,
    phone_likeness,
    resemblance,
    share,
)
from lexituner.formats.lexicons.reading.notation import Notation, is_bracketed
from lexituner.formats.source import Source, once_per_source
from lexituner.formats.tables import DELIMITERS, split_rows, unquote

Rows = list[list[str]]
_WORD = re.compile(
    r"(\d+ )?((head ?)?words?|graphemes?|orth\w*|spelling|lemma|lexeme|entry|term|token|form|wort|mot|palabra|palavra"
    r"|parola|woord|ord|слово)"
)
_PHONES = re.compile(
    r"(\d+ )?(pron(?!oun$)\w*|phones?|phonemes?|phono?|phonetics?|phon[eé]tique|(phonetic |phonemic )?transcriptions?"
    r"|ipa|(x-?)?sampa|arpabet|baseform|aussprache|lautschrift|transkription|uitspraak|транскрипция)"
)
_PROBABILITY = re.compile(r"p|probs?|probability|pron\w* prob\w*|prior|weight")
_SAMPLE_BYTES, _SAMPLE_ROWS = 200_000, 1000
_PHONE_LETTERS = 2.6
"""Phones have fewer letters than this on average, and words more."""


@dataclass(frozen=True)
class Columns:
    """Where a sheet keeps what. Entries begin at the row `first`. With `onward`, each phone has a cell of its own.

    `rival` is another column that could as well be the phones.
    """

    first: int
    word: int
    phones: int
    probability: int | None = None
    onward: bool = False
    rival: int | None = None

    @classmethod
    def of(cls, rows: Rows, choices: Choices) -> "Columns":
        found = _header(rows) or _by_content(rows)
        if choices.columns is None:
            return found
        word, phones = choices.columns
        probability = None if found.probability in choices.columns else found.probability
        return cls(found.first, word, phones, probability, phones > word and _is_onward(rows[found.first :], phones))

    def transcriptions(self, rows: Rows) -> list[str]:
        end = None if self.onward else self.phones + 1
        return [text for cells in rows[self.first :] if (text := " ".join(cells[self.phones : end]).strip())]


@once_per_source
def delimiter_of(source: Source) -> str | None:
    """The sign that parts most rows into cells."""
    content = source.text.content
    if declared := re.match(r'"?sep=(.)"?\s', content):
        return declared[1]

    def share(delimiter: str) -> float:
        rows = [cells for cells in sample_rows(content, delimiter) if any(cells)]
        parted = sum(1 for cells in rows if sum(map(bool, cells)) > 1)
        return parted / max(1, len(rows)) + (0.5 if _header(rows) else 0.0)

    shares = {delimiter: share(delimiter) for delimiter in DELIMITERS if delimiter in content}
    best = max(shares.values(), default=0.0)
    # A decimal comma parts rows too, so the order of DELIMITERS decides between near equals.
    return next((sign for sign, value in shares.items() if value >= max(0.5, 0.8 * best)), None)


def is_sheet(source: Source, delimiter: str) -> bool:
    """Whether a file whose rows `delimiter` parts is a table, and not one of the formats that use white space."""
    content = source.text.content
    rows = sample_rows(content, delimiter)
    if _header(rows):
        return True
    rows = [cells for cells in rows if sum(map(bool, cells)) > 1]
    if delimiter != "\t":
        firsts = _column(rows, 0)
        is_swapped = phone_likeness(firsts) > 2 and mean_letters([cell.split()[0] for cell in firsts]) < _PHONE_LETTERS
        return is_swapped or 2 * sum(" " not in cell for cell in firsts) > len(rows)
    if _has_tabs_among_phones(rows) and not choices_for(source):
        return False
    columns = _by_content(rows)
    texts = columns.transcriptions(rows)
    if choices_for(source).columns or columns.word > 0 or 2 * sum(map(is_bracketed, texts)) > len(texts):
        return True
    between = [cell for cells in rows for cell in cells[1 : columns.phones] if cell]
    if between and not _are_weights(rows, between):
        return share(re.compile(r"\[.*\]"), between) < 0.5
    beyond = sum(
        1 for cells in rows if any(cells[columns.phones + 1 :]) and not NUMBER.fullmatch(cells[columns.phones])
    )
    quoted = re.findall(r'\t"[^\t"]+"\s*?[\r\n]', content[:_SAMPLE_BYTES])
    if not columns.onward and 10 * (beyond + len(quoted)) > len(rows):
        return True
    fields = Fields.of([["-", *text.split()] for text in texts], choices_for(source))
    return bool(choices_for(source) or fields.notation != Notation()) and fields == Fields(notation=fields.notation)


def sample_rows(content: str, delimiter: str) -> Rows:
    """The first rows, and of a long file also rows from all over it: a sorted one may begin with oddities."""
    rows = list(islice(split_rows(content[:_SAMPLE_BYTES], delimiter), _SAMPLE_ROWS + 1))
    if len(rows) > _SAMPLE_ROWS:
        starts = (content.find("\n", at) + 1 for at in range(len(content) // 10, len(content), len(content) // 800 + 1))
        lines = dict.fromkeys(content[start : start + 2000].partition("\n")[0] for start in starts if start)
        rows[200:] = [row for line in lines for row in islice(split_rows(line, delimiter), 1)]
    return [[unquote(cell) for cell in cells] for cells, _ in rows]


def heading(cell: str) -> str:
    return re.sub(r"\(.*\)|[\s_#:]+", " ", cell[:80].lower()).strip()


def number_in(cell: str) -> float:
    return float(cell.rstrip(" %").replace(",", ".")) / (100 if cell.endswith("%") else 1)


def _has_tabs_among_phones(rows: Rows) -> bool:
    """As in a dictionary of MFA's that has been through an editor: the rows differ in their number of short cells."""
    cells = [cell for row in rows for cell in row[1:] if cell and not NUMBER.match(cell)]
    is_ragged = len({sum(map(bool, row)) for row in rows}) > 1 and all(row[-1] for row in rows)
    is_short = mean_letters(cells) < _PHONE_LETTERS and 2 * sum(" " in cell for cell in cells) < len(cells)
    return is_ragged and is_short and not are_tags(_column(rows, 1)) and not _header(rows)


def _are_weights(rows: Rows, between: list[str]) -> bool:
    """As in a dictionary of MFA's, whose first number is a probability."""
    firsts = [number_in(cell) for cell in _column(rows, 1) if NUMBER.fullmatch(cell)]
    if share(NUMBER, between) <= 0.5 or (all(first.is_integer() for first in firsts) and set(firsts) != {1}):
        return False
    return 4 * sum(0 <= first <= 1 for first in firsts) > 3 * len(firsts)


def _header(rows: Rows) -> Columns | None:
    for place, cells in enumerate(rows[:20]):
        names = list(map(heading, cells))
        words, phones, weights = (
            [column for column, name in enumerate(names) if pattern.fullmatch(name)]
            for pattern in (_WORD, _PHONES, _PROBABILITY)
        )
        if words and phones:
            below = rows[place + 1 :]
            # The lemma is the spelling only if no other column is.
            word = min(words, key=lambda column: names[column] in ("lemma", "lexeme", "entry"))
            onward = not any(names[phones[0] + 1 :]) and _is_onward(below, phones[0])
            rival = next((column for column in phones[1:] if column not in weights and _column(below, column)), None)
            return Columns(place + 1, word, phones[0], next(iter(weights), None), onward, rival)
    return None


def _column(rows: Rows, column: int) -> list[str]:
    return [cells[column] for cells in rows if column < len(cells) and cells[column]]


def _is_onward(rows: Rows, column: int) -> bool:
    here, following = _column(rows, column), _column(rows, column + 1)
    if 2 * len(following) <= len(here) or all(map(NUMBER.fullmatch, following)) or are_tags(following):
        return False
    letters = sum(sign.isalpha() for cell in (*here, *following) for sign in cell)
    return all(len(cell) <= 8 and " " not in cell for cell in here) and letters <= 2.4 * len(here + following)


def _by_content(rows: Rows) -> Columns:
    """The phones are the column that is most like phones, and the word is the first other one that is like words."""
    filled = [cells for cells in rows if sum(map(bool, cells)) > 1]
    texts: list[int] = []
    probability = None
    for column in range(min(max(map(len, filled), default=0), 64)):
        cells = _column(filled, column)
        numbers = [number_in(cell) for cell in cells if NUMBER.fullmatch(cell)]
        if 2 * len(numbers) > len(cells):
            weights = sum(0 <= number <= 1 for number in numbers)
            is_counter = all(cell.isdecimal() for cell in cells) and max(numbers) > 1
            if probability is None and texts and 4 * weights > 3 * len(numbers) and not is_counter:
                probability = column
        elif 2 * len(cells) > len(filled):
            texts.append(column)
    if len(texts) < 2:
        return Columns(0, 0, 1)
    likeness = {column: phone_likeness(_column(filled, column)) for column in texts}
    if likeness[texts[1]] > -2 and _is_onward(filled, texts[1]):
        return Columns(0, texts[0], texts[1], None if (probability or 0) > texts[1] else probability, onward=True)
    word = next((column for column in texts[:-1] if likeness[column] >= 0), texts[0])
    others = [column for column in texts if column != word]
    if likeness[word] >= PHONES and likeness[word] > max(likeness[column] for column in others) + 1:
        return Columns(0, max(others, key=lambda column: (likeness[column] >= 0, -column)), word, probability)
    complete = [cells for cells in filled if len(cells) > texts[-1]]
    for column in others:  # A lemma or an output form repeats the spelling.
        spelt_alike = resemblance([cells[column] for cells in complete], [cells[word] for cells in complete]) > 0.9
        likeness[column] -= 0.5 * spelt_alike
    phones = max(others, key=lambda column: (round(likeness[column], 1), -column))
    found = Columns(0, word, phones, probability)
    near = (column for column in others if column != phones and likeness[column] >= min(PHONES, likeness[phones] - 0.2))
    return replace(found, rival=next((c for c in near if _column(filled, c) != _column(filled, phones)), None))
