"""The English sample: three Piper voices, a faulty part of CMUdict, and PocketSphinx's alignments made with it."""

import random
import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from lexituner.export.speech import export_alignments, export_posteriors
from lexituner.formats.files import write_atomically
from lexituner.formats.lexicons import LexiconFile, read_lexicon
from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.progress import Progress
from lexituner.project.project import Project
from sample_projects.recipes.cases import cases, lines
from sample_projects.recipes.speech import save_speech

TITLE = "English sample (synthetic speech)"
DESCRIPTION = "Three synthetic voices, and 30,000 words of CMUdict with mistakes put in for you to find."
_VOICES = {"linda": "en_US-ljspeech-medium", "john": "en_US-john-medium", "cori": "en_GB-cori-high"}
_COMMON_WORDS = 30_000
_TWO_WAYS = {"either": ("ˈiːðə", "ˈaɪðə"), "route": ("ɹˈuːt", "ɹˈaʊt")}
_AMERICAN = {"tomato": "təmˈeɪtəʊ"}
_RIVALS = ("bred", "stake", "kernel", "rout", "soared")
_DRILLS, _DRILL_WORDS, _DRILL_VOCABULARY = 200, 12, 6000
"""So many strings of common words, which do not ship, give the estimator half an hour more of the three voices."""
_FLOOR, _STEP = -12, 0.25
"""Log posteriors are cut off and rounded, so that they compress."""


def make(folder: Path) -> None:
    _synthesise(folder / "audio", lines("english-sentences"))
    describe(folder)


def describe(folder: Path) -> None:
    """Write the lexicon, the alignments that it leads to, and posteriors, for the speech that is there."""
    from pocketsphinx import get_model_path

    cmudict = read_lexicon(right := Path(get_model_path("en-us/cmudict-en-us.dict")))
    common = _commonest(cmudict.lexicon)
    _write_lexicon(folder / "lexicon.dict", cmudict, common)
    shutil.rmtree(folder / "alignments", ignore_errors=True)
    with tempfile.TemporaryDirectory() as name:
        work, chance = Path(name), random.Random(0)
        files = {"lexicon": folder / "lexicon.dict", "audio": folder / "audio"}
        with Project.create(work / "aligning", aligner="pocketsphinx", **files) as project:
            project.analyze()
            export_alignments(project.snapshot, folder / "alignments", Progress())
        shutil.copytree(folder / "audio", work / "audio")
        drills = (" ".join(chance.sample(common[:_DRILL_VOCABULARY], _DRILL_WORDS)) + "." for _ in range(_DRILLS))
        _synthesise(work / "audio", list(drills), "drill-")
        with Project.create(work / "estimating", lexicon=right, audio=work / "audio") as project:
            project.analyze()
            export_posteriors(project.snapshot, work / "all.npz", Progress())
        _keep_posteriors(work / "all.npz", folder / "posteriors.npz")


def _synthesise(folder: Path, sentences: list[str], prefix: str = "") -> None:
    """Each sentence is read by two of the voices."""
    from huggingface_hub import hf_hub_download
    from piper import PiperVoice

    for turn, (speaker, name) in enumerate(_VOICES.items()):
        stem = f"en/{name.replace('-', '/')}/{name}.onnx"
        voice = PiperVoice.load(*(hf_hub_download("rhasspy/piper-voices", stem + end) for end in ("", ".json")))
        said: Counter[str] = Counter()
        for number, sentence in enumerate(sentences, 1):
            if number % len(_VOICES) != turn:
                chunks = list(voice.synthesize(_directed(sentence, name.startswith("en_US"), said)))
                samples = np.concatenate([chunk.audio_float_array for chunk in chunks])
                path = folder / speaker / f"{prefix}{speaker}-{number:02}.ogg"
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


def _commonest(lexicon: Lexicon) -> list[str]:
    """By PocketSphinx's language model, so that collisions are with real words."""
    from pocketsphinx import NGramModel, get_model_path

    language = NGramModel.readfile(get_model_path("en-us/en-us.lm.bin"))
    plain = [word for word in lexicon.words() if re.fullmatch("[a-z]+('[a-z]+)?", word)]
    return sorted(plain, key=lambda word: -language.prob([word]))[:_COMMON_WORDS]


def _write_lexicon(path: Path, cmudict: LexiconFile, common: Iterable[str]) -> None:
    """Besides its cases it has a pattern: a final *ng* is read as it is spelt."""
    kept = {*common, *re.findall("[a-z']+", " ".join(lines("english-sentences")).lower()), *_RIVALS}
    lexicon = Lexicon(
        entry._replace(phones=(*entry.phones, "G")) if entry.phones[-1] == "NG" else entry
        for entry in cmudict.lexicon
        if entry.word in kept
    )
    for case in cases("english").values():
        lexicon.set_entries(case.word, [Entry(case.word, case.listed)] if case.listed else [])
    write_atomically(path, cmudict.render(lexicon)[0])


def _keep_posteriors(source: Path, target: Path) -> None:
    with np.load(source) as made:
        kept = {
            name: (np.log(np.maximum(made[name], np.exp(_FLOOR))) / _STEP).round().astype(np.float16) * _STEP
            for name in made
            if name != "phones" and "drill-" not in name
        }
        np.savez_compressed(target, phones=made["phones"], **kept)
