"""Fit the suspect ranking's weights on the tuning half of the planted words, beside those in use."""

import numpy as np
from scipy.optimize import minimize

from benchmarks.corpus import planted_errors
from benchmarks.quality import halves, planted_project, quality_options, within
from lexituner.scoring.ranking import WEIGHTS

RIDGE = 0.2


def main() -> None:
    given = quality_options(__doc__).parse_args()
    evidence, errors = planted_project(given).require_evidence(), planted_errors(given.corpus)
    part, half = halves(errors)["tuning half"]
    suspects, features = (
        within(evidence.suspects(min_instances=given.min_instances), part, errors, half),
        evidence.ranking_features(),
    )
    rows = np.array([features[suspect.word, suspect.phones] for suspect in suspects])
    wrong = np.isin([suspect.word for suspect in suspects], [error.word for error in part])

    def loss(weights):
        odds = rows @ weights
        return np.logaddexp(0, odds).sum() - odds[wrong].sum() + RIDGE * weights[1:] @ weights[1:]

    print("fitted", minimize(loss, np.zeros(len(WEIGHTS))).x.round(2))
    print("in use", WEIGHTS)


if __name__ == "__main__":
    main()
