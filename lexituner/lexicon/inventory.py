"""Changing a lexicon's phone set: new phones, and phones that are renamed, merged or split."""

import difflib
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence

from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import Change
from lexituner.lexicon.entries import Entry, Lexicon, Phones
from lexituner.lexicon.features import distances
from lexituner.lexicon.phones import SPLIT_OFF, PhoneSet, with_sound

_LOOK_ALIKES = str.maketrans(":g'ǝεаеорсхуιγ?", "ːɡˈəɛaeopcxyɪɣʔ")


def unknown_among(labels: Iterable[str], phone_set: PhoneSet) -> list[str]:
    return list(dict.fromkeys(label for label in labels if phone_set.match(label) is None))


def nearest(phone: str, sounds: Sequence[str]) -> str:
    """The one of these sounds as which a phone is scored until it has been heard."""
    if (parent := phone.replace(SPLIT_OFF, "")) in sounds:
        return parent
    return sounds[int(distances([*sounds, phone])[-1, :-1].argmin())] if sounds else ""


def slip_in(phone: str, phone_set: PhoneSet) -> str:
    """A sentence on what else may have been meant, or "" if nothing suggests a slip."""
    plain = phone.translate(_LOOK_ALIKES)
    if twins := [known for known in phone_set.symbols if known.translate(_LOOK_ALIKES) == plain]:
        return f"It looks like {twins[0]}, which the lexicon has, but is typed with other characters."
    for cut in range(1, len(phone)):
        if (first := phone_set.match(phone[:cut])) and (second := phone_set.match(phone[cut:])):
            return f"Is a space missing? The lexicon has {first} and {second}."
    near = difflib.get_close_matches(phone, phone_set.sounds, 3, 0.5)
    return f"Did you mean {' or '.join(near)}?" if near else ""


def checked(phone: str) -> str:
    """A name for a new phone."""
    if not phone or any(unicodedata.category(sign)[0] in "CZ" and sign != "\u200d" for sign in phone):
        raise LexiTunerError(f"{phone!r} cannot be a phone.", "Give one symbol, without spaces.")
    return phone


def rewritten(
    lexicon: Lexicon, phone_set: PhoneSet, old: str, new: str, where: Callable[[Entry, int], bool] | None = None
) -> list[Change]:
    """The sound or symbol `old` becomes `new` under its marks: everywhere, or `where` an entry and a place say so."""
    symbols = {symbol for symbol in phone_set.symbols if old in (symbol, phone_set.sound(symbol))}
    names: Mapping[str, str] = {symbol: with_sound(symbol, old, new) for symbol in symbols}

    def phones_of(entry: Entry) -> Phones:
        return tuple(
            names[phone] if phone in names and (where is None or where(entry, place)) else phone
            for place, phone in enumerate(entry.phones)
        )

    changes = []
    for word in dict.fromkeys(entry.word for entry in lexicon if not symbols.isdisjoint(entry.phones)):
        before, after = lexicon.listed(word), dict[object, Entry]()
        for entry in before:
            after.setdefault((entry.sense.id, phones := phones_of(entry)), entry._replace(phones=phones))
        if any(phones_of(entry) != entry.phones for entry in before):
            changes.append(Change(word, before, tuple(after.values())))
    return changes
