"""The named evidence for each candidate of each shortlist. It holds measurements only, and no weights.

Gains are in the units of `Trials`. Values with a long tail are passed through arcsinh or a logarithm.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import TypeAlias

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Strings, kernel
from lexituner.proposals.shortlists import Shortlists
from lexituner.ranking.background import Background
from lexituner.scoring.single_edits import single_edits
from lexituner.scoring.support import independent_shares
from lexituner.scoring.trials import CLEAR_WIN, SOFTNESS, in_units

Named: TypeAlias = dict[str, FloatArray]
"""(candidates,) values by name."""

KINDS = {
    "audio": "the sound",
    "amount": "how often it is said",
    "others": "other words",
    "spelling": "the spelling",
    "phonotactics": "phonotactics",
    "change": "the kind of change",
    "neighbours": "its neighbours",
    "duration": "its duration",
}
"""The kinds of evidence, as a linguist would name them. The evidence of `_Measurer.project` is the same for all."""
_SUMMARIES = 12


def evidence_by_kind(shortlists: Shortlists, background: Background) -> dict[str, Named]:
    measurer = _Measurer(shortlists, background)
    return {kind: getattr(measurer, kind)() for kind in (*KINDS, "project")}


def flat(by_kind: Mapping[str, Named]) -> Named:
    return {name: values for named in by_kind.values() for name, values in named.items()}


class _Measurer:
    def __init__(self, shortlists: Shortlists, background: Background) -> None:
        self._lists, self._background, self._trials = shortlists, background, background.trials
        joined, scored = shortlists.joined, background.scored
        self._owners, self._figures = shortlists.owners, joined.figures[shortlists.owners]
        self._entries = Strings(np.array(joined.entry), shortlists.bounds("entry"))
        self._strings = Strings(np.array(joined.sounds), np.append(0, np.cumsum(joined.candidates["length"])))
        self._edits = single_edits(self._entries, self._owners, self._strings)
        self._sounds = np.maximum(np.diff(self._entries.bounds), 1)[self._owners]
        self._instances, self._tested = joined.heard["instance"], np.diff(shortlists.bounds("heard"))
        self._whose = np.repeat(np.arange(len(shortlists)), self._tested)
        speakers = self._whose * len(scored.corpus.speakers) + scored.speakers[self._instances]
        self._shares = independent_shares(np.unique(speakers, return_inverse=True)[1])
        self._independent = np.bincount(self._whose, self._shares)[self._owners]
        self._speakers = np.bincount(np.unique(speakers) // len(scored.corpus.speakers))[self._owners]
        self._summaries = np.empty((_SUMMARIES, len(self._owners)))
        gains, bounds = in_units(joined.flat_gains, self._trials.unit), shortlists.bounds
        self._ceilings = in_units(joined.heard["ceiling"], self._trials.unit)
        _summarise(
            gains,
            bounds("candidates"),
            bounds("heard"),
            self._shares,
            self._ceilings,
            SOFTNESS,
            CLEAR_WIN,
            self._summaries,
        )
        self._gain, self._root = self._summaries[0], np.sqrt(self._independent)

    def audio(self) -> Named:
        (
            gain,
            median,
            wins,
            clear_wins,
            clear_losses,
            top,
            bottom,
            spread,
            best_in,
            clearly_best,
            unexplained,
            behind,
        ) = self._summaries
        ceiling = self._over_instances(self._ceilings)
        best = np.maximum.reduceat(gain, self._lists.bounds("candidates")[:-1])[self._owners]
        return {
            "gain": np.arcsinh(gain),
            "gain over all instances": np.arcsinh(gain * self._root),
            "gain per edit": np.arcsinh(gain / self._count),
            "median gain": np.arcsinh(median),
            "wins": wins,
            "lead in wins": np.arcsinh((2 * wins - 1) * self._root),
            "clear wins": clear_wins,
            "number of clear wins": np.log1p(clear_wins * self._independent),
            "clear losses": clear_losses,
            "gain in the best third": np.arcsinh(top),
            "gain in the worst third": np.arcsinh(bottom),
            "spread of the gains": np.log1p(spread),
            "best of all candidates in": best_in,
            "clearly the best in": clearly_best,
            "left unexplained where it wins": np.arcsinh(unexplained),
            "behind the best in each instance": behind,
            "behind the loudest candidate": np.arcsinh(best - gain),
            "loudest candidate's gain": np.arcsinh(best),
            "phone loop's lead": np.arcsinh(ceiling),
            "phone loop's lead per sound": np.arcsinh(4 * ceiling / self._sounds),
            "phone loop's lead that is left": np.arcsinh(ceiling - gain),
            "misfit": self._over_instances(self._background.misfits[self._instances]),
        }

    def amount(self) -> Named:
        return {
            "independent instances": np.log(self._independent),
            "fewness": 1 / self._independent,
            "speakers": np.log(self._speakers),
            "instances of the word": np.log(self._figures["said"]),
            "share of the word's instances": self._figures["share"] * (self._figures["present"] > 1),
            "other entries": self._figures["present"] > 1,
        }

    def others(self) -> Named:
        """The gain is placed between what the edits give where they are false, and where they are true."""
        edits, trials, scored = self._edits, self._trials, self._background.scored
        labels = np.unique(self._whose * len(scored.corpus.word_labels) + scored.corpus.words["label"][self._instances])
        whose, labels = np.divmod(labels, len(scored.corpus.word_labels))
        back = edits.copy()
        back["old"], back["new"] = edits["new"], edits["old"]
        owners = np.tile(self._owners[edits["candidate"]], 2)
        own = Strings(labels, whose.searchsorted(np.arange(len(self._lists) + 1)))
        both = trials.usual(np.concatenate([edits, back]), owners, own)
        ahead, behind = (type(both)._make(part) for part in np.split(np.array(both), 2, axis=1))
        if_false, if_true = self._over_edits(ahead.gain), -self._over_edits(behind.gain)
        deviation = np.sqrt(self._over_edits(ahead.deviation**2 + behind.deviation**2) / 2 + 0.05)
        midway = (self._gain - (if_false + if_true) / 2) / deviation
        habits = np.log1p(ahead.rate / 0.01)
        least = -self._most_of_edits(-habits)
        rarity = np.log(self._trials.counts[1:].mean() / (self._trials.counts + 1) + 1) * (
            np.arange(len(self._trials.counts)) > 0
        )
        return {
            "habits": self._over_edits(habits),
            "least habit": least,
            "only habits": np.maximum(least - 2.5, 0),
            "clear wins beyond the habit": np.arcsinh((self._summaries[3] - np.expm1(least) / 100) * self._root),
            "rare sound goes": self._over_edits(rarity[edits["old"]]) / self._count,
            "rare sound comes": self._over_edits(rarity[edits["new"]]) / self._count,
            "gain if false": np.arcsinh(if_false / self._count),
            "gain if true": np.arcsinh(if_true / self._count),
            "gain if false, in any context": np.arcsinh(self._over_edits(ahead.gain_anywhere) / self._count),
            "above a false edit": np.arcsinh((self._gain - if_false) / deviation),
            "nearer true than false": np.arcsinh(midway),
            "nearer true than false, over all instances": np.arcsinh(midway * self._root),
            "separation": np.arcsinh((if_true - if_false) / deviation),
            "wins in other words": self._over_edits(np.log1p(ahead.rate / 0.01)) / self._count,
            "wins in other words, in any context": self._over_edits(np.log1p(ahead.rate_anywhere / 0.01)) / self._count,
            "the reverse wins in other words": self._over_edits(np.log1p(behind.rate / 0.01)) / self._count,
        }

    def spelling(self) -> Named:
        lead, disagreement = self._lists.joined.candidates["spelling"], self._figures["disagreement"]
        regularity = self._background.regularity
        return {
            "follows the spelling better": np.arcsinh(lead / 2),
            "entry departs from the spelling": np.arcsinh(disagreement / 2),
            "candidate departs from the spelling": np.arcsinh(np.maximum(disagreement - lead, 0) / 2),
            "follows a regular spelling better": np.arcsinh(lead / 2) * np.log(0.1 / regularity.oddity),
            "strange letters": np.clip(
                (self._figures["strangeness"] - regularity.strangeness) / regularity.spread, -2, 4
            ),
        }

    def phonotactics(self) -> Named:
        vowels = self._background.vowels
        return {
            "sounds more like a word": np.arcsinh(self._lists.joined.candidates["phonotactics"] / 4),
            "is another word": np.array([each in self._background.scored.forms for each in self._strings.unpacked()]),
            "loses the last vowel": (_sums(self._strings, vowels) == 0)
            & (_sums(self._entries, vowels) > 0)[self._owners],
        }

    def change(self) -> Named:
        old, new, vowels = self._edits["old"], self._edits["new"], self._background.vowels
        added, dropped, swapped = self._over_edits(old == 0), self._over_edits(new == 0), (old > 0) & (new > 0)
        return {
            "edits": np.log1p(self._over_edits(old != new)),
            "places": np.log(np.maximum(self._over_edits(~self._edits["joined"]), 1)),
            "added": np.log1p(added),
            "dropped": np.log1p(dropped),
            "share dropped": np.maximum(dropped - added, 0) / self._sounds,
            "vowel for vowel": self._over_edits(swapped & vowels[old] & vowels[new]) / self._count,
            "vowel added or dropped": self._over_edits(~swapped & (vowels[old] | vowels[new])) / self._count,
            "phonetic distance": self._over_edits(self._background.distances[old, new]) / self._count,
            "only a nuance": np.exp(
                -8 * self._most_of_edits(np.where(swapped, self._background.distances[old, new], 1))
            ),
            "doubled or undoubled": self._over_edits(
                ~swapped & ((old + new == self._edits["left"]) | (old + new == self._edits["right"]))
            ).clip(max=1),
            "length of the entry": np.log(self._sounds),
        }

    def neighbours(self) -> Named:
        scored, edits, misfits = self._background.scored, self._edits, self._background.misfits
        edges, found = scored.edges[self._instances], {}
        beside, paused = np.zeros((2, len(self._owners)))
        for name, side, step, column in (("start", "left", -1, 4), ("end", "right", 1, 5)):
            found[f"at the {name}"] = at_edge = self._over_edits(edits[side] == 0).clip(max=1)
            touches = edges[:, column] > 0
            theirs = misfits[np.clip(self._instances + step, 0, len(misfits) - 1)]
            beside += at_edge * self._over_instances(theirs * touches)
            paused += at_edge * self._over_instances(~touches)
        return found | {"misfit of the word at that edge": beside, "pause at that edge": paused.clip(max=1)}

    def duration(self) -> Named:
        edges, durations = self._background.scored.edges[self._instances], self._background.durations
        frames = self._over_instances(np.log(np.maximum(edges[:, 2] - edges[:, 1], 1)))
        entry = frames - np.log(np.maximum(_sums(self._entries, durations), 1))[self._owners]
        candidate = frames - np.log(np.maximum(_sums(self._strings, durations), 1))
        return {"slow for the entry": entry, "fits the duration better": np.abs(entry) - np.abs(candidate)}

    def project(self) -> Named:
        return {"regular spelling": np.full(len(self._owners), -np.log(self._background.regularity.oddity))}

    @cached_property
    def _count(self) -> FloatArray:
        return np.maximum(self._over_edits(np.ones(len(self._edits))), 1)

    def _over_edits(self, values: FloatArray) -> FloatArray:
        """Sum a value for each edit into (candidates,)."""
        return np.bincount(self._edits["candidate"], values, len(self._owners)).astype(float)

    def _most_of_edits(self, values: FloatArray) -> FloatArray:
        """The largest of a value for each edit, as (candidates,). It is 0 for one with no edit."""
        most = np.full(len(self._owners), -np.inf)
        np.maximum.at(most, self._edits["candidate"], values)
        return np.nan_to_num(most, neginf=0)

    def _over_instances(self, values: FloatArray) -> FloatArray:
        """The mean of a value for each tested instance, as (candidates,)."""
        return np.bincount(self._whose, values * self._shares)[self._owners] / self._independent


def _sums(strings: Strings, values: FloatArray | BoolArray) -> FloatArray:
    """(strings,) sums of a value for each sound."""
    return np.diff(np.append(0, np.cumsum(values[strings.items]))[strings.bounds])


@kernel
def _summarise(
    gains: FloatArray,
    candidates: IntArray,
    instances: IntArray,
    shares: FloatArray,
    ceilings: FloatArray,
    softness: float,
    clear: float,
    out: FloatArray,
) -> None:
    """Write each candidate's figures in the order in which `_Measurer.audio` reads them."""
    start = 0
    for entry in range(len(candidates) - 1):
        count, size = candidates[entry + 1] - candidates[entry], instances[entry + 1] - instances[entry]
        best, ordered, total = np.full(size, -np.inf), np.zeros(size), 0.0
        for i in range(size):
            total += shares[instances[entry] + i]
            for candidate in range(count):
                best[i] = max(best[i], gains[start + candidate * size + i])
        for column in range(candidates[entry], candidates[entry + 1]):
            for row in range(len(out)):
                out[row, column] = 0
            for i in range(size):
                gain, share, place = gains[start + i], shares[instances[entry] + i] / total, i
                out[0, column] += share * gain
                out[2, column] += share * (gain > 1e-3)
                out[3, column] += share * (gain > clear)
                out[4, column] += share * (gain < -clear)
                out[7, column] += share * gain * gain
                out[8, column] += share * (gain >= best[i] - 1e-3)
                out[9, column] += share * (gain >= best[i] - 1e-3) * (gain > clear)
                out[10, column] += share * (gain > 1e-3) * (ceilings[instances[entry] + i] - gain)
                # Two large gains are compressed to nearly the same, which their difference must not be.
                out[11, column] += share * np.arcsinh(
                    softness * (np.sinh(best[i] / softness) - np.sinh(gain / softness))
                )
                while place and ordered[place - 1] > gain:
                    ordered[place] = ordered[place - 1]
                    place -= 1
                ordered[place] = gain
            third = (size + 2) // 3
            for i in range(third):
                out[5, column] += ordered[size - 1 - i] / third
                out[6, column] += ordered[i] / third
            out[1, column] = (ordered[size // 2] + ordered[(size - 1) // 2]) / 2
            out[7, column] = np.sqrt(max(out[7, column] - out[0, column] ** 2, 0.0))
            out[10, column] /= max(out[2, column], 1e-3)
            start += size
