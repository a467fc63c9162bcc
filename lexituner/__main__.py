"""`python -m lexituner` is the `lexituner` command."""

from lexituner.cli import main

main()
