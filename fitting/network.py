"""Fitting `Weights` to groups of alternatives, of which at most one is the truth."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, spans
from lexituner.scoring.weights import Weights


class Examples(NamedTuple):
    """Group g has the cases `bounds[g] : bounds[g + 1]`. `truth` is (cases, outputs), and marks those that would be
    right. If it marks none in a group, then "none of these" is right, whose log odds are 0.
    """

    evidence: Mapping[str, FloatArray]
    bounds: IntArray
    truth: BoolArray
    weight: float = 1.0


class Recipe(NamedTuple):
    """`members` networks of so many `units` are averaged. Unless `may_be_none`, one of a group's cases is right.

    `signs` has 1 for each input that may only raise the odds, and −1 for each that may only lower them.
    """

    outputs: Sequence[str]
    units: int = 12
    members: int = 4
    steps: int = 1500
    decay: float = 2e-3
    may_be_none: bool = True
    signs: Mapping[str, int] = {}


_BATCH, _RATE = 192, 0.01


def fitted(tasks: Sequence[Examples], recipe: Recipe) -> Weights:
    """The errors of each task count about the same in all, times its `weight`, so that no large one drowns the rest."""
    names = list(tasks[0].evidence)
    columns = np.concatenate([np.array([task.evidence[name] for name in names], np.float32).T for task in tasks])
    truth = np.concatenate([task.truth for task in tasks])
    sizes = np.concatenate([np.diff(task.bounds) for task in tasks])
    starts, whose = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(tasks)), [len(t.bounds) - 1 for t in tasks])
    causes = np.logical_or.reduceat(truth, starts)
    is_error = causes.any(axis=1)
    counts = np.bincount(whose, is_error) + 30
    worth = counts[whose] ** -1.0 * np.array([task.weight for task in tasks])[whose]
    sample = columns[:: 1 + len(columns) // 200_000]
    low, high = np.percentile(np.concatenate([sample, columns[truth.any(axis=1)]]), [0.02, 99.98], axis=0)
    means, scales = sample.mean(axis=0), np.maximum(sample.std(axis=0), 0.05)
    columns = ((np.clip(columns, low, high) - means) / scales).astype(np.float32)
    # Errors are few, so they are drawn more often, and weighted down to match.
    drawn = worth * np.where(is_error, 1, min(1, 2 * worth[is_error].sum() / max(worth[~is_error].sum(), 1e-9)))
    data = _Data(columns, truth, starts, sizes, np.cumsum(drawn) / drawn.sum(), worth / drawn)
    signs = np.array([recipe.signs.get(name, 0) for name in names], np.float32)[:, None]
    hidden, direct, through, biases = zip(
        *(_member(data, recipe, signs, seed) for seed in range(recipe.members)), strict=True
    )
    bias = np.mean(biases, axis=0)
    output = np.concatenate([np.mean(direct, axis=0), np.concatenate(through) / recipe.members, bias[:1]])
    shares = np.average(causes, axis=0, weights=worth)
    arrays = low, high, means, scales, np.concatenate(hidden, axis=1), output, shares
    return Weights(names, recipe.outputs, *(each.astype(np.float32) for each in arrays))


class _Data(NamedTuple):
    columns: FloatArray
    truth: BoolArray
    starts: IntArray
    sizes: IntArray
    drawn_below: FloatArray
    weights: FloatArray


def _member(data: _Data, recipe: Recipe, signs: FloatArray, seed: int) -> list[FloatArray]:
    """By Adam. Returns the hidden layer, the output's weights for inputs and for units, and its biases."""
    random, inputs, outputs = np.random.default_rng(seed), data.columns.shape[1], len(recipe.outputs)
    shapes = (inputs + 1, recipe.units), (inputs, outputs), (recipe.units, outputs), (1, outputs)
    parts = [random.normal(0, 0.1, shape).astype(np.float32) for shape in shapes]
    parts[3] -= 6 * recipe.may_be_none
    means, squares = ([np.zeros_like(part) for part in parts] for _ in range(2))
    for step in range(1, recipe.steps + 1):
        groups = data.drawn_below.searchsorted(random.random(_BATCH)).clip(max=len(data.sizes) - 1)
        slopes = _slopes(data, groups, parts, recipe)
        rate = _RATE * min(1, 2 * (1 - step / (recipe.steps + 1))) * (1 - 0.99**step) ** 0.5 / (1 - 0.9**step)
        for part, slope, mean, square in zip(parts, slopes, means, squares, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope**2 - square)
            part -= rate * mean / (np.sqrt(square) + 1e-7)
        if recipe.signs:
            for part in (parts[0][:-1], parts[1]):
                part *= part * signs >= 0
            parts[2].clip(0, out=parts[2])
    return parts


def _slopes(data: _Data, groups: IntArray, parts: list[FloatArray], recipe: Recipe) -> list:
    """The gradient of the groups' mean negative log likelihood."""
    hidden, direct, through, bias = parts
    sizes = data.sizes[groups]
    rows, starts = spans(data.starts[groups], sizes), np.cumsum(sizes) - sizes
    columns = data.columns[rows]
    units = np.tanh(columns @ hidden[:-1] + hidden[-1])
    odds = columns @ direct + units @ through + bias
    every = np.exp(odds.clip(-60, 60))
    true = every * data.truth[rows]
    total, right = (np.add.reduceat(each.sum(axis=1), starts) for each in (every, true))
    error = every / (total + recipe.may_be_none).repeat(sizes)[:, None] - true / (right + 1e-40).repeat(sizes)[:, None]
    error = (error * data.weights[groups].repeat(sizes)[:, None] / _BATCH).astype(np.float32)
    back = error @ through.T * (1 - units**2)
    return [
        np.vstack([columns.T @ back + recipe.decay * hidden[:-1], back.sum(axis=0)]),
        columns.T @ error + recipe.decay * direct,
        units.T @ error + recipe.decay * through,
        error.sum(axis=0, keepdims=True),
    ]
