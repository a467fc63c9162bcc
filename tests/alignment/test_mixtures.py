import numpy as np
import pytest
from scipy.stats import norm

from lexituner.alignment.mixtures import BLOCK, Mixture, Mixtures, fit_mixture, in_blocks, score_block


def test_a_frame_gets_the_weighted_density_of_its_best_gaussian():
    random = np.random.default_rng(0)
    first, second = (Mixture(np.array([0.3, 0.7]), *random.uniform(0.5, 2, (2, 2, 8))) for _ in range(2))
    frames = random.normal(size=(BLOCK, 8))
    sums, scores = np.empty((2, BLOCK), np.float32)
    score_block(Mixtures.of([first, second]), 1, in_blocks(frames)[0], sums, scores)
    densities = norm.logpdf(frames[:, None], second.means, np.sqrt(second.variances)).sum(axis=2)
    assert scores - 4 * np.log(2 * np.pi) == pytest.approx((densities + np.log(second.weights)).max(axis=1), rel=1e-4)


def test_two_clusters_get_a_gaussian_each():
    frames = np.random.default_rng(0).normal(size=(900, 40)).astype(np.float32)
    frames[:300, :10] += 5
    mixture = fit_mixture(frames, 2, np.ones(40))
    order = np.argsort(mixture.weights)
    assert mixture.weights[order] == pytest.approx([1 / 3, 2 / 3], abs=0.03)
    assert mixture.means[order, 0] == pytest.approx([5, 0], abs=0.3)
