"""Content words cut out of a corpus, and what PocketSphinx hears in them. Results are kept in the work folder."""

import json
import random
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from hashlib import sha256
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import pocketsphinx
import soundfile
from praatio import textgrid

RATE = 16000
FUNCTION_WORDS = 100
"""The corpus's commonest words, which are left out."""
SHORTEST, MARGIN = 0.25, 0.03


class Token(NamedTuple):
    speaker: str
    recording: str
    start: float
    end: float
    word: str


def spoken_words(corpus: Path) -> list[Token]:
    return [
        Token(path.parent.name, path.stem, *interval)
        for path in sorted(corpus.glob("alignments/*/*.TextGrid"))
        for interval in textgrid.openTextgrid(str(path), includeEmptyIntervals=False).getTier("words").entries
    ]


def content_words(tokens: Sequence[Token], known: Container[str]) -> list[Token]:
    common = {word for word, _ in Counter(token.word for token in tokens).most_common(FUNCTION_WORDS)}
    return [t for t in tokens if t.word in known and t.word not in common and t.end - t.start >= SHORTEST]


def training_speakers(tokens: Sequence[Token]) -> set[str]:
    """Every other speaker. The rest are only ever tested on."""
    return set(sorted({token.speaker for token in tokens})[::2])


def sample(tokens: Sequence[Token], size: int) -> list[Token]:
    """A seeded sample. A larger one holds the smaller ones, so their cached results are used again."""
    return sorted(random.Random(0).sample(tokens, len(tokens))[: size or None])


class Recogniser:
    """PocketSphinx's own English model with the corpus's clean lexicon, and perhaps more `variants`."""

    def __init__(self, corpus: Path, work: Path, variants: Sequence[tuple[str, Sequence[str]]] = ()) -> None:
        self._corpus, self._work = corpus, work / "pocketsphinx"
        self._work.mkdir(parents=True, exist_ok=True)
        self._decoder = pocketsphinx.Decoder(
            dict=str(corpus / "lexicon-clean.dict"), lm=None, bestpath=False, loglevel="FATAL"
        )
        self._variants = [(f"{word}({10 + n})", " ".join(phones)) for n, (word, phones) in enumerate(variants)]
        for word, phones in self._variants:
            self._decoder.add_word(word, phones, False)

    def words(self, tokens: Sequence[Token], vocabulary: Iterable[str]) -> list[str]:
        """The one word of a flat grammar that is heard in each token, or "" if none is."""
        words = sorted(set(vocabulary))

        def prepare() -> None:
            grammar = self._decoder.create_fsg("flat", 0, 1, [(0, 1, 1.0, word) for word in words])
            self._decoder.add_fsg("flat", grammar)
            self._decoder.activate_search("flat")

        name = sha256(" ".join([*words, *map(" ".join, self._variants)]).encode()).hexdigest()[:16]
        return self._recognise(tokens, name, prepare)

    def phones(self, tokens: Sequence[Token]) -> list[tuple[str, ...]]:
        """The phones heard in each token, under PocketSphinx's phone trigram."""

        def prepare() -> None:
            # The settings that CMUSphinx's documentation gives for phone recognition.
            for name, value in (("lw", 2.0), ("beam", 1e-20), ("pbeam", 1e-20)):
                self._decoder.config[name] = value
            self._decoder.add_allphone_file("phones", pocketsphinx.get_model_path("en-us/en-us-phone.lm.bin"))
            self._decoder.activate_search("phones")

        settings = {name: self._decoder.config[name] for name in ("lw", "beam", "pbeam")}
        heard = self._recognise(tokens, "phones", prepare)
        for name, value in settings.items():
            self._decoder.config[name] = value
        return [tuple(phone for phone in text.split() if phone.isalpha() and phone != "SIL") for text in heard]

    def _recognise(self, tokens: Sequence[Token], name: str, prepare: Callable[[], None]) -> list[str]:
        path = self._work / f"{name}.jsonl"
        lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
        heard = {Token(*token): text for token, text in map(json.loads, lines)}
        if missing := sorted(set(tokens) - heard.keys()):
            prepare()
            with path.open("a", encoding="utf-8", buffering=1) as file:
                for token, text in self._decode(missing):
                    heard[token] = text
                    file.write(json.dumps([token, text]) + "\n")
        return [heard[token] for token in tokens]

    def _decode(self, tokens: Sequence[Token]) -> Iterator[tuple[Token, str]]:
        for (speaker, name), group in groupby(tokens, lambda token: token[:2]):
            path = self._corpus / "audio" / speaker / f"{name}.ogg"
            mean = self._cepstral_mean(path)
            with soundfile.SoundFile(path) as audio:
                for token in group:
                    audio.seek(max(0, round((token.start - MARGIN) * RATE)))
                    samples = audio.read(round((token.end - token.start + 2 * MARGIN) * RATE), dtype="int16")
                    self._decoder.reinit_feat()
                    self._decoder.set_cmn(mean)
                    self._decoder.start_utt()
                    self._decoder.process_raw(samples.tobytes())
                    self._decoder.end_utt()
                    hypothesis = self._decoder.hyp()
                    yield token, hypothesis.hypstr if hypothesis else ""

    def _cepstral_mean(self, audio: Path) -> str:
        """Of the whole recording: a single word is too short to normalise by itself."""
        path = self._work / f"{audio.stem}.mean"
        if not path.exists():
            search = self._decoder.current_search()
            self._decoder.add_fsg("mean", self._decoder.create_fsg("mean", 0, 1, [(0, 1, 1.0, "<sil>")]))
            self._decoder.activate_search("mean")
            self._decoder.reinit_feat()
            self._decoder.start_utt()
            self._decoder.process_raw(soundfile.read(audio, dtype="int16")[0].tobytes(), no_search=True, full_utt=True)
            path.write_text(self._decoder.get_cmn(), encoding="utf-8")
            self._decoder.end_utt()
            self._decoder.activate_search(search)
        return path.read_text(encoding="utf-8")
