"""Measure LexiTuner on your own language: plant errors in a copy of your lexicon, and see how many are found.

Your lexicon's own errors count as false alarms, so the figures are lower bounds. The speech is aligned afresh with the
faulty lexicon, as a user's would be.
"""

import argparse
import random
import shutil
from pathlib import Path

from benchmarks.corpus import DEFAULT_WORK, Planted
from benchmarks.ranking import calibration, precision_of
from lexituner.cli.output import progress_bar
from lexituner.formats.lexicons import LexiconFile
from lexituner.g2p.model import G2PModel
from lexituner.lexicon.entries import Entry, Phones
from lexituner.project.project import Project

SPEECH = ("audio", "alignments", "transcripts", "transcript_suffix", "speaker_pattern", "word_pattern", "language")


def planted_in(file: LexiconFile, words: list[str], seed: int = 0) -> list[Planted]:
    """The kinds take turns. A word for which its kind gives nothing new is passed over."""
    chance, phone_set = random.Random(seed), file.phone_set
    counts = phone_set.counts
    g2p = G2PModel(phone_set, *G2PModel.train(file.lexicon, phone_set, words))

    def slip(word: str, phones: Phones) -> Phones:
        place, other = chance.randrange(len(phones)), chance.choices(list(counts), list(counts.values()))
        return (*phones[:place], *chance.choice([other, [], [*other, phones[place]]]), *phones[place + 1 :])

    def misreading(word: str, phones: Phones) -> Phones:
        return next((guess for guess, _ in g2p.pronounce(word, 2, phones) if guess != phones), phones)

    def gap(word: str, phones: Phones) -> Phones:
        place = chance.randrange(len(phones))
        return (*phones[:place], *phones[place + 2 :])

    def mark(word: str, phones: Phones) -> Phones:
        options = [
            (at, other) for at, phone in enumerate(phones) for other in phone_set.symbols_for(phone_set.sound(phone))
        ]
        place, other = chance.choice([option for option in options if option[1] != phones[option[0]]] or options)
        return (*phones[:place], other, *phones[place + 1 :])

    kinds, errors = [slip, misreading, gap, *[mark] * phone_set.has_marks], []
    for turn, word in enumerate(words):
        kind, correct = kinds[turn % len(kinds)], file.lexicon.first_pronunciation(word)
        if (wrong := kind(word, correct)) and wrong != correct:
            errors.append(Planted(word, kind.__name__, wrong, correct))
    return errors


def analysed(folder: Path, **settings) -> Project:
    project = Project.create(folder, **settings)
    with progress_bar() as progress:
        project.analyze(progress)
    return project


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("project", type=Path, help="an analysed project of yours, which is only read")
    options.add_argument("--share", type=float, default=0.05, help="of the spoken words, to be made wrong")
    options.add_argument("--seed", type=int, default=0)
    options.add_argument("--work", type=Path, default=DEFAULT_WORK)
    given = options.parse_args()
    own = Project.open(given.project)
    file, settings, work = own.original, own.settings, given.work / "planting"
    spoken = sorted({suspect.word for suspect in own.require_evidence().suspects(min_instances=1)})
    single = [word for word in spoken if len(file.lexicon.entries(word)) == 1]
    chosen = random.Random(given.seed).sample(single, min(round(given.share * len(spoken)), len(single)))
    errors, lexicon = planted_in(file, chosen, given.seed), file.lexicon.copy()
    for error in errors:
        lexicon.set_entries(error.word, [Entry(error.word, error.planted)])
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir(parents=True)
    (faulty := work / "lexicon.tsv").write_bytes(file.render(lexicon, "tsv")[0])
    speech = {name: getattr(settings, name) for name in SPEECH}
    evidence = analysed(work / "project", lexicon=faulty, aligner="trained", **speech).require_evidence()
    ranked, planted = [suspect.word for suspect in evidence.suspects(min_instances=1)], {e.word for e in errors}
    print(f"{'':12}errors     AP  repair first")
    for kind in ("all", *dict.fromkeys(error.kind for error in errors)):
        part = [error for error in errors if kind in ("all", error.kind)]
        targets = {error.word for error in part}
        first = [[each.phones for each in evidence.proposals(error.word, limit=1)] == [error.correct] for error in part]
        precision = precision_of(ranked, targets, planted - targets)
        print(f"{kind:12}{len(part):6}{precision:7.2f}{sum(first) / len(part):14.2f}")
    calibration(evidence, planted, set())


if __name__ == "__main__":
    main()
