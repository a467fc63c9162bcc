"""The corpus from the user's own alignments."""

from lexituner.analysis.step import registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.stored_corpus import product_of
from lexituner.pipeline.step import Job, Product


@registered
class ReadAlignments(CorpusStep):
    method = "read"
    version = 1
    stage = "Reading alignments"
    cost = 3

    def applies(self) -> bool:
        return self.inputs.settings.alignments is not None

    def sources(self) -> object:
        from lexituner.formats.alignments import alignment_files
        from lexituner.formats.audio import audio_files

        settings = self.inputs.settings
        assert settings.alignments
        texts = alignment_files(settings.alignments, audio=settings.audio, format=settings.alignment_format)
        audio = settings.audio and self.fingerprint(audio_files(settings.audio))
        return self.fingerprint(texts), audio, settings.alignment_format, settings.alignment_encoding

    def compute(self, job: Job) -> Product:
        from lexituner.formats.alignments import read_alignments

        settings = self.inputs.settings
        assert settings.alignments
        corpus, problems = read_alignments(
            settings.alignments,
            audio=settings.audio,
            format=settings.alignment_format,
            encoding=settings.alignment_encoding,
            progress=job.progress,
        )
        return product_of(corpus, problems, settings)
