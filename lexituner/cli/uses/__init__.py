"""The commands for what users make of a checked lexicon."""
