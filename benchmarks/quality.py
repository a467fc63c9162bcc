"""How well planted errors are found and repaired, beside the papers' own rankings."""

import zlib
from argparse import ArgumentParser
from collections.abc import Collection, Sequence

import numpy as np

from benchmarks.corpus import Planted, analysed_project, parser, planted_errors, recordings
from lexituner.review.evidence import ORDERS, Evidence, Suspect


def average_precision(ranked: Sequence[Suspect], targets: Collection[Planted]) -> float:
    """A target that is not listed counts as never found."""
    wanted = {(target.word, target.planted) for target in targets}
    hits = np.array([(suspect.word, suspect.phones) in wanted for suspect in ranked])
    return float((np.cumsum(hits) / np.arange(1, len(hits) + 1))[hits].sum() / len(wanted))


def halves(errors: list[Planted]) -> dict[str, tuple[list[Planted], int]]:
    """Each half of the planted words, and which half of the other words goes with it."""
    return {"tuning half": (errors[::2], 0), "held-out half": (errors[1::2], 1)}


def within(ranked: Sequence[Suspect], part: list[Planted], errors: list[Planted], half: int | None) -> list[Suspect]:
    """The list without the planted words that are outside `part` and, for a half, without half of the others."""
    planted, kept = {error.word for error in errors}, {error.word for error in part}
    return [
        suspect
        for suspect in ranked
        if (suspect.word in kept if suspect.word in planted else half in (None, zlib.crc32(suspect.word.encode()) % 2))
    ]


def report(evidence: Evidence, errors: list[Planted], least: int) -> None:
    listed = {(suspect.word, suspect.phones) for suspect in evidence.suspects(min_instances=least)}
    targets = [
        error
        for error in errors
        if (error.word, error.planted) in listed or len(evidence.instances(error.word)) >= least
    ]
    groups: dict[str, tuple[list[Planted], int | None]] = {
        "all": (errors, None),
        "letter-to-sound": ([error for error in errors if error.kind == "g2p"], None),
        "slips": ([error for error in errors if error.kind != "g2p"], None),
        **halves(errors),
    }
    groups = {name: ([error for error in part if error in targets], half) for name, (part, half) in groups.items()}
    print(f"{len(listed):,} pronunciations with at least {least} instances; {len(targets)} of them planted\n")
    print(f"{'':30}" + "".join(f"{name:>17}" for name in groups))
    for order in ORDERS:
        ranked = evidence.suspects(by=order, min_instances=least)
        figures = (average_precision(within(ranked, part, errors, half), part) for part, half in groups.values())
        print(f"{'AP by ' + order:30}" + "".join(f"{figure:17.3f}" for figure in figures))
    proposed = {
        error.word: [proposal.phones for proposal in evidence.proposals(error.word, limit=3)] for error in targets
    }
    for title, depth in (("correct repair first", 1), ("in the first three", 3)):
        figures = (
            np.mean([error.correct in proposed[error.word][:depth] for error in part]) for part, _ in groups.values()
        )
        print(f"{title:30}" + "".join(f"{figure:17.3f}" for figure in figures))
    wrong = {(error.word, error.planted) for error in errors}
    print("\nscore       listed  planted")
    for low, high in ((0.9, 1), (0.5, 0.9), (0.15, 0.5), (0, 0.15)):
        band = [(s.word, s.phones) in wrong for s in evidence.suspects(min_instances=least) if low <= s.score < high]
        print(f"{low:4}-{high:<4}{len(band):9}{sum(band):9}")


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
