"""Writing a lexicon in another format, and saying what that format cannot hold."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.lexicons.document import Extras
from lexituner.formats.lexicons.format import FORMATS, Detail, LexiconFormat, Record, writable
from lexituner.formats.lexicons.read_back import misread
from lexituner.formats.lexicons.reading.choices import LexiconSource
from lexituner.lexicon.entries import NO_SENSE, Entry, Sense
from lexituner.wording import counted

_CONTROL = re.compile("[\x00-\x1f\ufffe\uffff]")
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
"""XML cannot hold these, and so neither can a workbook."""
_LOSABLE: dict[Detail, str] = {
    "probabilities": "probabilities",
    "silence": "silence probabilities",
    "comments": "comments or other columns",
    "output": "output symbols",
    "pause": "a closing sp or sil",
    "senses": "glosses, parts of speech or entries without phones",
}


def write_lexicon(records: Sequence[Record], to: LexiconFormat) -> tuple[bytes, list[Problem]]:
    """The content of a whole new file. A word's entries must follow one another."""
    if "comments" in to.holds and "senses" not in to.holds:
        records = [_as_comment(*record) if record[0].sense.id else record for record in records]
    problems = list(_losses(records, to))
    if to.write is None:
        cause = f"A lexicon in the {to.name} format can be edited and saved, but none is converted to it."
        raise LexiTunerError(cause, f"Choose from: {', '.join(writable())}.")
    kept = _representable(records, to, problems)
    content = to.write(kept, problems)
    problems += to.objects([(entry, extras._replace(comment="")) for entry, extras in kept if entry.phones])
    data = content.encode() if isinstance(content, str) else content
    written = LexiconSource(Path("lexicon").with_suffix(next(iter(to.suffixes), "")), "utf-8").as_written(data)
    if wrong := misread((entry for entry, _ in kept), lambda: to.read(written)):
        cause = f"From the {to.name} format, {listed(wrong)} would be read back otherwise than they are meant."
        problems.append(Problem("conversion", cause, "Check them in the new file, or choose another format."))
    return data, problems


def listed(words: Sequence[str]) -> str:
    examples = ", ".join(map(repr, list(dict.fromkeys(words))[:3]))
    return f"{counted(len(words), 'entry', 'entries')} ({examples}{', …' if len(words) > 3 else ''})"


def cannot_hold(detail: Detail, words: Sequence[str], to: str) -> Problem:
    able = [name for name, format in FORMATS.items() if detail in format.holds]
    cause = f"The {to} format cannot hold {_LOSABLE[detail]}: left out of {listed(words)}."
    return Problem("conversion", cause, f"These formats can: {', '.join(able)}." if able else "")


def _as_comment(entry: Entry, extras: Extras) -> Record:
    comment = " ".join(filter(None, (*entry.sense[1:5], extras.comment)))
    return (entry.in_sense(NO_SENSE), extras._replace(comment=comment)) if entry.phones else (entry, extras)


def _losses(records: Sequence[Record], to: LexiconFormat) -> Iterator[Problem]:
    having: dict[Detail, list[str]] = defaultdict(list)
    for entry, extras in records:
        weighted = entry.probability not in (None, 1.0)
        parts = (
            weighted,
            extras.silence,
            extras.comment,
            extras.output is not None,
            extras.pause,
            any(entry.sense[1:]) or not entry.phones,
        )
        if any(parts):
            for detail, present in zip(_LOSABLE, parts, strict=True):
                if present and detail not in to.holds:
                    having[detail].append(entry.word)
    return (cannot_hold(detail, words, to.name) for detail, words in having.items())


def _representable(records: Sequence[Record], to: LexiconFormat, problems: list[Problem]) -> list[Record]:
    """Without the entries that the format's own readers would refuse or misread."""
    kept: dict[object, Record] = {}
    affected: dict[str, list[str]] = defaultdict(list)
    for entry, extras in records:
        word = entry.word
        if not entry.phones and "senses" not in to.holds:
            continue
        if entry.sense.id:
            sense = Sense._make([*(_UNWRITABLE.sub(" ", text) for text in entry.sense[:5]), entry.sense.sounds])
            entry = entry.in_sense(sense if "senses" in to.holds else NO_SENSE)
        if " " in word and "spaces" not in to.holds:
            affected["has no spaces in words: they became _ in"].append(word)
            entry = entry._replace(word=word.replace(" ", "_"))
        if _UNWRITABLE.search(extras.comment):
            affected["has no control characters in comments: they became spaces in"].append(word)
            extras = extras._replace(comment=_UNWRITABLE.sub(" ", extras.comment))
        if _CONTROL.search(word + "".join(entry.phones)) or to.misreads(entry):
            affected["would take a word or phone for its own syntax: left out"].append(word)
        elif (key := (entry.word, entry.phones, entry.sense.id)) in kept:
            affected["lists a pronunciation once: merged"].append(word)
        else:
            kept[key] = entry, extras
    for why, words in affected.items():
        problems.append(Problem("conversion", f"The {to.name} format {why} {listed(words)}."))
    return list(kept.values())
