"""Candidates that are another spoken word's pronunciation, as when the rows of a word list have slipped."""

from collections.abc import Iterator

from rapidfuzz.distance import Levenshtein

from lexituner.proposals.candidates import SOURCES, ProposalSource, SearchContext, Sounds

_DECODINGS, _NEAREST = 3, 12
_FAR = 0.4
"""Other words are tried only if the phone loop hears so much of the entry otherwise."""


def _seeds(context: SearchContext) -> Iterator[Sounds]:
    entries, decodings = [context.numbers.of(phones) for phones in context.present], context.decodings[:_DECODINGS]
    distances = [Levenshtein.normalized_distance(entry, heard) for entry in entries for heard in decodings]
    if distances and min(distances) >= _FAR:
        for heard in decodings:
            yield from context.spoken.nearest(heard, _NEAREST)


SOURCES.register(ProposalSource("another word", seeds=_seeds), order=5)
