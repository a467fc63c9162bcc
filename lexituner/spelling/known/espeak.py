"""The user's own eSpeak NG."""

from lexituner.spelling.espeak_program import Espeak
from lexituner.spelling.spellers import SPELLERS, Speller, SpellerKind


def _make(voice: str) -> Speller:
    return Speller(f"eSpeak NG, {voice}", Espeak.found(voice).ipa)


SPELLERS.register(SpellerKind("espeak", "eSpeak NG", _make, "A voice, such as en-us"), order=3)
