"""Fosler-Lussier et al.'s phone-to-phones mappings, counted in one alignment by phonetic distance."""

from dataclasses import replace

import numpy as np

from lexituner.arrays import IntArray, Strings
from lexituner.confusion.matching import match
from lexituner.confusion.model import LONGEST_OUTPUT, TRIPHONE, ConfusionModel, context_keys, layer_of, smoothed
from lexituner.confusion.phonemes import Coded

CONTEXT_WEIGHTS = {"none": 0.0, "only": 1000.0, "combined": 1.0}
"""The weight of a triphone's own mappings against the context-free ones."""
_STRAY_INSERTION = 0.01
"""Insertions belong to mappings. This share of the prior's keeps words within reach that no mapping leads to."""


def train_mappings(
    spoken: Strings, heard: Strings, prior: ConfusionModel, *, min_count: int = 1, context: str = "none"
) -> ConfusionModel:
    """Count what each spoken phone yields (Fosler-Lussier et al., 2002, section 4 and equation 4).

    The pairs are aligned by `prior`. An inserted phone joins the mapping of the phone before it, or at the start of a
    word that of the first. Mappings seen fewer than `min_count` times are dropped. `context` is a key of
    CONTEXT_WEIGHTS.
    """
    matches, size = match(replace(prior, insertion_bonus=0.0), spoken, heard), prior.size
    contexts = matches.contexts
    starts, ends = matches.starts.copy(), matches.starts + matches.lengths + matches.inserted
    edges = np.flatnonzero((contexts[:, 1] == 0) & (contexts[:, 2] > 0))
    starts[edges + 1] = starts[edges]
    usable = (contexts[:, 1] > 0) & (ends - starts <= LONGEST_OUTPUT)
    items = heard.items.tolist()
    yielded = [tuple(items[start:end]) for start, end in zip(starts[usable], ends[usable], strict=True)]
    outputs, longer = _number_outputs(yielded, prior.outputs)
    contexts, width = contexts[usable], size + len(longer)

    counts = np.bincount(contexts[:, 1] * width + outputs, minlength=size * width).reshape(size, width)
    emit = smoothed(np.where(counts >= min_count, counts, 0.0), np.pad(prior.emit, ((0, 0), (0, len(longer)))), 1.0)
    insert = _STRAY_INSERTION * prior.insert
    insert[0] += 1 - insert.sum()
    model = ConfusionModel(emit, insert, longer)
    if not CONTEXT_WEIGHTS[context]:
        return model
    keys, seen = np.unique(context_keys(contexts, TRIPHONE, size) * width + outputs, return_counts=True)
    often = seen >= min_count
    layer = layer_of(TRIPHONE, keys[often], seen[often].astype(float), width, CONTEXT_WEIGHTS[context], 0.0)
    return replace(model, emit_layers=(layer,))


def _number_outputs(yielded: list[Coded], known: list[Coded]) -> tuple[IntArray, IntArray]:
    """The number of each string, and the table of the longer outputs that they need."""
    prefixes = {string[:length] for string in set(yielded) for length in range(2, len(string) + 1)}
    added = sorted(prefixes)
    numbers = {string: number for number, string in enumerate([*known, *added])}
    longer = np.array([(numbers[string[:-1]], string[-1]) for string in added], np.int64).reshape(-1, 2)
    return np.array([numbers[string] for string in yielded], np.int64), longer
