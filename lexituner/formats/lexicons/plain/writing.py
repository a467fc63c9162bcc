"""Writing a whole new file in a dialect."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from lexituner.formats import htk
from lexituner.formats.lexicons.document import decimal
from lexituner.formats.lexicons.format import Record
from lexituner.formats.lexicons.plain.dialect import DECIMAL, NEUTRAL_NUMBERS, NUMBERED, Dialect, needs_all_numbers
from lexituner.lexicon.entries import Entry


def write_plain(records: Sequence[Record], dialect: Dialect) -> str:
    return "".join(line + "\n" for line in _lines(records, dialect))


def misreads(dialect: Dialect, entry: Entry) -> bool:
    """Whether a part of the entry would be taken for a comment, a variant's number or a probability."""
    return bool(
        entry.word.startswith((";;", "##"))
        or (dialect.second and (NUMBERED.fullmatch(entry.word) or any(phone[0] == "#" for phone in entry.phones)))
        or (dialect.numbers and DECIMAL.fullmatch(entry.phones[0]))
    )


def _lines(records: Sequence[Record], dialect: Dialect) -> Iterator[str]:
    if dialect.is_sorted:
        # The sort is stable, so variants keep theirs.
        records = sorted(records, key=lambda record: record[0].word)
    weighted = dialect.required or (dialect.numbers and any(entry.probability is not None for entry, _ in records))
    scales = _scales(records, dialect) if weighted else {}
    seen: Counter[str] = Counter()
    for entry, extras in records:
        fields, phones = [entry.word], entry.phones
        if dialect.second:
            if seen[entry.word]:
                fields = [f"{entry.word}({seen[entry.word] + dialect.second - 1})"]
            seen[entry.word] += 1
        if dialect.quoted:
            fields += [] if extras.output is None else [f"[{extras.output}]"]
            fields, phones = list(map(htk.escape, fields)), tuple(map(htk.escape, phones))
        needs_all = needs_all_numbers(dialect, entry.phones[0])
        if weighted or needs_all:
            probability = 1.0 if entry.probability is None else entry.probability
            fields.append(decimal(probability / scales.get(entry.word, 1.0)))
        if dialect.numbers == 4 and (extras.silence or dialect.required or needs_all):
            silence = [decimal(float(number.replace(",", "."))) for number in extras.silence]
            fields += [*silence, *NEUTRAL_NUMBERS[1 + len(silence) :]]
        yield dialect.gap.join([*fields, " ".join(phones)])


def _scales(records: Sequence[Record], dialect: Dialect) -> dict[str, float]:
    """For each word, what its probabilities are divided by."""
    weights: dict[str, list[float]] = defaultdict(list)
    for entry, _ in records:
        weights[entry.word].append(1.0 if entry.probability is None else entry.probability)
    return {word: (sum if dialect.sums_to_one else max)(values) or 1.0 for word, values in weights.items()}
