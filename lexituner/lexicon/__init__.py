"""Entries, phone sets and edits."""
