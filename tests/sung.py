"""Projects with audio, in a small language whose syllables have a level, rising or falling pitch, or else stress."""

from itertools import product

import numpy as np

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.formats.audio import write_wav
from lexituner.formats.textgrid import write_textgrid
from lexituner.project.project import Project

RATE = 16000
FORMANTS = {"a": 900, "i": 2400, "u": 350, "m": 150, "l": 1500, "s": None}
CONTOURS = {"level": (1.2, 1.2), "rising": (0.8, 1.2), "falling": (1.3, 0.8), "strong": (1.3, 1.3), "weak": (0.9, 0.9)}
SYLLABLES = ["".join(pair) for pair in product("mls", "aiu")]
WORDS = ["".join(pair) for pair in product(SYLLABLES, repeat=2)]


def voice(pitch, formant=600):
    """Harmonics of a pitch that is given in hertz for each sample."""
    harmonics = np.arange(1, 16)[:, None]
    weights = 0.3 / harmonics + np.exp(-(((harmonics * pitch - formant) / 300) ** 2))
    return (0.1 * weights * np.sin(2 * np.pi * harmonics * np.cumsum(pitch) / RATE)).sum(axis=0).astype(np.float32)


def melodies(choices):
    """Each word's true contours. They are drawn at random, so that the spelling tells nothing."""
    random = np.random.default_rng(0)
    return {word: choices[random.integers(len(choices))] for word in WORDS}


def sung_project(folder, said, written, syllable):
    """`said` and `written` give each word's two contours. `syllable(onset, vowel, contour)` writes one as phones."""
    (speech := folder / "speech").mkdir()
    random = np.random.default_rng(1)
    entries = {w: f"{syllable(*w[:2], first)} {syllable(*w[2:], second)}" for w, (first, second) in written.items()}
    for number, key in enumerate([110, 210, 110, 210]):
        (speech / str(key)).mkdir(exist_ok=True)
        pieces, words, phones = [np.zeros(RATE // 10)], [], []
        for place, word in enumerate(random.permutation(WORDS).tolist()):
            for start, onset, vowel, contour in zip((0.1, 0.3), word[::2], word[1::2], said[word], strict=True):
                pitch = key * random.uniform(0.97, 1.03) * np.linspace(*CONTOURS[contour], RATE // 5)
                noise = random.normal(0, 0.03, 960)
                pieces += [voice(pitch[:960], FORMANTS[onset]) if onset != "s" else noise]
                pieces += [voice(pitch[960:], FORMANTS[vowel])]
                labels = syllable(onset, vowel, written[word][start > 0.1]).split()
                edges = start + 0.4 * place + np.array([0, 0.06, 0.17, 0.2] if len(labels) > 2 else [0, 0.06, 0.2])
                phones += map(Interval, edges.round(3), edges[1:].round(3), labels)
            words.append(Interval(round(0.1 + 0.4 * place, 3), round(0.5 + 0.4 * place, 3), word))
        samples = np.concatenate([*pieces, np.zeros(RATE // 10)])
        write_wav(speech / f"{key}/r{number}.wav", samples + random.normal(0, 0.001, len(samples)), RATE)
        alignment = Alignment(Recording(f"r{number}", str(key), len(samples) / RATE), words, phones)
        write_textgrid(speech / f"{key}/r{number}.TextGrid", [alignment])
    (folder / "words.dict").write_text("".join(f"{word}\t{phones}\n" for word, phones in entries.items()), "utf-8")
    project = Project.create(folder / "project", lexicon=folder / "words.dict", audio=speech, alignments=speech)
    project.analyze()
    return project
