"""Grapheme-to-phoneme conversion, learnt from the user's lexicon."""
