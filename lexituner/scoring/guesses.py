"""Entries that a letter-to-sound model guessed: whether a lexicon is mostly such, and which rival is right then.

A wrong guess agrees with its spelling, and its error recurs in many words. So it has neither of the marks by which
`weighing` knows a wrong entry. See "A guessed lexicon" in docs/methods.md.
"""

import numpy as np

from lexituner.arrays import FloatArray
from lexituner.scoring.margins import Margins
from lexituner.scoring.rivals import RivalTable

_HABIT = 0.12
"""An edit that wins in over this share of its contexts is more likely the speakers' habit than a misreading."""
_PLAUSIBLE, _CLEAR = 6.0, 2.0
"""Nats within which the spelling allows two readings, and units of `Margins` by which one of them clearly wins."""
_TESTED, _PRIOR_ENTRIES = (2, 5), 100
"""Entries with so many instances are counted: one is too often a fluke, and the commonest words get checked."""
_MISREAD = (0.045, 0.07)
"""The shares of those that are misread, from which a lexicon begins to count as guessed, and counts fully so."""


def how_guessed(table: RivalTable, margins: Margins, rates: FloatArray) -> float:
    """From 0 to 1, by how often one sound of an entry clearly loses to another reading of the same spelling.

    `rates` has, for each row of `table.edits`, the share of its contexts in which that edit wins.
    """
    edits, tested = table.edits, table.figures["tested"]
    telling = (edits["new"] > 0) & (rates < 2.5 * _HABIT) & (margins.separations[edits["old"], edits["new"]] > 1)
    wins = (
        (table.over_edits(telling) == 1)
        & (table.over_edits(~telling) == 0)
        & (np.abs(table.scores["spelling"]) < _PLAUSIBLE)
        & (table.scores["gain"] > _CLEAR * margins.unit)
    )
    counted = (tested >= _TESTED[0]) & (tested <= _TESTED[1])
    misread = np.logical_or.reduceat(wins, table.first[:-1])[counted].sum() / (counted.sum() + _PRIOR_ENTRIES)
    return float(np.interp(misread, _MISREAD, (0, 1)))


def odds_against_guess(table: RivalTable, margins: Margins, rates: FloatArray) -> FloatArray:
    """(rivals,) log odds of each against its entry, if that is a guess. `rates` are as for `how_guessed`."""
    edits, figures, over_edits = table.edits, table.figures[table.owners], table.over_edits
    gain, few = table.scores["gain"] / margins.unit, 1 / figures["independent"]
    usualness = np.log1p(rates / 0.01)
    audio = (3.6 - 2.25 * few) * np.arcsinh(gain) + 0.6 * np.clip(gain, -6, 8)
    spelling = 0.36 * np.clip(table.scores["spelling"], -25, 8) - 1.3 * np.arcsinh(figures["disagreement"])
    # A dropped phone and a change at a word's edge are what running speech does to right entries too.
    kinds = 0.45 * (edits["old"] == 0) - 1.7 * (edits["new"] == 0) - 1.05 * (edits["left"] * edits["right"] == 0)
    habit = np.maximum(table.most_of_edits(usualness) - np.log1p(_HABIT / 0.01), 0)
    return -1.3 + 1.15 * few + audio + spelling + over_edits(kinds + 0.5 * usualness) - 1.5 * habit
