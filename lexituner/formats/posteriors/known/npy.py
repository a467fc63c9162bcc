"""NumPy's `.npy` files, one to a recording."""

from functools import partial

from lexituner.formats.posteriors.format import FORMATS, PosteriorFormat
from lexituner.formats.posteriors.matrices import Matrices
from lexituner.formats.posteriors.numpy_arrays import read_npy

FORMATS.register(
    PosteriorFormat(
        name="npy",
        title="NumPy array",
        suffixes=(".npy",),
        recognises=lambda source: source.start.startswith(b"\x93NUMPY"),
        read=lambda path, name: Matrices({name: partial(read_npy, path)}),
    ),
    order=10,
)
