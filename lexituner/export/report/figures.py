"""The report's plots. The classes that are named here have their colours in the style sheet."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from markupsafe import Markup
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from lexituner.arrays import FloatArray
from lexituner.export.report.cases import Case, Trial, nearest_alignment
from lexituner.export.report.svg import Canvas, Hint, report_style
from lexituner.lexicon.comparison import Pair
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.phones import PhoneSet
from lexituner.review.evidence import Evidence, Fit
from lexituner.wording import figure

_WIDTH, _LEFT, _RIGHT, _AXIS = 580, 64, 14, 40
_LANE, _PEAK, _BOX = 104, 64, 30
"""The heights in pixels of a pronunciation's whole lane, of a posterior of 1, and of the row of phones above that."""
_MARGIN = 0.02
"""Seconds shown on each side of a word."""
_VISIBLE = 0.25
"""A sound that the pronunciation lacks is drawn only if it reaches this probability."""
_DOT = 7
"""The pixels between dots that do not overlap."""


class Lane(NamedTuple):
    """One pronunciation aligned to the instance. `side` is "old" or "new", and `changed` has a flag for each phone."""

    side: str
    fit: Fit
    sounds: Sequence[str]
    changed: list[bool]


class Plots:
    """The plots of one page, each as an `svg` element. No two of them share an id."""

    def traces(self, evidence: Evidence, phone_set: PhoneSet, trial: Trial, word: str) -> Markup | None:
        """Williams and Renals's plot of the typical instance: the old phones above the new, on one time axis."""
        lanes = [
            Lane(side, fit, phone_set.sounds_of(fit.phones), _changed(fit.phones, other))
            for side, own, other in (("old", trial.old, trial.new), ("new", trial.new, trial.old))
            if own and (fit := evidence.fit(trial.typical, own))
        ]
        if not lanes:
            return None
        start, end = min(lane.fit.start for lane in lanes) - _MARGIN, max(lane.fit.end for lane in lanes) + _MARGIN
        times, curves = evidence.traces(trial.typical, phone_set.sounds_of([*(trial.old or ()), *(trial.new or ())]))
        shown = (times >= start) & (times <= end)
        times, curves = times[shown], {sound: values[shown] for sound, values in curves.items()}
        with report_style():
            canvas = self._traces
            canvas.axes.set(xlim=(start, end), ylim=(0, _LANE * len(lanes)))
            for place, lane in enumerate(reversed(lanes)):
                _draw_phones(canvas, lane, _LANE * place)
                _draw_curves(canvas, lane, _LANE * place, times, curves)
            return canvas.finish(_LANE * len(lanes) + _AXIS, f"Posteriors over one instance of {word}")

    def gains(self, values: FloatArray, word: str) -> Markup:
        """A dot for each instance's gain in log likelihood."""
        low, high = _around([values.min(), values.max(), -2, 2])
        heights = swarm(values, (high - low) * _DOT / 296, 24)
        with report_style():
            canvas = self._gains
            canvas.axes.set(xlim=(low, high), ylim=(-28, 28))
            canvas.add(Line2D([0, 0], [-28, 28]), "zero")
            for name, own in (("won", values > 0), ("lost", values <= 0)):
                canvas.add(_dots(values[own], heights[own]), name)
            return canvas.finish(56 + _AXIS, f"Gain in each instance of {word}")

    def fits(self, cases: Sequence[Case], anchors: Mapping[str, str]) -> Markup:
        """Each word's CM_npost after its change against that before. A dot leads to the word's id in `anchors`."""
        trials = {case.change.word: case.trial for case in cases if case.trial}
        limits = _around([value for trial in trials.values() for value in (trial.before, trial.after)])
        with report_style():
            canvas = Canvas("fits", 480, left=60, right=14, top=8, bottom=_AXIS)
            canvas.axes.set(xlim=limits, ylim=limits, xlabel="CM_npost before", ylabel="CM_npost after")
            canvas.axes.yaxis.set_visible(True)
            canvas.axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
            levels = [level for level in canvas.axes.get_yticks() if limits[0] <= level <= limits[1]]
            canvas.add(LineCollection([[(limit, level) for limit in limits] for level in levels], zorder=-1), "grid")
            canvas.add(Line2D(limits, limits), "zero")
            for name, is_better in (("won", True), ("lost", False)):
                own = {word: trial for word, trial in trials.items() if (trial.after > trial.before) == is_better}
                hints = [
                    Hint(f"{word}: {figure(trial.before)} → {figure(trial.after)}", f"#{anchors.get(word, 'changes')}")
                    for word, trial in own.items()
                ]
                before, after = ([getattr(trial, side) for trial in own.values()] for side in ("before", "after"))
                canvas.add(_dots(before, after), name, hints)
            return canvas.finish(290, "Confidence of each changed word, before and after")

    def edits(self, counts: Sequence[tuple[Pair, int]]) -> Markup:
        """A bar for each pair of an old phone and a new one, the commonest first."""
        most = counts[0][1]
        with report_style():
            canvas = Canvas("edits", 480, left=110, right=40, top=2, bottom=_AXIS)
            canvas.axes.set(xlim=(0, most), ylim=(len(counts) - 0.4, -0.5), xlabel="Times changed")
            canvas.axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True))
            for row, ((was, now), count) in enumerate(counts):
                # The mark keeps the arrow's direction after a phone in a script that runs from right to left.
                pair = f"{was or '∅'}\N{LEFT-TO-RIGHT MARK} → {now or '∅'}"
                canvas.write(-0.025 * most, row + 0.2, pair, "phone", align="right")
                canvas.add(Rectangle((0, row - 0.35), count, 0.7), "bar")
                canvas.write(count + 0.02 * most, row + 0.2, f"{count:,}", align="left")
            return canvas.finish(22 * len(counts) + 4 + _AXIS, "The commonest changes of a phone")

    @cached_property
    def _traces(self) -> Canvas:
        canvas = Canvas("traces", _WIDTH, left=_LEFT, right=_RIGHT, top=0, bottom=_AXIS)
        canvas.axes.set_xlabel("Time in the recording (s)")
        canvas.axes.locator_params("x", nbins=9, steps=[1, 2, 5, 10])
        return canvas

    @cached_property
    def _gains(self) -> Canvas:
        canvas = Canvas("gains", 320, left=12, right=12, top=0, bottom=_AXIS)
        canvas.axes.set_xlabel("Gain in each instance (log likelihood)")
        canvas.axes.locator_params("x", nbins=6, steps=[1, 2, 5, 10])
        return canvas


