"""From what the search measured of an entry's rivals, the odds that the entry is wrong and which rival is right.

An entry goes wrong in one of two ways, and each rival gets the odds of both. After a *slip*, the right pronunciation
follows the spelling better than the entry does. In an *irregular* word, such as a name, it need only sound like a word
of the language, and the spelling has no say. So the spelling can speak for a rival, but never outvotes the audio.

What each piece of evidence is worth is first measured on the user's own speech and lexicon. The constants that then
combine them are the same for every language. See "Weighing the evidence" in docs/methods.md.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from lexituner.arrays import FloatArray, Table
from lexituner.scoring.margins import Margins
from lexituner.scoring.rivals import RivalTable
from lexituner.scoring.support import total_weight
from lexituner.scoring.usual_edits import UsualEdits

Terms: TypeAlias = Mapping[str, FloatArray]
"""Log odds for each rival, by the source of the evidence."""

_USUAL_SHARE = 0.065
"""Of entries that are wrong, where the constants below hold as they are."""
_SHARE_BOUNDS, _PRIOR_ENTRIES = (0.01, 0.5), 300
_RARE_EDIT, _PATTERN = 0.01, 2.5
"""An edit that wins in this share of its contexts begins to count less. Past `_PATTERN` nats of that, it is a habit."""
_OVERWHELMING = 3.5
"""Right entries seldom lose more than so many units, times the root of their further instances."""
_REPAIR_AUDIO, _REPAIR_SPELLING, _FORGIVEN = 0.3, 0.15, 0.6
"""In the choice of a repair, audio and spelling count so much more, and the usual edits so much less."""
_ODD_ENTRY, _USUAL_ODDITY = 3.0, 0.1
"""Nats by which an entry departs from its spelling, and the share of such entries for a `trust` of 0."""


@dataclass(frozen=True, eq=False)
class Weighing:
    """`trust` is 0 for a lexicon that follows its spelling about as well as English does, and higher for a more regular
    one. `strangeness` has the median and the deviation of the words'. `share` is that of the entries that are wrong.
    """

    margins: Margins
    usual: UsualEdits
    trust: float
    strangeness: tuple[float, float]
    share: float = _USUAL_SHARE

    @classmethod
    def fit(cls, table: RivalTable, margins: Margins) -> "Weighing":
        """To the rivals of all spoken entries."""
        figures = table.figures
        usual = UsualEdits.of(table.entries, table.edits, heard_chances(table, margins)[table.edits["rival"]])
        oddity = (np.sum(figures["disagreement"] > _ODD_ENTRY) + 50 * _USUAL_ODDITY) / (len(figures) + 50)
        strangeness = float(np.median(figures["strangeness"])), max(float(np.std(figures["strangeness"])), 0.1)
        weighing = cls(margins, usual, float(np.clip(np.log(_USUAL_ODDITY / oddity), -3, 1.5)), strangeness)
        return replace(weighing, share=_share_wrong(table.log_sums(weighing.odds(table)[0])))

    @classmethod
    def restored(cls, arrays: Mapping[str, Table], figures: Any) -> "Weighing":
        trust, strangeness, share = figures
        margins = Margins(arrays["losses"], arrays["tried"])
        return cls(margins, UsualEdits(arrays["usual"]), trust, tuple(strangeness), share)

    def stored(self) -> tuple[dict[str, Table], Any]:
        arrays = {"losses": self.margins.losses, "tried": self.margins.counts, "usual": self.usual.counts}
        return arrays, [self.trust, self.strangeness, self.share]

    def odds(self, table: RivalTable, without: Collection[str] = ()) -> tuple[FloatArray, FloatArray]:
        """Two (rivals,) arrays of log odds: against the entry, and among its rivals once it is known to be wrong.

        An edit that wins in many words says little against one entry, but is as likely a repair as any. `without`
        names terms to leave out, to measure what they add.
        """
        routes = [{name: term for name, term in each.items() if name not in without} for each in self._terms(table)]
        totals = np.array([np.sum(list(terms.values()), axis=0) for terms in routes])
        usual = np.array([terms.get("usual edits", 0 * totals[0]) for terms in routes])
        against = np.logaddexp.reduce(totals) + _logit(self.share) - _logit(_USUAL_SHARE)
        among = np.logaddexp.reduce(totals - _FORGIVEN * usual)
        support = table.scores["gain"] * total_weight(table.figures["independent"][table.owners])
        return against, among + _REPAIR_AUDIO * support + _REPAIR_SPELLING * np.clip(table.scores["spelling"], -8, 8)

    def _terms(self, table: RivalTable) -> tuple[Terms, Terms]:
        edits, figures, over_edits = table.edits, table.figures[table.owners], table.over_edits
        gain, few = np.arcsinh(table.scores["gain"] / self.margins.unit), 1 / figures["independent"]
        spelling, wordliness = (4 * np.arcsinh(table.scores[name] / 4) for name in ("spelling", "phonotactics"))
        count = np.maximum(over_edits(np.ones(len(edits))), 1)
        usualness = np.log1p(self.usual.rates(edits) / _RARE_EDIT)
        least_usual = np.full(len(count), np.inf)
        np.minimum.at(least_usual, edits["rival"], usualness)
        usual, habit = over_edits(usualness), np.maximum(np.nan_to_num(least_usual, posinf=0) - _PATTERN, 0)
        separation = over_edits(self.margins.separations[edits["old"], edits["new"]]) / count
        strange = np.clip((figures["strangeness"] - self.strangeness[0]) / self.strangeness[1], 0, 3)
        shortfall = np.arcsinh(np.maximum(figures["disagreement"] - table.scores["spelling"], 0) / 2)
        repeated = table.scores["gain"] / self.margins.unit * np.sqrt(np.maximum(figures["independent"] - 1, 0))
        slip = {
            "prior": -1.4 - 2.5 * few + 1.5 * over_edits(edits["old"] == 0),
            "audio": (4.1 - 2.1 * few) * gain,
            "spelling": 0.55 * spelling - 1.25 * shortfall,
            "trust in spelling": 0.2 * self.trust * spelling - 1.7 * strange,
            "usual edits": -0.9 * usual - 1.2 * habit,
        }
        irregular = {
            "prior": -8.5 - 0.9 * (count - 1) - 1.0 * np.maximum(over_edits(~edits["joined"]) - 1, 0),
            "audio": (5.3 - 2.7 * few) * gain + 1.2 * np.clip(repeated - _OVERWHELMING, 0, 3),
            "spelling": -0.7 * np.arcsinh(figures["disagreement"]),
            "phonotactics": 0.55 * wordliness,
            "separation": 2.1 * np.log(np.maximum(separation, 0.1)),
            "usual edits": -0.4 * usual - 1.7 * habit,
        }
        return slip, irregular


def heard_chances(table: RivalTable, margins: Margins) -> FloatArray:
    """(rivals,) rough probabilities that each is what was said, whether or not that makes its entry wrong."""
    further = table.over_edits(np.ones(len(table.edits))) - 1
    gain, spelling = np.arcsinh(table.scores["gain"] / margins.unit), np.clip(table.scores["spelling"], -6, 6)
    odds = 5 * gain + 0.3 * spelling - 1.5 * further - 1
    return np.exp(odds - np.logaddexp(table.log_sums(odds), 0)[table.owners])


def _share_wrong(odds: FloatArray) -> float:
    """By expectation-maximisation (Saerens et al., 2002), from (entries,) log odds at the usual share."""
    share = _USUAL_SHARE
    for _ in range(30):
        wrong = np.exp(-np.logaddexp(0, _logit(_USUAL_SHARE) - _logit(share) - odds)).sum()
        share = float(np.clip((wrong + _PRIOR_ENTRIES * _USUAL_SHARE) / (len(odds) + _PRIOR_ENTRIES), *_SHARE_BOUNDS))
    return share


def _logit(share: float) -> float:
    return float(np.log(share / (1 - share)))
