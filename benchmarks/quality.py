"""How well planted errors are found and repaired, beside the papers' own rankings."""

from argparse import ArgumentParser
from collections.abc import Collection, Sequence

import numpy as np

from benchmarks.corpus import Planted, analysed_project, parser, planted_errors, recordings
from benchmarks.ranking import precision_of
from lexituner.review.evidence import ORDERS, Evidence, Suspect


def average_precision(ranked: Sequence[Suspect], targets: Collection[Planted]) -> float:
    """A target that is not listed counts as never found."""
    wanted = {(target.word, target.planted) for target in targets}
    return precision_of([(suspect.word, suspect.phones) for suspect in ranked], wanted, set())


def within(ranked: Sequence[Suspect], part: list[Planted], errors: list[Planted]) -> list[Suspect]:
    """The list without the planted words that are outside `part`."""
    others = {error.word for error in errors} - {error.word for error in part}
    return [suspect for suspect in ranked if suspect.word not in others]


def report(evidence: Evidence, errors: list[Planted], least: int) -> None:
    listed = {(suspect.word, suspect.phones) for suspect in evidence.suspects(min_instances=least)}
    targets = [
        error
        for error in errors
        if (error.word, error.planted) in listed or len(evidence.instances(error.word)) >= least
    ]
    groups = {
        "all": targets,
        "letter-to-sound": [error for error in targets if error.kind == "g2p"],
        "slips": [error for error in targets if error.kind != "g2p"],
    }
    print(f"{len(listed):,} pronunciations with at least {least} instances; {len(targets)} of them planted\n")
    print(f"{'':30}" + "".join(f"{name:>17}" for name in groups))
    for order in ORDERS:
        ranked = evidence.suspects(by=order, min_instances=least)
        figures = (average_precision(within(ranked, part, errors), part) for part in groups.values())
        print(f"{'AP by ' + order:30}" + "".join(f"{figure:17.3f}" for figure in figures))
    proposed = {
        error.word: [proposal.phones for proposal in evidence.proposals(error.word, limit=3)] for error in targets
    }
    for title, depth in (("correct repair first", 1), ("in the first three", 3)):
        figures = (
            np.mean([error.correct in proposed[error.word][:depth] for error in part]) for part in groups.values()
        )
        print(f"{title:30}" + "".join(f"{figure:17.3f}" for figure in figures))


def quality_options(description: str | None) -> ArgumentParser:
    options = parser(description)
    options.add_argument("--minutes", type=float, help="use only so much of the speech")
    options.add_argument("--features", choices=["log-mel", "neural"], default="log-mel")
    options.add_argument("--min-instances", type=int, default=3)
    return options


def main() -> None:
    given = quality_options(__doc__).parse_args()
    report(planted_project(given).require_evidence(), planted_errors(given.corpus), given.min_instances)


def planted_project(given):
    name = "-".join(["planted", *([f"{given.minutes:g}"] if given.minutes else []), *({given.features} - {"log-mel"})])
    only = recordings(given.corpus, given.minutes) if given.minutes else None
    return analysed_project(given.corpus, given.work, name, only=only, features=given.features)


if __name__ == "__main__":
    main()
