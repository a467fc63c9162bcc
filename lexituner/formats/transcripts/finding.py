"""Telling which files are the transcripts of some audio, and in which format."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fnmatch import fnmatch
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.audio import SUFFIXES, UNSUPPORTED, audio_files
from lexituner.formats.files import files_under
from lexituner.formats.source import Source
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat
from lexituner.formats.transcripts.likeness import (
    begins_as_lexicon,
    has_file_names,
    is_file_name,
    is_licence,
    is_list,
    is_other_document,
)
from lexituner.formats.transcripts.passages import AudioNames, Passage, located, without_suffix

_NO_TEXT = {*SUFFIXES, *UNSUPPORTED, ".npy", ".npz", ".ark", ".scp", ".dict", ".bak", ".pfsx"}
# As in LibriTTS's `a.normalized.txt`, and in subtitles such as `a.pt-BR.vtt`.
_QUALIFIER = re.compile(r"(?i)\.normali[sz]ed(?=\.txt$)|\.[a-z]{2,3}(-\w{2,8})?(?=\.(srt|vtt)$)")
_DECIDING = 10
_TIMED = re.compile(r"(?i).*\b(start|begin).*[\t,;]\W?end")


class Candidate(NamedTuple):
    """`recording` is the name of the audio that the file is named after, if there is any.

    A file `is_guess` if nothing ties it to its recording but that each is the only one.
    """

    path: Path
    format: TranscriptFormat
    recording: str | None = None
    is_guess: bool = False


class TranscriptFiles(NamedTuple):
    """`strays` may be transcripts by their suffix, but belong to none of the audio."""

    names: AudioNames
    candidates: list[Candidate]
    strays: list[Path]


def transcript_format(path: Path, audio: Path | Iterable[Path]) -> str | None:
    """The one of FORMATS in which a file or folder holds transcripts for any of this audio, or else None.

    `audio` is a folder, a file or many files. Alignments do not count. In a folder, the first few transcripts decide.
    """
    try:
        names = AudioNames(_sounds(audio) if isinstance(audio, Path) else audio)
        files = files_under(path)
        found = (each for file in files if (each := _candidate(file, names, None, is_named=file == path)))
        first = [*islice(filter(_is_transcript, found), _DECIDING)] or _only_text(files, names, None)
        formats = Counter(each.format.name for each in first if _is_transcript(each))
    except LexiTunerError:
        return None
    return next((name for name, _ in formats.most_common(1)), None)


def as_transcript(path: Path, encoding: str | None, *, by_ids: bool = False) -> tuple[Candidate, AudioNames] | None:
    """One file, if its format or the audio beside it shows it to be a transcript.

    With `by_ids`, so does a text of sentences under the names of recordings that are not there.
    """
    source, folders = Source(path, encoding), (path.parent / name for name in (".", "wavs", "wav", "audio", "clips"))
    names = AudioNames(file for each in folders for file in _files_in(each) if file.suffix.lower() in SUFFIXES)
    if (formats := list(_formats_of(source))) and not formats[0].is_loose:
        return Candidate(path, formats[0]), names
    if by_ids:
        cells = (re.split(r"[\t,;| ]", line, maxsplit=1)[0] for line in source.head.splitlines())
        names = AudioNames(Path(f"{without_suffix(cell)}.wav") for cell in cells if is_file_name(cell))
    if not begins_as_lexicon(source) and (found := _candidate(path, names, encoding)):
        return found, names
    timed = (
        _best_list(source, [FORMATS["table"]], names, path.stem, must_be_speech=True)
        if _TIMED.match(source.head)
        else None
    )
    return (Candidate(path, timed), names) if timed else None


def transcript_files(audio: Path, transcripts: Path | None = None, suffix: str | None = None) -> list[Path]:
    """Every file that `read_transcripts` would read, but for the audio."""
    candidates = find_transcripts(audio, transcripts, None, suffix).candidates
    return list(dict.fromkeys(file for each in candidates for file in (each.path, *each.format.companions(each.path))))


def find_transcripts(
    audio: Path, transcripts: Path | None, encoding: str | None, suffix: str | None = None
) -> TranscriptFiles:
    """Without `transcripts`, they are sought among the audio, and failing that in the folder above it.

    With a `suffix`, they are the files that are named as a recording with that ending, and no others.
    """
    names = AudioNames(_sounds(audio))
    if transcripts is not None and not transcripts.is_dir():
        return TranscriptFiles(names, [_named_file(files_under(transcripts)[0], names, encoding)], [])
    folder = transcripts or (audio if audio.is_dir() else audio.parent)
    files = files_under(folder) if transcripts or audio.is_dir() else _files_in(folder)
    if suffix:
        return _by_suffix(files, names, encoding, suffix)
    found = {file: _candidate(file, names, encoding) for file in files}
    candidates = [each for each in found.values() if each]
    if not candidates and transcripts is None:
        patterns = [pattern for format in FORMATS.values() for pattern in format.above]
        above = _files_in(Path(os.path.normpath(folder.absolute())).parent)
        usual = [file for file in above if any(fnmatch(file.name.lower(), pattern) for pattern in patterns)]
        candidates = [each for file in usual if (each := _candidate(file, names, encoding)) and not each.recording]
    if not candidates and (transcripts or audio.is_dir()):
        candidates = _only_text(files, names, encoding)
        found |= {each.path: each for each in candidates}
    # An aligner's output may lie among the transcripts that it was made from.
    transcripts_only = {each.path: each.recording for each in candidates if _is_transcript(each)}
    transcribed = set(transcripts_only.values())
    if transcribed:
        is_listed = None in transcribed
        candidates = [
            each
            for each in candidates
            if each.path in transcripts_only or (each.recording and each.recording not in transcribed and not is_listed)
        ]
    used = {file for each in candidates for file in each.format.companions(each.path)}
    suffixes = {each.path.suffix.lower() for each in candidates if each.recording and not each.is_guess}
    suffixes |= {suffix for format in FORMATS.values() for suffix in format.suffixes if format.owns(suffix)}
    suffixes |= set() if candidates else {suffix for format in FORMATS.values() for suffix in format.suffixes}
    strays = [
        file
        for file in (files if transcripts or audio.is_dir() else ())
        if not found[file] and file.suffix.lower() in suffixes and file not in used and not is_other_document(file)
    ]
    return TranscriptFiles(names, candidates, strays)


def _by_suffix(files: list[Path], names: AudioNames, encoding: str | None, suffix: str) -> TranscriptFiles:
    found = TranscriptFiles(names, [], [])
    for file in (file for file in files if file.name.lower().endswith(suffix.lower())):
        if names.has_stem(stem := without_suffix(file.name[: -len(suffix)])):
            signed = (format for format in _formats_of(Source(file, encoding)) if not format.is_loose)
            found.candidates.append(Candidate(file, next(signed, FORMATS["text"]), stem))
        else:
            found.strays.append(file)
    return found


def _is_transcript(candidate: Candidate) -> bool:
    return not candidate.format.is_alignment(Source(candidate.path))


def _sounds(audio: Path) -> list[Path]:
    """A file that the user named is audio whatever its suffix, unless it is Kaldi's list of audio."""
    return audio_files(audio) if audio.is_dir() or audio.name == "wav.scp" else files_under(audio)


