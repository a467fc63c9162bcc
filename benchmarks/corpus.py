"""The benchmarks' speech: a folder with audio/, alignments/, a planted and a clean lexicon, and planted.tsv."""

import argparse
import csv
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from lexituner.cli.output import progress_bar
from lexituner.formats.audio import audio_info
from lexituner.project.project import Project

DEFAULT_CORPUS = Path(__file__).parents[2] / "shared" / "corpora" / "read-speech"
DEFAULT_WORK = Path(__file__).parent / "work"


class Planted(NamedTuple):
    word: str
    kind: str
    planted: tuple[str, ...]
    correct: tuple[str, ...]


def parser(description: str | None) -> argparse.ArgumentParser:
    """With the options --corpus and --work."""
    options = argparse.ArgumentParser(description=description)
    options.add_argument("--corpus", type=Path, default=DEFAULT_CORPUS)
    options.add_argument(
        "--work", type=Path, default=DEFAULT_WORK, help="projects and results are kept here between runs"
    )
    return options


def planted_errors(corpus: Path) -> list[Planted]:
    """In alphabetical order. Settings are chosen on the even places, and the odd ones are held out."""
    with (corpus / "planted.tsv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return sorted(Planted(r["word"], r["kind"], tuple(r["planted"].split()), tuple(r["correct"].split())) for r in rows)


def judged_errors(corpus: Path) -> tuple[list[Planted], set[str]]:
    """The planted errors, and the words of unjudged.txt, which have no trusted entry."""
    listing = corpus / "unjudged.txt"
    unjudged = set(listing.read_text("utf-8").split()) if listing.exists() else set()
    return [error for error in planted_errors(corpus) if error.word not in unjudged], unjudged


def recordings(corpus: Path, minutes: float | None = None, speakers: Iterable[str] | None = None) -> list[Path]:
    """Audio files. With `minutes`, so much speech, taken from each speaker in turn."""
    folders = [corpus / "audio" / name for name in speakers] if speakers else sorted((corpus / "audio").iterdir())
    turns = sorted((turn, path) for folder in folders for turn, path in enumerate(sorted(folder.glob("*.ogg"))))
    chosen, seconds = [], 0.0
    for _, path in turns:
        if minutes is not None and seconds >= 60 * minutes:
            break
        chosen.append(path)
        seconds += audio_info(path).duration if minutes else 0
    return sorted(chosen)


def analysed_project(
    corpus: Path = DEFAULT_CORPUS,
    work: Path = DEFAULT_WORK,
    name: str = "planted",
    *,
    lexicon: str = "planted",
    only: list[Path] | None = None,
    features: str = "log-mel",
) -> Project:
    """The project `work/name`, of all recordings or `only` some. It is made and analysed only as far as needed."""
    folder, audio, alignments = work / name, corpus / "audio", corpus / "alignments"
    if not folder.exists():
        if only is not None:
            audio, alignments = work / f"{name}-files" / "audio", work / f"{name}-files" / "alignments"
            for path in only:
                grid = corpus / "alignments" / path.parent.name / f"{path.stem}.TextGrid"
                for source, target in ((path, audio), (grid, alignments)):
                    (target / path.parent.name).mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(source, target / path.parent.name / source.name)
        work.mkdir(parents=True, exist_ok=True)
        Project.create(
            folder, lexicon=corpus / f"lexicon-{lexicon}.dict", audio=audio, alignments=alignments, features=features
        )
    project = Project.open(folder)
    if project.is_stale():
        with progress_bar() as progress:
            project.analyze(progress)
    return project
