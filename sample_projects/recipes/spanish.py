"""The Spanish sample: three eSpeak NG voices, and a lexicon in IPA as the Montreal Forced Aligner writes them."""

from itertools import groupby
from pathlib import Path

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.formats.files import write_atomically
from lexituner.formats.textgrid import write_textgrid
from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.entries import Phones
from sample_projects.recipes.cases import cases, lines
from sample_projects.recipes.espeak import RATE, speak
from sample_projects.recipes.speech import MARGIN, save_speech

TITLE = "Spanish sample in IPA (synthetic speech)"
DESCRIPTION = "Three synthetic voices, and a small lexicon with ten mistakes put in for you to find."
_VOICES = {"ana": ("es+f2", 150), "bruno": ("es+m3", 160), "carmen": ("es+f3", 145)}
_PHONEMES = {"β": "b", "ð": "d", "ɣ": "ɡ", "ɛ": "e", "tʃ": "t͡ʃ", "ŋ": "n", "aɪ": "a j", "eɪ": "e j", "aʊ": "a w"}


def make(folder: Path) -> None:
    """Each sentence is read by two of the voices."""
    sentences = lines("spanish-sentences")
    vocabulary = {word for line in sentences + lines("spanish-words") for word in _words(line)}
    lexicon = {word: tuple(phone.label for phone in _speak(word, "es", 160)[1][0]) for word in sorted(vocabulary)}
    lexicon |= {case.word: case.listed for case in cases("spanish").values()}
    content = "".join(f"{word}\t{' '.join(phones)}\n" for word, phones in lexicon.items())
    write_atomically(folder / "lexicon.dict", content.encode())
    for turn, (speaker, (voice, speed)) in enumerate(_VOICES.items()):
        for number, sentence in enumerate(sentences, 1):
            if number % len(_VOICES) == turn:
                continue
            name = f"{speaker}-{number:02}"
            samples, spoken = _speak(sentence, voice, speed)
            save_speech(folder / "audio" / speaker / f"{name}.ogg", samples, RATE, sentence)
            words, phones = [], []
            for word, heard in zip(_words(sentence), spoken, strict=True):
                words.append(Interval(heard[0].start, heard[-1].end, word))
                phones += _forced(lexicon[word], heard)
            recording = Recording(name, speaker, len(samples) / RATE + 2 * MARGIN)
            write_textgrid(folder / "alignments" / speaker / f"{name}.TextGrid", [Alignment(recording, words, phones)])


def _words(sentence: str) -> list[str]:
    return sentence.lower().rstrip(".").split()


def _speak(text: str, voice: str, speed: int):
    samples, words = speak(text.lower().replace("ximena", "jimena"), voice, speed)
    return samples, [
        [
            phoneme
            for start, end, label in phones
            for phoneme in _evenly(_PHONEMES.get(label, label).split(), start + MARGIN, end + MARGIN)
        ]
        for phones in words
    ]


def _evenly(phones: list[str], start: float, end: float) -> list[Interval]:
    length = (end - start) / len(phones)
    return [Interval(start + step * length, start + (step + 1) * length, phone) for step, phone in enumerate(phones)]


def _forced(listed: Phones, heard: list[Interval]) -> list[Interval]:
    """The lexicon's phones over the times of those that were spoken, as a forced aligner would have to put them.

    A phone that was not spoken shares the time of the next, and one that the lexicon lacks goes to the one before.
    """
    position, placed = 0, []
    for phone, sound in align_phones(listed, tuple(interval.label for interval in heard)):
        if phone is not None:
            placed.append((min(position, len(heard) - 1), phone))
        position += sound is not None
    groups = [(place, [phone for _, phone in group]) for place, group in groupby(placed, key=lambda pair: pair[0])]
    edges = [heard[0].start, *(heard[place].start for place, _ in groups[1:]), heard[-1].end]
    spans = zip(groups, edges, edges[1:], strict=False)
    return [interval for (_, phones), start, end in spans for interval in _evenly(phones, start, end)]
