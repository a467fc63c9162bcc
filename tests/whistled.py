"""A project with audio, in a language of pure tones that takes a moment to learn."""

import numpy as np

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.formats.audio import write_wav
from lexituner.formats.textgrid import write_textgrid
from lexituner.project.project import Project

PITCHES = {"a": 400, "e": 900, "i": 1700, "o": 3000}
WORDS = [a + b + c for a in PITCHES for b in PITCHES for c in PITCHES if a != b != c]


def whistle(folder, name, words, rate=16000):
    """A recording in a language of pure tones, in which "aei" is really said "aoi"."""
    said = "".join("aoi" if word == "aei" else word for word in words)
    pitch = np.repeat([0, *(PITCHES[letter] for letter in said), 0], rate // 10)
    noise = np.random.default_rng(len(name)).normal(0, 0.003, len(pitch))
    write_wav(folder / f"{name}.wav", 0.3 * np.sin(2 * np.pi * np.cumsum(pitch) / rate) * (pitch > 0) + noise, rate)
    spelt = [Interval(0.1 + 0.3 * n, 0.4 + 0.3 * n, word) for n, word in enumerate(words)]
    letters = [Interval(0.1 + 0.1 * n, 0.2 + 0.1 * n, letter) for n, letter in enumerate("".join(words))]
    write_textgrid(folder / f"{name}.TextGrid", [Alignment(Recording(name, "bird", len(pitch) / rate), spelt, letters)])


def whistled_project(folder):
    (speech := folder / "speech").mkdir()
    for number in range(6):
        whistle(
            speech, f"r{number}", np.random.default_rng(number).permutation(WORDS).tolist(), [16000, 44100][number % 2]
        )
    (folder / "words.dict").write_text("".join(f"{word} {' '.join(word)}\n" for word in WORDS), "utf-8")
    return Project.create(folder / "project", lexicon=folder / "words.dict", audio=speech, alignments=speech)
