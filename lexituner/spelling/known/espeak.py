"""The user's own eSpeak NG, run as a program."""

import re
import shutil
import subprocess
import unicodedata
from collections.abc import Sequence
from functools import partial

from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import Phones
from lexituner.spelling.spellers import SPELLERS, Speller, SpellerKind

_INSTALL = (
    "Install it: `sudo apt install espeak-ng` on Debian or Ubuntu, `brew install espeak-ng` on macOS, or "
    "`winget install eSpeak-NG.eSpeak-NG` on Windows."
)
_VOICES = "Name one as in espeak:en-us. `espeak-ng --voices` lists them."
_OTHER_LANGUAGE = re.compile(r"\([a-z-]+\)")


def _make(voice: str) -> Speller:
    if (program := shutil.which("espeak-ng")) is None:
        raise LexiTunerError("The program espeak-ng was not found.", _INSTALL)
    if not re.fullmatch(r"\w[\w+/-]*", voice):
        raise LexiTunerError("eSpeak NG needs a voice.", _VOICES)
    return Speller(f"eSpeak NG, {voice}", partial(_sound_out, program, voice))


def _sound_out(program: str, voice: str, words: Sequence[str]) -> list[Phones]:
    """It answers a line with a line. Where some word makes it answer with more or fewer, that word is sought out."""
    command = [program, "-q", "-b", "1", "-v", voice, "--ipa", "--sep= "]
    text = "".join(" ".join(word.replace("[", " ").split()) + "\n" for word in words)
    try:
        done = subprocess.run(command, input=text.encode(errors="replace"), capture_output=True, check=False)
    except OSError as error:
        raise LexiTunerError(f"eSpeak NG could not be started: {error.strerror}.", _INSTALL) from error
    if done.returncode:
        said = " ".join(done.stderr.decode(errors="replace").split())[:200]
        raise LexiTunerError(f"eSpeak NG failed with the voice {voice}. {said}", _VOICES)
    lines = done.stdout.decode(errors="replace").splitlines()
    if len(words) == 1:
        return [_phones(" ".join(lines))]
    if len(lines) == len(words):
        return list(map(_phones, lines))
    half = len(words) // 2
    return [*_sound_out(program, voice, words[:half]), *_sound_out(program, voice, words[half:])]


def _phones(line: str) -> Phones:
    """A question mark stands for a sound that it has no IPA for. A mark that stands alone joins its phone."""
    line = re.sub(r" +(?=[ːˑʰʲʷ])", "", re.sub(r"([ˈˌ]) +", r"\1", _OTHER_LANGUAGE.sub(" ", line)))
    phones = (phone.strip("-") for phone in unicodedata.normalize("NFC", line).split())
    return () if "?" in line else tuple(filter(None, phones))


SPELLERS.register(SpellerKind("espeak", "eSpeak NG", _make, "A voice, such as en-us"), order=3)
