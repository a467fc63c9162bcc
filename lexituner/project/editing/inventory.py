"""Edits of the project's phone set."""

import re
from collections.abc import Sequence
from dataclasses import replace

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.errors import LexiTunerError
from lexituner.lexicon import inventory
from lexituner.lexicon.edits import PHONE, RENAMING, Change, Draft, Flag
from lexituner.lexicon.entries import Entry
from lexituner.lexicon.speech_rules import SpeechRule, switched
from lexituner.wording import counted

_EDGE = "#"


def declared(edits: EditedLexicon, phones: Sequence[str]) -> dict[tuple[str, str], tuple[str, str]]:
    """The values of a draft that adds these phones."""
    for phone in phones:
        if (now := edits.renamed.get(edits.phone_set.sound(phone))) is not None:
            raise LexiTunerError(
                f"{phone!r} is the former name of {now}, by which the alignments know it.", "Choose another."
            )
        if not edits.file.parts_alike((inventory.checked(phone),)):
            cause = f"In the lexicon's file, {phone!r} would not be read back as one phone."
            raise LexiTunerError(cause, "Join its letters with a tie bar, as in t͡s, or choose another symbol.")
    return {(PHONE, phone): (edits.value(PHONE, phone), "added") for phone in phones}


def adding(edits: EditedLexicon, *phones: str) -> Draft:
    for phone in phones:
        if phone in edits.phone_set.counts:
            raise LexiTunerError(f"The lexicon has the phone {phone!r} already.")
    return Draft(f"Add the phone {' and '.join(phones)}", values=declared(edits, phones))


def renaming(edits: EditedLexicon, old: str, new: str) -> Draft:
    """In every entry and rule, under any marks. If there is a phone `new`, the two become one."""
    phone_set = edits.phone_set
    old, is_merger = _known(edits, old), new in phone_set.sounds or new in phone_set.counts
    if old == new:
        raise LexiTunerError(f"The phone is called {new} already.", "Give it another name.")
    values = {(PHONE, old): (edits.value(PHONE, old), "")}
    if not is_merger and edits.renamed.get(new) != old:
        declared(edits, [new])
    changes = inventory.rewritten(edits.lexicon, phone_set, old, new)
    values |= {} if changes or is_merger else declared(edits, [new])
    if old in phone_set.sounds:
        names = [old, *(former for former, now in edits.renamed.items() if now == old)]
        values |= {(RENAMING, name): (edits.value(RENAMING, name), new * (name != new)) for name in names}
    flags: dict[Flag, bool] = {}
    for rule in switched(edits.flags, on=True):
        if (text := " ".join(new if part == old else part for part in str(rule).split())) != str(rule):
            flags |= dict(rule.switch(on=False)) | dict(SpeechRule.read(text).switch(on=True))
    label = f"Merge the phone {old} into {new}" if is_merger else f"Rename the phone {old} to {new}"
    return Draft(f"{label}: {counted(len(changes), 'word')}", changes, flags=flags, values=values)


def split_off(
    edits: EditedLexicon, old: str, new: str, *, after: str = "", before: str = "", spelling: str = ""
) -> list[Change]:
    """`old` becomes `new` where it stands `after` and `before` any of some phones, in words of this `spelling`."""
    sound = edits.phone_set.sound
    left, right = (
        {each if each == _EDGE else sound(_known(edits, each)) for each in text.split()} for text in (after, before)
    )
    try:
        pattern = re.compile(spelling, re.IGNORECASE)
    except re.error as error:
        raise LexiTunerError(f"This is not a regular expression: {error}.", "Put \\ before a literal sign.") from None

    def is_meant(entry: Entry, place: int) -> bool:
        previous, _, following = (_EDGE, *map(sound, entry.phones), _EDGE)[place : place + 3]
        return (not left or previous in left) and (not right or following in right) and bool(pattern.search(entry.word))

    return inventory.rewritten(edits.lexicon, edits.phone_set, _known(edits, old), inventory.checked(new), is_meant)


def with_new_phones(edits: EditedLexicon, draft: Draft, phones: Sequence[str]) -> Draft:
    """The same draft, which also adds those of these phones that are new."""
    new = inventory.unknown_among(phones, edits.phone_set)
    return replace(draft, values={**draft.values, **declared(edits, new)}) if new and draft.changes else draft


def _known(edits: EditedLexicon, phone: str) -> str:
    if len(found := edits.phone_set.parse(phone)) > 1:
        raise LexiTunerError(f"{phone!r} is more than one phone.", "Name one.")
    return found[0]