def swarm(values: FloatArray, width: float, room: float) -> FloatArray:
    """(values,) heights in pixels, within `room` of 0, that keep apart the values in each bin of this `width`."""
    bins, heights = values // width, np.zeros(len(values), np.float32)
    for own in (bins == each for each in np.unique(bins)):
        count = int(own.sum())
        heights[own] = (np.arange(count) - (count - 1) / 2) * min(_DOT, 2 * room / count)
    return heights


def _changed(phones: Phones, other: Phones | None) -> list[bool]:
    return [was != now for was, now in nearest_alignment([other] if other else [], phones) if now]


def _around(values: Sequence[float]) -> tuple[float, float]:
    low, high = float(min(values)), float(max(values))
    margin = 0.05 * (high - low) or 1.0
    return low - margin, high + margin


def _number(value: float, form: str = ".2f") -> str:
    """A phone that has no frames has no confidence."""
    return "–" if np.isnan(value) else figure(value, form)


def _dots(xs: FloatArray | list[float], ys: FloatArray | list[float]) -> Line2D:
    return Line2D(xs, ys, linestyle="none", marker="o", markersize=_DOT - 1)


def _draw_phones(canvas: Canvas, lane: Lane, base: int) -> None:
    """A lane's labels and boundaries, and a box for each phone. `base` is the height at which a posterior is 0."""
    start, end = canvas.axes.get_xlim()
    pixel, top, fit = (end - start) / (_WIDTH - _LEFT - _RIGHT), base + _PEAK, lane.fit
    edge = start - _LEFT * pixel
    canvas.write(edge, top + 19, "Before" if lane.side == "old" else "After", f"phone {lane.side}", align="left")
    canvas.write(edge, top + 6, _number(fit.word_confidence["npost"]), align="left")
    canvas.write(edge, base + _PEAK / 2 - 4, "Posterior", align="left")
    canvas.write(start - 7 * pixel, top - 8, "1")
    canvas.write(start - 7 * pixel, base, "0")
    bounds = [fit.intervals[0].start, *(interval.end for interval in fit.intervals)]
    lines = [[(start, base), (end, base)], *([(time, base), (time, top)] for time in bounds)]
    canvas.add(LineCollection(lines, zorder=-1), "grid")
    for (left, right, phone), value, changed in zip(fit.intervals, fit.confidence["npost"], lane.changed, strict=True):
        marks, middle = f" changed {lane.side}" if changed else "", (left + right) / 2
        hint = Hint(f"{phone}: CM_npost {_number(value)}")
        canvas.add(Rectangle((left, top + 2), right - left, _BOX), f"box{marks}", [hint])
        canvas.write(middle, top + 19, phone, f"boxed phone{marks}")
        if right - left > 23 * pixel:
            canvas.write(middle, top + 6, _number(value, ".1f"), f"boxed{marks}")


def _draw_curves(canvas: Canvas, lane: Lane, base: int, times: FloatArray, curves: Mapping[str, FloatArray]) -> None:
    """`times` are (frames,) seconds, and each sound's curve has (frames,) probabilities."""
    changed = {sound for sound, is_changed in zip(lane.sounds, lane.changed, strict=True) if is_changed}
    for sound, values in curves.items():
        is_own = sound in lane.sounds
        if values.max(initial=0) < (0.02 if is_own else _VISIBLE):
            continue
        # Only a filled curve needs to begin and end on the baseline. Along the baseline, none needs points.
        heights = np.pad(np.round(values * _PEAK), int(is_own))
        kept = np.convolve(np.pad(heights != 0, 1), [1, 1, 1], "valid") > 0
        classes = f"trace changed {lane.side}" if sound in changed else "trace" if is_own else "rival"
        canvas.add(Line2D(np.pad(times, int(is_own), "edge")[kept], base + heights[kept]), classes)
        if not is_own:
            canvas.write(times[values.argmax()], base + min(heights.max() + 2, _PEAK - 12), sound, "peak")