def _files_in(folder: Path) -> list[Path]:
    with suppress(OSError):
        return sorted(file for file in folder.iterdir() if not file.name.startswith(".") and os.path.isfile(file))  # noqa: PTH113
    return []


def _recording_of(path: Path, names: AudioNames) -> str | None:
    stems = (path.stem, without_suffix(path.stem), Path(_QUALIFIER.sub("", path.name)).stem)
    return next(filter(names.has_stem, stems), None)


def _formats_of(source: Source) -> Iterator[TranscriptFormat]:
    """Those that recognise the content. After them comes the suffix's own, so that a damaged file is listed."""
    formats = FORMATS.values()
    yield from (format for format in formats if not format.is_loose and format.recognises(source))
    yield from (format for format in formats if not format.is_loose and format.owns(source.suffix))
    yield from (format for format in formats if format.is_loose and format.recognises(source))


def _candidate(path: Path, names: AudioNames, encoding: str | None, *, is_named: bool = False) -> Candidate | None:
    """With `is_named`, the user pointed at this very file, so it may have any suffix."""
    suffix = path.suffix.lower()
    if suffix in _NO_TEXT or not (is_named or any(suffix in format.suffixes for format in FORMATS.values())):
        return None
    recording = _recording_of(path, names)
    if not recording and is_other_document(path):
        return None
    source = Source(path, encoding)
    formats = list(_formats_of(source))
    if formats and not formats[0].is_loose:
        is_ours = recording or (formats[0].names_audio and _names_any(source, formats[0], names))
        is_wanted = is_named or not formats[0].is_superseded(path)
        return Candidate(path, formats[0], recording) if is_ours and is_wanted else None
    fitting = [format for format in formats if suffix in format.suffixes or (is_named and format.names_audio)]
    # This spares reading a large lexicon whole. A table of single words with its speakers first may begin likewise.
    if not recording and begins_as_lexicon(source) and not has_file_names(source, names):
        return None
    if format := _best_list(source, fitting, names, recording, must_be_speech=True):
        return Candidate(path, format, recording)
    return next((Candidate(path, each, recording) for each in fitting if recording and not each.names_audio), None)


