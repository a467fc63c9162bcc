"""The corpus from audio and transcripts, with a list of all that could not be aligned."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lexituner.acoustics.features import FRAME_SHIFT
from lexituner.alignment.aligning import Quality, align
from lexituner.alignment.choosing import are_read, as_chosen, choices_in
from lexituner.alignment.model import AlignerModel
from lexituner.alignment.refining import refined
from lexituner.alignment.swaps import swapped_texts
from lexituner.alignment.utterances import AlignedUtterance, Unaligned, Utterance
from lexituner.analysis.step import registered
from lexituner.analysis.steps.aligning.aligner import AlignerStep
from lexituner.analysis.steps.aligning.by_pocketsphinx import align_by_pocketsphinx
from lexituner.analysis.steps.aligning.frames import FramesStep
from lexituner.analysis.steps.aligning.standing import Outcome, Standing
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.analysis.steps.aligning.utterances import Utterances
from lexituner.analysis.steps.aligning.worded_texts import WordingStep
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.stored_corpus import product_of
from lexituner.corpus.alignment import Alignment, Recording, shifted
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError, Problem
from lexituner.lexicon.features import is_stop
from lexituner.pipeline.step import Job, Product
from lexituner.store.digests import digest_of
from lexituner.wording import counted

_MOST_NAMED = 3
_WORTH_TELLING = 5.0
"""Seconds of speech that a transcript leaves out."""


@registered
class AlignTranscripts(CorpusStep):
    method = "aligned"
    version = 4
    needs = (TranscriptsStep, WordingStep, FramesStep, AlignerStep)
    stage = "Aligning"
    cost = 25

    def applies(self) -> bool:
        return self.inputs.settings.aligns

    def compute(self, job: Job) -> Product:
        transcribed, wording, features = self.need(TranscriptsStep), self.need(WordingStep), self.need(FramesStep)
        utterances = Utterances.of(self.inputs, transcribed.transcripts, wording, features)
        (model, lacking), settings = self.need(AlignerStep), self.inputs.settings
        standing = Standing(utterances, self._terms())
        known = standing.recalled(job.former)
        added = _outcomes(utterances, [at for at in range(len(utterances.spoken)) if at not in known], model, job)
        known |= {at: _of_an_addition(each) if known and model else each for at, each in added.items()}
        outcomes = [known[number] for number in range(len(known))]
        spoken = [as_chosen(each, outcome.choices) for each, outcome in zip(utterances.spoken, outcomes, strict=True)]
        results = [outcome.result for outcome in outcomes]
        names = [utterances.recordings[place.row].name for place in utterances.places]
        notes = _warnings(results, names, model, is_kept=utterances.aligner in ("kept", "adapted")) if model else []
        strays = [number for number, each in enumerate(results) if isinstance(each, Unaligned) and each.is_other_text]
        owners = swapped_texts(features.frames, spoken, results, self.inputs.phone_set.sound, model) if model else {}
        for number, other in owners.items():
            remedy = f"The text of {names[other]} fits it. Check whether the two are swapped."
            outcomes[number] = outcomes[number]._replace(
                result=Unaligned("The transcript does not fit the audio.", remedy)
            )
        unmatched = [[names[n], names[owners[n]] if n in owners else ""] for n in sorted({*strays, *owners})]
        alignments = [Alignment(recording, [], []) for recording in utterances.recordings]
        failures, unreadable = list(features.problems), {problem.path for problem in features.problems}
        for place, utterance, (result, _) in zip(utterances.places, spoken, outcomes, strict=True):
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
        if lacking:
            pairs = ", ".join(f"{sound} as {other}" for sound, other in lacking.items())
            cause = f"The aligner lacks {counted(len(lacking), 'phone')}, and takes each as its nearest: {pairs}."
            problems.append(Problem("phone not in aligner", cause, "With --adapt-aligner it learns them."))
        more = {"read": _read(utterances, outcomes), "notes": notes, "unmatched": unmatched, "texts": wording.texts}
        product = product_of(Corpus.of(aligned), problems, settings, transcribed.transcripts, **more)
        return Product({**product.arrays, "standing": standing.stored(outcomes)}, product.meta)

    def _terms(self) -> str:
        inputs, settings = self.inputs, self.inputs.settings
        kept = self.digests([settings.aligner_file] if settings.aligner_file else [])
        chosen = settings.aligner, settings.speaker_pattern, inputs.edits.renamed, inputs.sounded.source
        return digest_of(inputs.realigned, kept, chosen)


def _outcomes(utterances: Utterances, numbers: list[int], model: AlignerModel | None, job: Job) -> dict[int, Outcome]:
    """An utterance with a choice of readings is aligned twice: to choose, and then with the words that were chosen."""

    def aligned(
        own: Utterances, waiting: list[int], start: float, end: float
    ) -> dict[int, AlignedUtterance | Unaligned]:
        progress = job.progress.part("", start, end)
        if model and waiting:
            found = list(align(own.speech(progress.part("", 0.0, 0.1)), model, progress.part("", 0.1), waiting))
        else:
            found = align_by_pocketsphinx(own.only(waiting), replace(job, progress=progress)) if waiting else []
        return dict(zip(waiting, found, strict=True))

    undecided = [at for at in numbers if any(word.readings for word in utterances.spoken[at].words)]
    middle = len(undecided) / max(len(undecided) + len(numbers), 1)
    choices = {
        at: choices_in(utterances.spoken[at], each) for at, each in aligned(utterances, undecided, 0, middle).items()
    }
    spoken = [as_chosen(each, choices.get(at, [])) for at, each in enumerate(utterances.spoken)]
    symbols = utterances.inputs.edits.phone_set.symbols
    stops = {symbol for symbol, stop in zip(symbols, is_stop(symbols), strict=True) if stop}
    outcomes = {}
    for at, result in aligned(replace(utterances, spoken=spoken), numbers, middle, 1).items():
        if isinstance(result, AlignedUtterance):
            result = refined(result, utterances.features.frames[spoken[at].start : spoken[at].end], stops)
        outcomes[at] = Outcome(result, choices.get(at, []))
    return outcomes


def _of_an_addition(outcome: Outcome) -> Outcome:
    if not isinstance(result := outcome.result, Unaligned) or not result.is_other_text:
        return outcome
    remedy = f"{result.remedy} If its voice is new to the project, `lexituner analyze --realign` learns it."
    return outcome._replace(result=result._replace(remedy=remedy))


def _read(utterances: Utterances, outcomes: Sequence[Outcome]) -> list[tuple[int, float, float]]:
    """As `AlignedSpeech.read` has it. A recording with nothing aligned has no row."""
    rows, found = dict[int, int](), []
    for (own, start), utterance, (result, choices) in zip(utterances.places, utterances.spoken, outcomes, strict=True):
        if isinstance(result, AlignedUtterance):
            row, flags = rows.setdefault(own, len(rows)), are_read(utterance, choices)
            found += [
                (row, start + word.start, start + word.end)
                for at, word in zip(result.places, result.words, strict=True)
                if flags[at]
            ]
    return found


def _warnings(
    results: Sequence[AlignedUtterance | Unaligned], names: list[str], model: AlignerModel, *, is_kept: bool
) -> list[str]:
    quality = Quality.of(results, model.margin)
    if not quality.is_poor:
        return [" ".join(quality.warning)] if quality.warning and not is_kept else []
    unmatched, judged = Counter[str](), Counter[str]()
    for name, result in zip(names, results, strict=True):
        unmatched[name] += result.judged - (result.matched if isinstance(result, AlignedUtterance) else 0)
        judged[name] += result.judged
    worst = sorted(+unmatched, key=lambda name: -unmatched[name] / (judged[name] + 2))
    bad = sum(2 * unmatched[name] >= judged[name] for name in worst)
    where = f"In {bad:,} of {counted(len(judged), 'recording')}, half the words or more do not fit. " * bool(bad)
    where += f"The worst: {', '.join(worst[:_MOST_NAMED])}. " * bool(worst)
    cause, remedy = quality.warning or ("", "")
    return [f"{cause} {where}{'Train an aligner on this speech with --aligner trained.' if is_kept else remedy}"]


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
