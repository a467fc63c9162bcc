"""A corpus as it is kept in the cache, in a form that lets the user's files move."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from lexituner.analysis.inputs import Settings
from lexituner.corpus.alignment import Recording
from lexituner.corpus.corpus import Corpus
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


def product_of(corpus: Corpus, problems: list[Problem], settings: Settings, **more: Any) -> Product:
    meta = {
        "recordings": [portable(recording, settings) for recording in corpus.recordings],
        "word_labels": corpus.word_labels,
        "phone_labels": corpus.phone_labels,
        "problems": [portable(problem, settings) for problem in problems],
    }
    return Product({"words": corpus.words, "phones": corpus.phones}, meta | more)
