"""The formats of transcripts, one to a module."""
