"""Candidates that take one stretch from a phone-loop decoding or a G2P guess, and keep the rest of the entry.

A missing syllable is several edits, of which none need gain anything alone.
"""

from collections.abc import Iterator

from rapidfuzz.distance import Levenshtein

from lexituner.proposals.candidates import SOURCES, ProposalSource, SearchContext, Sounds

_DECODINGS, _GUESSES = 6, 2


def spliced(entry: Sounds, other: Sounds) -> Iterator[Sounds]:
    """The entry with one of the stretches in which `other` differs from it, for each such stretch."""
    start, its_start = 0, 0
    for end, its_end, size in Levenshtein.opcodes(entry, other).as_matching_blocks():
        if (start, its_start) != (end, its_end):
            yield entry[:start] + other[its_start:its_end] + entry[end:]
        start, its_start = end + size, its_end + size


def _seeds(context: SearchContext) -> Iterator[Sounds]:
    for phones in context.present:
        for other in (*context.decodings[:_DECODINGS], *context.g2p_guesses[:_GUESSES]):
            yield from (string for string in spliced(context.numbers.of(phones), other) if string != other)


SOURCES.register(ProposalSource("splice", seeds=_seeds), order=4)
