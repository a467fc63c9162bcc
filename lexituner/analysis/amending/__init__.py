"""The speech as a person has amended it: corrected transcripts, pinned boundaries and chosen senses."""
