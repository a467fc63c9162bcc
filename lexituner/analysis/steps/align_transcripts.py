"""The corpus from transcripts, aligned by PocketSphinx."""

from dataclasses import replace
from pathlib import Path

from lexituner.analysis.step import registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.stored_corpus import corpus_of, product_of
from lexituner.corpus.alignment import Alignment
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.pipeline.step import Job, Product
from lexituner.store.digests import digest_of

_PORTION = 120
"""Transcripts that are aligned between two checkpoints, so that an interruption loses little."""


@registered
class AlignTranscripts(CorpusStep):
    method = "pocketsphinx"
    version = 1
    stage = "Aligning transcripts"
    cost = 230

    def applies(self) -> bool:
        return self.inputs.settings.audio is not None and self.inputs.settings.alignments is None

    def sources(self) -> object:
        """The lexicon is not among them, though it is used to align: the second pass follows the lexicon."""
        from lexituner.formats.audio import audio_files
        from lexituner.formats.transcripts import transcript_files

        settings = self.inputs.settings
        assert settings.audio
        files = transcript_files(settings.audio), audio_files(settings.audio)
        return *map(self.fingerprint, files), settings.alignment_encoding

    def compute(self, job: Job) -> Product:
        """Only recordings whose audio or words are new are aligned."""
        from lexituner.alignment.sphinx import align_transcripts
        from lexituner.formats.transcripts import read_transcripts

        settings = self.inputs.settings
        assert settings.audio
        transcripts, problems = read_transcripts(settings.audio, encoding=settings.alignment_encoding)
        digests = self.digests([recording.audio or Path() for recording, _ in transcripts])
        fingerprints = {item[0]: digest_of(digest, item[1]) for item, digest in zip(transcripts, digests, strict=True)}
        done: dict[str, Alignment] = {}
        for former in filter(None, (job.former, job.unfinished)):
            corpus = corpus_of(former, settings)
            done |= {each: corpus.alignment(row) for row, each in enumerate(former.meta["fingerprints"])}
        waiting, failures = [item for item in transcripts if fingerprints[item[0]] not in done], []
        portion = max(_PORTION, len(waiting) // 30)
        for start in range(0, len(waiting), portion):
            stage = job.progress.part("", start / len(waiting), min((start + portion) / len(waiting), 1))
            aligned, failed = align_transcripts(waiting[start : start + portion], self.inputs.edits.lexicon, stage)
            done |= {fingerprints[alignment.recording]: alignment for alignment in aligned}
            failures += failed
            job.checkpoint(product_of(Corpus.of(done.values()), [], settings, fingerprints=list(done)))
        kept = {recording: each for recording, each in fingerprints.items() if each in done}
        if not kept:
            cause = f"No recording could be aligned. {next(iter(failures + problems), '')}"
            raise LexiTunerError(cause, "Or give alignments made by another tool.", settings.audio)
        corpus = Corpus.of(replace(done[each], recording=recording) for recording, each in kept.items())
        return product_of(corpus, problems + failures, settings, fingerprints=list(kept.values()))
