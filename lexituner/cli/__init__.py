"""The command line. Its modules import the rest of the program inside their commands, so that `--help` is quick."""

from lexituner.cli.app import main

__all__ = ["main"]
