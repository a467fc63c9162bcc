"""Alignments in every format, from a file or a folder as it lies on disk."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from lexituner.corpus.alignment import Alignment
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments import kaldi, layers, pairing, tiers
from lexituner.formats.alignments.drafts import Draft, clean
from lexituner.formats.audio import SUFFIXES, UNSUPPORTED, audio_files
from lexituner.formats.collector import without_collection
from lexituner.formats.files import files_under, namesakes
from lexituner.formats.text import peek, read_text
from lexituner.progress import Progress

FORMATS = ("textgrid", "mfa-json", "mfa-csv", "ctm", "mlf", "timit")
_TIERED = {"textgrid": tiers.read_textgrid, "mfa-json": tiers.read_mfa_json, "mfa-csv": tiers.read_mfa_csv}
_BY_SUFFIX = {".textgrid": "textgrid", ".ctm": "ctm", ".mlf": "mlf", ".phn": "timit", ".wrd": "timit"}
_NEVER = {*SUFFIXES, *UNSUPPORTED, ".npy", ".npz", ".ark", ".scp", ".dict", ".bak", ".jsonl"}
_SIGNATURES = {
    "textgrid": re.compile(r'\s*(File type = )?"ooTextFile[^"]*"\s*(Object class = )?"TextGrid|ooBinaryFile.TextGrid'),
    "mlf": re.compile(r"\s*(#!MLF!#|\d+\s+\d{2,}000\s+\S.*\s+\d{2,}000\s+\d{2,}000\s+\S)"),
    "mfa-json": re.compile(r'(?s)\s*\{.*"tiers"\s*:'),
    "ctm": re.compile(
        r"(?:\s*;;.*)*+\s*\S+[ \t]+[0-2AB][ \t]+\d+(\.\d+)?[ \t]+\d+\.\d+[ \t]+\S+([ \t]+[\d.]+)?\s*?[\r\n]"
    ),
}


def alignment_format(path: Path) -> str | None:
    """One of FORMATS, by the file's first lines. Failing that its suffix counts, so that a damaged file is listed."""
    if path.suffix.lower() in _NEVER:
        return None
    by_suffix = _BY_SUFFIX.get(path.suffix.lower())
    head = peek(path)
    if by_suffix == "timit" and re.match(r"\s*\d+\s+\d+\s", head):
        return by_suffix
    found = next((name for name, signature in _SIGNATURES.items() if signature.match(head + "\n")), None)
    return found or ("mfa-csv" if tiers.csv_header(head) else by_suffix)


def alignment_files(path: Path, *, audio: Path | None = None, format: str | None = None) -> list[Path]:
    """Every file that `read_alignments` would read, but for the audio."""
    found, nearby = _find(path, format)
    return [*found, *_kaldi_files(found, nearby, audio)]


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
    found, nearby = _find(path, format)
    data = kaldi.KaldiData(_kaldi_files(found, nearby, audio), problems)
    drafts, separate = _read(found, data, encoding, problems, progress.part("", 0.0, 0.6))
    for kind, some in separate.items():
        joined = layers.join_layers(some if path.is_dir() else layers.partners(some, path), kind, problems)
        if kind == "ctm":
            data.describe(joined)
        whole = layers.complete(joined, kind, problems)
        drafts += joined if halves and kind != "mlf" else whole
    drafts = _once_each(drafts, root, problems)
    sounds = audio_files(audio) if audio else [file for file in nearby if file.suffix.lower() in SUFFIXES]
    pairing.pair_audio(drafts, root, sounds, problems)
    if audio or any(draft.audio for draft in drafts):
        problems += pairing.unpaired(drafts, sounds if audio and drafts else [])
    infos = pairing.inspect_audio(drafts, problems, progress.part("", 0.6, 0.8))
    waiting = list(zip(drafts, pairing.recordings_of(drafts, root, infos), strict=True))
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
        remedy = "They may be TextGrids, MFA's JSON or CSV, CTM, HTK's MLF, or TIMIT's .PHN and .WRD."
        raise LexiTunerError("There are no alignments here.", remedy, path)


def _find(path: Path, format: str | None) -> tuple[dict[Path, str], list[Path]]:
    """The alignment files with their formats, and all the files among which they lie."""
    if format is not None and format not in FORMATS:
        raise LexiTunerError(f"There is no alignment format called {format!r}.", f"Choose from {', '.join(FORMATS)}.")
    files = files_under(path)
    if path.is_dir():
        formats = {file: alignment_format(file) for file in files}
        return {file: kind for file, kind in formats.items() if kind and format in (None, kind)}, files
    if not (format := format or alignment_format(path)):
        read_text(path)  # It may have a plainer reason to give.
        return {}, []
    found = {path: format}
    # Words and phones may be in two files, of which the user names one.
    if format in ("ctm", "mlf"):
        beside = sorted(file for file in path.parent.iterdir() if not file.name.startswith("."))
        if format == "ctm" or re.search("word|phone", path.name):
            found |= {file: format for file in beside if file.is_file() and alignment_format(file) == format}
    else:
        beside = namesakes(path, SUFFIXES)
        if format == "timit":
            found |= dict.fromkeys(namesakes(path, [".wrd" if path.suffix.lower() == ".phn" else ".phn"]), format)
    return found, beside


def _kaldi_files(found: dict[Path, str], nearby: list[Path], audio: Path | None) -> list[Path]:
    if not (ctms := [path for path, format in found.items() if format == "ctm"]):
        return []
    with_audio = [] if audio is None else files_under(audio.parent if audio.name == "wav.scp" else audio)
    return kaldi.companions(ctms, [*nearby, *with_audio])


def _read(
    found: dict[Path, str], data: kaldi.KaldiData, encoding: str | None, problems: list[Problem], progress: Progress
) -> tuple[list[Draft], dict[str, list[layers.Layer]]]:
    """The files that hold both words and phones, and by format those that hold only either."""
    drafts: list[Draft] = []
    halves: dict[str, list[layers.Layer]] = defaultdict(list)
    for path, format in progress.each(list(found.items())):
        try:
            text = read_text(path, encoding=encoding)
            problems += text.problems
            if format in _TIERED:
                drafts += _TIERED[format](text.content, path, problems)
            elif format == "ctm":
                halves[format].append(data.prepare(layers.read_ctm(text, path, problems)))
            elif format == "timit":
                halves[format].append(layers.read_timit(text, path))
            elif isinstance(labels := layers.read_mlf(text, path, problems), layers.Layer):
                halves[format].append(labels)
            else:
                drafts += labels
        except LexiTunerError as error:
            problems.append(error.as_problem())
    return drafts, halves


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
