"""Tone and stress: pitch, what each syllable sounds like, and whether an entry has the right marks."""
