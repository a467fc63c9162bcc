"""The first step of the analysis: the user's alignments, read or made, and kept as a corpus."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lexituner.analysis.stored_corpus import corpus_of, keep_corpus
from lexituner.corpus.alignment import Alignment
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError, Problem
from lexituner.progress import Progress
from lexituner.store.cache import Step

if TYPE_CHECKING:
    from lexituner.project.project import Project

STEP = "corpus"
_UNFINISHED = "aligning"
_PORTION = 120
"""Transcripts that are aligned between two saves, so that an interruption loses little."""
_VERSION = 1


def key(project: "Project") -> str:
    """The lexicon is no part of it even where it is used to align: the second pass follows the lexicon."""
    from lexituner.formats.alignments import alignment_files
    from lexituner.formats.audio import audio_files
    from lexituner.formats.transcripts import transcript_files

    settings, cache = project.settings, project.cache
    if settings.alignments:
        texts = alignment_files(settings.alignments, audio=settings.audio, format=settings.alignment_format)
    else:
        texts = transcript_files(settings.audio) if settings.audio else []
    audio = settings.audio and cache.fingerprint(audio_files(settings.audio))
    return cache.key(_VERSION, cache.fingerprint(texts), audio, settings.alignment_format, settings.alignment_encoding)


def update(project: "Project", progress: Progress) -> Step:
    from lexituner.formats.alignments import read_alignments

    settings, wanted = project.settings, key(project)
    if step := project.cache.load(STEP, wanted):
        return step
    marks: list[str] = []
    if settings.alignments:
        corpus, problems = read_alignments(
            settings.alignments,
            audio=settings.audio,
            format=settings.alignment_format,
            encoding=settings.alignment_encoding,
            progress=progress.part("Reading alignments"),
        )
    else:
        corpus, problems, marks = _align(project, progress.part("Aligning transcripts"))
    keep_corpus(project, STEP, wanted, corpus, problems, marks)
    project.cache.drop(_UNFINISHED)
    return project.cache.require(STEP)


def _align(project: "Project", progress: Progress) -> tuple[Corpus, list[Problem], list[str]]:
    """Align the transcripts that are new or changed. A mark stands for a recording's audio and words."""
    from lexituner.alignment.sphinx import align_transcripts
    from lexituner.formats.transcripts import read_transcripts

    settings, cache = project.settings, project.cache
    assert settings.audio
    transcripts, problems = read_transcripts(settings.audio, encoding=settings.alignment_encoding)
    digests = cache.digests([recording.audio or Path() for recording, _ in transcripts])
    marks = {item[0]: cache.key(digest, item[1]) for item, digest in zip(transcripts, digests, strict=True)}
    done: dict[str, Alignment] = {}
    for former in filter(None, (cache.load(step, None) for step in (STEP, _UNFINISHED))):
        corpus = corpus_of(former, settings)
        done |= {mark: corpus.alignment(row) for row, mark in enumerate(former.meta["marks"])}
    waiting, failures = [item for item in transcripts if marks[item[0]] not in done], []
    portion = max(_PORTION, len(waiting) // 30)
    for start in range(0, len(waiting), portion):
        stage = progress.part("", start / len(waiting), min((start + portion) / len(waiting), 1))
        aligned, failed = align_transcripts(waiting[start : start + portion], project.lexicon, stage)
        done |= {marks[alignment.recording]: alignment for alignment in aligned}
        failures += failed
        keep_corpus(project, _UNFINISHED, "", Corpus.of(done.values()), [], list(done))
    marks = {recording: mark for recording, mark in marks.items() if mark in done}
    if not marks:
        cause = f"No recording could be aligned. {next(iter(failures + problems), '')}"
        raise LexiTunerError(cause, "Or give alignments made by another tool.", settings.audio)
    alignments = (replace(done[mark], recording=recording) for recording, mark in marks.items())
    return Corpus.of(alignments), problems + failures, list(marks.values())
