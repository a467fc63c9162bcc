"""Posteriors that the user brings, as log probabilities of phones whatever their file holds.

Each format is a module in `known`, which registers a `PosteriorFormat` in `FORMATS`.
"""

from lexituner.formats.posteriors.format import FORMATS
from lexituner.formats.posteriors.reading import PosteriorSource, open_posteriors

__all__ = ["FORMATS", "PosteriorSource", "open_posteriors"]
