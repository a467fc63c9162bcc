"""Torre et al.'s AutoAltTrans: variants that the confusion model expects, and that no other word comes close to."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lexituner.arrays import Strings
from lexituner.confusion.finder import Finder
from lexituner.confusion.matching import match
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.phonemes import Coded
from lexituner.confusion.trie import query
from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import Phones

CAUTION = (
    "Do not add these unheard: on read speech they raised a recogniser's errors at every threshold that was tried. "
    "They are for small vocabularies without recordings, and only if a test of your own recogniser shows a gain."
)
THRESHOLD, MARGIN = 0.04, 30.0
_MOST, _RIVALS, _RIVAL_BEAM = 200, 20, 9.0


class Alternative(NamedTuple):
    """A variant, `phones`, that may be added beside the word's entry `canonical`.

    `likelihood` is P(phones | canonical) / P(canonical | canonical). `margin` is how many times likelier these phones
    are heard for `canonical` than for `rival`, the nearest other word. It is infinite if no word is near.
    """

    word: str
    phones: Phones
    canonical: Phones
    likelihood: float
    rival: str | None
    margin: float


def alternatives(
    finder: Finder, word: str, *, threshold: float = THRESHOLD, margin: float = MARGIN, limit: int = 0
) -> list[Alternative]:
    """The word's safe variants, likeliest first (Torre et al., 1997, section 3). A `limit` of 0 gives all.

    Their `likelihood` reaches `threshold`, and their `margin` exceeds the one given. Both are ratios of probabilities.
    """
    if not (0 < threshold <= 1 and margin >= 0):
        raise LexiTunerError("The threshold must lie above 0 and up to 1, and the margin cannot be negative.")
    # The question is how the word is said and heard, not which word a recogniser would choose.
    finder = replace(finder, model=replace(finder.model, insertion_bonus=0.0))
    index, model = finder.index, finder.model
    present = {index.phonemes.encode(phones): phones for phones in index.pronunciations(word)}
    candidates = [
        (cost - own, cost, heard, spoken)
        for spoken in present
        for own in match(model, Strings.of([spoken]), Strings.of([spoken])).costs.tolist()
        for heard, cost in likely_strings(model, spoken, own - math.log(threshold)).items()
        if heard and heard not in present
    ]
    found: dict[Coded, Alternative] = {}
    for relative, cost, heard, spoken in sorted(candidates):
        if heard not in found and not 0 < limit <= len(found):
            rival, rival_cost = _nearest_source(finder, word, heard, _RIVAL_BEAM + math.log1p(margin))
            if (lead := math.exp(rival_cost - cost) if rival_cost - cost < 50 else math.inf) > margin:
                phones = _with_marks(finder, present[spoken], heard)
                found[heard] = Alternative(word, phones, present[spoken], math.exp(-relative), rival, lead)
    return list(found.values())


def likely_strings(model: ConfusionModel, spoken: Coded, max_cost: float) -> dict[Coded, float]:
    """The strings that may be heard for `spoken`, each with its cost in nats, which is at most `max_cost`.

    They are built up position by position, and only the cheapest 200 are kept at each step.
    """
    channel = model.channel(Strings.of([spoken]))
    rows = channel.rows(0)
    lowest = channel.emit[rows].min(axis=1)
    strings: dict[Coded, float] = {(): 0.0}

    def grown(strings: dict[Coded, float], costs: np.ndarray, bound: float) -> dict[Coded, float]:
        choices = np.flatnonzero(costs <= bound - min(strings.values(), default=0.0))
        longer = [
            (cost + added, string + model.outputs[output])
            for output, added in zip(choices.tolist(), costs[choices].tolist(), strict=True)
            for string, cost in strings.items()
            if cost + added <= bound
        ]
        return _cheapest(longer)

    for position, row in enumerate(rows):
        bound = max_cost - float(lowest[position + 1 :].sum())
        strings = added = grown(strings, channel.emit[row], bound)
        while added := grown(added, np.append(np.inf, channel.insert[row, 1:]), bound):
            strings = _cheapest([(cost, string) for each in (strings, added) for string, cost in each.items()])
            added = {string: cost for string, cost in added.items() if strings.get(string) == cost}
    return strings


def _cheapest(strings: list[tuple[float, Coded]]) -> dict[Coded, float]:
    kept: dict[Coded, float] = {}
    for cost, string in sorted(strings):
        if len(kept) < _MOST:
            kept.setdefault(string, cost)
    return kept


def _nearest_source(finder: Finder, word: str, heard: Coded, beam: float) -> tuple[str | None, float]:
    """The other word for which these phones are most likely heard, and that cost in nats.

    It is sought among the 20 or so words nearest to the phones.
    """
    index = finder.index
    near = index.within(query(finder.model, heard), beam, _RIVALS, without=word)
    entries = [(each.word, phones) for each in near for phones in index.pronunciations(each.word)]
    if not entries:
        return None, math.inf
    spoken = index.phonemes.pack(phones for _, phones in entries)
    costs = match(finder.model, spoken, Strings.of([heard] * len(entries))).costs
    return entries[costs.argmin()][0], float(costs.min())


def _with_marks(finder: Finder, canonical: Phones, heard: Coded) -> Phones:
    """A phoneme takes the stress of the phone that it stands for, or else its commonest one."""
    phonemes = finder.index.phonemes
    phone_set = phonemes.phone_set
    matches = match(finder.model, phonemes.pack([canonical]), Strings.of([heard]))
    written = []
    for old, new in matches.aligned(0, canonical, phonemes.decode(heard)):
        if new is not None:
            symbols = [each for each in phone_set.symbols_for(phone_set.sound(new)) if phone_set.phoneme(each) == new]
            wanted = old and old.replace(phone_set.phoneme(old), new)
            written.append(wanted if wanted and wanted in symbols else symbols[0])
    return tuple(written)
