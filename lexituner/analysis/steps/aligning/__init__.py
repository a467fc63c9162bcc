"""The steps from audio and transcripts to a corpus."""
