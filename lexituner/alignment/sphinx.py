"""Aligning English with PocketSphinx's ready model, for speech that is too little to train an aligner on."""

from collections.abc import Sequence
from importlib.util import find_spec
from itertools import chain, islice
from typing import Any, TypeAlias

import numpy as np

from lexituner.alignment.utterances import ABSORBED, AlignedUtterance, Unaligned, Word
from lexituner.corpus.alignment import Interval, Recording
from lexituner.errors import LexiTunerError
from lexituner.formats.audio import read_audio
from lexituner.lexicon.entries import Lexicon
from lexituner.processes import map_in_processes
from lexituner.progress import Progress, cores

Stretches: TypeAlias = Sequence[tuple[Recording, Sequence[Word]]]

_MOST_MINUTES = 5
"""With more speech than this, an aligner that is trained on it does as well."""
_BATCH = 6
_RATE = 16_000
_FRAME_SHIFT = 0.01
_LONGEST = 180.0
"""Seconds. PocketSphinx's phone alignment needs memory for every state at every frame."""
_VOWELS = ["AA", "AE", "AH", "AO", "AW", "AY", "EH", "ER", "EY", "IH", "IY", "OW", "OY", "UH", "UW"]
_CONSONANTS = [*"BDFGKLMNPRSTVWYZ", "CH", "DH", "HH", "JH", "NG", "SH", "TH", "ZH"]
_ENGLISH = frozenset(_VOWELS + _CONSONANTS)


def suits_pocketsphinx(lexicon: Lexicon, seconds: Sequence[float]) -> bool:
    """Whether it should align utterances of these lengths better than an aligner that is trained on them."""
    is_little = sum(seconds) < 60 * _MOST_MINUTES and max(seconds, default=0) <= _LONGEST
    return is_little and _is_arpabet(lexicon) and find_spec("pocketsphinx") is not None


def check_phones(lexicon: Lexicon) -> None:
    if not _is_arpabet(lexicon):
        raise LexiTunerError(
            "PocketSphinx knows only English in ARPAbet phones, and this lexicon has other phones.",
            "Choose `--aligner trained`, which learns any language from your recordings.",
        )


def align_stretches(stretches: Stretches, progress: Progress) -> list[AlignedUtterance | Unaligned]:
    """Phones are labelled as the words write them. PocketSphinx does not tell how well they match."""
    batches = [stretches[start : start + _BATCH] for start in range(0, len(stretches), _BATCH)]
    # PocketSphinx holds the interpreter lock, so only other processes can use other cores and leave a window alive.
    count = max(1, min(cores(), len(batches)))
    return list(chain.from_iterable(map_in_processes(_align_batch, batches, progress, count)))


def _align_batch(batch: Stretches) -> list[AlignedUtterance | Unaligned]:
    aligner, results = _Aligner(), list[AlignedUtterance | Unaligned]()
    for recording, words in batch:
        try:
            results.append(aligner.align(recording, words))
        except LexiTunerError as error:
            results.append(Unaligned(error.cause, error.remedy))
    return results


def _is_arpabet(lexicon: Lexicon) -> bool:
    """The vowels tell it from a phone set of plain letters, whose consonants are the same."""
    sample = [_english(phone) for entry in islice(lexicon, 5000) for phone in entry.phones]
    return sum(phone in _ENGLISH for phone in sample) >= 0.9 * len(sample) and not {"AH", "IH", "AE"}.isdisjoint(sample)


def _english(symbol: str) -> str:
    return symbol.rstrip("012").upper()


class _Aligner:
    def __init__(self) -> None:
        try:
            from pocketsphinx import Decoder
        except ImportError:
            cause = "PocketSphinx is not installed."
            raise LexiTunerError(cause, "Run `pip install pocketsphinx`, or choose `--aligner trained`.") from None
        self._decoder = Decoder(
            lm=None, dict=None, bestpath=False, loglevel="FATAL", beam=1e-80, wbeam=1e-60, pbeam=1e-80
        )
        self._names: dict[Word, str] = {}
        self._spoken: dict[str, tuple[str, Sequence[str] | None]] = {}

    def align(self, recording: Recording, words: Sequence[Word]) -> AlignedUtterance:
        samples, _ = read_audio(recording, rate=_RATE)
        if len(samples) > _LONGEST * _RATE:
            cause = f"The recording is longer than the {_LONGEST:.0f} s that PocketSphinx takes."
            raise LexiTunerError(cause, "Cut it into utterances, or choose `--aligner trained`.")
        audio = (np.clip(samples, -1, 1) * 32767).astype("<i2").tobytes()
        try:
            self._decoder.set_align_text(" ".join(self._name(word) for word in words))
            self._listen(audio)
            self._decoder.set_alignment()
            self._listen(audio)
            spoken, phones = self._collect(self._decoder.get_alignment())
        except RuntimeError:
            spoken, phones = [], []
        if not words or len(spoken) != len(words):
            raise LexiTunerError(
                "The transcript could not be aligned to the audio.", "Check that it says what is spoken."
            )
        return AlignedUtterance(spoken, phones, list(range(len(words))), 0, 0, 0.0)

    def _listen(self, audio: bytes) -> None:
        self._decoder.start_utt()
        self._decoder.process_raw(audio, full_utt=True)
        self._decoder.end_utt()

    def _collect(self, aligned: Any) -> tuple[list[Interval], list[Interval]]:
        words, phones = [], []
        for word in aligned:
            if word.name in self._spoken:
                spelling, symbols = self._spoken[word.name]
                words.append(_interval(word, spelling))
                if symbols is None:
                    phones.append(_interval(word, ABSORBED))
                else:
                    phones += [_interval(phone, symbol) for symbol, phone in zip(symbols, word, strict=False)]
        return words, phones

    def _name(self, word: Word) -> str:
        """The decoder knows words by number, so that no spelling can be taken for its own syntax."""
        if word not in self._names:
            name = self._names[word] = f"w{len(self._names)}"
            known = word.pronunciations
            usable = [phones for phones in known if phones and all(_english(phone) in _ENGLISH for phone in phones)]
            # Speech noise of about the word's length holds the place of an unknown word, or its neighbours would.
            noise = " ".join(["+SPN+"] * max(1, len(word.label) * 2 // 3))
            variants = [(phones, " ".join(map(_english, phones))) for phones in usable]
            for number, (symbols, sounds) in enumerate(variants or [(None, noise)], 1):
                variant = name if number == 1 else f"{name}({number})"
                self._decoder.add_word(variant, sounds, False)
                self._spoken[variant] = word.label, symbols
        return self._names[word]


def _interval(entry: Any, label: str) -> Interval:
    return Interval(
        round(entry.start * _FRAME_SHIFT, 2), round((entry.start + entry.duration) * _FRAME_SHIFT, 2), label
    )
