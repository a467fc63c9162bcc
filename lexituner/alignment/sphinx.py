"""Aligning English transcripts to their audio with PocketSphinx, for users who have no alignments."""

from collections.abc import Sequence
from functools import partial
from itertools import chain, islice
from typing import Any, TypeAlias

import numpy as np

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.audio import read_audio
from lexituner.lexicon.entries import Lexicon, Phones
from lexituner.processes import map_in_processes
from lexituner.progress import Progress, cores

Transcripts: TypeAlias = Sequence[tuple[Recording, list[str]]]

_BATCH = 6
_RATE = 16_000
_FRAME_SHIFT = 0.01
_LONGEST = 180.0
"""Seconds. PocketSphinx's phone alignment needs memory for every state at every frame."""
_VOWELS = ["AA", "AE", "AH", "AO", "AW", "AY", "EH", "ER", "EY", "IH", "IY", "OW", "OY", "UH", "UW"]
_CONSONANTS = [*"BDFGKLMNPRSTVWYZ", "CH", "DH", "HH", "JH", "NG", "SH", "TH", "ZH"]
_ENGLISH = frozenset(_VOWELS + _CONSONANTS)


def align_transcripts(
    transcripts: Transcripts, lexicon: Lexicon, progress: Progress, *, processes: int | None = None
) -> tuple[list[Alignment], list[Problem]]:
    """Phones are labelled as the lexicon writes them. A word that it lacks is given the one phone `spn`."""
    sample = [phone for entry in islice(lexicon, 5000) for phone in entry.phones]
    if sum(_english(phone) in _ENGLISH for phone in sample) < 0.9 * len(sample):
        raise LexiTunerError(
            "The built-in aligner knows only English in ARPAbet phones, and this lexicon has other phones.",
            "Align the recordings with another tool, such as the Montreal Forced Aligner, and give its output "
            "as the alignments.",
        )
    spoken = {word for _, words in transcripts for word in words}
    known = {word: lexicon.pronunciations(lexicon.find(word) or word) for word in spoken}
    batches = [transcripts[start : start + _BATCH] for start in range(0, len(transcripts), _BATCH)]
    # PocketSphinx holds the interpreter lock, so only other processes can use other cores and leave a window alive.
    count = max(1, min(processes or cores(), len(batches)))
    results = list(chain.from_iterable(map_in_processes(partial(_align_batch, known), batches, progress, count)))
    return [r for r in results if isinstance(r, Alignment)], [r for r in results if isinstance(r, Problem)]


def _align_batch(known: dict[str, list[Phones]], batch: Transcripts) -> list[Alignment | Problem]:
    aligner, results = _Aligner(known), list[Alignment | Problem]()
    for recording, words in batch:
        try:
            results.append(aligner.align(recording, words))
        except LexiTunerError as error:
            results.append(error.as_problem())
    return results


def _english(symbol: str) -> str:
    return symbol.rstrip("012").upper()


class _Aligner:
    def __init__(self, known: dict[str, list[Phones]]) -> None:
        try:
            from pocketsphinx import Decoder
        except ImportError:
            cause = "Aligning transcripts needs PocketSphinx, which is not installed."
            raise LexiTunerError(cause, "Run `pip install pocketsphinx`, or give alignments.") from None
        self._known = known
        self._decoder = Decoder(
            lm=None, dict=None, bestpath=False, loglevel="FATAL", beam=1e-80, wbeam=1e-60, pbeam=1e-80
        )
        self._names: dict[str, str] = {}
        self._spoken: dict[str, tuple[str, Sequence[str] | None]] = {}

    def align(self, recording: Recording, words: list[str]) -> Alignment:
        samples, _ = read_audio(recording, rate=_RATE)
        if len(samples) > _LONGEST * _RATE:
            cause = f"The recording is longer than the {_LONGEST:.0f} s that the built-in aligner takes."
            raise LexiTunerError(cause, "Cut it into utterances, or align it with another tool.", recording.audio)
        audio = (np.clip(samples, -1, 1) * 32767).astype("<i2").tobytes()
        try:
            self._decoder.set_align_text(" ".join(self._name(word) for word in words))
            self._listen(audio)
            self._decoder.set_alignment()
            self._listen(audio)
            alignment = self._collect(recording, self._decoder.get_alignment())
        except RuntimeError:
            alignment = Alignment(recording, [], [])
        if len(alignment.words) != len(words):
            cause = "The transcript could not be aligned to the audio."
            raise LexiTunerError(cause, "Check that it says what is spoken.", recording.source or recording.audio)
        return alignment

    def _listen(self, audio: bytes) -> None:
        self._decoder.start_utt()
        self._decoder.process_raw(audio, full_utt=True)
        self._decoder.end_utt()

    def _collect(self, recording: Recording, aligned: Any) -> Alignment:
        words, phones = [], []
        for word in aligned:
            if word.name in self._spoken:
                spelling, symbols = self._spoken[word.name]
                words.append(_interval(word, spelling))
                if symbols is None:
                    phones.append(_interval(word, "spn"))
                else:
                    phones += [_interval(phone, symbol) for symbol, phone in zip(symbols, word, strict=False)]
        return Alignment(recording, words, phones)

    def _name(self, word: str) -> str:
        """The decoder knows words by number, so that no spelling can be taken for its own syntax."""
        if word not in self._names:
            name = self._names[word] = f"w{len(self._names)}"
            known = self._known[word]
            usable = [phones for phones in known if phones and all(_english(phone) in _ENGLISH for phone in phones)]
            # Speech noise of about the word's length holds the place of an unknown word, or its neighbours would.
            noise = " ".join(["+SPN+"] * max(1, len(word) * 2 // 3))
            variants = [(phones, " ".join(map(_english, phones))) for phones in usable]
            for number, (symbols, sounds) in enumerate(variants or [(None, noise)], 1):
                variant = name if number == 1 else f"{name}({number})"
                self._decoder.add_word(variant, sounds, False)
                self._spoken[variant] = word, symbols
        return self._names[word]


def _interval(entry: Any, label: str) -> Interval:
    return Interval(
        round(entry.start * _FRAME_SHIFT, 2), round((entry.start + entry.duration) * _FRAME_SHIFT, 2), label
    )
