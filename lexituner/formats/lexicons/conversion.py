"""Writing a lexicon in another format, and saying what that format cannot hold."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from lexituner.errors import Problem
from lexituner.formats import htk
from lexituner.formats.lexicons.dialects import DECIMAL, DIALECTS, NUMBERED
from lexituner.formats.lexicons.document import Extras, decimal
from lexituner.formats.lexicons.pls import write_pls
from lexituner.formats.tables import is_formula, quote
from lexituner.lexicon.entries import Entry
from lexituner.wording import counted

_NEUTRAL_SILENCE = ("0.5", "1.0", "1.0")
_CONTROL = re.compile("[\x00-\x1f\ufffe\uffff]")
_HOLDERS = {
    "probabilities": ("mfa", "kaldi-prob", "kaldi-silprob", "htk", "tsv", "csv"),
    "silence probabilities": ("mfa", "kaldi-silprob"),
    "comments or other columns": ("tsv", "csv"),
    "output symbols": ("htk",),
    "a closing sp or sil": (),
}


def write_lexicon(records: Sequence[tuple[Entry, Extras]], to: str) -> tuple[str, list[Problem]]:
    """The content of a whole new file. A word's entries must follow one another."""
    problems = list(_losses(records, to))
    records = _representable(records, to, problems)
    if to == "pls":
        content, remarks = write_pls(entry for entry, _ in records)
        return content, problems + remarks
    if to in ("tsv", "csv"):
        if formulas := [entry.word for entry, _ in records if is_formula(entry.word) or is_formula(entry.phones[0])]:
            cause = f"A spreadsheet may take {listed(formulas)} for formulas."
            problems.append(Problem("conversion", cause, "Import the columns as text."))
        lines = _sheet_lines(records, "\t" if to == "tsv" else ",")
    else:
        lines = _plain_lines(records, to)
    return "".join(line + "\n" for line in lines), problems


def listed(words: Sequence[str]) -> str:
    examples = ", ".join(map(repr, list(dict.fromkeys(words))[:3]))
    return f"{counted(len(words), 'entry', 'entries')} ({examples}{', …' if len(words) > 3 else ''})"


def cannot_hold(what: str, words: Sequence[str], to: str) -> Problem:
    remedy = f"These formats can: {', '.join(_HOLDERS[what])}." if _HOLDERS[what] else ""
    return Problem("conversion", f"The {to} format cannot hold {what}: left out of {listed(words)}.", remedy)


def _losses(records: Sequence[tuple[Entry, Extras]], to: str) -> Iterator[Problem]:
    having: dict[str, list[str]] = defaultdict(list)
    for entry, extras in records:
        weighted = entry.probability not in (None, 1.0)
        parts = (weighted, extras.silence, extras.comment, extras.output is not None, extras.pause)
        if any(parts):
            for what, present in zip(_HOLDERS, parts, strict=True):
                if present and to not in _HOLDERS[what]:
                    having[what].append(entry.word)
    return (cannot_hold(what, words, to) for what, words in having.items())


def _representable(
    records: Sequence[tuple[Entry, Extras]], to: str, problems: list[Problem]
) -> list[tuple[Entry, Extras]]:
    """Without the entries that the format's own readers would refuse or misread."""
    dialect = DIALECTS.get(to)
    kept: dict[object, tuple[Entry, Extras]] = {}
    affected: dict[str, list[str]] = defaultdict(list)
    for entry, extras in records:
        word, first = entry.word, entry.phones[0]
        if dialect and not dialect.quoted and " " in word:
            affected["has no spaces in words: they became _ in"].append(word)
            entry = entry._replace(word=word.replace(" ", "_"))
        misread = _CONTROL.search(word + "".join(entry.phones)) or (
            dialect
            and (
                word.startswith((";;", "##"))
                or (dialect.second and (NUMBERED.fullmatch(word) or any(phone[0] == "#" for phone in entry.phones)))
                or (dialect.numbers and DECIMAL.fullmatch(first))
            )
        )
        if misread:
            affected["would take a word or phone for its own syntax: left out"].append(word)
        elif (entry.word, entry.phones) in kept:
            affected["lists a pronunciation once: merged"].append(word)
        else:
            kept[entry.word, entry.phones] = entry, extras
    problems += [Problem("conversion", f"The {to} format {why} {listed(words)}.") for why, words in affected.items()]
    return list(kept.values())


def _plain_lines(records: Sequence[tuple[Entry, Extras]], to: str) -> Iterator[str]:
    dialect = DIALECTS[to]
    if to == "htk":
        # HDMan needs its sources in order. The sort is stable, so variants keep theirs.
        records = sorted(records, key=lambda record: record[0].word)
    weighted = dialect.required or (dialect.numbers and any(entry.probability is not None for entry, _ in records))
    scales = _scales(records, to) if weighted else {}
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
        if weighted:
            fields.append(decimal((1.0 if entry.probability is None else entry.probability) / scales[entry.word]))
        if dialect.numbers == 4 and (extras.silence or dialect.required):
            silence = [decimal(float(number.replace(",", "."))) for number in extras.silence]
            fields += [*silence, *_NEUTRAL_SILENCE[len(silence) :]]
        yield dialect.gap.join([*fields, " ".join(phones)])


def _scales(records: Sequence[tuple[Entry, Extras]], to: str) -> dict[str, float]:
    """MFA and Kaldi give a word's likeliest variant 1.0; HTK's add up to 1."""
    weights: dict[str, list[float]] = defaultdict(list)
    for entry, _ in records:
        weights[entry.word].append(1.0 if entry.probability is None else entry.probability)
    return {word: (sum if to == "htk" else max)(values) or 1.0 for word, values in weights.items()}


def _sheet_lines(records: Sequence[tuple[Entry, Extras]], delimiter: str) -> Iterator[str]:
    weighted = any(entry.probability is not None for entry, _ in records)
    commented = any(extras.comment for _, extras in records)
    yield delimiter.join(["word", "pronunciation", *["probability"] * weighted, *["comment"] * commented])
    for entry, extras in records:
        probability = "" if entry.probability is None else decimal(entry.probability)
        cells = [entry.word, " ".join(entry.phones), *[probability] * weighted, *[extras.comment] * commented]
        yield delimiter.join(quote(cell, delimiter) for cell in cells)
