"""Reading alignments: each file by its format, then joining words with phones, and both with their audio."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from lexituner.collector import without_collection
from lexituner.corpus.alignment import Alignment
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments import layers, pairing
from lexituner.formats.alignments.drafts import Draft, check_time_scale, clean
from lexituner.formats.alignments.finding import find_alignments
from lexituner.formats.alignments.format import FORMATS, Companions
from lexituner.formats.audio import SUFFIXES, audio_files
from lexituner.formats.source import Source
from lexituner.progress import Progress
from lexituner.wording import either


def read_alignments(
    path: Path,
    *,
    audio: Path | None = None,
    format: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> tuple[Corpus, list[Problem]]:
    """Read a file, or all that a folder holds. A file that cannot be read is listed; if none can, that is an error.

    `audio` is a folder of recordings or a Kaldi data folder. Without it, audio is sought beside the alignments.
    """
    problems: list[Problem] = []
    alignments = each_alignment(path, problems, audio=audio, format=format, encoding=encoding, progress=progress)
    with without_collection():
        return Corpus.of(alignments), problems


def each_alignment(
    path: Path,
    problems: list[Problem],
    *,
    audio: Path | None = None,
    format: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
    halves: bool = False,
) -> Iterator[Alignment]:
    """As `read_alignments`, one by one, and with the phones that belong to no word.

    With `halves`, a CTM or TIMIT file whose partner is missing gives the words or the phones that it has.
    """
    progress = progress or Progress()
    root = path if path.is_dir() else path.parent
    found, companion_files, nearby = find_alignments(path, audio, format)
    companions = {
        name: kind(files, problems) for name, files in companion_files.items() if (kind := FORMATS[name].companions)
    }
    drafts, separate = _read(found, companions, encoding, problems, progress.part("", 0.0, 0.6))
    for name, some in separate.items():
        layout = FORMATS[name].layout
        assert layout, "A format that reads layers needs a layout."
        joined = layers.join_layers(some if path.is_dir() else layers.partners(some, path), layout, problems)
        if name in companions:
            companions[name].describe(joined)
        whole = layers.complete(joined, layout, problems)
        drafts += joined if halves and layout.is_usual else whole
    drafts = _once_each(drafts, root, problems)
    sounds = audio_files(audio) if audio else [file for file in nearby if file.suffix.lower() in SUFFIXES]
    pairing.pair_audio(drafts, root, sounds, problems)
    if audio or any(draft.audio for draft in drafts):
        problems += pairing.unpaired(drafts, sounds if audio and drafts else [])
    infos = pairing.inspect_audio(drafts, problems, progress.part("", 0.6, 0.8))
    waiting = list(zip(drafts, pairing.recordings_of(drafts, root, infos), strict=True))
    check_time_scale([(draft, recording.duration) for draft, recording in waiting if draft.listed and draft.audio])
    any_read = False
    for draft, recording in progress.part("", 0.8, 1.0).each(waiting):
        try:
            yield clean(draft, recording, problems)
            any_read = True
            draft.words, draft.phones = [], []
        except LexiTunerError as error:
            problems.append(error.as_problem())
    if not any_read:
        if failures := [problem for problem in problems if problem.kind == "skipped file"]:
            first = next((failure for failure in failures if failure.path == path), failures[0])
            others = f" None of the {len(found):,} files can be read." if len(failures) > 1 and path.is_dir() else ""
            raise LexiTunerError(first.cause + others, first.remedy, first.path, first.line)
        remedy = f"They may be {either(each.title for each in FORMATS.values())}."
        raise LexiTunerError("There are no alignments here.", remedy, path)


def _read(
    found: dict[Path, str],
    companions: Mapping[str, Companions],
    encoding: str | None,
    problems: list[Problem],
    progress: Progress,
) -> tuple[list[Draft], dict[str, list[layers.Layer]]]:
    """The files that hold both words and phones, and by format those that hold only either."""
    drafts: list[Draft] = []
    halves: dict[str, list[layers.Layer]] = defaultdict(list)
    for path, format in progress.each(list(found.items())):
        try:
            read = _read_file(Source(path, encoding), format, problems)
            if isinstance(read, layers.Layer):
                halves[format].append(companions[format].prepare(read) if format in companions else read)
            else:
                drafts += read
        except LexiTunerError as error:
            problems.append(error.as_problem())
    return drafts, halves


def _read_file(source: Source, format: str, problems: list[Problem]) -> list[Draft] | layers.Layer:
    first = len(problems)
    try:
        return FORMATS[format].read(source, problems)
    finally:
        # A guessed encoding may explain the file's other problems, so it goes before them.
        problems[first:first] = source.decoding_problems


def _once_each(drafts: list[Draft], root: Path, problems: list[Problem]) -> list[Draft]:
    """A recording that is there in two formats would count twice."""
    sources: dict[tuple[str, ...], Path] = {}
    kept, repeats = [], {}
    for draft in drafts:
        first = sources.setdefault((*pairing.place_of(draft, root), str(draft.channel)), draft.source)
        if first == draft.source:
            kept.append(draft)
        else:
            repeats[draft.source] = f"{draft.name} was read from {first.name} already."
    problems += [Problem("aligned twice", cause, "Keep one of the two.", path) for path, cause in repeats.items()]
    return kept
