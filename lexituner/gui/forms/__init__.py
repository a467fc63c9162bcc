"""Dialogs in which a project's files are chosen."""
