"""Weighted transducers in OpenFst's text form, and the way to pywrapfst."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lexituner.arrays import IntArray, Table
from lexituner.errors import LexiTunerError
from lexituner.formats.files import write_atomically

ARC = np.dtype([("source", "i4"), ("target", "i4"), ("input", "i4"), ("output", "i4"), ("cost", "f4")])


class Transducer(NamedTuple):
    """It starts in state 0, and label 0 is epsilon."""

    arcs: Table
    finals: IntArray


def arcs_of(source: ArrayLike, target: ArrayLike, input: ArrayLike, output: ArrayLike, cost: ArrayLike = 0.0) -> Table:
    """A table of arcs from its columns, of which some may be one value for all."""
    columns = np.broadcast_arrays(source, target, input, output, cost)
    arcs = np.empty(columns[0].shape, ARC)
    for name, column in zip(ARC.names or (), columns, strict=True):
        arcs[name] = column
    return arcs.ravel()


def pywrapfst() -> Any:
    try:
        import pywrapfst
    except ImportError:
        remedy = "Install it with `conda install -c conda-forge pynini`, or on Linux with `pip install pynini`."
        raise LexiTunerError("This needs pywrapfst, which is not installed.", remedy) from None
    return pywrapfst


def compiled(transducer: Transducer) -> Any:
    """As a pywrapfst machine in the tropical semiring, sorted for use on the right of a composition."""
    compiler = pywrapfst().Compiler(keep_state_numbering=True)
    arcs = transducer.arcs
    numbers = [str(label) for label in range(max(arcs["input"].max(initial=0), arcs["output"].max(initial=0)) + 1)]
    compiler.write(_text(transducer, numbers, numbers))
    return compiler.compile().arcsort("ilabel")


def write_symbols(path: Path, names: Sequence[str]) -> list[str]:
    """Number `names` from 1, and return all symbols as written: without spaces, and each different from the rest."""
    symbols = {"<eps>": 0}
    for name in names:
        symbol = re.sub(r"\s", "_", name)
        while symbol in symbols:
            symbol += "_"
        symbols[symbol] = len(symbols)
    write_atomically(path, "".join(f"{symbol}\t{number}\n" for symbol, number in symbols.items()).encode())
    return list(symbols)


def write_transducer(path: Path, transducer: Transducer, inputs: Sequence[str], outputs: Sequence[str]) -> None:
    """The text that `fstcompile` reads, in the symbols that `write_symbols` returned."""
    write_atomically(path, _text(transducer, inputs, outputs).encode())


def _text(transducer: Transducer, inputs: Sequence[str], outputs: Sequence[str]) -> str:
    # The first line names the start state.
    arcs = transducer.arcs[transducer.arcs["source"].argsort(kind="stable")].tolist()
    lines = [f"{a}\t{b}\t{inputs[i]}\t{outputs[o]}\t{cost:.7g}\n" for a, b, i, o, cost in arcs]
    return "".join([*lines, *(f"{state}\n" for state in transducer.finals.tolist())])
