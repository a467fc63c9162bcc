"""Giving a sound lexicon and its transcripts the kinds of fault that real ones have, with a key to them."""

import random
from collections import Counter
from pathlib import Path

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from fitting.keys import Error, Key, write_table
from lexituner.formats.lexicons import read_lexicon
from lexituner.g2p.model import G2PModel
from lexituner.lexicon.entries import Entry, Lexicon, Phones
from lexituner.lexicon.features import distances

SLIPS = ("wrong word", "extra word", "missing word", "cut short", "word order")


class Spoiler:
    """Works on copies of the transcripts of some recordings, and of the entries of the words in them."""

    def __init__(self, corpus: Path, recordings: list[Path], seed: int) -> None:
        file, source = read_lexicon(corpus / "lexicon-clean.dict"), Key.read(corpus)
        self._chance, self._clean, self._phone_set = random.Random(seed), file.lexicon, file.phone_set
        self._texts = {path: path.with_suffix(".lab").read_text("utf-8").lower().split() for path in recordings}
        # The transcripts have respelt words, which only the corpus's planted lexicon lists.
        self._entries = {word: [error.answers[0]] for word, error in source.errors.items()}
        self._entries |= {word: self._clean.pronunciations(word) for word in self._clean.words()}
        self._counts = Counter(word for text in self._texts.values() for word in text if word in self._entries)
        self._key = Key({}, source.unjudged, source.notation)
        self._slips: list[tuple[str, int, str]] = []

    def guess(self, learnt: int) -> "Spoiler":
        """Let a G2P model that has learnt so many of the spoken words write the lexicon."""
        known = [word for word, _ in self._counts.most_common(learnt)]
        lexicon = Lexicon(Entry(word, self._entries[word][0]) for word in known)
        model = G2PModel(self._phone_set, *G2PModel.train(lexicon, self._phone_set, known))
        for word in sorted(self._entries.keys() - set(known)):
            for phones, _ in model.pronounce(word, 1, self._entries[word][0]):
                if Levenshtein.distance(phones, self._entries[word][0]) <= 3:
                    self._plant(word, "guess", phones)
        return self

    def forget(self, share: float) -> "Spoiler":
        for word in self._some(share, [word for word, count in self._counts.items() if count <= 3], self._key.errors):
            right = self._key.errors[word].answers if word in self._key.errors else self._entries[word]
            self._key.errors[word] = Error("missing", right)
            del self._entries[word]
        return self

    def mishear(self, share: float) -> "Spoiler":
        """A phone is taken for a similar one, missed or imagined. Frequent words get their part of these."""
        symbols, counts = self._phone_set.symbols, self._phone_set.counts
        likeness = np.exp(-8 * distances(symbols)) * np.sqrt([counts[symbol] for symbol in symbols])
        frequent = [word for word, _ in self._counts.most_common(len(self._counts) // 12)]
        for word in [*self._some(share, list(self._counts)), *self._some(2 * share, frequent)]:
            phones = self._entries[word][0]
            at = self._chance.randrange(len(phones))
            others = [self._phone_set.sound(symbol) != self._phone_set.sound(phones[at]) for symbol in symbols]
            like = self._chance.choices(symbols, likeness[symbols.index(phones[at])] * others)
            new = self._chance.choices([like, [], [phones[at], *like]], [6, 2, 1])[0]
            self._plant(word, "misheard", (*phones[:at], *new, *phones[at + 1 :]))
        return self

    def misplace(self, share: float) -> "Spoiler":
        """A word gets the entry of another, and half of them that of the next, as when the rows of a table slip."""
        words = self._some(share, [word for word, count in self._counts.items() if 2 <= count <= 6])
        others = [*words[1 : len(words) // 2], *self._chance.choices(list(self._entries), k=len(words))]
        for word, phones in zip(words, [self._entries[other][0] for other in others], strict=False):
            self._plant(word, "another word", phones)
        return self

    def merge(self, share: float) -> "Spoiler":
        """Make homographs: a word takes the spelling of one that sounds much like it, but not its entry."""
        common = [word for word in self._untouched(list(self._counts)) if len(self._entries[word]) == 1]
        sounds = {word: self._phone_set.sounds_of(self._entries[word][0]) for word in common}
        merged: dict[str, str] = {}
        for word in self._some(1, [word for word in common if self._counts[word] >= 2 and len(sounds[word]) >= 2]):
            near = process.extract(sounds[word], sounds, scorer=Levenshtein.distance, score_cutoff=1, limit=30)
            for other_sounds, _, other in near:
                is_free = not {word, other} & {*merged, *merged.values()}
                is_substitution = len(other_sounds) == len(sounds[word]) or self._chance.random() < 0.3
                ratio, differs = self._counts[other] / self._counts[word], other_sounds != sounds[word]
                if is_free and is_substitution and differs and 0.3 <= ratio <= 3 and self._counts[other] >= 2:
                    merged[other] = word
                    self._key.errors[word] = Error("homograph", self._entries[other])
            if len(merged) >= share * len(self._counts):
                break
        self._texts = {path: [merged.get(word, word) for word in text] for path, text in self._texts.items()}
        for word in merged:
            del self._entries[word], self._counts[word]
        return self

    def mistype(self, share: float) -> "Spoiler":
        """One slip in each of so many of the transcripts."""
        running = [word for text in self._texts.values() for word in text]
        long = [path for path, text in self._texts.items() if len(text) >= 5]
        for turn, path in enumerate(self._chance.sample(long, round(share * len(long)))):
            text, kind = self._texts[path], SLIPS[turn % len(SLIPS)]
            at, other = self._chance.randrange(len(text) - 1), self._chance.choice(running)
            if kind == "cut short":
                at = len(text) - self._chance.randint(1, 3)
            rest = text[at:]
            typed = ([other, *rest[1:]], [other, *rest], rest[1:], [], [*rest[1::-1], *rest[2:]])[SLIPS.index(kind)]
            if typed != rest:
                self._texts[path] = text[:at] + typed
                self._slips.append((path.stem, at, kind))
        return self

    def write(self, folder: Path) -> None:
        """As `audio/`, `lexicon.dict`, the key, and `slips.tsv`."""
        for path, text in self._texts.items():
            link = folder / "audio" / path.parent.name / path.name
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(path.resolve())
            link.with_suffix(".lab").write_text(" ".join(text), "utf-8")
        self._key.write(folder)
        write_table(folder / "slips.tsv", [("recording", "position", "kind"), *self._slips])
        entries = ((word, " ".join(phones)) for word, own in sorted(self._entries.items()) for phones in own)
        write_table(folder / "lexicon.dict", entries)

    def _plant(self, word: str, kind: str, phones: Phones) -> None:
        right = self._entries[word]
        if phones and word not in self._key.errors:
            self._entries[word] = [phones]
            if self._key.plain(phones) not in map(self._key.plain, right):
                self._key.errors[word] = Error(kind, right)
            elif phones not in right or len(right) > 1:
                self._key.unjudged.add(word)

    def _untouched(self, words: list[str]) -> list[str]:
        return [word for word in words if word not in self._key.errors and word not in self._key.unjudged]

    def _some(self, share: float, words: list[str], also: dict[str, Error] | None = None) -> list[str]:
        words = self._untouched(words) + [word for word in words if word in (also or ())]
        return self._chance.sample(words, round(share * len(words)))
