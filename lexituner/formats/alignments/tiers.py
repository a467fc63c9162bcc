"""Telling which of a file's named tiers hold words and phones, and whose they are."""

import re
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.textgrid import Tier

_KINDS = {
    "words": r"words?|wrd|ort(?:-mau)?|mots?|w[oö]rter|wort|palabras?|palavras?|parole|tokensalign",
    "phones": r"phones?|phon[eè]mes?|phn|phon|mau|segments?|fonemas?|fonemi|laute|phonalign",
}
_NAMES = [
    (kind, re.compile(pattern, re.IGNORECASE))
    for form in (
        "({0})()",
        r"(?P<speaker>.*?)\s*[-_:/@ ]\s*(?:{0})",
        r"(?:{0})\s*(?:[-_:/@ ]|(?=\d))\s*(?P<speaker>.*)",
    )
    for kind, names in _KINDS.items()
    for pattern in [form.format(names)]
]
_NAMING = "Name the tiers `words` and `phones`, or `SPEAKER - words` and `SPEAKER - phones`."


def by_speaker(tiers: list[Tier], duration: float | None, path: Path, problems: list[Problem]) -> list[Draft]:
    """A draft for each speaker who has both a tier of words and a tier of phones. `duration` is in seconds."""
    speakers: dict[str, dict[str, Tier]] = defaultdict(dict)
    for tier in tiers:
        if role := role_of(tier.name):
            speaker, kind = role
            if kind in speakers[speaker]:
                cause = f"The tiers {speakers[speaker][kind].name!r} and {tier.name!r} both hold {kind}."
                problems.append(Problem("skipped tier", f"{cause} The first is used.", _NAMING, path))
            speakers[speaker].setdefault(kind, tier)
    if not speakers and (nested := _nested_tiers(tiers)):
        speakers[""] = nested
        cause = f"The tier {nested['words'].name!r} was taken for words and {nested['phones'].name!r} for phones."
        problems.append(Problem("tiers guessed", cause, _NAMING, path))
    drafts = [
        Draft(path.stem, path, found["words"].spans, found["phones"].spans, speaker or None, duration)
        for speaker, found in speakers.items()
        if len(found) == 2
    ]
    single = [tier.name for found in speakers.values() if len(found) == 1 for tier in found.values()]
    if not drafts:
        kinds = {kind for found in speakers.values() for kind in found}
        names = ", ".join(repr(tier.name) for tier in tiers[:12]) or "none"
        if len(kinds) == 2:
            raise LexiTunerError(f"The speakers of the word and phone tiers do not match: {names}.", _NAMING, path)
        lacking = " and no ".join(f"{kind[:-1]} tier" for kind in _KINDS if kind not in kinds)
        remedy = f"Both are needed, as a forced aligner writes them. {_NAMING}"
        raise LexiTunerError(f"There is no {lacking}. Its interval tiers are: {names}.", remedy, path)
    problems += [Problem("skipped tier", f"The tier {name!r} has no partner.", _NAMING, path) for name in single]
    return drafts


def role_of(name: str) -> tuple[str, str] | None:
    """A tier's speaker, and whether it holds words or phones."""
    name = " ".join(name[:200].split()).strip('"')
    if re.fullmatch("(?i)(kan|kas|mas|tro|trn|spk)-mau", name):  # MAUS's other tiers.
        return None
    for kind, pattern in _NAMES:
        if found := pattern.fullmatch(name):
            return found.groupdict().get("speaker", ""), kind
    return None


def _nested_tiers(tiers: list[Tier]) -> dict[str, Tier] | None:
    """Failing names: the finest tier, if its intervals are as short as phones, under the next that shares its edges."""
    labelled = [(tier, [span for span in tier.spans if span[2].strip()]) for tier in tiers]
    labelled.sort(key=lambda pair: -len(pair[1]))
    for (phone_tier, phones), (word_tier, words) in pairwise(labelled[:2]):
        starts = {round(start, 3) for start, _, _ in phones}
        is_short = sum(end - start for start, end, _ in phones) < 0.15 * len(phones)
        if words and is_short and len(phones) > 1.5 * len(words) and all(round(word[0], 3) in starts for word in words):
            return {"words": word_tier, "phones": phone_tier}
    return None
