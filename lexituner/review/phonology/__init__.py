"""The project's phones and its rules of connected speech."""
