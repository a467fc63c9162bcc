"""The alignments that a project's settings name, which are its corpus or else its transcripts."""

from collections.abc import Callable, Iterable
from pathlib import Path

from lexituner.analysis.inputs import Settings
from lexituner.corpus.corpus import Corpus
from lexituner.errors import Problem
from lexituner.progress import Progress


def sources_of_alignments(settings: Settings, fingerprint: Callable[[Iterable[Path]], str]) -> object:
    from lexituner.formats.alignments import alignment_files
    from lexituner.formats.audio import audio_files

    assert settings.alignments
    texts = alignment_files(settings.alignments, audio=settings.audio, format=settings.alignment_format)
    audio = settings.audio and fingerprint(audio_files(settings.audio))
    return fingerprint(texts), audio, settings.alignment_format, settings.alignment_encoding


def read_given_alignments(settings: Settings, progress: Progress) -> tuple[Corpus, list[Problem]]:
    from lexituner.formats.alignments import read_alignments

    assert settings.alignments
    return read_alignments(
        settings.alignments,
        audio=settings.audio,
        format=settings.alignment_format,
        encoding=settings.alignment_encoding,
        progress=progress,
    )
