"""Transcripts from the user's files."""

from lexituner.analysis.step import registered
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.pipeline.step import Job, Product


@registered
class ReadTranscripts(TranscriptsStep):
    method = "read"
    version = 2

    def applies(self) -> bool:
        settings = self.inputs.settings
        return settings.has_transcripts and settings.transcripts != settings.lexicon

    def sources(self) -> object:
        from lexituner.formats.audio import audio_files
        from lexituner.formats.transcripts import transcript_files

        settings, layout = self.inputs.settings, self.inputs.settings.layout
        assert settings.audio
        files = (
            transcript_files(settings.audio, settings.transcripts, layout.transcript_suffix),
            audio_files(settings.audio),
        )
        return *map(self.fingerprint, files), settings.alignment_encoding, layout._replace(translation_suffix=None)

    def compute(self, job: Job) -> Product:
        from lexituner.formats.transcripts import read_transcripts

        settings = self.inputs.settings
        assert settings.audio
        return self.product(
            *read_transcripts(
                settings.audio, settings.transcripts, encoding=settings.alignment_encoding, layout=settings.layout
            )
        )
