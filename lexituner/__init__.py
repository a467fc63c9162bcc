"""LexiTuner: correct a pronunciation lexicon from speech."""
