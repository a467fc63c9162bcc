"""The corpus from audio and transcripts, with a list of all that could not be aligned."""

import json
from collections.abc import Iterator

import numpy as np

from lexituner.acoustics.features import FRAME_SHIFT
from lexituner.alignment.aligning import Quality, align
from lexituner.alignment.swaps import swapped_texts
from lexituner.alignment.utterances import AlignedUtterance, Unaligned, Utterance
from lexituner.analysis.inputs import Settings
from lexituner.analysis.step import registered
from lexituner.analysis.steps.aligning.aligner import AlignerStep
from lexituner.analysis.steps.aligning.by_pocketsphinx import align_by_pocketsphinx
from lexituner.analysis.steps.aligning.frames import FramesStep
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.analysis.steps.aligning.utterances import Utterances
from lexituner.analysis.steps.aligning.wording import WordingStep
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.stored_corpus import corpus_of, product_of
from lexituner.corpus.alignment import Alignment, Recording, shifted
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError, Problem
from lexituner.pipeline.step import Job, Product
from lexituner.store.digests import digest_of
from lexituner.wording import counted

_WORTH_TELLING = 5.0
"""Seconds of speech that a transcript leaves out."""


@registered
class AlignTranscripts(CorpusStep):
    method = "aligned"
    version = 3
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
        keys, models = _keys(utterances), self.need(AlignerStep)
        known = _recalled(job.former, settings) if job.former and AlignerStep in job.unchanged else {}
        waiting = [number for number, key in enumerate(keys) if key not in known]
        if models:
            speech = utterances.speech(job.progress.part("", 0.0, 0.1))
            found = list(align(speech, models[0], job.progress.part("", 0.1), waiting))
        else:
            found = align_by_pocketsphinx(utterances.only(waiting), job)
        fresh = dict(zip(waiting, found, strict=True))
        results = [fresh[number] if number in fresh else known[key] for number, key in enumerate(keys)]
        notes = [" ".join(warning)] if models and (warning := Quality.of(results).warning) else []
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
        kept, count = {}, 0
        for key, place, utterance, result in zip(keys, utterances.places, utterances.spoken, results, strict=True):
            whole = alignments[place.row]
            if isinstance(result, AlignedUtterance):
                if len(result.words) == len(utterance.words):
                    kept[key] = count, len(result.words), place.start, *result[3:]
                count += len(result.words)
                whole.words.extend(shifted(result.words, place.start))
                whole.phones.extend(shifted(result.phones, place.start))
            if whole.recording.audio not in unreadable:
                failures += _failures(whole.recording, place.start, utterance, result)
        if not (aligned := [alignment for alignment in alignments if alignment.words]):
            cause = f"No recording could be aligned. {next(iter(failures + transcribed.problems), '')}"
            raise LexiTunerError(cause, "Or give alignments made by another tool.", settings.audio)
        problems = [*transcribed.problems, *failures, *wording.problems]
        more = {"notes": notes, "unmatched": unmatched, "texts": wording.texts}
        product = product_of(Corpus.of(aligned), problems, settings, transcribed.transcripts, **more)
        return Product({**product.arrays, "kept": np.frombuffer(json.dumps(kept).encode(), np.uint8)}, product.meta)


def _keys(utterances: Utterances) -> list[str]:
    """For each utterance, a digest of its audio and its words."""
    audio = utterances.features.fingerprints
    pairs = zip(utterances.places, utterances.spoken, strict=True)
    return [digest_of(audio[row], start, each.end - each.start, each.words) for (row, start), each in pairs]


def _recalled(former: Product, settings: Settings) -> dict[str, AlignedUtterance]:
    """The utterances that the same model aligned whole last time, by their keys."""
    corpus, found = corpus_of(former, settings), {}
    for key, (first, count, start, *figures) in json.loads(former.arrays["kept"].tobytes()).items():
        words = list(map(corpus.word, range(first, first + count)))
        phones = [phone for instance in range(first, first + count) for phone in corpus.phones_of(instance)]
        found[key] = AlignedUtterance(shifted(words, -start), shifted(phones, -start), list(range(count)), *figures)
    return found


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
