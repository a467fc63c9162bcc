"""A corpus as a step of the cache, in a form that lets the user's files move."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lexituner.corpus.alignment import Recording
from lexituner.corpus.corpus import Corpus
from lexituner.errors import Problem
from lexituner.project.cache import Step
from lexituner.project.settings import Settings

if TYPE_CHECKING:
    from lexituner.project.project import Project


def corpus_of(step: Step, settings: Settings) -> Corpus:
    recordings = [Recording(**fields) for fields in _restored(step.meta["recordings"], settings)]
    meta, arrays = step.meta, step.arrays
    return Corpus(recordings, meta["word_labels"], meta["phone_labels"], arrays["words"], arrays["phones"])


def problems_of(step: Step, settings: Settings) -> list[Problem]:
    return [Problem(**fields) for fields in _restored(step.meta["problems"], settings)]


def portable(record: Recording | Problem, settings: Settings) -> dict[str, Any]:
    """A record as JSON, each path as a setting's name and the way from there, so that the user's files may move."""
    homes = _homes(settings)

    def way(path: Path) -> list[str]:
        name = next((name for name, home in homes.items() if path.parts[: len(home.parts)] == home.parts), "")
        return [name, "/".join(path.parts[len(homes[name].parts) :]) if name else path.as_posix()]

    return {name: way(value) if isinstance(value, Path) else value for name, value in asdict(record).items()}


def _restored(records: list[dict[str, Any]], settings: Settings) -> list[dict[str, Any]]:
    homes = _homes(settings)
    return [
        {name: homes.get(v[0], Path()) / v[1] if isinstance(v, list) else v for name, v in record.items()}
        for record in records
    ]


def _homes(settings: Settings) -> dict[str, Path]:
    homes = {name: path for name, path in settings.files().items() if name in ("audio", "alignments", "posteriors")}
    return homes | ({"beside alignments": settings.alignments.parent} if settings.alignments else {})


def keep_corpus(
    project: "Project", step: str, key: str, corpus: Corpus, problems: list[Problem], marks: list[str]
) -> None:
    with project.cache.build(step, key) as into:
        into.save("words", corpus.words)
        into.save("phones", corpus.phones)
        into.meta = {
            "recordings": [portable(recording, project.settings) for recording in corpus.recordings],
            "word_labels": corpus.word_labels,
            "phone_labels": corpus.phone_labels,
            "problems": [portable(problem, project.settings) for problem in problems],
            "marks": marks,
        }
