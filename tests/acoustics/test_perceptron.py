import numpy as np
import pytest

from lexituner.acoustics.perceptron import Perceptron


def test_the_gradient_is_the_slope_of_the_loss():
    random = np.random.default_rng(0)
    network = Perceptron((5, 4, 3), random.normal(0, 1, 39))
    inputs, labels, gradient = random.normal(0, 1, (8, 5)), random.integers(3, size=8), np.zeros(39)
    network.gradient(inputs, labels, gradient)

    def loss(parameters):
        return -Perceptron(network.sizes, parameters).log_posteriors(inputs)[np.arange(8), labels].sum()

    slopes = [(loss(network.parameters + step) - loss(network.parameters - step)) / 2e-6 for step in 1e-6 * np.eye(39)]
    assert gradient == pytest.approx(slopes, abs=1e-5)


def test_a_projection_can_be_folded_into_the_first_layer():
    random = np.random.default_rng(0)
    network, projection = Perceptron((5, 4, 3), random.normal(0, 1, 39)), random.normal(0, 1, (7, 5))
    inputs = random.normal(0, 1, (8, 7))
    assert network.after(projection).log_posteriors(inputs) == pytest.approx(
        network.log_posteriors(inputs @ projection)
    )
