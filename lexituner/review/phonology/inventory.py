"""The project's phones as the user is told of them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from lexituner.analysis.snapshot import Snapshot
from lexituner.lexicon.inventory import nearest, slip_in, unknown_among

_EXAMPLES = 4


class Phone(NamedTuple):
    """A sound, without marks. Until it has been heard, it is `scored_as` another."""

    name: str
    uses: int
    scored_as: str
    examples: str


def inventory(snapshot: Snapshot) -> list[Phone]:
    """The commonest first."""
    sound, examples = cache(snapshot.phone_set.sound), defaultdict[str, list[str]](list)
    uses = Counter(dict.fromkeys(snapshot.phone_set.sounds, 0))
    for entry in snapshot.lexicon:
        for name in map(sound, entry.phones):
            uses[name] += 1
            if len(examples[name]) < _EXAMPLES and entry.word not in examples[name]:
                examples[name].append(entry.word)
    stand_ins = snapshot.stand_ins(uses)
    return [
        Phone(name, count, stand_ins.get(name, ""), ", ".join(examples[name])) for name, count in uses.most_common()
    ]


def question_about(labels: Sequence[str], snapshot: Snapshot) -> tuple[str, str] | None:
    """What to ask before the phones among these that the lexicon lacks are added, and what to tell with it."""
    phone_set = snapshot.phone_set
    if not (new := unknown_among(labels, phone_set)):
        return None
    heard = snapshot.stand_ins(new)
    more = [
        f"{slip_in(phone, phone_set)} Until it has been heard, {phone} is scored as its nearest, {like}.".strip()
        for phone in new
        if (like := heard.get(phone) or nearest(phone, phone_set.sounds))
    ]
    return f"The lexicon has no phone {' or '.join(f'“{phone}”' for phone in new)}. Is it a new one?", "\n\n".join(more)
