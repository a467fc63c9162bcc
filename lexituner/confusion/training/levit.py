"""Levit et al.'s phone mappings in left and right context, trained by forward-backward EM."""

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, kernel
from lexituner.confusion.model import (
    LEFT,
    PHONE,
    RIGHT,
    TRIPHONE,
    ConfusionModel,
    Layer,
    context_keys,
    contexts_of,
    distinct_contexts,
    layer_of,
    smoothed,
)
from lexituner.progress import Progress

_ROUNDS = 4
_NEGLIGIBLE = 0.02
_NEXT = (0, 0, 1)
_BOTH, _EITHER, _NEITHER, _PRIOR = 0.5, 0.2, 0.09, 0.01
"""The paper's weights for both neighbours, for either, for none, and for the prior."""
_PRIOR_COUNT = 10.0
"""A context that is seen so often gets half of its weight."""


def train_levit(given: Strings, yielded: Strings, prior: ConfusionModel, progress: Progress) -> ConfusionModel:
    """Learn what the `given` strings yield, by EM under the interpolation of Levit et al. (2003), equation 9.

    From spoken to heard strings this is the distortion model, and the other way round the correction model.
    """
    size = prior.size
    contexts, rows = distinct_contexts(contexts_of(given), size)
    base = _NEITHER + _PRIOR

    def layers(counts: FloatArray, kinds: list[tuple[tuple[int, ...], float]]) -> tuple[Layer, ...]:
        seen, outputs = np.nonzero(counts > _NEGLIGIBLE)
        keys = {parts: context_keys(contexts, parts, size)[seen] * size + outputs for parts, _ in kinds}
        return tuple(
            layer_of(parts, keys[parts], counts[seen, outputs], size, weight / base, _PRIOR_COUNT)
            for parts, weight in kinds
        )

    model = prior
    for _ in progress.each(range(_ROUNDS)):
        emitted, inserted = expected_counts(model, contexts, rows, given, yielded)
        by_phone = np.zeros((size, size))
        np.add.at(by_phone, contexts[:, 1], emitted)
        model = ConfusionModel(
            smoothed(by_phone, prior.emit, _PRIOR_COUNT, _PRIOR / base),
            smoothed(inserted.sum(axis=0), prior.insert, _PRIOR_COUNT, _PRIOR / base),
            emit_layers=layers(emitted, [(TRIPHONE, _BOTH), (LEFT, _EITHER), (RIGHT, _EITHER)]),
            insert_layers=layers(inserted, [(RIGHT, _BOTH), (PHONE, _EITHER), (_NEXT, _EITHER)]),
        )
    return model


def expected_counts(
    model: ConfusionModel, contexts: IntArray, rows: IntArray, given: Strings, yielded: Strings
) -> tuple[FloatArray, FloatArray]:
    """The forward-backward step (Levit et al., 2003, section 3.1).

    Returns two (contexts, phones) arrays of expected counts over all alignments: of outputs, and of insertions.
    `contexts` is (contexts, 3), and `rows` gives each position's place in it.
    """
    emit, insert = model.probabilities(contexts)
    emitted, inserted = np.zeros_like(emit), np.zeros_like(insert)
    row_bounds = given.bounds + np.arange(len(given.bounds))
    items, bounds = yielded.items.astype(np.int32), yielded.bounds.astype(np.int64)
    _expect(emit * insert[:, :1], insert, rows.astype(np.int32), row_bounds, items, bounds, emitted, inserted)
    inserted[:, 0] = emitted.sum(axis=1)
    return emitted, inserted


@kernel
def _expect(
    emit: FloatArray,
    insert: FloatArray,
    rows: IntArray,
    row_bounds: IntArray,
    yielded: IntArray,
    bounds: IntArray,
    emitted: FloatArray,
    inserted: FloatArray,
) -> None:
    for pair in range(len(bounds) - 1):
        first, origin = row_bounds[pair], bounds[pair]
        n, m = row_bounds[pair + 1] - first, bounds[pair + 1] - origin
        forward, backward, scales = np.zeros((n + 1, m + 1)), np.zeros((n + 1, m + 1)), np.zeros(n + 1)
        forward[0, 0] = 1.0
        # Each row is scaled to sum to 1, or a long utterance would underflow.
        for i in range(1, n + 1):
            row = rows[first + i - 1]
            for j in range(m + 1):
                forward[i, j] = forward[i - 1, j] * emit[row, 0]
                if j:
                    phone = yielded[origin + j - 1]
                    forward[i, j] += forward[i - 1, j - 1] * emit[row, phone] + forward[i, j - 1] * insert[row, phone]
                scales[i] += forward[i, j]
            for j in range(m + 1):
                forward[i, j] /= scales[i]
        if not forward[n, m] > 1e-250:
            continue
        backward[n, m] = 1.0 / forward[n, m]
        for i in range(n, 0, -1):
            row = rows[first + i - 1]
            for j in range(m, -1, -1):
                onward = backward[i, j] / scales[i]
                backward[i - 1, j] += emit[row, 0] * onward
                emitted[row, 0] += forward[i - 1, j] * emit[row, 0] * onward
                if j:
                    phone = yielded[origin + j - 1]
                    backward[i - 1, j - 1] += emit[row, phone] * onward
                    emitted[row, phone] += forward[i - 1, j - 1] * emit[row, phone] * onward
                    backward[i, j - 1] += insert[row, phone] * backward[i, j]
                    inserted[row, phone] += forward[i, j - 1] * insert[row, phone] * backward[i, j]
