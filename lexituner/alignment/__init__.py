"""Forced alignment of transcripts to speech."""
