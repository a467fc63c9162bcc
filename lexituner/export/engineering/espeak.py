"""Mended words as exceptions for eSpeak NG, in the names of phonemes that its voice is heard to use."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import LexiTunerError
from lexituner.export.guard import make_room
from lexituner.formats.files import write_atomically
from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.features import is_vowel, to_ipa
from lexituner.lexicon.marks import MarkNotation
from lexituner.lexicon.phones import STRESS_SIGNS, PhoneSet
from lexituner.review.evidence import Evidence
from lexituner.spelling.espeak_program import Espeak
from lexituner.spelling.translating import translation
from lexituner.wording import counted

_SAMPLE = 3000
"""Words of the lexicon, from whose readings the voice's phonemes are learnt."""
_STRESS = re.compile("^[',%=]*")
_WRITABLE = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f\u0900-\u0dff]|(?<=\w)['’](?=\w))+")


class Written(NamedTuple):
    """`phonemes` is empty if the word could not be written. `said` is what eSpeak NG makes of them, in IPA."""

    word: str
    pronunciation: Phones
    phonemes: str = ""
    said: str = ""
    note: str = ""


class Exceptions(NamedTuple):
    """`dictionary` is the one whose sources they belong with, such as "en"."""

    rows: list[Written]
    dictionary: str

    def __str__(self) -> str:
        written = sum(bool(row.phonemes) for row in self.rows)
        return f"{counted(written, 'exception')}; {counted(len(self.rows) - written, 'word')} could not be written"


class _Phoneme(NamedTuple):
    stress: str
    name: str

    @classmethod
    def of(cls, written: str) -> "_Phoneme":
        name = _STRESS.sub("", written)
        return cls(written[: len(written) - len(name)], name)


class _Voice:
    """What each of a voice's phonemes is in a lexicon's sounds, and how it reads that lexicon's words."""

    def __init__(self, espeak: Espeak, words: Sequence[str], phone_set: PhoneSet) -> None:
        self._phone_set, self._notation = phone_set, MarkNotation(phone_set)
        self.readings = {
            word: list(map(_Phoneme.of, names)) for word, names in zip(words, espeak.names(words), strict=True)
        }
        heard, self._uses = defaultdict[str, Counter[str]](Counter), Counter[tuple[str, bool]]()
        for word, said in zip(words, espeak.ipa(words), strict=True):
            for (stress, name), ipa in (
                zip(self.readings[word], said, strict=True) if len(said) == len(self.readings[word]) else ()
            ):
                heard[name][STRESS_SIGNS.sub("", ipa)] += 1
                self._uses[name, bool(stress)] += 1
        self._ipa = {name: own.most_common(1)[0][0] for name, own in heard.items()}
        symbols = sorted(set(self._ipa.values()))
        ours, vowels = translation(symbols, phone_set)[0], dict(zip(symbols, is_vowel([*symbols, "ə"]), strict=False))
        self._sounds = {name: phone_set.sounds_of(ours[ipa]) for name, ipa in self._ipa.items()}
        self._vowels = {name for name, ipa in self._ipa.items() if vowels[ipa]}

    def sounds(self, phonemes: Sequence[_Phoneme]) -> Phones:
        return tuple(sound for _, name in phonemes for sound in self._sounds.get(name, ("?",)))

    def written(self, word: str, phones: Phones) -> list[_Phoneme]:
        """It keeps what its own reading has right, and that reading's stress where the entry marks none."""
        if any(self._phone_set.phoneme(phone) != self._phone_set.sound(phone) for phone in phones):
            raise LexiTunerError("Its tones cannot be written.")
        nuclei, marks = self._notation.read(phones)
        ipa = [to_ipa((phone,), self._phone_set) or phone for phone in phones]
        stresses = {
            at: "'" * ("ˈ" in ipa[at] + mark) + "," * ("ˌ" in ipa[at] + mark)
            for at, mark in zip(nuclei, marks, strict=True)
        }
        places = [at for at in range(len(phones)) if self._notation.segments(phones[at : at + 1])]
        sounds, reading = self._notation.segments(phones), self.readings[word]
        owners = iter(
            [(each, len(own), place) for each in reading for own in [self.sounds([each])] for place in range(len(own))]
        )
        former = [
            owner
            for was, now in align_phones(self.sounds(reading), sounds)
            for owner in [next(owners) if was else None]
            if now
        ]
        found, step = list[_Phoneme](), 0
        while step < len(places):
            old, size, place = former[step] or (_Phoneme("", ""), 1, 1)
            is_kept = not place and self.sounds([old]) == sounds[step : step + size]
            stress = stresses.get(places[step], "") if any(stresses.values()) else old.stress * (not place)
            is_kept &= bool(stress) == bool(old.stress)
            name = old.name if is_kept else self._name_for(sounds[step], ipa[places[step]], bool(stress))
            found.append(_Phoneme(stress * (name in self._vowels), name))
            step += size if is_kept else 1
        return self._with_a_stress(found) if any(each.stress == "'" for each in reading) else found

    def _with_a_stress(self, phonemes: list[_Phoneme]) -> list[_Phoneme]:
        """If the stressed vowel has gone, the stress goes to the one that is most often stressed."""
        vowels = [at for at, each in enumerate(phonemes) if each.name in self._vowels]
        if vowels and not any(each.stress == "'" for each in phonemes):
            at = max(
                vowels, key=lambda at: self._uses[phonemes[at].name, True] / (self._uses[phonemes[at].name, False] + 1)
            )
            phonemes[at] = _Phoneme(
                "'",
                self._name_for(self.sounds([phonemes[at]])[0], "", True)
                if len(self.sounds([phonemes[at]])) == 1
                else phonemes[at].name,
            )
        return phonemes

    def _name_for(self, sound: str, ipa: str, is_stressed: bool) -> str:
        if not (names := [name for name, sounds in self._sounds.items() if sounds == (sound,)]):
            raise LexiTunerError(f"The voice has no phoneme for {sound}.")
        same = [name for name in names if self._ipa[name] == STRESS_SIGNS.sub("", ipa) == sound]
        return max(same or names, key=lambda name: (self._uses[name, is_stressed], self._uses[name, not is_stressed]))


def write_exceptions(snapshot: Snapshot, path: Path, voice: str = "", *, every_word: bool = False) -> Exceptions:
    """For the edited words, or `every_word`, that the voice says otherwise. Each is compiled and heard first."""
    espeak, lexicon = Espeak.found(voice or snapshot.settings.language_tag or ""), snapshot.lexicon
    words = (
        lexicon.words()
        if every_word
        else [each.word for each in snapshot.edits.changes() if each.after and (each.added or each.removed)]
    )
    if not (words := [word for word in words if word in lexicon]):
        raise LexiTunerError("No word has been edited yet.", "Mend some first, or ask for every word that differs.")
    sample = [*words, *lexicon.words()[:: 1 + len(lexicon) // _SAMPLE]]
    known, rows, planned = _Voice(espeak, list(dict.fromkeys(map(str.lower, sample))), snapshot.phone_set), [], {}
    for word in words:
        row = Written(word, _usual(snapshot, word))
        try:
            if not _WRITABLE.fullmatch(word) or word.lower() in planned:
                raise LexiTunerError("eSpeak NG would not look it up as one word of its own.")
            if (
                len({each.phones for each in lexicon.entries(word) if each.sense.id})
                > 1
                < len(snapshot.edits.senses(word))
            ):
                raise LexiTunerError("Its homographs sound different, and one exception would stand for all.")
            if (phonemes := known.written(word.lower(), row.pronunciation)) != known.readings[word.lower()]:
                planned[word.lower()] = row._replace(phonemes="|".join(map("".join, phonemes))), phonemes
        except LexiTunerError as error:
            rows.append(row._replace(note=error.cause))
    with espeak.knowing_only(_lines([row for row, _ in planned.values()])) as (compiled, dictionary):
        heard = zip(planned.values(), compiled.names(list(planned)), compiled.ipa(list(planned)), strict=True)
    rows += [
        _as_heard(row._replace(said="".join(ipa)), meant, list(map(_Phoneme.of, names)), known)
        for (row, meant), names, ipa in heard
    ]
    make_room(snapshot.inputs, path)
    heading = f"// Add these to {dictionary}_extra, and run: espeak-ng --compile={espeak.voice}\n"
    write_atomically(path, (heading + _lines(rows)).encode(), backup=True)
    return Exceptions(sorted(rows, key=lambda row: (bool(row.phonemes), not row.note, row.word)), dictionary)


def _usual(snapshot: Snapshot, word: str) -> Phones:
    """An exception has one pronunciation: that which the speakers prefer."""
    counts = Evidence(snapshot).preferences(word) if snapshot.is_scored else {}
    return max(snapshot.lexicon.pronunciations(word), key=lambda phones: counts.get(phones, 0))


def _as_heard(row: Written, meant: list[_Phoneme], said: list[_Phoneme], voice: _Voice) -> Written:
    """A voice has rules of its own, such as a flap for a t, which may change a phoneme or two."""
    edits = [pair for pair in align_phones(voice.sounds(meant), voice.sounds(said)) if pair[0] != pair[1]]
    if len(edits) > max(len(meant) // 3, 1):
        return row._replace(phonemes="", note="Once it is compiled, eSpeak NG says something else.")
    changes = ", ".join(f"{was or '∅'} → {now or '∅'}" for was, now in edits)
    return row._replace(note=changes and f"The voice's own rules make it {changes}.")


def _lines(rows: Sequence[Written]) -> str:
    return "".join(f"{row.word.lower()}\t{row.phonemes}\n" for row in sorted(rows) if row.phonemes)
