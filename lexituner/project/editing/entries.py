"""Edits of a word's entries, reviews and homographs."""

import uuid
from collections.abc import Sequence

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import (
    INSTANCE,
    PERSON,
    Change,
    Draft,
    Flag,
    Review,
    remove_variant,
    review_key,
    review_under,
)
from lexituner.lexicon.entries import Entries, Entry, Phones, Sense
from lexituner.lexicon.senses import described, has_senses, numbered_id, senses_of, tidied
from lexituner.project.history import applied


def changing(
    edits: EditedLexicon, changes: Sequence[Change], label: str, origin: str = PERSON, *, settles: bool = True
) -> Draft:
    """Changes that were prepared before other edits of the same word are merged with those.

    If it `settles`, each homograph whose phones change counts as accepted.
    """
    listed = edits.lexicon.listed
    after = {change.word: listed(change.word) for change in changes}
    for change in changes:
        after[change.word] = applied(change, after[change.word])
    net = [Change(word, listed(word), entries) for word, entries in after.items() if listed(word) != entries]
    keys = (key for change in net if settles for key in _keys_of_changed(edits, change))
    reviews = {key: review_under(edits.reviews, [key])._replace(status="accepted") for key in keys}
    return Draft(label, net, reviews, origin=origin)


def reviewing(edits: EditedLexicon, word: str, senses: Sequence[Sense], label: str, **fields: str) -> Draft:
    """Give these homographs, or with none the whole word, some `fields` of a Review."""
    keys = edits.review_keys(word, senses)
    return Draft(label, reviews={key: review_under(edits.reviews, [key])._replace(**fields) for key in keys})  # type: ignore[arg-type]


def named(edits: EditedLexicon, word: str, senses: Sequence[Sense]) -> str:
    """For a label: the word, and which of its homographs if that needs saying."""
    known = edits.senses(word)
    return f"{word} ({described(senses[0], known)})" if len(senses) == 1 and len(known) > 1 else word


def settling(edits: EditedLexicon, subject: str, *, theirs: bool) -> Draft:
    """End a disagreement about a word, or about the subject of an amendment."""
    whose = "Take their" if theirs else "Keep our"
    if clash := edits.clashes.get(subject):
        now = edits.value(clash.kind, subject) or clash.before
        label = f"{whose} {clash.kind}: {subject.split(chr(9))[0]}"
        return Draft(label, values={(clash.kind, subject): (now, clash.after if theirs else now)})
    if (dispute := edits.disputes.get(word := edits.spelling_of(subject))) is None:
        raise LexiTunerError(f"No merged copy disagrees about {word!r}.", "It may have been settled already.")
    entries = edits.lexicon.listed(word)
    wanted = applied(Change(word, tuple(Entry(*each) for each in entries), dispute.entries), entries)
    change = Change(word, entries, dispute.entries if has_senses(dispute.entries) else wanted)
    keys = _keys_of_changed(edits, change) or edits.review_keys(word)
    reviews = {key: review_under(edits.reviews, [key]) for key in keys}
    if theirs:
        reviews = {key: dispute.review._replace(note=dispute.review.note or ours.note) for key, ours in reviews.items()}
    return Draft(f"{whose} decision on {word}", [change] * (theirs and entries != change.after), reviews)


def respelling(edits: EditedLexicon, word: str, spelling: str, sense: Sense | None) -> Draft:
    """A word, or one of its homographs, takes its reviews with it. Where the spelling is in use, it joins those."""
    before, present = edits.lexicon.listed(word), edits.lexicon.listed(spelling)
    leaving = tuple(entry for entry in before if sense is None or entry.sense.id == sense.id)
    if not leaving or word == spelling:
        cause = f"{word!r} is spelt so already." if leaving else f"The lexicon has no word {word!r}."
        raise LexiTunerError(cause, "Check the spellings.")
    moved, joined = tuple(entry._replace(word=spelling) for entry in leaving), present
    if has_senses(moved) or has_senses(present):
        taken = {entry.sense.id for entry in present} | {"", numbered_id(spelling, 1)}
        senses = {old.id: old._replace(id=new_id()) if old.id in taken else old for old in senses_of(moved)}
        moved, joined = tuple(entry.in_sense(senses[entry.sense.id]) for entry in moved), _in_first_sense(present)
    else:
        moved = tuple(entry for entry in moved if entry.phones not in edits.lexicon.pronunciations(spelling))
    reviews = {}
    for old, new in zip(senses_of(leaving), senses_of(moved), strict=False):
        is_alone = not present and len(senses_of(moved)) == 1 and review_key(spelling, new) not in edits.reviews
        reviews[spelling if is_alone else review_key(spelling, new)] = edits.review(word, [old])
    staying = tuple(entry for entry in before if entry not in leaving)
    changes = [Change(word, before, staying), Change(spelling, present, joined + moved)]
    reviews = {key: review for key, review in reviews.items() if key != spelling or not present}
    return Draft(f"Respell {named(edits, word, [sense] if sense else [])} as {spelling}", changes, reviews)


def adding_homograph(edits: EditedLexicon, word: str, sense: Sense, phones: Phones, source: Sense | None) -> Draft:
    """A further entry, with these phones or none. They are taken away from the sense `source`, if one is given."""
    before = edits.lexicon.listed(word)
    entries, known = _in_first_sense(before), senses_of(before)
    if any(each.id and each[2:5] == sense[2:5] for each in known) or (before and not any(sense[2:5])):
        raise LexiTunerError(f"Nothing would tell this entry of {word!r} from another.", "Give it a gloss of its own.")
    numbers = [int(each.homograph) for each in known if each.homograph.isdecimal()]
    new = sense._replace(id=new_id(), homograph=str(max(numbers) + 1) if numbers else "")
    if source is not None:
        entries = _in_first_sense(remove_variant(edits.lexicon, word, phones, source).after)
    after = tidied((*entries, Entry(word, phones).in_sense(new)))
    label = f"{'Add' if source is None else 'Split off'} the homograph {word} ({new})"
    return Draft(label, [Change(word, before, after)], {review_key(word, new): Review()})


def assigning(edits: EditedLexicon, instance: Flag, sense: Sense | None) -> Draft:
    """With None, the instance goes by its sound again."""
    subject, word = "\t".join(instance), instance.word
    label = f"Give an instance to {named(edits, word, [sense])}" if sense else f"Let an instance of {word} go by sound"
    return Draft(label, values={(INSTANCE, subject): (edits.value(INSTANCE, subject), sense.id if sense else "")})


def _keys_of_changed(edits: EditedLexicon, change: Change) -> list[str]:
    senses = senses_of(change.after)
    if len(senses) < 2:
        return edits.review_keys(change.word, senses if has_senses(change.before) else ()) * bool(
            change.added or change.removed
        )
    differing = {(entry.sense.id, entry.phones) for entry in change.before} ^ {
        (e.sense.id, e.phones) for e in change.after
    }
    return [review_key(change.word, sense) for sense in senses if any(sense.id == each for each, _ in differing)]


def _in_first_sense(entries: Entries) -> Entries:
    if has_senses(entries):
        return entries
    return tuple(entry.in_sense(Sense(numbered_id(entry.word, 1))) for entry in entries)


def new_id() -> str:
    return str(uuid.uuid4())
