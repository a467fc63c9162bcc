"""Running the user's own eSpeak NG."""

import re
import shutil
import subprocess
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import Phones

_INSTALL = (
    "Install it: `sudo apt install espeak-ng` on Debian or Ubuntu, `brew install espeak-ng` on macOS, or "
    "`winget install eSpeak-NG.eSpeak-NG` on Windows."
)
_VOICES = "Name one such as en-us. `espeak-ng --voices` lists them."
_OTHER_LANGUAGE = re.compile(r"\([a-z-]+\)")


@dataclass(frozen=True)
class Espeak:
    """`home` holds a copy of its data, to use in place of the installed one."""

    program: str
    voice: str
    home: Path | None = None

    @classmethod
    def found(cls, voice: str) -> "Espeak":
        if (program := shutil.which("espeak-ng")) is None:
            raise LexiTunerError("The program espeak-ng was not found.", _INSTALL)
        if not re.fullmatch(r"\w[\w+/-]*", voice):
            raise LexiTunerError("eSpeak NG needs a voice.", _VOICES)
        return cls(program, voice)

    def ipa(self, words: Sequence[str]) -> list[Phones]:
        return list(map(_phones, self._said(words, "--ipa")))

    def names(self, words: Sequence[str]) -> list[Phones]:
        """In the voice's own names of phonemes, without its pauses. A word of another language gets none."""
        lines = (line * (not _OTHER_LANGUAGE.search(line)) for line in self._said(words, "-x"))
        return [tuple(name for name in line.split() if not name.startswith("_") and name != ";") for line in lines]

    @contextmanager
    def knowing_only(self, exceptions: str) -> Iterator[tuple["Espeak", str]]:
        """A scratch copy whose dictionary is compiled from just these lines, and its name, such as "en"."""
        installed = re.search(r"Data at: (.+)", self._run("--version").stdout.decode(errors="replace"))
        with TemporaryDirectory(prefix="lexituner-espeak-") as scratch:
            copy, compiling = replace(self, home=Path(scratch)), f"--compile={self.voice}"
            if installed:
                shutil.copytree(installed[1].strip(), Path(scratch, "espeak-ng-data"), copy_function=shutil.copyfile)
            # Its complaint about the rules that it lacks is the only place where it names the dictionary.
            if not installed or not (name := re.search(rb"([\w-]+)_rules", copy._run(compiling).stderr)):
                raise LexiTunerError(f"eSpeak NG cannot compile a dictionary for the voice {self.voice}.", _VOICES)
            Path(scratch, f"{name[1].decode()}_rules").write_text(".group a\n", "utf-8")
            Path(scratch, f"{name[1].decode()}_extra").write_text(exceptions, "utf-8")
            copy._run(compiling)
            yield copy, name[1].decode()

    def _said(self, words: Sequence[str], notation: str) -> list[str]:
        """It answers a line with a line. A word that makes it answer with more or fewer is sought out."""
        text = "".join(" ".join(word.replace("[", " ").split()) + "\n" for word in words)
        if (done := self._run("-q", "-b", "1", "-v", self.voice, notation, "--sep= ", text=text)).returncode:
            said = " ".join(done.stderr.decode(errors="replace").split())[:200]
            raise LexiTunerError(f"eSpeak NG failed with the voice {self.voice}. {said}", _VOICES)
        lines = done.stdout.decode(errors="replace").splitlines()
        if len(words) < 2 or len(lines) == len(words):
            return [" ".join(lines)] if len(words) == 1 else lines[: len(words)]
        return self._said(words[: len(words) // 2], notation) + self._said(words[len(words) // 2 :], notation)

    def _run(self, *options: str, text: str = "") -> "subprocess.CompletedProcess[bytes]":
        command = [self.program, *([f"--path={self.home}"] if self.home else []), *options]
        try:
            return subprocess.run(command, input=text.encode(errors="replace"), capture_output=True, cwd=self.home)
        except OSError as error:
            raise LexiTunerError(f"eSpeak NG could not be started: {error.strerror}.", _INSTALL) from error


def _phones(line: str) -> Phones:
    """A question mark stands for a sound that it has no IPA for. A mark that stands alone joins its phone."""
    line = re.sub(r" +(?=[ːˑʰʲʷ])", "", re.sub(r"([ˈˌ]) +", r"\1", _OTHER_LANGUAGE.sub(" ", line)))
    phones = (phone.strip("-") for phone in unicodedata.normalize("NFC", line).split())
    return () if "?" in line else tuple(filter(None, phones))
