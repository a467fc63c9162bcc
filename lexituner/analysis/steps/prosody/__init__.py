"""The steps that judge tone and stress. They apply only to a lexicon that marks either."""
