"""Common Voice's tables of clips, with the columns `client_id`, `path` and `sentence` among others."""

from collections.abc import Iterator
from pathlib import Path

from lexituner.errors import Problem
from lexituner.formats.source import Source
from lexituner.formats.tables import unquote
from lexituner.formats.transcripts.columns import read_rows
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat, Writing
from lexituner.formats.transcripts.passages import AudioNames, Passage


def _recognises(source: Source) -> bool:
    return {"client_id", "path", "sentence"} <= set("".join(source.head.splitlines()[:1]).split("\t"))


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    """A line is always one row: some releases quote their cells, and others have quotation marks that never close."""
    problems += source.text.problems
    rows = [(number, [*map(unquote, line.split("\t"))]) for number, line in enumerate(source.text.lines(), 1)]
    return read_rows(rows, source.path, names, problems)


def _is_superseded(path: Path) -> bool:
    """Listeners found that the invalidated clips do not say their sentence. The three splits repeat validated ones."""
    is_split = path.stem in ("train", "dev", "test") and path.with_name("validated.tsv").is_file()
    return is_split or path.stem == "invalidated"


FORMATS.register(
    TranscriptFormat(
        name="common-voice",
        title="Common Voice table",
        suffixes=(".tsv",),
        owns_suffixes=False,
        recognises=_recognises,
        names_audio=True,
        is_superseded=_is_superseded,
        above=("validated.tsv", "train.tsv", "dev.tsv", "test.tsv", "other.tsv"),
        read=_read,
        writing=Writing(),
    ),
    order=100,
)
