"""Holding a changed lexicon against its former self, on the project's speech."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import IntArray, spread
from lexituner.lexicon.entries import Lexicon, Phones, fold
from lexituner.progress import Progress
from lexituner.review.evidence import Evidence
from lexituner.wording import counted

Outcome = Literal["worse", "unclear", "better", "not judged"]
_MOST_TRIED = 300
_MOST_IN_ONE = 30.0
"""Nats. No instance counts for more, so that one with a wrong transcript does not decide."""
_CLEAR = 10.0
"""Nats over all of a word's instances, from which a change is called worse or better."""
_UNUSED, _LEAST_TO_CALL_UNUSED = 10.0, 3
"""A new variant is nonsense if it is so many nats behind in nearly every instance, of so many or more."""


class Judged(NamedTuple):
    """`change` is the mean gain in log likelihood for an instance."""

    word: str
    before: str
    after: str
    outcome: Outcome
    instances: int
    change: float
    better_in: int
    worse_in: int
    reason: str


@dataclass(frozen=True)
class Gate:
    """`entries` has each word whose pronunciations differ, the worst first. `spoken` counts the running words."""

    entries: list[Judged]
    spoken: int

    @classmethod
    def of(cls, snapshot: Snapshot, before: Lexicon, after: Lexicon, progress: Progress | None = None) -> "Gate":
        judge, words = _Judge(snapshot), dict.fromkeys([*before.words(), *after.words()])
        changed = [word for word in words if before.entries(word) != after.entries(word)]
        found = []
        for word in (progress or Progress()).part("Trying the changed words").each(changed):
            old, new = (lexicon.pronunciations(lexicon.find(word) or word) for lexicon in (before, after))
            if set(old) != set(new) and after.find(word) in (word, None):
                found.append(judge.judged(word, old, new))
        order = list(Outcome.__args__).index  # type: ignore[attr-defined]
        found.sort(key=lambda each: (order(each.outcome), np.nan_to_num(each.change) * each.instances))
        return cls(found, int((snapshot.scores.aside == 0).sum()))

    @property
    def worse(self) -> list[Judged]:
        return [each for each in self.entries if each.outcome == "worse"]

    @property
    def change(self) -> float:
        """The gain in log likelihood for a thousand running words."""
        return 1000 * float(np.nansum([each.change * each.instances for each in self.entries])) / max(self.spoken, 1)

    @property
    def summary(self) -> str:
        outcomes = [each.outcome for each in self.entries]
        tally = ", ".join(f"{outcomes.count(each):,} {each}" for each in ("worse", "better", "unclear", "not judged"))
        changed = counted(len(outcomes), "word")
        return f"{changed} changed: {tally}. The log likelihood of 1,000 spoken words changes by {self.change:+.1f}."


class _Judge:
    def __init__(self, snapshot: Snapshot) -> None:
        self._evidence, self._scores, self._phone_set = Evidence(snapshot), snapshot.scores, snapshot.phone_set
        self._spellings = {fold(word): word for word in self._scores.concordance.labels}

    def judged(self, word: str, old: list[Phones], new: list[Phones]) -> Judged:
        spoken = word if word in self._scores.concordance.labels else self._spellings.get(fold(word), word)
        heard, sides = self._scores.heard(spoken), ("; ".join(map(" ".join, side)) for side in (old, new))
        row = Judged(word, *sides, "not judged", len(heard), np.nan, 0, 0, "")  # type: ignore[call-arg, arg-type]
        if strange := [phone for phones in new for phone in phones if self._phone_set.match(phone) is None]:
            return row._replace(outcome="worse", reason=f"The project has no phone {strange[0]!r}.")
        if not len(heard):
            return row._replace(reason="No usable recording has it.")
        if not new:
            lost = row._replace(outcome="worse", change=-_MOST_IN_ONE, worse_in=len(heard))
            return lost._replace(reason="It is spoken, and has no entry any more.")
        if not old:
            return row._replace(reason="It is new, so there is nothing to compare it with.")
        was, now = (list(dict.fromkeys(map(self._sounds, side))) for side in (old, new))
        if set(was) == set(now):
            return row._replace(reason="Only its tone or stress differs.")
        return self._heard(row, spread(heard, _MOST_TRIED), was, now)

    def _sounds(self, phones: Phones) -> Phones:
        return self._phone_set.sounds_of(self._phone_set.match(phone) or phone for phone in phones)

    def _heard(self, row: Judged, instances: IntArray, old: list[Phones], new: list[Phones]) -> Judged:
        """Variants share their word's probability, so one that is never said is a loss."""
        was, now = (self._evidence.path_scores(instances, side).astype(float) for side in (old, new))
        gains = np.clip(now.max(axis=0) - was.max(axis=0), -_MOST_IN_ONE, _MOST_IN_ONE)
        change, worse_in, better_in = gains.mean() - np.log(len(new) / len(old)), (gains < 0).sum(), (gains > 0).sum()
        row = row._replace(change=float(change), better_in=int(better_in), worse_in=int(worse_in))
        tried, total = counted(len(instances), "instance"), gains.sum()
        if total < -_CLEAR and worse_in > better_in:
            return row._replace(outcome="worse", reason=f"It fits worse in {worse_in} of {tried}.")
        for phones, behind in zip(new, now.max(axis=0) - now, strict=True):
            if phones not in old and len(behind) >= _LEAST_TO_CALL_UNUSED and np.percentile(behind, 5) > _UNUSED:
                return row._replace(outcome="worse", reason=f"{' '.join(phones)} is far from the speech in {tried}.")
        if total > _CLEAR and better_in > worse_in:
            return row._replace(outcome="better", reason=f"It fits better in {better_in} of {tried}.")
        return row._replace(outcome="unclear", reason="The speech does not tell the two apart clearly.")
