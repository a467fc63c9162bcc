"""What a way of sounding words out is, and the registry of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lexituner.lexicon.entries import Phones
from lexituner.registry import Registry


class Speller(NamedTuple):
    """`sound_out` gives each word its phones, or none if it cannot be read. `lacks` gives the letters at fault.

    `signs` are the characters other than letters that it reads, such as an apostrophe for a glottal stop.
    If it `is_users` own work, a phone that the lexicon lacks is meant as a new one.
    """

    title: str
    sound_out: Callable[[Sequence[str]], list[Phones]]
    signs: str = ""
    lacks: Callable[[str], Sequence[str]] = lambda word: ()
    is_users: bool = False


@dataclass(frozen=True)
class SpellerKind:
    """Users write `name:ARGUMENT`, and `make` gets the argument. `asks` says what that is, if there is one."""

    name: str
    title: str
    make: Callable[[str], Speller]
    asks: str = ""


SPELLERS = Registry[SpellerKind]("way to sound words out called", "lexituner.spelling.known")


def speller_named(written: str) -> Speller:
    name, _, argument = written.partition(":")
    return SPELLERS.named(name.strip().lower()).make(argument.strip())
