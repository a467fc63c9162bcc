"""A corpus as it is kept in the cache, in a form that lets the user's files move."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lexituner.analysis.inputs import Settings
from lexituner.corpus.alignment import Interval, Recording
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.transcript import Transcript
from lexituner.errors import Problem
from lexituner.pipeline.step import Product


class _Recordings(Sequence[Recording]):
    """Each is made when it is first asked for: the paths of a large corpus would delay its opening."""

    def __init__(self, stored: list[dict[str, Any]], homes: dict[str, Path]) -> None:
        self._stored, self._homes = stored, homes
        self._made: dict[int, Recording] = {}

    def __len__(self) -> int:
        return len(self._stored)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(row := range(len(self))[place], range):
            return [self[each] for each in row]
        if row not in self._made:
            self._made[row] = Recording(**_restored(self._stored[row], self._homes))
        return self._made[row]


class Transcripts:
    """Those of a corpus, also of the recordings that could not be aligned. They are read when they are first wanted.

    A corpus that was not aligned here has its own words for transcripts.
    """

    def __init__(self, product: Product, corpus: Corpus, settings: Settings) -> None:
        self._product, self._corpus, self.settings = product, corpus, settings

    @cached_property
    def _stored(self) -> Any:
        stored = self._product.arrays.get("transcripts")
        return None if stored is None else json.loads(stored.tobytes())

    @cached_property
    def names(self) -> dict[str, list[int]]:
        """Each recording's name, with a place for each of its speakers."""
        places = defaultdict(list)
        for place, recording in enumerate((self._stored or self._product.meta)["recordings"]):
            places[recording["name"]].append(place)
        return dict(places)

    def named(self, name: str) -> list[Transcript]:
        places = self.names.get(name, [])
        if self._stored is None:
            return [Transcript.of(self._corpus.alignment(row)) for row in places]
        return list(transcripts_of(self._stored, self.settings, places))


class AlignedSpeech(NamedTuple):
    """`problems` names what was skipped. `notes` are warnings about the alignments as a whole.

    `unmatched` names each recording that its text did not fit, and the one whose text does, or "".
    `texts` has the corrected utterances that the corpus is aligned to, by their ids.
    `read` has the recording's row, the start and the end of each word that was read from digits or an abbreviation.
    """

    corpus: Corpus
    problems: list[Problem]
    notes: list[str]
    unmatched: list[list[str]]
    transcripts: Transcripts
    texts: dict[str, str]
    read: Sequence[tuple[int, float, float]] = ()

    def read_instances(self) -> list[int]:
        found, words = [], self.corpus.words
        for row, start, end in self.read:
            own = words[(said := self.corpus.instances_in(row)).start : said.stop]
            middles = (own["start"] + own["end"]) / 2
            found += (said.start + np.flatnonzero((middles > start) & (middles < end))).tolist()
        return found


def stored_transcripts(transcripts: Sequence[Transcript], settings: Settings) -> dict[str, Any]:
    return {
        "recordings": [portable(transcript.recording, settings) for transcript in transcripts],
        "utterances": [transcript.utterances for transcript in transcripts],
        "translations": [transcript.translations for transcript in transcripts],
    }


def transcripts_of(stored: Any, settings: Settings, places: Iterable[int] | None = None) -> Iterator[Transcript]:
    recordings = _Recordings(stored["recordings"], _homes(settings))
    for place in range(len(recordings)) if places is None else places:
        utterances = [Interval(*each) for each in stored["utterances"][place]]
        yield Transcript(recordings[place], utterances, stored["translations"][place])


def corpus_of(product: Product, settings: Settings) -> Corpus:
    meta, arrays = product.meta, product.arrays
    recordings, speakers = recordings_of(product, settings), [fields["speaker"] for fields in meta["recordings"]]
    return Corpus(recordings, speakers, meta["word_labels"], meta["phone_labels"], arrays["words"], arrays["phones"])


def recordings_of(product: Product, settings: Settings) -> Sequence[Recording]:
    return _Recordings(product.meta["recordings"], _homes(settings))


def problems_of(product: Product, settings: Settings) -> list[Problem]:
    homes = _homes(settings)
    return [Problem(**_restored(fields, homes)) for fields in product.meta["problems"]]


def portable(record: Recording | Problem, settings: Settings) -> dict[str, Any]:
    """A record as JSON, each path as a setting's name and the way from there, so that the user's files may move."""
    homes = _homes(settings)

    def way(path: Path) -> list[str]:
        name = next((name for name, home in homes.items() if path.parts[: len(home.parts)] == home.parts), "")
        return [name, "/".join(path.parts[len(homes[name].parts) :]) if name else path.as_posix()]

    return {name: way(value) if isinstance(value, Path) else value for name, value in asdict(record).items()}


def _restored(record: dict[str, Any], homes: dict[str, Path]) -> dict[str, Any]:
    return {name: homes.get(v[0], Path()) / v[1] if isinstance(v, list) else v for name, v in record.items()}


def _homes(settings: Settings) -> dict[str, Path]:
    files = settings.files()
    homes = {name: files[name] for name in ("audio", "alignments", "transcripts", "posteriors") if name in files}
    # A list names its audio from where it lies, and may itself lie beside the audio's folder.
    return homes | {
        f"beside {name}": files[name].parent for name in ("alignments", "transcripts", "audio") if name in files
    }


def product_of(
    corpus: Corpus, problems: list[Problem], settings: Settings, transcripts: Sequence[Transcript] = (), **more: Any
) -> Product:
    meta = {
        "recordings": [portable(recording, settings) for recording in corpus.recordings],
        "word_labels": corpus.word_labels,
        "phone_labels": corpus.phone_labels,
        "problems": [portable(problem, settings) for problem in problems],
    }
    arrays = {"words": corpus.words, "phones": corpus.phones}
    if transcripts:
        arrays["transcripts"] = np.frombuffer(json.dumps(stored_transcripts(transcripts, settings)).encode(), np.uint8)
    return Product(arrays, meta | more)
