"""The transcripts cut into words, each with the pronunciations that it is aligned to.

They are those of the lexicon with its edits, and what the rules of connected speech that are switched on make of
them, as all that stands when the step runs. An edit does not set the step off, since the second pass follows it:
that takes new transcripts, a much changed lexicon file, or the user's asking.
"""

import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from lexituner.alignment.choosing import open_word
from lexituner.alignment.connected import in_context
from lexituner.alignment.utterances import Word
from lexituner.analysis.amending.lines import corrected_texts, lines_of, to_align_afresh
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.analysis.steps.baseline import BaselineStep
from lexituner.analysis.stored_corpus import portable, problems_of
from lexituner.corpus.alignment import Recording
from lexituner.corpus.transcript import Transcript
from lexituner.errors import Problem
from lexituner.g2p.model import G2PModel
from lexituner.lexicon.entries import Phones, fold
from lexituner.lexicon.speech_rules import switched
from lexituner.pipeline.step import Job, Product
from lexituner.progress import Progress
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.lexicon.tokens import Token
    from lexituner.lexicon.tokens.readings import Reading

_GUESSES, _LEAST_CHANCE = 3, 0.15
"""A missing word gets up to so many guesses. After the first, each needs this share of the probability."""


class Wording(NamedTuple):
    """`words[r][u]` is what is said in utterance `u` of recording `r`. `texts` has the corrected ones, by their ids."""

    words: list[list[list[Word]]]
    problems: list[Problem]
    texts: dict[str, str]


@registered
class WordingStep(AnalysisStep[Wording]):
    name = "wording"
    version = 3
    needs = (TranscriptsStep, BaselineStep)
    stage = "Looking up the words"
    cost = 5
    interim = True

    def applies(self) -> bool:
        return self.has(TranscriptsStep)

    def sources(self) -> object:
        settings = self.inputs.settings
        own = self.digests([settings.expansions]) if settings.expansions else None
        return (
            self.inputs.realigned,
            to_align_afresh(self.inputs.edits),
            settings.language_tag,
            own,
            self.inputs.sounded.source,
        )

    def compute(self, job: Job) -> Product:
        from lexituner.lexicon.tokens import Token

        transcripts, settings = self.need(TranscriptsStep).transcripts, self.inputs.settings
        reader, numbers = settings.reader(self.inputs.edits.lexicon), dict[Token, int]()

        def numbered(text: str) -> list[int]:
            # Noise needs no word of its own: any pause may take it.
            spoken = (Token(each.label, each.kind) for each in reader.written(text) if each.kind != "noise")
            return [numbers.setdefault(token, len(numbers)) for token in spoken]

        lines = [lines_of(transcript, self.inputs.edits) for transcript in transcripts]
        said = [[numbered(line.text) for line in own] for own in job.progress.part("", 0.0, 0.2).each(lines)]
        words = self._words({token: reader.readings(token) for token in numbers}, job.progress.part("", 0.2))
        unreadable = {
            at: each.label for each, at in numbers.items() if each.kind == "unreadable" and not words[at].readings
        }
        noise = {at: each.label for each, at in numbers.items() if each.kind == "noise"}
        listed = [*_unreadable(unreadable, transcripts, said, settings.language_tag), *_noise(noise, transcripts, said)]
        problems = [portable(each, settings) for each in listed]
        texts = corrected_texts(line for own in lines for line in own)
        if rules := switched(self.inputs.edits.flags, on=True):
            words, said = in_context(words, said, rules, self.inputs.phone_set)
        return Product(meta={"words": words, "said": said, "problems": problems, "texts": texts})

    def load(self, product: Product) -> Wording:
        words = list(map(_word_of, product.meta["words"]))
        said = [[[words[number] for number in numbers] for numbers in spoken] for spoken in product.meta["said"]]
        return Wording(said, problems_of(product, self.inputs.settings), product.meta["texts"])

    def _words(self, readings: "Mapping[Token, list[Reading]]", progress: Progress) -> list[Word]:
        """One for each token. A reading counts only if each of its words has phones."""
        lexicon = self.inputs.edits.lexicon
        tokens = dict.fromkeys([*readings, *(token for own in readings.values() for each in own for token in each)])
        known = {label: tuple(lexicon.pronunciations(label)) for label, kind, _ in tokens if kind == "known"}
        guesses = self._guesses([label for label, kind, _ in tokens if kind == "missing"], known, progress)

        def plain(token: "Token") -> Word:
            label = token.label
            return (
                Word(label, known[label])
                if token.kind == "known"
                else Word(label, guesses.get(label, ()), label in guesses)
            )

        def word(token: "Token") -> Word:
            ways = (tuple(map(plain, each)) for each in readings[token])
            usable = [words for words in ways if all(each.pronunciations for each in words)]
            return open_word(token.label, usable) if usable else plain(token)

        return list(map(word, readings))

    def _guesses(
        self, missing: list[str], spoken: Collection[str], progress: Progress
    ) -> dict[str, tuple[Phones, ...]]:
        """A word with a letter that no entry has gets none: the model would pass over the letter, and its sounds."""
        if not missing:
            return {}
        lexicon, phone_set = self.inputs.edits.lexicon, self.inputs.phone_set
        letters = _letters("".join(lexicon.words()))
        if not (readable := [word for word in missing if _letters(word) <= letters]):
            return {}
        model = G2PModel(phone_set, *G2PModel.train(lexicon, phone_set, {*spoken, *readable}))
        found = {}
        for word in progress.part("", 0.5).each(readable):
            guesses = enumerate(model.pronounce(word, _GUESSES))
            if likely := [
                phones for place, (phones, chance) in guesses if phones and (not place or chance >= _LEAST_CHANCE)
            ]:
                found[word] = tuple(likely)
        return found


def _word_of(stored: list[Any]) -> Word:
    label, known, guessed, readings = stored
    return Word(label, tuple(map(tuple, known)), guessed, tuple(tuple(map(_word_of, each)) for each in readings))


def _letters(text: str) -> set[str]:
    return {letter for letter in set(unicodedata.normalize("NFD", fold(text))) if letter.isalpha()}


def _unreadable(
    unreadable: dict[int, str], transcripts: list[Transcript], said: list[list[list[int]]], language: str | None
) -> list[Problem]:
    remedy = "Write it out in words, give it an entry, or add it to a table of --expansions."
    remedy += "" if language else " Numbers are read once the project has a --language."
    cause = "The spelling of {!r} does not tell how it is said, so it is aligned as unknown speech: {}."
    found = _tallied(unreadable, transcripts, said)
    return [Problem("unreadable token", cause.format(label, where), remedy, path) for label, where, path in found]


def _noise(noise: dict[int, str], transcripts: list[Transcript], said: list[list[list[int]]]) -> list[Problem]:
    cause, remedy = "{!r} is passed over as noise: {}.", "If it is a word, give it an entry or take its signs away."
    found = _tallied(noise, transcripts, said)
    return [Problem("taken for noise", cause.format(label, where), remedy, path) for label, where, path in found]


def _tallied(
    labels: dict[int, str], transcripts: list[Transcript], said: list[list[list[int]]]
) -> Iterator[tuple[str, str, Path | None]]:
    """Each token, commonest first, with how often it stands, and the first file that has it."""
    counts, first = Counter[int](), dict[int, Recording]()
    for transcript, utterances in zip(transcripts, said, strict=True):
        for number in (number for numbers in utterances for number in numbers if number in labels):
            counts[number] += 1
            first.setdefault(number, transcript.recording)
    for number, count in counts.most_common():
        yield labels[number], f"{counted(count, 'instance')}, the first in {first[number].name}", first[number].source
