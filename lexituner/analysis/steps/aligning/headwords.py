"""Transcripts from a dictionary whose entries name their own recordings."""

from lexituner.analysis.step import registered
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.pipeline.step import Job, Product


@registered
class Headwords(TranscriptsStep):
    method = "headwords"
    version = 1

    def applies(self) -> bool:
        settings = self.inputs.settings
        return settings.aligns and settings.transcripts == settings.lexicon

    def sources(self) -> object:
        from lexituner.formats.audio import audio_files

        assert self.inputs.settings.audio
        return self.inputs.edits.file.lexicon.recorded(), self.fingerprint(audio_files(self.inputs.settings.audio))

    def compute(self, job: Job) -> Product:
        from lexituner.formats.transcripts.reading import transcripts_of_words

        settings = self.inputs.settings
        assert settings.audio
        return self.product(
            *transcripts_of_words(settings.audio, self.inputs.edits.file.lexicon.recorded(), settings.lexicon)
        )
