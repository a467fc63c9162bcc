"""Candidates that are one substitution, insertion or deletion away from another pronunciation."""

import numpy as np

from lexituner.acoustics.viterbi import edit_scores
from lexituner.proposals.candidates import SOURCES, Neighbours, ProposalSource, SearchContext, Sounds

_KEPT = 40


def best_edits(context: SearchContext, sounds: Sounds) -> Neighbours:
    """Score every single edit of `sounds`, and return the 40 or so with the most support from the audio."""
    scores = edit_scores(context.windows, sounds)
    count = scores.shape[2]
    scores = scores.reshape(len(scores), -1).T
    # Several slots hold the unedited string, and they must not use up the places of real edits.
    best = np.argsort(-context.support(scores))[: _KEPT + len(sounds)].tolist()
    rows = {}
    for row in best:
        slot, sound = divmod(row, count)
        rows[(*sounds[: slot // 2], *(sound,) * (sound > 0), *sounds[(slot + 1) // 2 :])] = row
    rows.pop(sounds, None)
    return Neighbours(list(rows), scores[list(rows.values())])


SOURCES.register(ProposalSource("edit", neighbours=best_edits), order=3)
