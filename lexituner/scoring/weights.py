"""Fitted weights that turn named evidence into log odds. The package `fitting` in the repository makes their files."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import product
from math import comb
from os import environ
from pathlib import Path

import numpy as np

from lexituner.arrays import FloatArray
from lexituner.bundled import bundled
from lexituner.errors import LexiTunerError

FOLDER_VARIABLE = "LEXITUNER_WEIGHTS"
"""Names a folder of other weights, such as those that were fitted without the corpus to be measured."""
_BATCH = 8


@dataclass(frozen=True, eq=False)
class Weights:
    """A network with one hidden layer, beside a linear one. Each input is first kept within `low` and `high`, which are
    as far as the fitting saw, and then standardised.

    `low`, `high`, `means` and `scales` are (inputs,). `hidden` is (inputs + 1, units), and `output` is
    (inputs + units + 1, outputs); the last row of each has the biases. `shares` is (outputs,): how often each was the
    truth where the biases hold as they are.
    """

    inputs: Sequence[str]
    outputs: Sequence[str]
    low: FloatArray
    high: FloatArray
    means: FloatArray
    scales: FloatArray
    hidden: FloatArray
    output: FloatArray
    shares: FloatArray

    @classmethod
    def read(cls, path: Path) -> "Weights":
        try:
            inputs, outputs, *arrays = json.loads(path.read_text("utf-8")).values()
            return cls(inputs, outputs, *(np.array(each, np.float32) for each in arrays))
        except (OSError, ValueError, TypeError, AttributeError) as error:
            remedy = f"Unset {FOLDER_VARIABLE}, or install LexiTuner again."
            raise LexiTunerError(f"The weights cannot be read: {error}.", remedy, path) from None

    def write(self, path: Path) -> None:
        plain = {
            name: np.round(value.astype(float), 5).tolist() if isinstance(value, np.ndarray) else list(value)
            for name, value in vars(self).items()
        }
        path.write_text("{\n" + ",\n".join(f'"{k}": {json.dumps(v)}' for k, v in plain.items()) + "\n}\n", "utf-8")

    def standardised(self, evidence: Mapping[str, FloatArray]) -> FloatArray:
        """Return (cases, inputs). 0 is what is usual."""
        columns = np.array([evidence[name] for name in self.inputs], np.float32).T
        return (np.clip(columns, self.low, self.high) - self.means) / self.scales

    def odds(self, standardised: FloatArray) -> FloatArray:
        """Return (cases, outputs) log odds."""
        units = np.tanh(standardised @ self.hidden[:-1] + self.hidden[-1])
        return (
            standardised @ self.output[: len(self.inputs)]
            + units @ self.output[len(self.inputs) : -1]
            + self.output[-1]
        )

    def added_by(self, cases: FloatArray, kinds: Sequence[Sequence[str]], *, outputs: int) -> FloatArray:
        """Return the (cases, kinds) nats that each kind of input adds to the joint log odds of the first `outputs`.

        They are Shapley values, and so sum to a standardised case's lead over one in which all these are as usual.
        """
        member = np.array([[name in names for name in self.inputs] for names in kinds], np.float32)
        known = np.array(list(product((0, 1), repeat=len(kinds))), np.float32)
        others = (known.sum(axis=1, keepdims=True) - known).astype(int)
        shares = (2 * known - 1) / np.array([len(kinds) * comb(len(kinds) - 1, n) for n in range(len(kinds))])[others]
        masks, added = 1 - (1 - known) @ member, [np.zeros((0, len(kinds)))]
        for start in range(0, len(cases), _BATCH):
            odds = self.odds((cases[start : start + _BATCH, None] * masks).reshape(-1, len(self.inputs)))[:, :outputs]
            added.append(reduce(np.logaddexp, odds.T).reshape(-1, len(masks)) @ shares)
        return np.concatenate(added)


def weights(name: str) -> Weights:
    return _read(_folder() / f"{name}.json")


def digest_of_weights(*names: str) -> str:
    """For the key of a step that uses them."""
    digest = hashlib.sha1(usedforsecurity=False)
    for each in map(weights, names):
        digest.update(each.hidden.tobytes() + each.output.tobytes())
    return digest.hexdigest()[:16]


def read_again() -> None:
    """After the files have been written anew."""
    _read.cache_clear()


def _folder() -> Path:
    return Path(environ.get(FOLDER_VARIABLE) or bundled("resources") / "weights")


_read = cache(Weights.read)