def _is_ours(passage: Passage, source: Source, names: AudioNames) -> bool:
    """A list of paths needs no other audio than its own."""
    written = passage.audio or ""
    return written in names or (not names.files and bool(located(written, source.path)))


def _names_any(source: Source, format: TranscriptFormat, names: AudioNames) -> bool:
    """Or whether none of its lines can be used, so that the user is told why."""
    problems, is_empty = list[Problem](), True
    with suppress(LexiTunerError):
        for passage in format.read(source, names, problems):
            if _is_ours(passage, source, names):
                return True
            is_empty = False
        return is_empty and bool(problems)
    return False


def _best_list(
    source: Source, formats: list[TranscriptFormat], names: AudioNames, recording: str | None, *, must_be_speech: bool
) -> TranscriptFormat | None:
    """Of the loose formats of lists, the one in which the file gives text to most of the audio."""
    best, most = None, 0
    for format in formats:
        problems: list[Problem] = []
        try:
            passages = list(format.read(source, names, problems)) if format.names_audio else []
        except LexiTunerError:
            continue
        ours = [each for each in passages if (_is_ours(each, source, names) if each.audio else recording)]
        # The lines of prose may begin with the name of a recording by chance, but most of them do not.
        others = len(passages) - len(ours)
        if must_be_speech and recording and ours and ours[0].audio and len(ours) <= others + 1:
            continue
        if len(ours) > most and (not must_be_speech or is_list(passages, ours)):
            best, most = format, len(ours)
            if not others and not problems:
                break
    return best


def _only_recording(names: AudioNames) -> str | None:
    return names.files[0].stem if len({file.with_suffix("") for file in names.files}) == 1 else None


def _only_text(files: list[Path], names: AudioNames, encoding: str | None) -> list[Candidate]:
    """The one text that is neither a lexicon nor a document such as a README, if there is only one recording."""
    suffixes = {suffix for format in FORMATS.values() if not format.names_audio for suffix in format.suffixes}
    texts = (file for file in files if file.suffix.lower() in suffixes and not is_other_document(file))
    prose = [*islice((file for file in texts if _may_be_prose(Source(file))), 2)] if _only_recording(names) else []
    return [_named_file(prose[0], names, encoding)._replace(is_guess=True)] if len(prose) == 1 else []


def _may_be_prose(source: Source) -> bool:
    if any(not format.is_loose for format in _formats_of(source)):
        return True
    return bool(source.head.strip()) and not is_licence(source) and not begins_as_lexicon(source)


def _named_file(path: Path, names: AudioNames, encoding: str | None) -> Candidate:
    """A file that the user named is read whatever it is, so that they learn what is wrong with it."""
    if found := _candidate(path, names, encoding, is_named=True):
        return found
    source = Source(path, encoding)
    formats = list(_formats_of(source))
    only = _recording_of(path, names) or _only_recording(names)
    if formats and not formats[0].is_loose:
        return Candidate(path, formats[0], only)
    best = _best_list(source, formats, names, only, must_be_speech=False)
    # Without a list, it is the text of the only recording; or else a list whose names are wrong.
    usual = [format for format in formats if source.suffix and source.suffix in format.suffixes] or formats
    whole = [format for format in usual if only and not format.names_audio]
    return Candidate(path, best or (whole or usual)[0], only)
