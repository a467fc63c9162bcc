"""The English sample: three Piper voices, a faulty part of CMUdict, and PocketSphinx's alignments made with it."""

import re
from collections import Counter
from pathlib import Path

import numpy as np

from lexituner.alignment.sphinx import align_transcripts
from lexituner.formats.files import write_atomically
from lexituner.formats.lexicons import read_lexicon
from lexituner.formats.textgrid import write_textgrid
from lexituner.formats.transcripts import read_transcripts
from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.progress import Progress
from sample_projects.recipes.cases import cases, lines
from sample_projects.recipes.speech import save_speech

TITLE = "English sample (synthetic speech)"
DESCRIPTION = "Three synthetic voices, and 30,000 words of CMUdict with mistakes put in for you to find."
_VOICES = {"linda": "en_US-ljspeech-medium", "john": "en_US-john-medium", "cori": "en_GB-cori-high"}
_COMMON_WORDS = 30_000
_TWO_WAYS = {"either": ("ˈiːðə", "ˈaɪðə"), "route": ("ɹˈuːt", "ɹˈaʊt")}
_AMERICAN = {"tomato": "təmˈeɪtəʊ"}
_RIVALS = ("bred", "stake", "kernel", "rout", "soared")


def make(folder: Path) -> None:
    _synthesise(folder)
    _align(folder)


def _synthesise(folder: Path) -> None:
    """Each sentence is read by two of the voices."""
    from huggingface_hub import hf_hub_download
    from piper import PiperVoice

    for turn, (speaker, name) in enumerate(_VOICES.items()):
        stem = f"en/{name.replace('-', '/')}/{name}.onnx"
        voice = PiperVoice.load(*(hf_hub_download("rhasspy/piper-voices", stem + end) for end in ("", ".json")))
        said: Counter[str] = Counter()
        for number, sentence in enumerate(lines("english-sentences"), 1):
            if number % len(_VOICES) != turn:
                chunks = list(voice.synthesize(_directed(sentence, name.startswith("en_US"), said)))
                samples = np.concatenate([chunk.audio_float_array for chunk in chunks])
                path = folder / "audio" / speaker / f"{speaker}-{number:02}.ogg"
                save_speech(path, samples, chunks[0].sample_rate, sentence)


def _directed(sentence: str, american: bool, said: Counter[str]) -> str:
    """Piper speaks what stands in double brackets as phones. A word that has two ways takes them in turn."""

    def direct(found: re.Match[str]) -> str:
        word = found[0].lower()
        said[word] += 1
        if word in _TWO_WAYS:
            return f"[[{_TWO_WAYS[word][said[word] % 2]}]]"
        return f"[[{_AMERICAN[word]}]]" if american and word in _AMERICAN else found[0]

    return re.sub(r"\w+", direct, sentence)


def _align(folder: Path) -> None:
    """Write the lexicon, and the alignments that it leads to."""
    transcripts, problems = read_transcripts(folder / "audio")
    transcripts = [(recording, [word.lower() for word in words]) for recording, words in transcripts]
    lexicon = _write_lexicon(folder / "lexicon.dict", {word for _, words in transcripts for word in words})
    alignments, failures = align_transcripts(transcripts, lexicon, Progress())
    if problems or failures:
        raise SystemExit("\n".join(map(str, problems + failures)))
    for alignment in alignments:
        recording = alignment.recording
        write_textgrid(folder / "alignments" / recording.speaker / f"{recording.name}.TextGrid", [alignment])


def _write_lexicon(path: Path, spoken: set[str]) -> Lexicon:
    """The words that PocketSphinx's language model finds commonest, so that collisions are with real words."""
    from pocketsphinx import NGramModel, get_model_path

    cmudict = read_lexicon(Path(get_model_path("en-us/cmudict-en-us.dict")))
    language = NGramModel.readfile(get_model_path("en-us/en-us.lm.bin"))
    plain = [word for word in cmudict.lexicon.words() if re.fullmatch("[a-z]+('[a-z]+)?", word)]
    common = sorted(plain, key=lambda word: -language.prob([word]))[:_COMMON_WORDS]
    kept = {*common, *spoken, *_RIVALS}
    lexicon = Lexicon(entry for entry in cmudict.lexicon if entry.word in kept)
    for case in cases("english").values():
        lexicon.set_entries(case.word, [Entry(case.word, case.listed)] if case.listed else [])
    write_atomically(path, cmudict.render(lexicon)[0])
    return lexicon
