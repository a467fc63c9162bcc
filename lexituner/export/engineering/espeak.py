"""Mended words as exceptions for eSpeak NG."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import LexiTunerError
from lexituner.export.engineering.espeak_voice import Phoneme, Voice
from lexituner.export.guard import make_room
from lexituner.formats.files import write_atomically
from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.senses import homographs
from lexituner.review.evidence import Evidence
from lexituner.spelling.espeak_program import Espeak
from lexituner.wording import counted

_SAMPLE = 3000
"""Words of the lexicon, from whose readings the voice's phonemes are learnt."""
_WRITABLE = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f\u0900-\u0dff]|(?<=\w)['’](?=\w))+")


class WrittenWord(NamedTuple):
    """`phonemes` is empty if the word could not be written. `said` is what eSpeak NG makes of them, in IPA."""

    word: str
    pronunciation: Phones
    phonemes: str = ""
    said: str = ""
    note: str = ""


class Exceptions(NamedTuple):
    """`dictionary` is the one whose sources they belong with, such as "en"."""

    rows: list[WrittenWord]
    dictionary: str

    def __str__(self) -> str:
        written = sum(bool(row.phonemes) for row in self.rows)
        return f"{counted(written, 'exception')}; {counted(len(self.rows) - written, 'word')} could not be written"


def write_exceptions(snapshot: Snapshot, path: Path, name: str = "", *, every_word: bool = False) -> Exceptions:
    """For the edited words, or `every_word`, that the voice says otherwise. Each is compiled and heard first."""
    espeak, lexicon = Espeak.found(name or snapshot.settings.language_tag or ""), snapshot.lexicon
    edited = [each.word for each in snapshot.edits.changes() if each.added or each.removed]
    if not (words := lexicon.words() if every_word else [word for word in edited if word in lexicon]):
        raise LexiTunerError("No word has been edited yet.", "Mend some first, or ask for every word that differs.")
    sample = [*words, *lexicon.words()[:: 1 + len(lexicon) // _SAMPLE]]
    voice, rows, planned = Voice(espeak, sample, lexicon, snapshot.phone_set), [], {}
    for word in words:
        row, key = WrittenWord(word, _usual(snapshot, word)), word.lower()
        try:
            if not _WRITABLE.fullmatch(word) or key in planned:
                raise LexiTunerError("eSpeak NG would not look it up as one word of its own.")
            if len({each.pronunciations for each in homographs(lexicon.entries(word))}) > 1:
                raise LexiTunerError("Its homographs sound different, and one exception would stand for all.")
            phonemes = voice.written(key, row.pronunciation)
        except LexiTunerError as error:
            rows.append(row._replace(note=error.cause))
            continue
        if phonemes != [each for each in voice.readings[key] if voice.sounds([each])]:
            planned[key] = row._replace(phonemes="|".join(map("".join, phonemes))), phonemes
    with espeak.knowing_only(_lines([row for row, _ in planned.values()])) as (compiled, dictionary):
        heard = zip(planned.values(), compiled.names([*planned]), compiled.ipa([*planned]), strict=True)
    for (row, meant), names, ipa in heard:
        rows.append(_as_heard(row._replace(said="".join(ipa)), meant, list(map(Phoneme.of, names)), voice))
    make_room(snapshot.inputs, path)
    heading = f"// Add these to {dictionary}_extra, and run: espeak-ng --compile={espeak.voice}\n"
    write_atomically(path, (heading + _lines(rows)).encode(), backup=True)
    return Exceptions(sorted(rows, key=lambda row: (bool(row.phonemes), not row.note, row.word)), dictionary)


def _usual(snapshot: Snapshot, word: str) -> Phones:
    """An exception has one pronunciation: that which the speakers prefer."""
    counts = Evidence(snapshot).preferences(word) if snapshot.is_scored else {}
    return max(snapshot.lexicon.pronunciations(word), key=lambda phones: counts.get(phones, 0))


def _as_heard(row: WrittenWord, meant: list[Phoneme], said: list[Phoneme], voice: Voice) -> WrittenWord:
    """A voice has rules of its own, such as a flap for a t, which may change a phoneme or two."""
    edits = [pair for pair in align_phones(voice.sounds(meant), voice.sounds(said)) if pair[0] != pair[1]]
    if len(edits) > max(len(meant) // 3, 1):
        return row._replace(phonemes="", note="Once it is compiled, eSpeak NG says something else.")
    changes = ", ".join(f"{was or '∅'} → {now or '∅'}" for was, now in edits)
    return row._replace(note=changes and f"The voice's own rules make it {changes}.")


def _lines(rows: Sequence[WrittenWord]) -> str:
    return "".join(f"{row.word.lower()}\t{row.phonemes}\n" for row in sorted(rows) if row.phonemes)
