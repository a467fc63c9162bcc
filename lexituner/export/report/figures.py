"""The geometry of the report's plots, in pixels. The template draws them, so that it escapes every label."""

from collections.abc import Container
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lexituner.arrays import FloatArray
from lexituner.export.report.cases import Trial, nearest_alignment
from lexituner.lexicon.phones import PhoneSet
from lexituner.wording import figure

if TYPE_CHECKING:
    from lexituner.review.evidence import Evidence, Fit

_LANE_HEIGHT = 64
_MARGIN = 0.02
_VISIBLE = 0.25
"""A sound that the pronunciation lacks is drawn only if it reaches this probability."""


@dataclass(frozen=True)
class Axis:
    """Takes the values from `low` to `high` to the pixels from `first` to `last`."""

    low: float
    high: float
    first: float
    last: float

    @classmethod
    def around(cls, values: FloatArray | list[float], first: float, last: float) -> "Axis":
        low, high = float(np.min(values)), float(np.max(values))
        margin = 0.05 * (high - low) or 1.0
        return cls(low - margin, high + margin, first, last)

    def at(self, value: float) -> float:
        return round(self.first + (float(value) - self.low) / (self.high - self.low) * (self.last - self.first), 1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        """Round values some 50 pixels apart or more, with their labels."""
        least = (self.high - self.low) * 50 / abs(self.last - self.first)
        power = int(np.floor(np.log10(least)))
        step = next(each * 10.0**power for each in (1, 2, 5, 10) if each * 10.0**power >= least)
        decimals = max(-int(np.floor(np.log10(step) + 1e-9)), 0)
        values = np.arange(np.ceil(self.low / step), np.floor(self.high / step) + 1) * step
        return [(self.at(value), figure(value, f".{decimals}f")) for value in values.tolist()]


class Box(NamedTuple):
    left: float
    right: float
    phone: str
    confidence: float
    changed: bool


class Curve(NamedTuple):
    """`peak` is where the name of a sound stands that the pronunciation lacks; one of its own has none."""

    sound: str
    path: str
    changed: bool
    peak: tuple[float, float] | None


class Lane(NamedTuple):
    """`side` is "old" or "new"."""

    side: str
    confidence: float
    boxes: list[Box]
    curves: list[Curve]


class Traces(NamedTuple):
    time: Axis
    height: int
    lanes: list[Lane]


def traces(evidence: "Evidence", phone_set: PhoneSet, trial: Trial, left: int, right: int) -> Traces | None:
    """Williams and Renals's plot of the typical instance: the old phones above the new, on one time axis."""
    sides = {"old": (trial.old, trial.new), "new": (trial.new, trial.old)}
    fits = {side: fit for side, (own, _) in sides.items() if own and (fit := evidence.fit(trial.typical, own))}
    if not fits:
        return None
    start, end = min(fit.start for fit in fits.values()), max(fit.end for fit in fits.values())
    time = Axis(start - _MARGIN, end + _MARGIN, left, right)
    times, curves = evidence.traces(trial.typical, phone_set.sounds_of([*(trial.old or ()), *(trial.new or ())]))
    shown = (times >= time.low) & (times <= time.high)
    xs, curves = np.array([*map(time.at, times[shown])]), {sound: each[shown] for sound, each in curves.items()}
    lanes = []
    for side, fit in fits.items():
        other = sides[side][1]
        kept = [was == now for was, now in nearest_alignment([other] if other else [], fit.phones) if now]
        changed = {place for place, same in enumerate(kept) if not same}
        own = phone_set.sounds_of(fit.phones)
        drawn = _curves(xs, curves, own, {own[place] for place in changed})
        lanes.append(Lane(side, fit.word_confidence["npost"], _boxes(fit, time, changed), drawn))
    return Traces(time, _LANE_HEIGHT, lanes)


def _boxes(fit: "Fit", time: Axis, changed: Container[int]) -> list[Box]:
    return [
        Box(time.at(start), time.at(end), phone, value, place in changed)
        for place, ((start, end, phone), value) in enumerate(
            zip(fit.intervals, fit.confidence["npost"].tolist(), strict=True)
        )
    ]


def _curves(xs: FloatArray, curves: dict[str, FloatArray], own: Container[str], changed: Container[str]) -> list[Curve]:
    """Paths from a baseline at y = 0 upwards. Where a curve lies on the baseline, it takes no points."""
    drawn = []
    for sound, values in curves.items():
        if values.max(initial=0) < (0.02 if sound in own else _VISIBLE):
            continue
        # Only a filled curve needs to begin and end on the baseline.
        ends = int(sound in own)
        ys = np.pad(-np.round(values * _LANE_HEIGHT).astype(int), ends)
        kept = np.convolve(np.pad(ys != 0, 1), [1, 1, 1], "valid") > 0
        points = zip(np.pad(xs, ends, "edge")[kept].tolist(), ys[kept].tolist(), strict=True)
        peak = None if sound in own else (float(xs[values.argmax()]), float(ys.min()))
        drawn.append(Curve(sound, "M" + " ".join(f"{x:.0f},{y}" for x, y in points), sound in changed, peak))
    return drawn


def swarm(axis: Axis, values: FloatArray, room: float) -> list[tuple[float, float, float]]:
    """Each value with its x, and a y within `room` of 0 that keeps it clear of its neighbours."""
    columns = np.array([axis.at(value) for value in values]) // 7
    dots = []
    for column in np.unique(columns):
        own = values[columns == column].tolist()
        step = min(7, 2 * room / len(own))
        dots += [
            (value, axis.at(value), round((place - (len(own) - 1) / 2) * step, 1)) for place, value in enumerate(own)
        ]
    return dots
