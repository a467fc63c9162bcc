"""What users make of a checked lexicon."""
