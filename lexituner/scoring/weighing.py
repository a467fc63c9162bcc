"""From what the search measured of an entry's rivals, the odds that the entry is wrong and which rival is right.

An entry goes wrong in one of two ways, and each rival gets the odds of both. After a *slip*, the right pronunciation
follows the spelling better than the entry does. In an *irregular* word, such as a name, it need only sound like a word
of the language, and the spelling has no say. So the spelling can speak for a rival, but never outvotes the audio.

What each piece of evidence is worth is first measured on the user's own speech and lexicon. The constants that then
combine them are the same for every language. See "Weighing the evidence" in docs/methods.md.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from lexituner.arrays import FloatArray, Table
from lexituner.scoring.guesses import how_guessed, odds_against_guess
from lexituner.scoring.margins import Margins
from lexituner.scoring.rivals import RivalTable
from lexituner.scoring.support import total_weight
from lexituner.scoring.usual_edits import UsualEdits

Terms: TypeAlias = Mapping[str, FloatArray]
"""Log odds for each rival, by the source of the evidence."""

_USUAL_SHARES = np.array([0.05, 0.01])
"""Of entries that are wrong by a slip and as irregular words, where the constants below hold as they are."""
_PRIOR_ENTRIES, _SHIFTS = 500, (-2.5, 1.4)
"""The usual shares count as so many entries. The estimates move the log odds only within these bounds, since noise in
the posteriors passes for irregular words.
"""
_USUAL_LENGTH = 6
"""Sounds in an entry. A longer one gives the spelling more places in which to disagree by chance."""
_RARE_EDIT, _PATTERN = 0.01, 2.5
"""An edit that wins in this share of its contexts begins to count less. Past `_PATTERN` nats of that, it is a habit."""
_OVERWHELMING = 3.5
"""Right entries seldom lose more than so many units, times the root of their further instances."""
_REPAIR_AUDIO, _REPAIR_SPELLING, _FORGIVEN = 0.25, 0.1, 0.4
"""In the choice of a repair, audio and spelling count so much more, and the usual edits so much less."""
_ODD_ENTRY, _USUAL_ODDITY = 3.0, 0.1
"""Nats by which an entry departs from its spelling, and the share of such entries for a `trust` of 0."""


class Odds(NamedTuple):
    """(rivals,) log odds: `against` the entry, and `among` its rivals once it is known to be wrong.

    `as_guess` is as `against`, but allows that the entry is a guess. It is None unless the lexicon seems guessed.
    """

    against: FloatArray
    among: FloatArray
    as_guess: FloatArray | None


@dataclass(frozen=True, eq=False)
class Weighing:
    """`trust` is 0 for a lexicon that follows its spelling about as well as English does, and higher for a more regular
    one. `strangeness` has the median and the deviation of the words'. `share` is that of the entries that are wrong,
    and `shifts` has the nats that it adds to the odds by each route. `guessed` is from `guesses.how_guessed`.
    """

    margins: Margins
    usual: UsualEdits
    trust: float
    strangeness: tuple[float, float]
    share: float = float(_USUAL_SHARES.sum())
    shifts: tuple[float, float] = (0.0, 0.0)
    guessed: float = 0.0

    @classmethod
    def fit(cls, table: RivalTable, margins: Margins, guessed: float = 0.0) -> "Weighing":
        """To the rivals of all spoken entries. `guessed` is what was found before edits removed the signs of it."""
        figures = table.figures
        usual = UsualEdits.of(table.entries, table.edits, heard_chances(table, margins)[table.edits["rival"]])
        oddity = (np.sum(figures["disagreement"] > _ODD_ENTRY) + 50 * _USUAL_ODDITY) / (len(figures) + 50)
        strangeness = float(np.median(figures["strangeness"])), max(float(np.std(figures["strangeness"])), 0.1)
        rates = usual.rates(table.edits)
        guessed = max(guessed, how_guessed(table, margins, rates))
        trust = float(np.clip(np.log(_USUAL_ODDITY / oddity), -3, 1.5))
        weighing = cls(margins, usual, trust, strangeness, guessed=guessed)
        routes = np.array([table.log_sums(_total(terms)) for terms in weighing._terms(table, rates)])
        shifts = _shifts(routes)
        odds = np.logaddexp.reduce(routes + shifts[:, None])
        share = _mean_chance(odds)
        if (as_guess := weighing.odds(table).as_guess) is not None:
            # The order stays: where only a part of a lexicon is guessed, `as_guess` buries its errors under notation.
            share, rises = max(share, _mean_chance(table.log_sums(as_guess))), np.linspace(0, 8, 33)
            shifts += np.interp(share, [_mean_chance(odds + rise) for rise in rises], rises)
        return replace(weighing, share=share, shifts=tuple(shifts.tolist()))

    @classmethod
    def restored(cls, arrays: Mapping[str, Table], figures: Any) -> "Weighing":
        trust, strangeness, share, shifts, guessed = figures
        margins = Margins(arrays["losses"], arrays["tried"])
        return cls(margins, UsualEdits(arrays["usual"]), trust, tuple(strangeness), share, tuple(shifts), guessed)

    def stored(self) -> tuple[dict[str, Table], Any]:
        arrays = {"losses": self.margins.losses, "tried": self.margins.counts, "usual": self.usual.counts}
        return arrays, [self.trust, self.strangeness, self.share, self.shifts, self.guessed]

    def odds(self, table: RivalTable, without: Collection[str] = ()) -> Odds:
        """An edit that wins in many words says little against one entry, but is nearly as likely a repair as any.

        `without` names terms to leave out, to measure what they add.
        """
        rates = self.usual.rates(table.edits)
        routes = [
            {name: term for name, term in each.items() if name not in without} for each in self._terms(table, rates)
        ]
        totals = np.array([_total(terms) for terms in routes])
        usual = np.array([terms.get("usual edits", 0 * totals[0]) for terms in routes])
        against = np.logaddexp.reduce(totals + np.array(self.shifts)[:, None])
        among = np.logaddexp.reduce(totals - _FORGIVEN * usual)
        support = table.scores["gain"] * total_weight(table.figures["independent"][table.owners])
        among += _REPAIR_AUDIO * support + _REPAIR_SPELLING * np.clip(table.scores["spelling"], -8, 8)
        if not self.guessed:
            return Odds(against, among, None)
        as_guess = np.logaddexp.reduce([*totals, odds_against_guess(table, self.margins, rates) + np.log(self.guessed)])
        return Odds(against, among + self.guessed * (as_guess - among), as_guess)

    def _terms(self, table: RivalTable, rates: FloatArray) -> tuple[Terms, Terms]:
        edits, figures, over_edits = table.edits, table.figures[table.owners], table.over_edits
        gain, few = np.arcsinh(table.scores["gain"] / self.margins.unit), 1 / figures["independent"]
        spelling, wordliness = (4 * np.arcsinh(table.scores[name] / 4) for name in ("spelling", "phonotactics"))
        count = np.maximum(over_edits(np.ones(len(edits))), 1)
        usualness = np.log1p(rates / _RARE_EDIT)
        least_usual = np.nan_to_num(-table.most_of_edits(-usualness), posinf=0)
        usual, habit = over_edits(usualness), np.maximum(least_usual - _PATTERN, 0)
        separation = over_edits(self.margins.separations[edits["old"], edits["new"]]) / count
        strange = np.clip((figures["strangeness"] - self.strangeness[0]) / self.strangeness[1], 0, 3)
        shortfall = np.arcsinh(np.maximum(figures["disagreement"] - table.scores["spelling"], 0) / 2)
        repeated = table.scores["gain"] / self.margins.unit * np.sqrt(np.maximum(figures["independent"] - 1, 0))
        sounds = np.maximum(np.diff(table.entries.bounds), 1)[table.owners]
        length = np.log(sounds / _USUAL_LENGTH)
        dropped = np.maximum(over_edits(edits["new"] == 0) - over_edits(edits["old"] == 0), 0) / sounds
        slip = {
            "prior": -0.55 - 2.75 * few + 1.05 * over_edits(edits["old"] == 0),
            "length": -0.85 * length,
            "audio": (4.65 - 2.65 * few) * gain,
            "spelling": 0.48 * spelling - 1.5 * shortfall,
            "trust in spelling": 0.16 * self.trust * spelling - 1.5 * strange,
            "usual edits": -0.95 * usual - 1.4 * habit,
        }
        irregular = {
            "prior": -9.0 - 1.2 * (count - 1) - 1.4 * np.maximum(over_edits(~edits["joined"]) - 1, 0),
            "length": 0.55 * length - 5 * dropped,
            "audio": (5.55 - 2.7 * few) * gain + 1.3 * np.clip(repeated - _OVERWHELMING, 0, 3),
            "spelling": -0.55 * np.arcsinh(figures["disagreement"]),
            "phonotactics": 0.6 * wordliness,
            "separation": 1.8 * np.log(np.maximum(separation, 0.1)),
            "usual edits": -0.6 * usual - 1.75 * habit,
        }
        return slip, irregular


def heard_chances(table: RivalTable, margins: Margins) -> FloatArray:
    """(rivals,) rough probabilities that each is what was said, whether or not that makes its entry wrong."""
    further = table.over_edits(np.ones(len(table.edits))) - 1
    gain, spelling = np.arcsinh(table.scores["gain"] / margins.unit), np.clip(table.scores["spelling"], -6, 6)
    odds = 5 * gain + 0.3 * spelling - 1.5 * further - 1
    return np.exp(odds - np.logaddexp(table.log_sums(odds), 0)[table.owners])


def _total(terms: Terms) -> FloatArray:
    return np.sum(list(terms.values()), axis=0)


def _shifts(odds: FloatArray) -> FloatArray:
    """From (routes, entries) log odds at the usual shares, the (routes,) nats that the lexicon's own shares add.

    Those are estimated by expectation-maximisation (Saerens et al., 2002).
    """
    shifts, usual = np.zeros(len(odds)), _USUAL_SHARES
    for _ in range(30):
        shifted = odds + shifts[:, None]
        wrong = np.exp(shifted - np.logaddexp.reduce(shifted, initial=0)).sum(axis=1)
        shares = (wrong + _PRIOR_ENTRIES * usual) / (odds.shape[1] + _PRIOR_ENTRIES)
        shifts = np.clip(np.log(shares / (1 - shares.sum()) / usual * (1 - usual.sum())), *_SHIFTS)
    return shifts


def _mean_chance(odds: FloatArray) -> float:
    return float(np.exp(-np.logaddexp(0, -odds)).mean())
