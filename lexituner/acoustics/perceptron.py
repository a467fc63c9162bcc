"""A multi-layer perceptron with rectified units and a softmax, trained by Adam."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from lexituner.arrays import FloatArray, IntArray, kernel

_BATCHES = (128, 512)
"""The least and the most frames in a batch: few frames are better spent on many small steps."""
_RATE = 2.5e-3
_WEIGHT_DECAY, _WARY_DECAY = 0.1, 0.4
_DOUBT, _ADAPTATION = 0.4, 0.02
"""A wary network halves a frame's say where its label gets this share of that label's usual probability. Against a
fixed level, it would never learn a rare sound.
"""
_SMOOTHING = 0.05


class Perceptron:
    """A frame classifier. `sizes` gives the number of units in each layer, from the inputs to the classes.

    All weights and biases lie in the flat array `parameters`. `layers` holds views of it: (inputs, outputs) weights and
    (outputs,) biases.
    """

    def __init__(self, sizes: Sequence[int], parameters: FloatArray) -> None:
        self.sizes = list(sizes)
        self.parameters = parameters
        self.layers = _layers(sizes, parameters)

    @classmethod
    def untrained(cls, sizes: Sequence[int], random: np.random.Generator) -> "Perceptron":
        network = cls(sizes, np.zeros(sum((inputs + 1) * outputs for inputs, outputs in pairwise(sizes)), np.float32))
        for weights, _ in network.layers:
            weights[:] = random.normal(0, len(weights) ** -0.5, weights.shape)
        return network

    def after(self, projection: FloatArray) -> "Perceptron":
        """The network that gives for `inputs` what this one gives for `inputs @ projection`."""
        weights = self.layers[0][0]
        parameters = np.concatenate([(projection @ weights).ravel(), self.parameters[weights.size :]])
        return Perceptron([len(projection), *self.sizes[1:]], parameters)

    def activations(self, inputs: FloatArray) -> list[FloatArray]:
        """The inputs, each hidden layer's outputs, and the log posteriors; all are (frames, units)."""
        outputs = [inputs]
        for depth, (weights, biases) in enumerate(self.layers, 1):
            outputs.append(outputs[-1] @ weights)
            _add_biases(outputs[-1], biases, 0.0 if depth < len(self.layers) else -np.inf)
        return [*outputs[:-1], _log_softmax(outputs[-1])]

    def log_posteriors(self, inputs: FloatArray) -> FloatArray:
        """Turn (frames, inputs) into (frames, classes) natural log probabilities."""
        return self.activations(inputs)[-1]

    def gradient(
        self,
        inputs: FloatArray,
        labels: IntArray,
        out: FloatArray,
        doubts: FloatArray | None = None,
        smoothing: float = 0,
    ) -> FloatArray:
        """Write to `out` the gradient of the summed cross-entropy, laid out like `parameters`.

        `inputs` is (frames, inputs), and `labels` (frames,) class numbers. With (frames,) `doubts`, the loss is that of
        labels that may be wrong: −log(p + doubt). Returns the (frames,) probabilities p of the labels.
        """
        outputs, slopes = self.activations(inputs), _layers(self.sizes, out)
        # The floor keeps denormal numbers, which are very slow to multiply, out of the error.
        error = np.exp(np.maximum(outputs.pop(), np.float32(-30)))
        own = error[np.arange(len(labels)), labels]
        error[np.arange(len(labels)), labels] -= 1 - smoothing
        if smoothing:
            error -= np.float32(smoothing / error.shape[1])
        if doubts is not None:
            error *= (own / (own + doubts))[:, None]
        error.sum(axis=0, out=slopes[-1][1])
        for depth in reversed(range(len(outputs))):
            np.matmul(outputs[depth].T, error, out=slopes[depth][0])
            if depth:
                error = error @ self.layers[depth][0].T
                _pass_back(error, outputs[depth], slopes[depth - 1][1])
        return own

    def learn(
        self, inputs: Callable[[IntArray], FloatArray], rows: IntArray, labels: IntArray, *, is_wary: bool = False
    ) -> Iterator[float]:
        """Train in place, in one pass over `rows` in the given order. Yields the fraction done after each batch.

        `inputs` gives the (frames, inputs) for some rows, and `labels` has each row's class. The learning rate warms up
        over 50 batches, and falls linearly over the last two thirds. One that `is_wary` learns less, after the first
        fifth, from the frames whose labels it disbelieves, as those of a wrong entry.
        """
        gradient, mean, square = np.zeros((3, len(self.parameters)), np.float32)
        usual = np.zeros(self.sizes[-1], np.float32)
        size = int(np.clip(len(rows) // 2000, *_BATCHES))
        steps = -(-len(rows) // size)
        for step in range(1, steps + 1):
            batch = slice((step - 1) * size, step * size)
            own = labels[batch]
            doubts = _DOUBT * usual[own] if is_wary and 5 * step > steps else None
            fits = self.gradient(inputs(rows[batch]), own, gradient, doubts, _SMOOTHING * is_wary)
            usual[own] += _ADAPTATION * (fits - usual[own])
            rate = _RATE * min(step / 50, 1, 1.5 * (steps + 1 - step) / steps)
            unbiased = rate * (1 - 0.99**step) ** 0.5 / (1 - 0.9**step)
            _adam(
                self.parameters,
                gradient,
                mean,
                square,
                unbiased,
                1 - (_WARY_DECAY if is_wary else _WEIGHT_DECAY) * rate,
            )
            yield step / steps


def _layers(sizes: Sequence[int], flat: FloatArray) -> list[tuple[FloatArray, FloatArray]]:
    layers, position = [], 0
    for inputs, outputs in pairwise(sizes):
        layer = flat[position : position + (inputs + 1) * outputs].reshape(inputs + 1, outputs)
        layers.append((layer[:-1], layer[-1]))
        position += layer.size
    return layers


def _log_softmax(sums: FloatArray) -> FloatArray:
    sums -= sums.max(axis=1, keepdims=True)
    sums -= np.log(np.exp(sums).sum(axis=1, keepdims=True))
    return sums


@kernel
def _add_biases(sums: FloatArray, biases: FloatArray, floor: float) -> None:
    for frame in range(len(sums)):
        for unit in range(len(biases)):
            sums[frame, unit] = max(sums[frame, unit] + biases[unit], np.float32(floor))


@kernel
def _pass_back(error: FloatArray, outputs: FloatArray, total: FloatArray) -> None:
    """Backpropagate (frames, units) `error` through the rectifiers in place, and sum it over frames into `total`."""
    for unit in range(len(total)):
        total[unit] = 0
    for frame in range(len(error)):
        for unit in range(len(total)):
            error[frame, unit] *= np.float32(outputs[frame, unit] > 0)
            total[unit] += error[frame, unit]


@kernel
def _adam(
    parameters: FloatArray, gradient: FloatArray, mean: FloatArray, square: FloatArray, rate: float, decay: float
) -> None:
    """One step of Adam with decoupled weight decay, in place. `rate` includes the bias correction."""
    single = np.float32
    for i in range(len(parameters)):
        slope = gradient[i] + single(1e-9)  # never zero, or an idle unit's averages would decay into denormals
        mean[i] = single(0.9) * mean[i] + single(0.1) * slope
        square[i] = single(0.99) * square[i] + single(0.01) * slope * slope
        parameters[i] = single(decay) * parameters[i] - single(rate) * mean[i] / (np.sqrt(square[i]) + single(1e-5))
