"""The corpus from audio and transcripts, with a list of all that could not be aligned."""

from collections.abc import Iterator

from lexituner.acoustics.features import FRAME_SHIFT
from lexituner.alignment.aligning import Quality, align
from lexituner.alignment.swaps import swapped_texts
from lexituner.alignment.utterances import AlignedUtterance, Unaligned, Utterance
from lexituner.analysis.step import registered
from lexituner.analysis.steps.aligning.aligner import AlignerStep
from lexituner.analysis.steps.aligning.by_pocketsphinx import align_by_pocketsphinx
from lexituner.analysis.steps.aligning.frames import FramesStep
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.analysis.steps.aligning.utterances import Utterances
from lexituner.analysis.steps.aligning.wording import WordingStep
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.stored_corpus import product_of
from lexituner.corpus.alignment import Alignment, Recording, shifted
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError, Problem
from lexituner.pipeline.step import Job, Product
from lexituner.wording import counted

_WORTH_TELLING = 5.0
"""Seconds of speech that a transcript leaves out."""


@registered
class AlignTranscripts(CorpusStep):
    method = "aligned"
    version = 2
    needs = (TranscriptsStep, WordingStep, FramesStep, AlignerStep)
    stage = "Aligning"
    cost = 25

    def applies(self) -> bool:
        return self.inputs.settings.aligns

    def compute(self, job: Job) -> Product:
        transcribed, wording, features = self.need(TranscriptsStep), self.need(WordingStep), self.need(FramesStep)
        utterances, settings = (
            Utterances.of(self.inputs, transcribed.transcripts, wording, features),
            self.inputs.settings,
        )
        if models := self.need(AlignerStep):
            results = list(
                align(utterances.speech(job.progress.part("", 0.0, 0.1)), models[0], job.progress.part("", 0.1))
            )
            notes = [" ".join(warning)] if (warning := Quality.of(results).warning) else []
        else:
            results, notes = align_by_pocketsphinx(utterances, job), []
        names = [utterances.recordings[place.row].name for place in utterances.places]
        strays = [number for number, each in enumerate(results) if isinstance(each, Unaligned) and each.is_other_text]
        owners = (
            swapped_texts(
                utterances.features.frames, utterances.spoken, results, self.inputs.phone_set.sound, models[0]
            )
            if models
            else {}
        )
        for number, other in owners.items():
            remedy = f"The text of {names[other]} fits it. Check whether the two are swapped."
            results[number] = Unaligned("The transcript does not fit the audio.", remedy)
        unmatched = [[names[n], names[owners[n]] if n in owners else ""] for n in sorted({*strays, *owners})]
        alignments = [Alignment(recording, [], []) for recording in utterances.recordings]
        failures, unreadable = list(features.problems), {problem.path for problem in features.problems}
        for place, utterance, result in zip(utterances.places, utterances.spoken, results, strict=True):
            whole = alignments[place.row]
            if isinstance(result, AlignedUtterance):
                whole.words.extend(shifted(result.words, place.start))
                whole.phones.extend(shifted(result.phones, place.start))
            if whole.recording.audio not in unreadable:
                failures += _failures(whole.recording, place.start, utterance, result)
        if not (aligned := [alignment for alignment in alignments if alignment.words]):
            cause = f"No recording could be aligned. {next(iter(failures + transcribed.problems), '')}"
            raise LexiTunerError(cause, "Or give alignments made by another tool.", settings.audio)
        problems = [*transcribed.problems, *failures, *wording.problems]
        return product_of(Corpus.of(aligned), problems, settings, notes=notes, unmatched=unmatched)


def _failures(
    recording: Recording, start: float, utterance: Utterance, result: AlignedUtterance | Unaligned
) -> Iterator[Problem]:
    is_whole = (utterance.end - utterance.start) * FRAME_SHIFT > recording.duration - 0.1
    where, file = recording.name if is_whole else f"{recording.name} at {start:,.1f} s", recording.source
    if isinstance(result, Unaligned):
        yield Problem("not aligned", f"{where}: {result.cause}", result.remedy, file)
        return
    if lost := sorted(set(range(len(utterance.words))) - set(result.places)):
        opening = " ".join(word.label for word in utterance.words[lost[0] : lost[0] + 6])
        cause = f"{where}: the audio lacks {counted(len(lost), 'word')} of the text, the first at “{opening}”."
        yield Problem("text not found", cause, "The rest is aligned. Check whether these words are spoken.", file)
    if result.untranscribed >= _WORTH_TELLING:
        cause = f"{where}: about {result.untranscribed:,.0f} s of speech or noise are not in the text."
        yield Problem(
            "speech not transcribed", cause, "They are passed over. Add their words to have them count.", file
        )
