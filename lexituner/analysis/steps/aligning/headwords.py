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

        settings, recorded = self.inputs.settings, self.inputs.edits.file.lexicon.recorded()
        assert settings.audio
        return recorded, self.fingerprint(audio_files(settings.audio)), settings.speaker_pattern

    def compute(self, job: Job) -> Product:
        from lexituner.formats.transcripts.layout import with_speakers
        from lexituner.formats.transcripts.reading import transcripts_of_words

        settings = self.inputs.settings
        assert settings.audio
        recorded = self.inputs.edits.file.lexicon.recorded()
        found, problems = transcripts_of_words(settings.audio, recorded, settings.lexicon)
        return self.product(with_speakers(found, settings.layout.speaker_pattern, problems), problems)
