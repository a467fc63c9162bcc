"""The steps that track the voice, and that judge tone and stress where a lexicon marks either."""
